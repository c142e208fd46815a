-- One row per fallback, cap or repair that the run made.
{% set warning_models = {
    'population': [
        'int_group_quarters_warnings', 'int_cohort_warnings', 'int_open_age_warnings', 'int_runaway_warnings',
        'int_control_warnings'
    ],
    'backtest': ['int_backtest_warnings'],
    'ensemble': ['int_ensemble_warnings'],
    'income': ['int_income_warnings'],
    'poverty': ['int_poverty_warnings'],
    'displacement': ['int_displacement_warnings'],
    'migration': ['int_migration_warnings'],
    'groups': ['int_groups_warnings'],
    'blocks': ['int_blocks_warnings'],
} %}
with

warnings as (
    select * from {{ source('run', 'reading_warnings') }}
    {% for part, models in warning_models.items() if has_part(part) %}
        {% for model_name in models %}
            union all by name
            select * from {{ ref(model_name) }}
        {% endfor %}
    {% endfor %}
)

select distinct
    code,
    subject,
    message
from warnings
order by code, subject, message
