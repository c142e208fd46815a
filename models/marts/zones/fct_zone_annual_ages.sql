-- One row per scenario, zone, year from the launch to the horizon, sex and single age.
{{ summed_by_zone(published_ref('fct_annual_ages'), ['sex', 'age']) }}
