-- One row per county or urbanized area and group that can be extrapolated: its population and the rule behind it.
{% set most_people = '1e10' %}
with

trends as (
    select
        area_type,
        area_id,
        population_group,
        max(people) filter (series = 'direct') as direct,
        max(people) filter (series = 'complement') as complement
    from {{ ref('int_group_trends') }}
    group by all
),

totals as (
    select
        area_type,
        area_id,
        least(greatest(direct, 0), {{ most_people }}) as total
    from trends
    where population_group = 'total'
),

mean_shares as (
    select
        area_type,
        area_id,
        population_group,
        coalesce(list_avg(list(share order by year)), 0) as mean_share
    from {{ ref('int_group_observations') }}
    group by all
),

candidates as (
    select
        trends.area_type,
        trends.area_id,
        trends.population_group,
        totals.total,
        totals.total - trends.complement as by_complement,
        trends.direct,
        mean_shares.mean_share,
        -- The margin lets a share that is exactly at the limit pass despite rounding error.
        settings.share_tolerance * if(settings.share_check = 'relative', mean_shares.mean_share, 1) + 1e-12 as tolerance
    from trends
    inner join totals using (area_type, area_id)
    inner join mean_shares using (area_type, area_id, population_group)
    cross join {{ source('urban', 'group_settings') }} as settings
),

checked as (
    select
        *,
        case
            when population_group = 'total' then 'extrapolated'
            {% for rule, people in [('complement', 'by_complement'), ('direct', 'direct')] %}
                when {{ people }} between 0 and total and abs({{ people }} / nullif(total, 0) - mean_share) <= tolerance
                    then '{{ rule }}'
            {% endfor %}
            else 'mean_share'
        end as rule
    from candidates
),

chosen as (
    select
        area_type,
        area_id,
        population_group,
        rule,
        case rule
            when 'extrapolated' then total
            when 'complement' then by_complement
            when 'direct' then direct
            else total * mean_share
        end as unrounded_population
    from checked
)

select
    *,
    round(unrounded_population)::bigint as population
from chosen
