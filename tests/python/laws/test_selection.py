"""What the files hold decides a place's numbers. `reading.areas` only chooses what is published."""

import pandas as pd
import pytest
from harness import build, build_once, population_table, write_study

import cohortcast
from cohortcast.pipeline.reading import read_study
from cohortcast.study_file import load_study

# A county, a tract of another, and one block group of a third.
SELECTED = ("90003", "90001000100", "900050002001")
PLACE_COLUMNS = ("geoid", "origin_geoid")
# They are not about the study's places, or rank them against each other.
NOT_COMPARED = {
    "fct_displacement_events",
    "fct_urban_blocks",
    "fct_urban_contested_blocks",
    "fct_plausibility_findings",
}
COUNTIES = ["01001", "01003", "01005"]


@pytest.fixture(scope="module")
def selection(tmp_path_factory):
    return build_once(tmp_path_factory, "selection", None, f"reading.areas={list(SELECTED)}")


def tables_of_places(built):
    columns = "from information_schema.columns where table_catalog = 'published' and table_schema = 'main'"
    found = built.query(f"select table_name, column_name {columns} and list_contains(?, column_name)", PLACE_COLUMNS)
    return [row for row in found.to_numpy().tolist() if row[0] not in NOT_COMPARED]


@pytest.mark.xdist_group("selection")
def test_selecting_places_changes_none_of_their_numbers(sample, selection):
    tables = tables_of_places(sample)
    assert len(tables) > 25
    for table, column in tables:
        rows = f"from {table} where regexp_matches({column}, '^({'|'.join(SELECTED)})')"
        rows += " and year in (2023, 2030)" if table == "fct_annual_ages" else ""
        whole, selected = (built.query(f"{rows} order by all") for built in (sample, selection))
        pd.testing.assert_frame_equal(selected, whole, rtol=1e-9, atol=1e-7, obj=table)


@pytest.mark.xdist_group("selection")
def test_only_the_selected_places_and_their_parents_are_published(selection):
    places = set(selection.query("from dim_places")["geoid"])
    assert {geoid for geoid in places if not geoid.startswith(SELECTED)} == {"90", "90001", "90005", "90005000200"}
    for table, column in tables_of_places(selection):
        inside = " where not is_outside_study" if table.startswith("fct_displaced") else ""
        inside = " where year = 2021" if table == "fct_annual_ages" else inside
        assert set(selection.query(f"select distinct {column} as geoid from {table}{inside}")["geoid"]) <= places, table


@pytest.mark.xdist_group("selection")
def test_a_parent_is_the_sum_of_its_selected_areas(selection):
    totals = selection.query("from fct_population_totals where (scenario, year) = ('uncontrolled', 2050)")
    totals = totals.set_index("geoid")[["population", "lower_80", "upper_80"]]
    assert totals.loc["90", "population"] == pytest.approx(totals.loc[list(SELECTED), "population"].sum())
    assert totals.loc["90005"].tolist() == pytest.approx(totals.loc["900050002001"].tolist())


def read(folder, tables, areas=("01001",)):
    return read_study(load_study(write_study(folder, tables, reading={"areas": list(areas)}), []))


def projected(study):
    return sorted(study.tables["population"]["geoid"].unique())


def messages(study, code):
    return [warning.message for warning in study.context.warnings if warning.code == code]


@pytest.fixture
def people():
    return population_table([*COUNTIES, "02013"], [2010, 2020], lambda *_: 600).drop(columns="race")


DAMAGE = {
    "a year is missing": lambda table: table.query("geoid != '01005' or year == 2020"),
    "rows repeat": lambda table: pd.concat([table, table.query("geoid == '01005'").head(1)]),
    "a sex is missing": lambda table: table.query("geoid != '01005' or sex == 'male'"),
}


def test_the_rest_of_the_state_is_projected_and_other_states_are_not(tmp_path, people):
    study = read(tmp_path, {"population": people})
    assert projected(study) == COUNTIES
    assert study.tables["unpublished_areas"]["geoid"].tolist() == COUNTIES[1:]
    assert not messages(study, "unselected_rows_left_out")
    assert "2 counties, projected with them" in cohortcast.check(tmp_path / "study.yml")


@pytest.mark.parametrize("damage", DAMAGE.values(), ids=DAMAGE)
def test_a_faulty_county_is_left_out_unless_it_is_selected(tmp_path, people, damage):
    study = read(tmp_path, {"population": damage(people)})
    assert projected(study) == COUNTIES[:2]
    assert "without 01005" in messages(study, "unselected_rows_left_out")[0]
    with pytest.raises(cohortcast.InputError, match=r"population\.csv"):
        read(tmp_path, {"population": damage(people)}, areas=["01005"])


def test_a_fault_that_names_no_place_leaves_the_selection_alone(tmp_path, people):
    quarters = pd.DataFrame({"geoid": COUNTIES, "year": 2020, "race": ["a", "a", "b"], "population": 5})
    study = read(tmp_path, {"population": people.assign(race="a"), "group_quarters": quarters})
    assert projected(study) == ["01001"]
    assert "with only 01001" in messages(study, "unselected_rows_left_out")[0]


def test_a_state_control_serves_a_selected_county(tmp_path, people):
    control = pd.DataFrame([{"scenario": "a", "geoid": "01", "year": 2030, "population": 66_000}])
    assert len(read(tmp_path, {"population": people, "controls": control}).tables["controls"]) == 1


def test_faulty_adjustments_outside_the_selection_are_left_out(tmp_path, people):
    rows = pd.DataFrame({"geoid": COUNTIES, "year": [2030, 2030, 2000], "kind": "add", "population": 5})
    study = read(tmp_path, {"population": people, "adjustments": rows})
    assert study.tables["adjustments"]["geoid"].tolist() == COUNTIES[:2]
    assert "Row 4" in messages(study, "unselected_rows_left_out")[0]


def test_a_selection_that_the_files_lack_is_refused(tmp_path, people):
    with pytest.raises(cohortcast.InputError, match=r"no row of population is in reading\.areas"):
        read(tmp_path, {"population": people}, areas=["01007"])


def test_files_with_part_of_a_state_say_what_that_costs(tmp_path, people):
    read(tmp_path, {"population": people})
    assert "state 01: 3 of 67 counties" in cohortcast.check(tmp_path / "study.yml")
    (message,) = build(tmp_path / "study.yml", tmp_path / "out", "method=ensemble").warnings("state_partly_held")[
        "message"
    ]
    assert "3 of the 67 counties" in message
    assert "3% in 20 years" in message
    delaware = population_table(["10001", "10003", "10005"], [2010, 2020], lambda *_: 600)
    assert read(tmp_path, {"population": delaware}, areas=["10003"]).tables["partial_states"].empty
