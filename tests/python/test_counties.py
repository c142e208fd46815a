import pytest

from cohortcast.counties import counties_named, county_exists, county_names, state_named
from cohortcast.inputs.county_codes import changes


def test_present_new_and_retired_counties_are_named():
    names = county_names()
    assert [names[geoid] for geoid in ("22071", "11001", "51095", "09110", "12025")] == [
        "Orleans Parish",
        "District of Columbia",
        "James City County",
        "Capitol Planning Region",
        "Dade County",
    ]
    assert not county_exists("01002")
    assert all(county_exists(geoid) for change in changes() for geoid in change[:2])


@pytest.mark.parametrize(
    ("name", "state", "geoids"),
    [
        ("SAINT BERNARD", "LA", ["22087"]),
        ("Orleans County", "louisiana", ["22071"]),
        ("Dona Ana Co.", "NM", ["35013"]),
        ("De Witt", "TX", ["48123"]),
        ("Baltimore", "MD", ["24005", "24510"]),
        ("Baltimore City", "MD", ["24510"]),
        ("Charles City", "VA", ["51036"]),
        ("Bedford", "VA", ["51019"]),
        ("Bedford city", "VA", ["51515"]),
        ("Orleans", "", ["22071", "36073", "50019"]),
        ("Los Angeles city", "CA", []),
    ],
)
def test_a_name_gives_every_county_that_it_can_mean(name, state, geoids):
    assert counties_named(name, state_named(state)) == geoids
