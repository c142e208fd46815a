-- One row per scenario, zone, step, sex, race and age.
{{ summed_by_zone(published_ref('fct_population'), ['sex', 'race', 'age']) }}
