-- Every place's bands hold its household people, and a place with people has medians within the bands.
{% set condition %}
    mart.households >= 0 and isfinite(mart.households) and {{ is_close('mart.persons', 'totals.household_population') }}
    and (
        totals.population = 0 or not has_lender
        or mart.median_household_income between 0 and 200000 and mart.median_income_of_persons between 0 and 200000
    )
{% endset %}
{{ places_failing(ref('fct_income'), 'households', condition, source('income', 'pums_settings')) }}
