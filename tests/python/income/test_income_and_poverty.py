"""Schedules, their application and the medians, on synthetic studies that can be checked by hand."""

import numpy as np
import pandas as pd
import pytest
from harness import AGES, SEXES, build, population_table, write_study
from income.synthetic_survey import (
    BAND_WIDTHS,
    HOUSING_HEADER,
    PERSON_HEADER,
    as_frame,
    b17001,
    b17001_cells,
    flat_rate,
    tract_pumas,
    with_cell,
)

pytestmark = pytest.mark.xdist_group("income")

MODEST, RICH, UNLISTED, PRISON, EMPTY = (f"22001000{tract}001" for tract in range(1, 6))
CHILDLESS = "220030001001"
BOUNDS = 1000 * np.array([0, 10, 15, 20, 25, 30, 35, 40, 45, 50, 60, 75, 100, 125, 150, 200])


def survey():
    """In PUMA 00100, women of 40 head ten homes and have the children; a man of 60 lives alone in each PUMA."""
    persons, housing = [PERSON_HEADER], [HOUSING_HEADER]

    def home(puma, income, ratio, *members):
        serial = f"2021HU{len(housing):07}"
        housing.append([serial, 22, puma, 1_100_000, 10, income])
        persons.extend([serial, 22, line, 10, age, sex, 1, 1, ratio] for line, (age, sex) in enumerate(members, 1))

    for income in [-500] * 2 + [20_000] * 4:
        home("00100", income, 50, (40, 2))
    for _ in range(4):
        home("00100", 50_000, 100, (40, 2), (8, 1), (8, 1), (8, 1))
    home("00100", 20_000, 300, (60, 1))
    for _ in range(10):
        home("00200", 300_000, 501, (60, 1))
    return as_frame(persons), as_frame(housing)


def people(geoid, year, sex, race, age):
    if geoid == MODEST:
        return {("female", 40): 100, ("male", 5): 120, ("male", 60): 10}.get((sex, age), 0)
    if geoid == RICH:
        return 5000 * ((sex, age) == ("male", 60))
    return 0 if geoid == EMPTY or (geoid == CHILDLESS and age < 60) else 20 + age


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    """Block groups with controls by age and sex, some on cells that nobody is in."""
    folder = tmp_path_factory.mktemp("income")
    population = population_table([MODEST, RICH, UNLISTED, PRISON, EMPTY, CHILDLESS], [2010, 2020], people)
    persons, housing = survey()
    controls = [
        ("older", county, 2040, sex, age, 150 + 4 * age)
        for county in ("22001", "22003")
        for sex in SEXES
        for age in AGES
    ]
    tables = {
        "population": population,
        "group_quarters": population[population["geoid"] == PRISON],
        "controls": pd.DataFrame(controls, columns=["scenario", "geoid", "year", "sex", "age", "population"]),
        "pums_persons": persons,
        "pums_households": housing,
        "tract_puma": as_frame(tract_pumas([MODEST[:11], RICH[:11], PRISON[:11]], ["00100", "00200", "00100"])),
        "poverty": as_frame(b17001({RICH[:11]: flat_rate(0.05), PRISON[:11]: flat_rate(1, per_year=0)})),
    }
    return build(write_study(folder, tables, horizon_year=2040), folder / "out")


def at_launch(built, table, geoid):
    return built.query(f"from {table} where scenario = 'uncontrolled' and year = 2020 and geoid = ?", geoid)


def test_the_surveyed_people_give_the_hand_calculation(study):
    bands = at_launch(study, "fct_income_distribution", MODEST).set_index("income_band")
    # Losses are in band 1, and ADJINC takes 20,000 to 22,000 and 50,000 to 55,000.
    assert bands.loc[[1, 4, 10], "households"].tolist() == pytest.approx([20, 50, 40])
    assert bands.loc[[1, 4, 10], "persons"].tolist() == pytest.approx([20, 50, 160])
    income = at_launch(study, "fct_income", MODEST).iloc[0]
    assert income["households"] == pytest.approx(110)
    assert income["median_household_income"] == pytest.approx(20_000 + 5_000 * (55 - 20) / 50)
    assert income["median_income_of_persons"] == pytest.approx(50_000 + 10_000 * (115 - 70) / 160)
    assert income["dollar_year"] == 2021


