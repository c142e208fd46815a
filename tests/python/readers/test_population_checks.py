"""The checks of a population's history, and the fitting of the other inputs to it."""

import pytest
from readers.synthetic_files import AREAS, HEADER, changed, people, records, refusal, totals

from cohortcast.inputs.people import read_totals

TOTALS = ["geoid", "year", "population"]
CONTROLS = ["scenario", *TOTALS]
# Each of the two areas holds 720 people.
POPULATION = people(count=10)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (people(years=[2010]), "only one year"),
        (people(years=[1990, 2000, 2005]), "unevenly spaced"),
        (people(years=[2000, 2002, 2004]), "2 apart"),
        (people(years=range(2000, 2005)), "at least 6 years"),
        (people([AREAS[0], "01001"]), "mixes levels"),
        (people() + people(["010010202001"], [2010])[1:], "year 2000: area 010010202001 is missing"),
        (people(years=[2010]) + people([AREAS[0], "010010203001"], [2020])[1:], "different census vintages"),
        (people(["09001"], [2015]) + people(["09110"], [2020])[1:], "planning regions"),
        (people(years=[2000]) + people(years=[2010], races=["white", "black"])[1:], "'black' has no rows in 2000"),
        ([row for row in people() if row[2] != "male"], "every row is female"),
        ([row for row in people() if row[4] != 85], "stop at 80"),
        ([row for row in people() if row[4] not in range(5, 90, 10)], "ten-year groups"),
        (people(count=0), "nobody"),
    ],
)
def test_a_history_that_cannot_be_projected_is_refused(read, rows, cause):
    message = refusal(read.study, population=rows)
    assert cause in message
    assert "population.csv" in message


def test_years_after_the_launch_are_not_judged(read):
    rows = people() + people(["010010209001"], [2013], ["new"])[1:]
    assert len(read.study({"launch_year": 2010}, population=rows)["population"]) == len(rows) - 1
    assert "no data for 2005" in refusal(read.study, {"launch_year": 2005}, population=rows)


def test_other_inputs_need_a_population(read):
    assert "without a population" in refusal(read.study, observed_totals=[TOTALS, ["01001", 2020, 1]])


@pytest.mark.parametrize(
    ("name", "rows", "cause"),
    [
        ("group_quarters", [TOTALS, ["01001999900", 2010, 5], ["01001020100", 2010, 5]], "no area 01001999900"),
        ("group_quarters", [TOTALS, ["22001", 2010, 5]], "no area 22001"),
        ("group_quarters", [TOTALS, ["01001", 2010, 9], [AREAS[0], 2010, 5]], "mixes levels"),
        ("group_quarters", people(races=["purple"]), "race purple is not among"),
        ("group_quarters", [*people(AREAS[:1]), [AREAS[1], 2010, "", "", "", 5]], "one set of dimensions"),
        ("household_population", people(years=[2005]), "no year 2005"),
        ("household_population", people(["01001"]), "too coarse"),
        ("observed_totals", [TOTALS, ["01001", 2020, 5]], "too coarse"),
        ("controls", [CONTROLS, ["a", "01001", 2020, 1500], ["a", "01", 2020, 1900]], "01001 and 01 overlap"),
        ("controls", [CONTROLS, ["a", "US", 2020, 1500], ["a", "01", 2030, 1500]], "01 and US overlap"),
        ("controls", [CONTROLS, ["a", "22001", 2020, 1500]], "none of its places"),
        ("controls", [CONTROLS, ["a", "01001", 2010, 1500]], "no year after the launch"),
        ("controls", [[*CONTROLS, "sex"], ["a", "01001", 2020, 1500, "M"]], "no rows for sex female"),
        ("controls", [CONTROLS, ["a", "01", 2000, 1000], ["a", "01", 2020, 2040]], "under 95% of the 1,520"),
        ("controls", [CONTROLS, ["a", "US", 2020, 2050]], "under 95% of the 1,525"),
    ],
)
def test_an_input_that_does_not_fit_the_population_is_refused(read, name, rows, cause):
    message = refusal(read.study, population=POPULATION, **{name: rows})
    assert cause in message
    assert f"{name}.csv" in message


