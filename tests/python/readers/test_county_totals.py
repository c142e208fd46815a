"""co-estYYYY-alldata as group quarters and as components, and tidy components."""

import pytest
from readers.synthetic_files import people, records, refusal, totals
from readers.synthetic_published import county_totals

ENSEMBLE = {"method": "ensemble"}
EVENTS = ["geoid", "year", "births", "deaths"]


def population(*geoids, years=range(2015, 2023)):
    """3,600 people in each place."""
    return people(geoids or ["22001"], years, ["all"], count=100)


def vintages(older=("22001", "22003"), newer=("22001", "22003"), older_last=2020, **options):
    old, new = (3600, lambda year: year - 1900), (3600, lambda year: 300)
    return {
        "older.csv": county_totals(2010, older_last, dict.fromkeys(older, old), **options),
        "newer.csv": county_totals(2020, 2023, dict.fromkeys(newer, new), births=40, **options),
    }


def births(tables, geoid="22001"):
    return tables["components"].set_index(["geoid", "year"])["births"][geoid].to_dict()


@pytest.mark.parametrize("spelling", [str.upper, lambda name: name.replace("20", "_20", 1)])
def test_a_vintages_first_quarter_is_never_a_year(read, spelling):
    tables = read.whole(ENSEMBLE, population=population(), components=vintages(spelling=spelling))
    assert births(tables) == dict.fromkeys(range(2011, 2021), 30) | dict.fromkeys(range(2021, 2024), 40)
    assert set(tables["components"]["geoid"]) == {"22001"}
    assert 2020 not in births(read.whole(ENSEMBLE, population=population(), components=vintages(older_last=2019)))


def test_a_quarter_copied_into_a_tidy_table_is_left_out(read):
    rows = [EVENTS, ["22001", 2020, 10, 9], ["22001", 2021, 50, 40], ["22001", 2022, 52, 41], ["22", 2022, 52, 41]]
    assert births(read.whole(ENSEMBLE, population=population(), components=rows)) == {2021: 50, 2022: 52}
    assert "2020" in read.warnings["components_year_partial"]


def test_counties_may_be_given_by_name(read):
    rows = [["County", *EVENTS[1:]], ["Acadia", 2021, 50, 40], ["Allen", 2021, 30, 20], ["Louisiana", 2021, 80, 60]]
    assert births(read.whole(ENSEMBLE, population=population("22001", "22003"), components=rows)) == {2021: 50}


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([["22001", 2020, -1, 30]], "is negative"),
        ([["22001", 2020, 40, 900]], "county 22001, year 2020: 900 deaths are more than its 3,600 people"),
        ([["22001", 2020, 40, 30]] * 2, "duplicate"),
        ([["22003", 2020, 40, 30]], "none of the study's counties"),
        ([["22001000100", 2020, 40, 30]], "is the geoid of a tract"),
    ],
)
def test_impossible_components_are_refused(read, rows, cause):
    assert cause in refusal(read.whole, ENSEMBLE, population=population(), components=[EVENTS, *rows])


def test_absent_counties_and_unusual_rates_are_warned_of(read):
    read.whole(ENSEMBLE, population=population("22001", "22003"), components=[EVENTS, ["22001", 2020, 230, 30]])
    assert "22003" in read.warnings["components_missing"]
    assert "births of 22001" in read.warnings["components_unusual"]


def test_other_methods_leave_components_unused(read):
    assert "components" not in read.whole(population=population(), components=[EVENTS, ["22001", 2020, 9e6, 30]])
    assert "blend" in read.warnings["components_unused"]


def test_components_follow_the_studys_county_codes(read):
    files = vintages(["46113", "51019", "51515"], ["46102", "51019"])
    tables = read.whole(ENSEMBLE, population=population("46102", "51019"), components=files)
    assert (births(tables, "46102")[2015], births(tables, "51019")[2015]) == (30, 60)


@pytest.mark.parametrize(("size", "expected"), [(3600, 30), (1200, 90)])
def test_counties_that_the_user_has_merged_are_known_by_their_size(read, size, expected):
    file = county_totals(2020, 2023, dict.fromkeys(["08001", "08013", "08014"], (size, lambda year: 0)))
    assert births(read.whole(ENSEMBLE, population=population("08014"), components=file), "08014")[2021] == expected


@pytest.mark.parametrize("older_last", [2019, 2020])
def test_group_quarters_come_from_the_newer_vintage_and_the_older_is_kept(read, older_last):
    tables = read.whole(population=population(), group_quarters=vintages(older_last=older_last))
    expected = {year: year - 1900 if year < 2020 else 300 for year in range(2015, 2023)}
    assert totals(tables["group_quarters"], "year") == expected
    assert records(tables["superseded_group_quarters"]) == [("22001", 2020, 120)]


def test_a_county_that_one_vintage_lacks_keeps_its_group_quarters(read):
    tables = read.whole(population=population("22001", "22003"), group_quarters=vintages(newer=["22001"]))
    assert totals(tables["group_quarters"], "geoid", "year")["22003", 2022] == 120
    assert "22003" in read.warnings["group_quarters_year_borrowed"]


def test_block_groups_take_county_totals_beside_finer_files(read):
    files = vintages() | {"own.csv": [["geoid", "year", "population"], ["220010001001", 2010, 7]]}
    areas = population("220010001001", years=[2010, 2020])
    tables = read.whole(ENSEMBLE, population=areas, group_quarters=files, components=vintages())
    assert totals(tables["group_quarters"], "geoid", "year") == {("220010001001", 2010): 7, ("22001", 2020): 300}
    assert births(tables)[2020] == 30


def test_a_countys_totals_are_not_given_to_a_part_of_it(read):
    file = county_totals(2020, 2023, {"22001": (9000, lambda year: 500)})
    areas = population("220010001001", years=[2010, 2020])
    assert "holds only a part" in refusal(read.whole, population=areas, group_quarters=file)
    assert read.whole(ENSEMBLE, population=areas, components=file)["components"].empty
    assert "only a part of 22001" in read.warnings["components_missing"]
