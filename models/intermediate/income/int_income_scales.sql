-- One row per scenario, county or state, and year: the stored distributions that it uses, and their multiplier.
-- Controls on totals scale all of a county's cells alike, so one stored scenario serves every other below the state.
with

layout as (
    select max(group_id) = 0 and not exists (from {{ ref('int_scenario_additions') }}) as is_shared
    from {{ ref('int_control_groups') }}
),

factors as (
    select factors.*
    from {{ ref('int_scenario_factors') }} as factors
    semi join {{ source('income', 'income_years') }} as years on factors.year = years.year
    where factors.group_id = 0
)

select
    factors.scenario,
    factors.county_id as scaled_place_id,
    factors.year,
    case when layout.is_shared then 'uncontrolled' else factors.scenario end as stored_scenario,
    case when layout.is_shared then factors.factor else 1 end as scale
from factors
cross join layout
union all
select distinct
    factors.scenario,
    counties.state_id as scaled_place_id,
    factors.year,
    factors.scenario as stored_scenario,
    1 as scale
from factors
inner join {{ ref('int_places') }} as counties on factors.county_id = counties.place_id
