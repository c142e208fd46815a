-- The poor are part of the universe and the universe part of the household people. A place with people has a rate.
{% set condition %}
    mart.population_in_poverty between 0 and mart.poverty_universe * (1 + 1e-9)
    and mart.poverty_universe <= totals.household_population * (1 + 1e-9)
    and (totals.population = 0 or not has_lender or mart.poverty_rate between 0 and 1 + 1e-9)
{% endset %}
{{ places_failing(ref('fct_poverty'), 'poverty_universe', condition, ref('int_poverty_areas')) }}
