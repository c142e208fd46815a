"""Counties are named with no extra input."""

from readers.synthetic_files import people
from readers.synthetic_published import dated_estimates, dates_of


def names(tables):
    return tables["county_names"].set_index("geoid")["name"].to_dict()


def test_the_users_names_win_in_the_study_and_outside_it(read):
    own = [["geoid", "name"], ["22071", "New Orleans"], ["48201", "Houston"]]
    found = names(read.whole(population=people(["22071", "22001"]), place_names=own))
    assert [found[geoid] for geoid in ("22071", "48201", "22001")] == ["New Orleans", "Houston", "Acadia Parish"]


def test_a_synthetic_study_gets_no_real_name(read):
    assert names(read.whole({"synthetic": True}, population=people(["22071"]))) == {}


def test_a_county_that_is_too_new_for_the_list_is_named_by_the_estimates(read):
    rows = dated_estimates(dates_of(2020, 2025, 1), geoids=["22001", "22129"])
    assert names(read.whole(population={"cc-est2025.csv": rows}))["22129"] == "Synthetic 22129"


def test_joined_counties_say_so(read):
    rows = people(["08013"], [2000, 2010]) + people(["08014"], [2010])[1:]
    assert names(read.whole(population=rows))["08013"] == "Boulder County with Broomfield County"