def test_each_cell_says_where_its_rates_came_from(study):
    schedules = study.query("from fct_income_schedules where income_band = 1").set_index(["geoid", "sex", "age"])
    cells = [("female", 40), ("male", 60), ("male", 40), ("male", 20)]
    levels = [schedules.loc[(MODEST, *cell), "source_level"] for cell in cells]
    assert levels == ["puma", "state", "same_age", "everyone"]
    own = schedules.groupby("geoid")["schedule_level"].first()
    assert own[[MODEST, UNLISTED, CHILDLESS]].tolist() == ["puma", "county", "state"]
    assert set(study.warnings("income_schedule_of_wider_place")["subject"]) == {"county", "state"}
    assert study.value("select max(households_per_person) from fct_income_schedules where age < 15") == 0


def test_a_median_in_the_open_band_says_so(study):
    income = at_launch(study, "fct_income", RICH).iloc[0]
    assert (income["median_household_income"], income["household_median_is_top_coded"]) == (200_000, True)
    assert not at_launch(study, "fct_income", MODEST)["household_median_is_top_coded"].item()
    assert len(study.warnings("income_median_top_coded")) == 1


@pytest.mark.parametrize(
    ("table", "column"), [("fct_income", "median_household_income"), ("fct_poverty", "poverty_rate")]
)
def test_a_prison_shows_its_countys_figure_and_an_empty_area_none(study, table, column):
    prison = at_launch(study, table, PRISON).iloc[0]
    assert prison["is_borrowed"]
    assert prison[column] == at_launch(study, table, "22001")[column].item()
    assert at_launch(study, table, EMPTY)[column].isna().all()


def test_poverty_comes_from_b17001_and_else_from_pums(study):
    assert at_launch(study, "fct_poverty", RICH)["poverty_rate"].item() == pytest.approx(0.05)
    # A ratio of exactly 100 is not poor.
    assert at_launch(study, "fct_poverty", MODEST)["population_in_poverty"].item() == pytest.approx(60)
    sources = study.query("select distinct geoid, source || ' ' || schedule_level as level from fct_poverty_schedules")
    levels = sources.set_index("geoid")["level"][[RICH, MODEST, PRISON, UNLISTED, CHILDLESS]]
    assert levels.tolist() == ["b17001 tract", "pums puma", "pums puma", "b17001 county", "pums state"]


@pytest.mark.parametrize("name", ["study", "sample"])
def test_every_scenario_and_level_equals_cells_times_schedules(request, name):
    built = request.getfixturevalue(name)

    def summed(schedules, keys, *products):
        sums = ", ".join(f"sum(household_population * {each}) as sum_{index}" for index, each in enumerate(products))
        return built.query(f"""
            with areas as (
                select scenario, geoid, {keys}, {sums}
                from fct_population join {schedules} using (geoid, sex, race, age) where year % 10 = 0 group by all
            )
            select scenario, left(geoid, digits) as place, {keys}, sum(columns('^sum_'))
            from areas, unnest([12, 11, 5, 2]) as levels(digits) group by all order by all
        """)

    expected = summed("fct_income_schedules", "year, income_band", "households_per_person", "person_share")
    published = built.query(
        "select scenario, geoid, year, income_band, households, persons from fct_income_distribution order by all"
    )
    np.testing.assert_allclose(published.iloc[:, 4:], expected.iloc[:, 4:], atol=1e-7)
    poor = summed("fct_poverty_schedules", "year", "universe_share * poverty_rate")
    published = built.query("select scenario, geoid, year, population_in_poverty from fct_poverty order by all")
    np.testing.assert_allclose(published.iloc[:, 3], poor.iloc[:, 3], atol=1e-7)


def test_the_two_studies_cover_both_ways_of_storing_scenarios(study):
    assert study.value("select count(*) from compact.int_scenario_additions") > 0
    assert study.value("select count(*) from compact.int_income_scales where stored_scenario != scenario") == 0


