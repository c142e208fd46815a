import duckdb
import pytest

from cohortcast.export.selection import TOTALS, Filters, select
from cohortcast.warehouse import open_warehouse


@pytest.mark.parametrize(
    ("place", "kept"), [("01001", ["01001", "Town"]), ("01003", ["01001 East"]), ("13", ["13121"])]
)
def test_a_place_holds_what_dim_places_puts_in_it_and_outside_counties_by_their_code(tmp_path, place, kept):
    with duckdb.connect(tmp_path / "warehouse.duckdb") as connection:
        connection.execute(f"""
            create table run_settings (setting varchar, value varchar);
            create table dim_places as
            select *, null::varchar as tract_geoid, '01' as state_geoid,
                if(geoid = county_geoid, 'county', 'area') as geo_level
            from (values ('01001', '01001'), ('Town', '01001'), ('01001 East', '01003')) as t (geoid, county_geoid);
            create table {TOTALS} as select geoid from dim_places union all select '13121'
        """)
    with open_warehouse(tmp_path) as warehouse:
        (selection,), _ = select(warehouse, [TOTALS], Filters(place=[place]), whole=False)
        assert warehouse.values(selection.ordered_sql) == kept
