-- One row per county and year in which the population fell far below its own trend.
{{ config(materialized='view') }}

with

totals as (
    select * from {{ ref('stg_county_totals') }}
),

losses as (
    select
        outliers.*,
        totals.population as observed,
        totals.population > year_before.population as has_grown,
        outliers.year - lag(outliers.year) over (partition by outliers.geoid order by outliers.year) as years_since_loss
    from {{ ref('int_county_outliers') }} as outliers
    inner join totals on outliers.geoid = totals.geoid and outliers.year = totals.year
    inner join totals as year_before on outliers.geoid = year_before.geoid and outliers.year - 1 = year_before.year
    where outliers.effect < 0
)

select
    losses.geoid,
    losses.year::integer as year,
    losses.kind,
    losses.observed,
    losses.observed - losses.effect as counterfactual,
    losses.t_statistic,
    losses.effect / (losses.observed - losses.effect) as relative_change,
    losses.year % 10 = 0 as is_census_year,
    exists(
        select 1 from {{ source('displacement', 'event_exclusions') }} as exclusions
        where coalesce(exclusions.geoid = losses.geoid, true) and coalesce(exclusions.year = losses.year, true)
    ) as is_excluded
from losses
inner join {{ source('displacement', 'event_search') }} as event_search on losses.year >= event_search.first_year
-- Growth just after a loss is a recovery slower than the fitted one, not a second event.
where not (losses.has_grown and coalesce(losses.years_since_loss <= 2, false))
