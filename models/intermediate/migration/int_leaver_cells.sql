-- One row per hazard, scenario, year, area that anyone leaves and cell.
select
    hazard,
    scenario,
    year,
    geoid as origin_geoid,
    county_geoid as origin_county_geoid,
    area_id,
    generate_subscripts(leaver_cells, 1) - 1 as cell_id,
    unnest(leaver_cells) as persons
from {{ published_ref('int_migration_ledger') }}
where leaver_cells is not null and is_published
