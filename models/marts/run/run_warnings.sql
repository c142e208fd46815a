-- One row per fallback, cap, repair or implausible result: those of reading, and those of every model in warnings/.
{% set warning_models = var('warning_models') if var('warning_models') is mapping else {} %}
with

warnings as (
    select
        *,
        null::integer as rank
    from {{ source('run', 'reading_warnings') }}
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
    message,
    rank
from warnings
where subject not in (select unpublished.geoid from {{ source('inputs', 'unpublished_areas') }} as unpublished)
order by rank nulls last, code, subject, message
