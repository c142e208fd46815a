import pandas as pd
import pytest
from harness import build, population_table, write_study

DORMITORY, NEIGHBOUR, ELSEWHERE = "010010001001", "010010001002", "010010002001"
TRACT = DORMITORY[:11]
YEARS = [1990, 2000, 2010]


def people(geoid, year, sex, race, age):
    return 50 + 400 * (geoid == DORMITORY and age == 20)


def with_dormitory(tmp_path, **tables):
    population = population_table([DORMITORY, NEIGHBOUR, ELSEWHERE], YEARS, people)
    return build(write_study(tmp_path, {"population": population, **tables}, method="ccr"), tmp_path / "out")


def assert_dormitory_stays(built):
    cells = built.query("select * from fct_population where year in (2010, 2020) and age between 10 and 45")
    is_dormitory = (cells["geoid"] == DORMITORY) & (cells["age"] == 20)
    assert cells["group_quarters_population"].to_numpy() == pytest.approx(400 * is_dormitory, abs=0.1)
    assert cells["household_population"].to_numpy() == pytest.approx(50, abs=0.1)


def test_by_cell_is_capped_and_taken_out_of_every_year(tmp_path):
    given = pd.DataFrame(
        [(DORMITORY, 2010, "male", 20, 400), (DORMITORY, 2010, "female", 20, 400), (ELSEWHERE, 2010, "male", 85, 80)],
        columns=["geoid", "year", "sex", "age", "population"],
    )
    built = with_dormitory(tmp_path, group_quarters=given)
    assert_dormitory_stays(built)
    assert built.value("select max(group_quarters_population) from fct_population where geoid = ?", ELSEWHERE) == 50
    assert built.warnings("group_quarters_total_not_met")["subject"].tolist() == [ELSEWHERE]
    assert "1990, 2000" in built.warnings("group_quarters_year_borrowed")["message"][0]


def test_tract_household_tables_are_spread_to_meet_block_group_totals(tmp_path):
    households = population_table([TRACT], [2010], lambda *cell: 100).drop(columns="race")
    totals = pd.DataFrame({"geoid": [DORMITORY], "year": 2010, "population": 800})
    built = with_dormitory(tmp_path, household_population=households, group_quarters=totals)
    assert_dormitory_stays(built)
    assert built.warnings("group_quarters_total_not_met").empty
    assert ELSEWHERE in built.warnings("household_table_missing")["message"][0]


def test_margins_that_disagree_are_named(tmp_path):
    households = population_table([TRACT], [2010], lambda *cell: 100 + 7 * (cell[-1] == 0))
    totals = pd.DataFrame({"geoid": [DORMITORY], "year": 2010, "population": 500})
    built = with_dormitory(tmp_path, household_population=households, group_quarters=totals)
    assert DORMITORY in built.warnings("group_quarters_total_not_met")["subject"].tolist()
    assert "14.0 people in 2 cells" in built.warnings("households_exceed_population")["message"][0]
    placed = "select group_quarters_population from fct_population_totals where geoid = ? and year = 2010"
    assert built.value(placed, TRACT) == pytest.approx(800)


def test_a_tract_total_goes_to_the_cells_that_stand_out(tmp_path):
    alone = "020130001001"
    population = population_table([DORMITORY, NEIGHBOUR, ELSEWHERE, alone], YEARS, people)
    totals = pd.DataFrame({"geoid": [TRACT, alone[:11]], "year": 2010, "population": 800})
    built = with_dormitory(tmp_path, population=population, group_quarters=totals)
    assert built.warnings("group_quarters_spread_evenly")["subject"].tolist() == [alone]
    placed = built.query("select * from fct_population where year = 2070 and geoid != ?", alone)
    assert placed["group_quarters_population"].sum() == pytest.approx(800)
    assert placed.query("geoid == @DORMITORY and age == 20")["group_quarters_population"].sum() > 720
