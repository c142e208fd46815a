"""Wide tables, other headings and counties by name give the tidy table, or name what would settle them.

All counts are synthetic.
"""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from readers.made_up_tables import COUNTIES, as_controls, pivoted, table, total_of, with_total
from readers.synthetic_files import records, refusal, totals
from readers.test_saved_forms import workbook
from readers.test_saved_inputs import CLEAN, READERS

NAMES = dict(zip(COUNTIES, ["Acadia", "Allen Parish", "ASCENSION"], strict=True))
AGE_HEADINGS = [
    str,
    lambda age: "85+" if age == 85 else f"{age}-{age + 4}",
    lambda age: {0: "Under 5 years", 85: "85 years and over"}.get(age, f"{age} to {age + 4} years"),
    lambda age: "age_85_plus" if age == 85 else f"pop{age}_{age + 4}",
]


@given(
    across=st.lists(st.sampled_from(["year", "sex", "race", "age"]), min_size=1, max_size=3, unique=True),
    heading=st.sampled_from(AGE_HEADINGS),
    name=st.sampled_from(["population", "group_quarters", "controls", "observed_totals"]),
    has_total=st.booleans(),
)
def test_pivoting_never_changes_a_result(read, across, heading, name, has_total):
    cells = table(COUNTIES[:2], races=["white", "non_white"])
    cells = as_controls(cells) if name == "controls" else cells
    written = cells.assign(age=cells["age"].map(heading)) if "age" in across else cells
    if has_total and across[0] != "year":
        written = with_total(written, across[0], "Total")
    assert records(read.one(pivoted(written, *across), name)) == records(read.one(cells, name))


def test_age_headings_that_became_dates(read):
    cells = table(races=None)
    wide = pivoted(cells.assign(age=cells["age"].map(AGE_HEADINGS[1])), "age")
    assert records(read.one(wide.rename(columns={"5-9": "9-May", "10-14": "2014-10-01"}))) == records(read.one(cells))


def test_a_wide_table_loses_no_column_silently(read):
    assert "may be more of them" in refusal(read.one, pivoted(table(races=["white", "black", "cajun"]), "race"))
    with_sum = pivoted(with_total(table(races=["white", "cajun"]), "race", "total"), "race")
    assert "but the detailed rows hold" in refusal(read.one, with_sum)
    read.one(pivoted(table(), "year").assign(change=1.5))
    assert "change" in read.warnings["columns_skipped"]


@pytest.mark.parametrize(
    "headings",
    [
        {"race": "Race/Ethnicity"},
        {"race": "group", "sex": "who"},
        {"age": "Age (years)", "year": "Projection year", "population": "Total population", "geoid": "FIPS code"},
    ],
)
def test_keys_under_other_headings(read, headings):
    assert records(read.one(table().rename(columns=headings))) == records(read.one(table()))


@pytest.mark.parametrize(
    ("column", "rows"), [("sex", "sex == 'female'"), ("age", "age == 20"), ("sex", "age >= 0"), ("age", "age >= 0")]
)
def test_a_column_that_is_not_recognised_is_never_taken_for_totals(read, column, rows):
    cells = table(races=None).query(rows)
    if len(set(cells[column])) > 1:
        cells = cells.replace({"sex": {"male": 1, "female": 2}})
    else:
        cells = cells.assign(age=cells["age"].map(AGE_HEADINGS[1]))
    cells = total_of(cells, other := "age" if column == "sex" else "sex", "").drop(columns=other)
    message = refusal(read.study, population=table(), controls=as_controls(cells).rename(columns={column: "v1"}))
    assert f"no rows for {column}" in message or "head it sex, race or age" in message


def test_an_areas_largest_race_is_no_race_column(read):
    cells = table(races=None)
    described = cells.assign(largest=cells["geoid"].map(dict(zip(COUNTIES, ["White", "Black", "White"], strict=True))))
    assert records(read.one(described)) == records(read.one(cells))


def placed(change, heading="county", **columns):
    cells = table()
    return cells.assign(geoid=cells["geoid"].map(change), **columns).rename(columns={"geoid": heading})


