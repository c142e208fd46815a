import pytest
from harness import build_once
from planned_study import ALONE, FULL, GROWING, LARGE, NEIGHBOUR, PRISON, write_planned_study

import cohortcast

pytestmark = pytest.mark.xdist_group("planned")
TOTALS = "warehouse.main.fct_population_totals"


@pytest.fixture(scope="module")
def planned(tmp_path_factory):
    return build_once(tmp_path_factory, "planned", write_planned_study(tmp_path_factory.mktemp("planned")))


@pytest.fixture(scope="module")
def people(planned):
    return planned.query("from fct_annual_totals").set_index(["scenario", "geoid", "year"])["population"].sort_index()


def test_newcomers_are_all_there_by_their_year_and_then_age_and_have_children(planned, people):
    assert people["uncontrolled", GROWING][[2015, 2020]].tolist() == pytest.approx([3600, 4200])
    assert people["uncontrolled", LARGE, 2020] == pytest.approx(7200)
    added = planned.query(
        "select year, age, sum(population) - 200 as people from fct_population "
        "where scenario = 'uncontrolled' and geoid = ? group by all",
        GROWING,
    ).pivot(index="age", columns="year", values="people")
    assert (added[2020].idxmax(), added[2025].idxmax()) == (20, 25)
    assert added.loc[25, 2025] == pytest.approx(added.loc[20, 2020], rel=0.01)
    assert 30 < added.loc[0, 2025] < 60


@pytest.mark.parametrize(
    ("geoid", "year", "prisoners"), [(PRISON, 2021, 240), (PRISON, 2023, 0), (NEIGHBOUR, 2023, 90)]
)
def test_a_prison_that_opens_or_closes_changes_no_other_age_in_any_year(planned, geoid, year, prisoners):
    rows = planned.query("from fct_annual_ages where (scenario, geoid, year) = ('uncontrolled', ?, ?)", geoid, year)
    is_prisoner = (rows["sex"] == "male") & rows["age"].between(30, 34)
    assert rows.loc[~is_prisoner & (rows["age"] < 75), "population"].to_numpy() == pytest.approx(20, rel=0.005)
    assert rows.loc[is_prisoner, "population"].sum() == pytest.approx(100 + prisoners, rel=0.005)


@pytest.mark.parametrize("scenario", ["totals", "by_age"])
def test_under_a_control_the_county_holds_and_its_other_areas_give_way(people, scenario):
    assert [people[scenario, geoid, 2020] for geoid in (GROWING, FULL, LARGE)] == pytest.approx([4200, 3400, 6800])
    assert people[scenario, "01001"].to_numpy() == pytest.approx(14_400)
    assert [people[scenario, geoid, 2025] for geoid in (PRISON, NEIGHBOUR)] == pytest.approx([3600, 3900])


def test_a_control_by_age_holds_at_every_age(planned):
    cells = planned.query("from fct_county_population where scenario = 'by_age'")
    by_year = cells.pivot(index=["geoid", "sex", "age"], columns="year", values="population")
    assert by_year.sub(by_year[2010], axis="index").abs().max(axis=None) < 1e-6


def test_a_capacity_sends_its_overflow_to_the_countys_other_areas(planned, people):
    assert people["uncontrolled", FULL][[2025, 2030, 2033]].tolist() == pytest.approx([3600, 3000, 3000])
    assert people["uncontrolled", LARGE, 2030] == pytest.approx(7800)
    assert planned.value("select max(upper_80) from fct_population_totals where geoid = ? and year >= 2030", FULL) == (
        pytest.approx(3000)
    )


def test_institutions_close_and_open(planned):
    quarters = planned.query(
        "select geoid, year, sum(group_quarters_population) as people, arg_max(age, group_quarters_population) as age "
        "from fct_population where scenario = 'uncontrolled' group by all"
    ).set_index(["geoid", "year"])
    assert quarters.loc[[(PRISON, 2020), (PRISON, 2025), (NEIGHBOUR, 2025)], "people"].tolist() == [300, 0, 150]
    assert quarters.loc[(NEIGHBOUR, 2025), "age"] == 30
    assert len(planned.warnings("institution_ages_borrowed")) == 1


def test_a_year_between_two_steps_is_met_in_that_year(planned, people):
    assert people["uncontrolled", ALONE][[2015, 2017, 2020]].tolist() == pytest.approx([3600, 3700, 3700])
    assert people["totals", ALONE, 2020] == pytest.approx(3600)
    assert [people["totals", geoid, 2022] for geoid in (PRISON, NEIGHBOUR)] == pytest.approx([3600, 3900])
    ages = "select sum(population) from fct_annual_ages where scenario = 'uncontrolled' and geoid = ? and year = 2017"
    assert planned.value(ages, ALONE) == pytest.approx(3700)


