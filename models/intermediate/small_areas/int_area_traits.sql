-- One row per ensemble launch year and tract or block group: what the small-area model knows of it.
with

places as (
    select
        places.*,
        log10((places.households + 10) / (locations.land_km2 + 0.01)) as own_density
    from {{ ref('int_ensemble_trends') }} as places
    left join {{ ref('int_place_locations') }} as locations on places.place_id = locations.place_id
),

neighbourhoods as (
    select
        others.launch_year,
        nearest.place_id,
        median(others.past_growth) as past_growth,
        avg(others.own_density) as density
    from {{ ref('int_nearest_tracts') }} as nearest
    inner join places as others on nearest.neighbour_id = others.place_id
    group by all
)

select
    places.launch_year,
    places.place_id,
    places.parent_id,
    places.geo_level,
    places.households,
    places.recovery,
    places.periods,
    places.past_growth,
    places.past_growth - parents.past_growth as growth_over_parent,
    ln((places.households + 50) / (avg(places.households) over siblings + 50)) as size_over_siblings,
    coalesce(places.share_of_children - parents.share_of_children, 0) as children_over_parent,
    -- A place with no location is taken to be like the others in its parent, if most of them have one.
    2 * count(places.own_density) over siblings >= count(*) over siblings as is_located,
    coalesce(places.own_density, median(places.own_density) over siblings) as density,
    coalesce(places.own_density - {{ mean_over('places.own_density', 'places.households', 'siblings') }}, 0)
        as density_over_siblings,
    coalesce(neighbourhoods.past_growth, parents.past_growth) as growth_of_neighbours,
    coalesce(neighbourhoods.density - places.own_density, 0) as neighbours_over_density,
    -- A history without change projects none.
    least(max(abs(places.past_growth)) over (partition by places.launch_year, places.lineage[-1]) / 0.02, 1) as strength
from places
inner join places as parents on places.launch_year = parents.launch_year and places.parent_id = parents.place_id
left join neighbourhoods
    on places.launch_year = neighbourhoods.launch_year and places.place_id = neighbourhoods.place_id
where places.geo_level in ('tract', 'block_group')
window siblings as (partition by places.launch_year, places.parent_id)