@pytest.mark.parametrize(
    ("cells", "reading"),
    [
        (placed(NAMES), {}),
        (placed(lambda geoid: f"{NAMES[geoid]}, Louisiana", "Geography"), {}),
        (placed(NAMES, "geoid", state="LA"), {}),
        (placed(lambda geoid: int(geoid[2:]), state=22), {}),
        (placed(lambda geoid: geoid[2:], "county_fips"), {"areas": "22"}),
        (placed(lambda geoid: int(geoid[2:])), {"files": {"*.csv": {"state": "Louisiana"}}}),
        (placed(lambda geoid: geoid[2:], "fips", name=table()["geoid"].map(NAMES)), {}),
    ],
)
def test_counties_by_name_or_by_code_within_their_state(read, cells, reading):
    assert records(read.one(cells, **reading)) == records(read.one(table()))


def counties(*places, heading="county"):
    return [[heading, "year", "population"], *([place, 2030, 900 + 50 * n] for n, place in enumerate(places))]


def test_a_name_that_several_states_have_needs_the_study_or_the_setting(read):
    rows = counties("Washington", "Franklin County")
    assert "reading.files to {controls.csv: {state: " in refusal(read.one, rows, "controls")
    assert set(read.one(rows, "controls", files={"controls.csv": {"state": "OH"}})["geoid"]) == {"39167", "39049"}
    assert set(read.study(population=table(["22117", "22041"]), controls=rows)["controls"]["geoid"]) == {
        "22117",
        "22041",
    }


def test_names_that_a_county_shares_with_its_city_or_state(read):
    assert "full name" in refusal(read.one, counties("Baltimore", "Harford"), "controls")
    assert set(read.one(counties("Baltimore", "Baltimore City"), "controls")["geoid"]) == {"24005", "24510"}
    for names in (["Utah", "Utah County", "Weber County"], ["Utah", "Cache", "Weber"]):
        rows = counties(*names)
        rows[1][-1] = 1950
        assert totals(read.one(rows, "controls"), "year") == {2030: 1950}


def test_a_name_that_is_no_county_is_refused(read):
    assert "'Acadiana' is not the name of a county" in refusal(read.one, counties("Acadia", "Acadiana"), "controls")


def test_bare_codes_are_states_or_counties_only_where_one_reading_fits(read):
    def places(rows):
        return set(read.study(population=table(["53051", "53053"], None, low=8), controls=rows)["controls"]["geoid"])

    assert places(counties(51, 53, heading="county_fips")) == {"53051", "53053"}
    assert places(counties(53, heading="geoid")) == {"53"}
    assert "may be states, or counties" in refusal(places, counties(51, 53, heading="fips"))


@pytest.mark.parametrize(
    "ids", [["2502507000", "2501711000"], ["5001127700"], [1001, 1002], [1901, 1902], [101, 103], ["0900104720"]]
)
def test_ids_of_towns_and_zones_are_refused(read, ids):
    message = refusal(read.one, table(ids))
    assert "must be census counties, tracts or block groups" in message
    assert "inputs.areas" in message


def test_towns_are_not_read_as_their_counties(read):
    assert "parts of counties" in refusal(read.one, placed(str, "county_fips", town="Crowley"))
    assert "not counties" in refusal(read.one, pivoted(placed(NAMES, "town"), "year"))


def test_counties_that_do_not_exist_are_warned_of_unless_synthetic(read):
    read.study(population=table(["01001", "01002"]))
    assert "01002" in read.warnings["counties_unknown"]
    read.study({"synthetic": True}, population=table(["01001", "01002"]))
    assert not read.warnings


def office_sheet(factor):
    rows = [["Louisiana", 300, 330], ["Acadia Parish", 100, 110], ["Allen Parish", 200, 220]]
    body = [[name, first * factor, second * factor] for name, first, second in rows]
    return [["Synthetic projections", None, None], ["Population", "July 1, 2030", 2040], *body]


