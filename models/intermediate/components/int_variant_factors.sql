-- One row per variant, county, published year and cell: its households over the baseline's. Its areas all take it.
{{ config(materialized='view') }}

select
    varied.scenario,
    varied.county_id,
    varied.year,
    cell_groups.group_id,
    years.is_interpolated,
    coalesce(varied.household_population / nullif(baseline.household_population, 0), 1) as factor
from {{ ref('int_variant_projections') }} as varied
inner join {{ ref('int_county_projections') }} as baseline using (launch_year, county_id, year, cell_id)
inner join {{ ref('int_control_groups') }} as cell_groups on varied.cell_id = cell_groups.cell_id
inner join {{ source('inputs', 'projection_years') }} as years on varied.year = years.year
