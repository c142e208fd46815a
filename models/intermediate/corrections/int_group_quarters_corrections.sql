-- One row per area, year of group quarters in the decade before a census and cell: its share of the county's jump.
-- Residents whom the census added go to the cells that hold them in its year; those that it took off leave in
-- proportion.
select
    quarters.area_id,
    jumps.census_year,
    years.data_year,
    quarters.cell_id,
    (years.data_year - jumps.census_year + 10) / 10 * quarters.group_quarters_population
    * (jumps.revised - jumps.estimated) / greatest(jumps.revised, jumps.estimated) as correction
from {{ ref('int_group_quarters_jumps') }} as jumps
inner join {{ ref('int_group_quarters_years') }} as years on jumps.census_year - years.data_year between 1 and 9
inner join {{ ref('int_areas') }} as areas on jumps.county_id = areas.county_id
inner join {{ ref('int_group_quarters') }} as quarters
    on
        areas.area_id = quarters.area_id
        and quarters.data_year = if(jumps.revised > jumps.estimated, jumps.census_year, years.data_year)
where jumps.revised != jumps.estimated
