-- One row per row of int_vital_trends and race: the total fertility rate. Races move toward their county's, and each
-- state's toward the long-run level, taking its counties with it.
{{ config(materialized='view') }}
{% set half_life = 25 %}

select
    periods.launch_year,
    periods.county_id,
    periods.year,
    levels.race_id,
    1 - pow(0.5, periods.years_ahead / {{ half_life }}) as way_to_county,
    greatest(least(periods.years_ahead, periods.year - 2.5 - trends.long_run_from_year), 0) as years_since_known,
    1 - pow(0.5, years_since_known / {{ half_life }}) as way_to_long_run,
    (levels.fertility + way_to_county * coalesce(levels.county_fertility - levels.fertility, 0))
    * (1 + way_to_long_run * coalesce(trends.long_run_fertility / nullif(levels.state_fertility, 0) - 1, 0))
        as total_fertility_rate
from {{ ref('int_vital_trends') }} as periods
inner join {{ ref('int_fertility_levels') }} as levels
    on periods.launch_year = levels.launch_year and periods.county_id = levels.county_id
cross join {{ ref('vital_trends') }} as trends
