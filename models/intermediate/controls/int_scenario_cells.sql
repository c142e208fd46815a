-- One row per scenario, area, published year and cell. Scenarios are factors on one stored run, never copies.
select
    factors.scenario,
    projected.area_id,
    projected.geoid,
    projected.year,
    projected.cell_id,
    factors.is_interpolated,
    projected.household_population * factors.factor
    + coalesce(additions.household_population, 0) as household_population,
    projected.group_quarters_population
from {{ published_ref('int_projected_cells') }} as projected
-- Every cell has a group. The outer join and coalesce stop DuckDB from first multiplying all counties' factors by
-- the cells, which would make one county's query slower the more counties a study has.
left join {{ published_ref('int_control_groups') }} as cell_groups on projected.cell_id = cell_groups.cell_id
inner join {{ published_ref('int_scenario_factors') }} as factors
    on
        projected.county_id = factors.county_id and projected.year = factors.year
        and coalesce(cell_groups.group_id, 0) = factors.group_id
left join {{ published_ref('int_scenario_additions') }} as additions
    on
        factors.scenario = additions.scenario and projected.area_id = additions.area_id
        and projected.year = additions.year and projected.cell_id = additions.cell_id
where projected.run_id = 0