def test_a_workbook_of_several_scenarios_needs_its_sheet_named(read):
    book = {"state.xlsx": workbook(Low=office_sheet(1), High=office_sheet(2))}
    assert "reading.files to {state.xlsx: {sheet: " in refusal(read.one, book, "controls")
    controls = read.one(book, "controls", files={"state.xlsx": {"sheet": "high", "scenario": "fast"}})
    assert totals(controls, "scenario", "year") == {("fast", 2030): 600, ("fast", 2040): 660}
    assert "Choose one of Low, High" in refusal(read.one, book, "controls", files={"state.xlsx": {"sheet": "Mid"}})


def test_scenarios_across_the_columns_can_be_chosen_among(read):
    rows = [["county", "2030 low", "2030 high"], ["Acadia", 5, 7]]
    assert totals(read.one(rows, "controls"), "scenario") == {"low": 5, "high": 7}
    assert totals(read.one(rows, "controls", files={"*": {"scenario": "High"}}), "scenario") == {"high": 7}


def test_a_row_of_figures_is_never_taken_for_the_header(read):
    rows = [["Parish", "When", "Heads"], ["Acadia", 2030, 50], ["Allen", 2030, 60], ["Ascension", 2030, 70]]
    assert "Head the columns" in refusal(read.one, rows, "controls")


@pytest.mark.parametrize(
    ("races", "expected"),
    [(["White", "Hispanic"], {"White": 60, "Hispanic": 40}), (["white", "non_white"], {}), (None, {})],
)
def test_races_across_serve_as_controls_only_if_they_are_the_populations(read, races, expected):
    rows = [["year", "fips", "total", "nh_white_total", "hispanic_total"], [2030, "001", 100, 60, 40]]
    controls = read.study(population=table(COUNTIES[:1], races), controls=rows)["controls"]
    assert (controls["population"].sum(), totals(controls, "race")) == (100, expected)


WIDE = {
    "hazard": [["hazard", "county", "share_2030", "2040 share"], ["low", "Autauga County, AL", 0.25, 0.5]],
    "migration_flows": [["origin", "destination", 2010], ["01001", "01003", 1200], ["01001", "22071", 1200]],
    "group_counts": [["area_type", "area_id", "group", 2010, 2020], ["county", "Autauga", "total", 54000, 58000]],
}
LONG = {
    "hazard": [["low", "01001", 2030, 0.25], ["low", "01001", 2040, 0.5]],
    "migration_flows": CLEAN["migration_flows"][1:],
    "group_counts": [["county", "01001", 2010, "total", 54000], ["county", "01001", 2020, "total", 58000]],
}


@pytest.mark.parametrize("name", WIDE)
def test_years_across_in_the_other_inputs(read, name):
    wide, long = (read.one(rows, name, READERS[name]) for rows in (WIDE[name], [CLEAN[name][0], *LONG[name]]))
    assert records(wide.drop(columns="row", errors="ignore")) == records(long.drop(columns="row", errors="ignore"))


@pytest.mark.parametrize(
    ("upper", "lower"),
    [
        (["", "Male", "", "Female", ""], ["Parish", 2030, 2040, 2030, 2040]),
        (["Parish", "Male", "Male", "Female", "Female"], ["", 2030, 2040, 2030, 2040]),
        (["Parish", 2030, 2040, 2030, 2040], ["", "Male", "Male", "Female", "Female"]),
    ],
)
def test_two_rows_of_headings(read, upper, lower):
    controls = read.one([upper, lower, ["Acadia 1/", 1, 2, 3, 4]], "controls")
    expected = {("male", 2030): 1, ("male", 2040): 2, ("female", 2030): 3, ("female", 2040): 4}
    assert totals(controls, "sex", "year") == expected


def test_shares_and_thousands_are_not_read_as_people(read):
    rows = [["Parish", 2030, 2030], ["Acadia", 15.5, 40]]
    assert totals(read.one([["", "Number", "Percent"], *rows], "controls"), "year") == {2030: 15.5}
    assert "its headings repeat" in refusal(read.one, rows, "controls")
    assert "thousands" in refusal(read.one, [["People (in thousands)", ""], *(row[:2] for row in rows)], "controls")
