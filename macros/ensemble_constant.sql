{# The ensemble's constants, the same for every study. docs/method/ensemble.md says what each does. #}
{% macro ensemble_constant(name) -%}
    {%- set constants = {
        'trend_years': 30,
        'least_change': -0.2,
        'most_change': 0.5,
        'trend_kept': 0.65,
        'county_age_pull': -0.0015,
        'county_size_pull': 0.02,
        'damping': 0.85,
        'shock_from': 0.1,
        'shock_to': 0.3,
        'recovered': 0.2,
        'lasting_decline': -0.05,
        'recovery_years': 10,
        'prior_people': 100,
        'longest_life': 105,
    } -%}
    ({{ constants[name] }}::double)
{%- endmacro %}
