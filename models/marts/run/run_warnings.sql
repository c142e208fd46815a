-- One row per fallback, cap or repair that the run made: those of reading, and those of every model in warnings/.
{% set warning_models = var('warning_models') if var('warning_models') is mapping else {} %}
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
