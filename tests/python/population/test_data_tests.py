"""Each dbt data test passes on the sample and fails on a damaged copy."""

import pytest

CELLS, TOTALS = "warehouse.compact.int_projected_cells", "warehouse.main.fct_population_totals"
ONE_CELL = "run_id = 0 and area_id = 0 and year = 2030 and cell_id = 3"
EVERY_CELL = "every_cell_is_projected_once_and_not_negative"


@pytest.mark.parametrize(
    ("name", "damage"),
    [
        (EVERY_CELL, f"update {CELLS} set household_population = -1 where {ONE_CELL}"),
        (EVERY_CELL, f"update {CELLS} set household_population = null where {ONE_CELL}"),
        (EVERY_CELL, f"update {CELLS} set household_population = 'nan' where {ONE_CELL}"),
        (EVERY_CELL, f"update {CELLS} set cell_id = 4 where {ONE_CELL}"),
        (EVERY_CELL, f"delete from {CELLS} where area_id = 0"),
        ("cells_add_up_to_totals", f"update {CELLS} set household_population = 1e4 where {ONE_CELL}"),
        ("launch_year_equals_the_input", f"update {TOTALS} set population = population + 1 where year = 2020"),
        ("group_quarters_stay_constant", f"update {TOTALS} set group_quarters_population = 1 where year = 2040"),
        ("levels_add_up", f"update {TOTALS} set population = population + 1 where geo_level = 'tract'"),
        ("totals_equal_their_controls", f"update {TOTALS} set population = population + 0.01"),
        ("unique_key_dim_areas_geoid", "insert into warehouse.main.dim_areas from warehouse.main.dim_areas limit 1"),
        ("unique_key_dim_areas_geoid", "update warehouse.main.dim_areas set geoid = null where rowid = 0"),
    ],
)
def test_a_data_test_finds_damage(data_test, name, damage):
    assert data_test(name) == 0
    assert data_test(name, damage) > 0
