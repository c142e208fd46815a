-- One row per launch year and published place: how uncertain its history makes it, beside others of its level.
with

-- A county of which the study holds one tract is as uncertain as that tract.
extents as (
    select
        members.place_id,
        min(areas.fitted_level) as area_level,
        case
            when count(*) = 1 then min(areas.fitted_level)
            when min(areas.tract_id) = max(areas.tract_id) then 'tract'
            when min(areas.county_id) = max(areas.county_id) then 'county'
            else 'state'
        end as interval_level,
        case interval_level
            when 'block_group' then min(areas.area_id)
            when 'tract' then min(coalesce(areas.tract_id, areas.area_id))
        end as small_area_id,
        case interval_level
            when 'state' then min(areas.state_id)
            when 'county' then min(areas.county_id)
            else small_area_id
        end as smallest_holder_id
    from {{ ref('int_area_places') }} as members
    inner join {{ ref('int_areas') }} as areas on members.area_id = areas.area_id
    where members.is_published
    group by members.place_id
),

areas as (
    select * rename (place_id as area_id) from {{ ref('int_place_volatility') }}
),

sizes as (
    {{ rolled_up('areas', ['launch_year'], ['launch_population'], published=true) }}
),

margins as (
    {% if has_part('ensemble') %}
        select * from {{ ref('int_area_margins') }}
    {% else %}
        select
            null::smallint as launch_year,
            null::integer as place_id,
            null::double as below,
            null::double as above
    {% endif %}
)

select
    volatility.launch_year,
    extents.*,
    sizes.launch_population,
    greatest(sizes.launch_population, 100) as people,
    sqrt((0.1 + volatility.change_a_decade) * (1 + 1000 / people)) * pow(people, -0.1) as spread,
    (margins.below + margins.above) / 2 as ensemble_spread,
    (margins.below - margins.above) / (margins.below + margins.above) as ensemble_lean
from {{ ref('int_place_volatility') }} as volatility
inner join extents on volatility.place_id = extents.smallest_holder_id
inner join sizes on volatility.launch_year = sizes.launch_year and extents.place_id = sizes.place_id
left join margins on volatility.launch_year = margins.launch_year and extents.small_area_id = margins.place_id
