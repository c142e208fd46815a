"""Counties that were made or ended during a study's history."""

import pytest
from readers.synthetic_files import HEADER, people, refusal, totals


def history(**counties):
    """Each year's counties, with 360 people in each."""
    rows = (people(geoids.split(), [int(year[1:])], ["all"], count=10)[1:] for year, geoids in counties.items())
    return [HEADER, *(row for year in rows for row in year)]


@pytest.mark.parametrize(
    ("years", "at_launch"),
    [
        ({"y2000": "08001 08013 08005", "y2010": "08001 08013 08014 08005"}, {"08013": 1080, "08005": 360}),
        ({"y2010": "08013 08014", "y2020": "08013 08014"}, {"08013": 360, "08014": 360}),
        ({"y1980": "04027 35061", "y1990": "04027 04012 35061 35006"}, {"04027": 720, "35061": 720}),
        ({"y1970": "51153 51123 51800", "y1980": "51153 51683 51685 51800"}, {"51153": 1080, "51800": 360}),
        ({"y1990": "30031 30067 30113", "y2000": "30031 30067"}, {"30031": 360, "30067": 360}),
        ({"y2000": "02201 02280", "y2010": "02198 02195 02275"}, {"02198": 360, "02280": 720}),
        ({"y1990": "02231", "y2000": "02232 02282", "y2010": "02105 02230 02282"}, {"02231": 1080}),
        ({"y1980": "02010 02140", "y1990": "02013 02016 02188"}, {"02010": 720, "02188": 360}),
    ],
)
def test_counties_are_joined_across_a_change_and_nobody_is_lost(read, years, at_launch):
    rows = history(**years)
    table = read.study(population=rows)["population"]
    assert totals(table[table["year"] == table["year"].max()], "geoid") == at_launch
    assert table["population"].sum() == 10 * (len(rows) - 1)


def test_controls_are_joined_only_where_the_population_was(read):
    controls = [["scenario", "geoid", "year", "population"], ["a", "04027", 2030, 500], ["a", "04012", 2030, 300]]
    joined = read.study(population=history(y1980="04027", y1990="04027 04012"), controls=controls)
    alone = read.study(population=history(y2000="04027", y2010="04027"), controls=controls)
    assert (joined["controls"]["population"].sum(), alone["controls"]["population"].sum()) == (800, 500)


def test_a_county_absent_long_after_it_was_made_is_a_hole(read):
    assert "08014 is missing" in refusal(read.study, population=history(y2010="08013", y2020="08013 08014"))
