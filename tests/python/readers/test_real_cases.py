"""The small studies in cases/ of the real data, each modelled on a real file or bug report, and states' projections."""

import re

import pytest
from readers.made_up_tables import table
from readers.synthetic_files import totals

from cohortcast.counties import county_names
from cohortcast.pipeline.reading import read_study
from cohortcast.problems import InputError
from cohortcast.study_file import load_study

CENSUS_AREAS = "census counties, tracts or block groups"
REFUSED = {
    "overlapping-races": "overlap",
    "age-group-missing-in-one-year": "age 40 in 2020",
    "county-lacks-a-sex": "22003 has no rows for sex",
    "ages-end-at-80": "split the oldest group",
    "town-table-as-county": "county subdivision|town",
    "town-ids-as-tracts": CENSUS_AREAS,
    "zone-ids-as-counties": CENSUS_AREAS,
    "race-table-as-group-quarters": "group quarters",
    "yaml-alias-expansion": "aliases expand",
    "yaml-deep-nesting": "levels deep|refers to the value",
    "yaml-tab-indent": "spaces",
}
PEOPLE = {
    "state-row-as-county": {2020: 27_612},
    "race-total-label": {2020: 55_224},
    "intercensal-2020": {2010: 72_360, 2019: 72_684},
    "april-count-is-x": {2020: 8_136},
    "broomfield": {2010: 10_800},
    "wide-ages": {2020: 27_612},
    "race-column-other-name": {2020: 55_224},
    "tidycensus-wide": {2020: 4_600},
    "tidycensus-long": {2020: 4_600},
}
CONTROLS_IN_2030 = {
    "controls-with-state-row": {"22001": 15_000, "22003": 16_000},
    "county-codes-as-states": {"53051": 4_000, "53053": 7_000},
    "wide-controls": {"22001": 15_000, "22003": 16_000},
}
WARNED = {"crosswalk-leaves-the-state": "%", "flow-year-at-half": "2015"}


@pytest.fixture
def case(real_data):
    return lambda name: read_study(load_study(real_data / "cases" / name / "study.yml"))


def test_every_case_has_its_answer_here(real_data):
    known = {*REFUSED, *PEOPLE, *CONTROLS_IN_2030, *WARNED, "acs2020-crosswalked-twice"}
    assert {study.parent.name for study in real_data.glob("cases/*/study.yml")} == known


@pytest.mark.parametrize("name", REFUSED)
def test_a_case_is_refused(real_data, name):
    for study in (real_data / "cases" / name).glob("*.yml"):
        with pytest.raises(InputError) as caught:
            read_study(load_study(study))
        assert any(re.search(REFUSED[name], f"{each.fault} {each.remedy}") for each in caught.value.problems)


@pytest.mark.parametrize("name", PEOPLE)
def test_a_case_has_its_people(case, name):
    assert PEOPLE[name].items() <= totals(case(name).tables["population"], "year").items()


@pytest.mark.parametrize("name", CONTROLS_IN_2030)
def test_a_case_has_its_controls(case, name):
    assert totals(case(name).tables["controls"].query("year == 2030"), "geoid") == CONTROLS_IN_2030[name]


@pytest.mark.parametrize("name", WARNED)
def test_a_case_is_read_with_a_warning(case, name):
    assert any(WARNED[name] in warning.message for warning in case(name).context.warnings)


def test_a_survey_on_the_new_areas_is_not_moved_again(case):
    launch = case("acs2020-crosswalked-twice").tables["population"].query("year == year.max()")
    assert set(totals(launch, "geoid").values()) == {920}


@pytest.mark.parametrize(
    ("file", "state", "counties", "people"),
    [("P1_County_1yr.xlsx", "06", 58, 43_946_643), ("2018allcntytot.csv.gz", "48", 254, 40_686_490)],
)
def test_a_state_offices_projections_serve_as_controls(read, real_data, file, state, counties, people):
    population = table([geoid for geoid in county_names() if geoid.startswith(state)], races=None)
    content = (real_data / "data/published/state_projections" / file).read_bytes()
    controls = read.study(population=population, controls={file: content})["controls"].query("year == 2040")
    assert (controls["geoid"].nunique(), controls["population"].sum()) == (counties, people)