def test_what_each_one_changed_can_be_queried(planned):
    effects = planned.query(
        "from fct_adjustments where scenario = 'uncontrolled' and year = 2030 order by adjustment_id"
    )
    assert effects["file_row"].tolist() == [2, 3, 4, 5, 6]
    assert effects["change"][1:4].tolist() == pytest.approx([-600, -300, 150])
    places = planned.query("from fct_adjusted_totals where scenario = 'totals' and year = 2020").set_index("geoid")
    assert places["change"].to_dict() == pytest.approx({GROWING: 600, FULL: -200, LARGE: -400})
    assert places.loc[LARGE, "unadjusted_population"] == pytest.approx(7200)


def test_an_interval_moves_with_its_newcomers_and_does_not_widen(planned):
    rows = planned.query("from fct_population_totals where scenario = 'uncontrolled' and year = 2020").set_index(
        "geoid"
    )
    margins = rows["upper_80"] - rows["lower_80"]
    assert margins[GROWING] == pytest.approx(margins[FULL])


def test_adjustments_that_cannot_all_be_met_are_named(tmp_path):
    adjustments = [
        (None, GROWING, 2020, "add", 600),
        (None, GROWING, 2020, "at_most", 500),
        (None, PRISON, 2020, "at_most", 3000),
        (None, NEIGHBOUR, 2030, "at_most", 3700),
        ("totals", ALONE, 2020, "add", 100),
        (None, LARGE, 2020, "group_quarters", 0),
    ]
    with pytest.raises(cohortcast.InputError) as raised:
        cohortcast.build(write_planned_study(tmp_path, adjustments), tmp_path / "out")
    faults = {problem.place: problem.fault for problem in raised.value.problems}
    assert f"add 600 in {GROWING} from 2020; at_most 500" in faults["row 2, 3"]
    assert faults["row 4, 5"].startswith("in 2030")
    assert "A control holds the total of county 01005" in faults["row 6"]
    assert "none can close" in faults["row 7"]
    assert not (tmp_path / "out" / "warehouse.duckdb").exists()


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([(None, "01001", 2020, "add", 1)], "row 2, column geoid: 01001 is not an area of the study"),
        ([(None, FULL, 2010, "add", 1)], "not after the launch in 2010"),
        ([("high", FULL, 2020, "add", 1)], "Choose one of uncontrolled, totals, by_age"),
        ([(None, FULL, 2020, "cap", 1)], "Write one of add, at_most, group_quarters"),
        ([(None, FULL, 2020, "group_quarters", -5)], "0 where an institution closes"),
        ([(None, FULL, 2020, "at_most", 1), (None, FULL, 2020, "At most", 2)], "duplicate of row 2"),
    ],
)
def test_a_bad_row_is_refused(tmp_path, rows, expected):
    with pytest.raises(cohortcast.InputError, match=expected):
        cohortcast.check(write_planned_study(tmp_path, rows))


def test_check_counts_them_and_says_which_come_too_late_or_lie_outside_the_selection(tmp_path):
    study = write_planned_study(tmp_path, horizon_year=2025)
    assert "2 add; 2 group_quarters" in (whole := cohortcast.check(study))
    assert "Row 3 is after 2025" in whole
    assert "1 add; 1 place" in cohortcast.check(study, reading={"areas": ["01005"]}, inputs={"group_quarters": []})


@pytest.mark.parametrize(
    "damage",
    [
        f"update {TOTALS} set population = population + 1 where geo_level = 'block_group' and year = 2040",
        f"update {TOTALS} set population = population + 1 where geo_level = 'county' and scenario = 'high_growth'",
        f"update {TOTALS} set population = population + 1 where geo_level = 'county' and scenario = 'uncontrolled'",
        "update work.intermediate.int_adjustments set kind = 'group_quarters' where kind = 'at_most'",
    ],
    ids=["capacity", "control", "newcomers", "group quarters"],
)
def test_the_data_test_finds_damage(data_test, damage):
    assert data_test("adjustments_hold_together") == 0
    assert data_test("adjustments_hold_together", damage) > 0


def test_backtests_ignore_them(sample):
    """The sample's backtest ends before its adjustments begin, so this follows the models."""
    compiled = (sample.work_dir / "target" / "compiled").rglob("*backtest*.sql")
    texts = [path.read_text() for path in compiled if path.is_file()]
    assert len(texts) > 5
    assert not [text for text in texts if "adjust" in text or "int_scenario_" in text]