@pytest.mark.parametrize(("count", "median"), [("households", "household_income"), ("persons", "income_of_persons")])
def test_medians_at_every_level_are_those_of_the_summed_distribution(sample, count, median):
    rows = sample.query(f"""
        select any_value(median_{median}) as median, list(bands.{count} order by income_band) as counts
        from fct_income join fct_income_distribution as bands using (scenario, geoid, year)
        where fct_income.households > 0 group by scenario, geoid, year
    """)
    expected = [np.interp(sum(counts) / 2, np.cumsum([0, *counts[:-1]]), BOUNDS) for counts in rows["counts"]]
    np.testing.assert_allclose(rows["median"], expected)


@pytest.fixture(scope="module")
def counties(tmp_path_factory):
    """Counties with B17001 alone: one given whole, one by its tracts, one thin at 18-24, and one not given."""
    folder = tmp_path_factory.mktemp("poverty")
    by_band = b17001_cells(
        lambda sex, band: band * BAND_WIDTHS[band] * (sex == "male"),
        lambda sex, band: (100 - band * (sex == "male")) * BAND_WIDTHS[band],
    )
    thin = b17001_cells(lambda _, band: 2 if band == 6 else 100, lambda _, band: 0 if band == 6 else 300)
    places = {"22001": by_band, "22003000100": flat_rate(0.1), "22003000200": flat_rate(0.3), "22005": thin}
    rows = with_cell(b17001(places | {"22009": flat_rate(0.5)}), 5, "B17001_004E", -666666666)
    population = population_table(["22001", "22003", "22005", "22007", "22009"], [2015, 2020], lambda *cell: 500)
    study = write_study(folder, {"population": population, "poverty": as_frame(rows)}, horizon_year=2030)
    return build(study, folder / "out")


def rates_of(built, geoid):
    return built.query("from fct_poverty_schedules where geoid = ? and sex = 'male'", geoid).set_index("age")


def test_child_bands_are_split_by_single_years(counties):
    percent = 100 * rates_of(counties, "22001")["poverty_rate"]
    expected = [0, (1 + 4 * 2) / 5, (2 * 2 + 3 * 3) / 5, (4 + 2 * 5 + 2 * 6) / 5, 6, 7, 7, 12]
    assert percent[[0, 5, 10, 15, 20, 25, 30, 85]].tolist() == pytest.approx(expected)


def test_a_county_is_the_sum_of_its_tracts_and_one_not_given_borrows_its_state(counties):
    assert at_launch(counties, "fct_poverty", "22003")["poverty_rate"].item() == pytest.approx(0.2)
    assert set(rates_of(counties, "22007")["schedule_level"]) == {"state"}
    assert "22007" in counties.warnings("poverty_schedule_of_wider_place")["message"].item()


def test_thin_and_missing_cells_borrow(counties):
    thin, missing = rates_of(counties, "22005"), rates_of(counties, "22009")
    assert thin.loc[[20, 25], "source_level"].tolist() == ["state", "county"]
    assert thin.loc[20, "poverty_rate"] < 0.3
    assert missing.loc[[0, 5], "source_level"].tolist() == ["state", "county"]
    assert missing.loc[5, "poverty_rate"] == pytest.approx(0.5)


INCOME, POVERTY = "update warehouse.main.fct_income set", "update warehouse.main.fct_poverty set"
SCHEDULES = "update work.intermediate.int_pums_schedules set"


@pytest.mark.parametrize(
    ("name", "damage"),
    [
        ("income_holds_every_household_person", f"{INCOME} persons = persons + 1 where year = 2030"),
        ("income_holds_every_household_person", f"{INCOME} median_household_income = null where geoid = '90001'"),
        ("pums_schedules_return_the_survey", f"{SCHEDULES} person_share = person_share * 1.01 where cell_id = 3"),
        ("pums_schedules_return_the_survey", f"{SCHEDULES} households_per_person = 0 where cell_id = 8"),
        ("poverty_lies_within_households", f"{POVERTY} poverty_rate = null where geoid = '90001'"),
        ("poverty_lies_within_households", f"{POVERTY} poverty_universe = poverty_universe + 1"),
        ("every_b17001_cell_is_used_once", "update work.seeds.b17001_cells set last_age = 6 where cell = 34"),
        ("every_b17001_cell_is_used_once", "delete from work.intermediate.int_poverty_counts where age = 15"),
    ],
)
def test_a_data_test_finds_damage(data_test, name, damage):
    assert data_test(name) == 0
    assert data_test(name, damage) > 0
