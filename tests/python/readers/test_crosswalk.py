"""A crosswalk moves the years of another census onto the study's areas, and conserves people."""

import pytest
from readers.synthetic_files import people, refusal, totals
from readers.synthetic_published import crosswalk, series_in_columns

A, B = "220010001001", "220010002001"
X, Y, ELSEWHERE = "220010003001", "220010003002", "220030001001"
LINKS = [(X, A, 1), (Y, A, 0.25), (Y, B, 0.75)]
HISTORY = people([A, B], count=1)
CENSUS = people([X], [2020], count=2)[1:] + people([Y], [2020], count=4)[1:]
TOTALS = ["geoid", "year", "population"]


def in_2020(table):
    return totals(table[table["year"] == 2020], "geoid")


def test_every_input_of_the_later_census_is_moved_cell_by_cell(read):
    tables = read.study(
        population=HISTORY + CENSUS,
        crosswalk=crosswalk(LINKS),
        group_quarters=[TOTALS, [A, 2010, 5], [Y, 2020, 40]],
        household_population=people([X[:11]], [2020], count=6),
    )
    population = tables["population"]
    assert set(population.loc[population["year"] == 2020, "population"]) == {3}
    assert in_2020(population) == {A: 216, B: 216}
    assert totals(tables["group_quarters"], "geoid", "year") == {(A, 2010): 5, (A, 2020): 10, (B, 2020): 30}
    assert in_2020(tables["household_population"]) == pytest.approx({A[:11]: 216, B[:11]: 216})


def test_a_sliver_into_a_county_outside_the_study_stays_inside(read):
    links = [(X, A, 1), (Y, B, 0.9), (Y, ELSEWHERE, 0.1)]
    assert in_2020(read.study(population=HISTORY + CENSUS, crosswalk=crosswalk(links))["population"]) == {
        A: 144,
        B: 288,
    }
    assert "29 people" in read.warnings["crosswalk_applied"]


def test_areas_that_kept_their_codes_are_moved_by_their_year_unless_the_file_names_its_boundaries(read):
    walk = crosswalk([(A, A, 0.5), (A, B, 0.5), (B, B, 1)])
    table = read.study(population=people([A, B], [2010, 2020], count=1), crosswalk=walk)["population"]
    assert totals(table, "geoid", "year") == {(A, 2010): 72, (B, 2010): 72, (A, 2020): 36, (B, 2020): 108}
    standardised = series_in_columns([2010, 2020], ["G22000100001001", "G22000100002001"], CW5=1)
    assert in_2020(read.study(population=standardised, crosswalk=walk)["population"]) == {A: 44, B: 44}
    assert "crosswalk_unused" in read.warnings


@pytest.mark.parametrize(
    ("links", "cause"),
    [
        (LINKS[1:], f"{X} is not among the crosswalk's areas"),
        (LINKS[:2], "do not add up to 1"),
        ([(X, ELSEWHERE, 1), *LINKS[1:]], "lies outside"),
        ([*LINKS, ("220010003003", B, 1)], "220010003003 is missing"),
        ([*LINKS, LINKS[0]], "duplicate"),
    ],
)
def test_a_crosswalk_that_would_lose_people_is_refused(read, links, cause):
    assert cause in refusal(read.study, population=HISTORY + CENSUS, crosswalk=crosswalk(links))
