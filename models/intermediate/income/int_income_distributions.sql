-- One row per stored scenario, published place and year, with a column of households and of persons for each band.
-- Bands are columns so that cells are summed as they stream past, and never multiplied into rows.
with

scales as (
    select * from {{ ref('int_income_scales') }}
),

stored_factors as (
    select factors.* from {{ ref('int_scenario_factors') }} as factors
    semi join scales
        on
            factors.scenario = scales.stored_scenario and factors.county_id = scales.scaled_place_id
            and factors.year = scales.year
),

people as (
    {{ raked(ref('int_baseline_cells'), ['area_id', 'year', 'cell_id'], factors='stored_factors') }}
),

{{ 'schedule_sums' if has_part('anchors') else 'area_sums' }} as materialized (
    select
        people.scenario,
        people.area_id,
        people.year,
        {{ each_band('sum(people.household_population * rates.households_#) as households_#') }},
        {{ each_band('sum(people.household_population * rates.persons_#) as persons_#') }}
    from people
    -- Every area has a schedule. The outer join and coalesce stop DuckDB from first copying the rates for each area.
    left join {{ ref('int_income_areas') }} as schedules on people.area_id = schedules.area_id
    inner join {{ ref('int_income_wide_rates') }} as rates
        on coalesce(schedules.schedule_id, -1) = rates.schedule_id and people.cell_id = rates.cell_id
    group by all
),

{% if has_part('anchors') %}
    -- A shift moves the same share of every cell's band, so it can wait until the cells are summed.
    shifted as (
        select
            sums.scenario,
            sums.area_id,
            sums.year,
            moves.income_band,
            {{ shifted_band('sums.households') }} as households,
            {{ shifted_band('sums.persons') }} as persons
        from schedule_sums as sums
        inner join {{ ref('int_income_band_moves') }} as moves on sums.area_id = moves.area_id
    ),

    area_sums as materialized (
        select
            scenario,
            area_id,
            year,
            {{ each_band('sum(if(income_band = #, households, 0)) as households_#') }},
            {{ each_band('sum(if(income_band = #, persons, 0)) as persons_#') }}
        from shifted
        group by all
    ),
{% endif %}

up_to_counties as materialized (
    select
        area_sums.scenario,
        members.place_id,
        areas.county_id as scaled_place_id,
        area_sums.year,
        {{ each_band('sum(area_sums.households_#) as households_#') }},
        {{ each_band('sum(area_sums.persons_#) as persons_#') }}
    from area_sums
    inner join {{ ref('int_areas') }} as areas on area_sums.area_id = areas.area_id
    inner join {{ ref('int_area_places') }} as members
        on areas.area_id = members.area_id and areas.state_id != members.place_id and members.is_published
    group by all
),

states as (
    select
        scales.scenario,
        parents.state_id as place_id,
        parents.state_id as scaled_place_id,
        counties.year,
        {{ each_band('sum(counties.households_# * scales.scale) as households_#') }},
        {{ each_band('sum(counties.persons_# * scales.scale) as persons_#') }}
    from up_to_counties as counties
    inner join {{ ref('int_places') }} as parents on counties.place_id = parents.place_id
    inner join scales
        on
            counties.scenario = scales.stored_scenario and counties.place_id = scales.scaled_place_id
            and counties.year = scales.year
    group by all
)

select * from up_to_counties
union all
select * from states
order by place_id