def test_group_quarters_may_differ_in_level_and_dimensions_between_years(read):
    rows = [
        HEADER,
        ["01001", 2000, "", "", "", 9],
        [AREAS[0], 2010, "M", "WHITE", 20, 4],
        ["01003", 2000, "", "", "", 1],
    ]
    table = read.study(population=POPULATION, group_quarters=rows)["group_quarters"]
    assert records(table) == [("01001", 2000, None, None, None, 9), (AREAS[0], 2010, "male", "white", 20, 4)]
    assert "01003" in read.warnings["areas_outside_study"]


def test_a_state_control_warns_if_its_own_trend_suggests_a_partial_study(read):
    read.study(population=POPULATION, controls=[CONTROLS, ["a", "01", 2020, 1600], ["a", "01", 2030, 1780]])
    assert not read.warnings
    read.study(population=POPULATION, controls=[CONTROLS, ["a", "01", 2020, 1800], ["a", "01", 2030, 1800]])
    assert "80%" in read.warnings["control_coverage_doubtful"]


def test_a_steep_state_control_is_accepted_only_if_its_own_trend_leads_back_to_the_study(read):
    read.study(population=POPULATION, controls=[CONTROLS, ["a", "01", 2020, 2160], ["a", "01", 2030, 3240]])
    assert "control_coverage_doubtful" in read.warnings
    twice = [CONTROLS, ["a", "01", 2020, 4320], ["a", "01", 2030, 6480]]
    assert "under 95% of the 2,880" in refusal(read.study, population=POPULATION, controls=twice)


@pytest.mark.parametrize("races", [["all"], ["white", "other"]])
def test_an_exported_projection_serves_as_controls(read, races):
    export = [["scenario", *HEADER, "household_population"]]
    export += [["uncontrolled", *row, 0] for row in people([*AREAS, "220010001001"], [2010, 2015], races, 2)[1:]]
    controls = read.study(population=people(races=["all"]), controls=export)["controls"]
    assert totals(controls, "scenario", "geoid") == {("imported_uncontrolled", "01001"): 288 * len(races)}
    assert len(controls) == 72
    assert controls["race"].isna().all()
    assert "scenario_renamed" in read.warnings


def test_a_renamed_county_keeps_the_code_of_the_launch_year_in_every_input(read):
    rows = people(["46113"], [2010], count=1) + people(["46102"], [2020], count=1)[1:]
    tables = read.study(population=rows, controls=[CONTROLS, ["a", "46113", 2030, 80]])
    assert totals(tables["population"], "geoid") == {"46102": 144}
    assert totals(tables["controls"], "geoid") == {"46102": 80}
    earlier = read.study({"launch_year": 2010}, population=rows + people(["46113"], [2000], count=1)[1:])
    assert totals(earlier["population"], "geoid") == {"46113": 216}


@pytest.mark.parametrize(
    ("before", "after", "whole"), [(["51019", "51515"], ["51019"], "51019"), (["02261"], ["02063", "02066"], "02261")]
)
def test_merged_and_split_counties_are_joined_in_every_year(read, before, after, whole):
    rows = people(before, [2010], count=1) + people(after, [2020], count=1)[1:]
    table = read.study(population=rows)["population"]
    assert totals(table, "geoid", "year") == {(whole, 2010): 72 * len(before), (whole, 2020): 72 * len(after)}
    assert len(table) == 144


def test_counties_that_every_year_has_apart_stay_apart(read):
    assert set(read.study(population=people(["51019", "51515"]))["population"]["geoid"]) == {"51019", "51515"}


def test_a_county_under_both_its_codes_is_not_counted_twice(read):
    rows = [TOTALS, ["12025", 1990, 5], ["12086", 2000, 6]]
    assert records(read.one(rows, "county_totals", read_totals)) == [("12086", 1990, 5), ("12086", 2000, 6)]
    assert "same ground" in refusal(read.one, changed(rows, "year", lambda year: 2000), "county_totals", read_totals)


def test_a_small_population_may_lack_a_sex_and_the_oldest_ages(read):
    rows = [row for row in people(count=2) if row[2] != "male" and row[4] != 85]
    tables = read.study(population=rows)
    assert tables["population"]["population"].sum() == 2 * (len(rows) - 1)
    assert {"sex_absent", "age_groups_absent"} <= set(read.warnings)
