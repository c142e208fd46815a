"""Extrapolation and the county split, on synthetic counts small enough to check by hand."""

import math
from itertools import combinations

import pandas as pd
import pytest
from harness import build, write_study

pytestmark = pytest.mark.xdist_group("urban_groups")

YEARS = (2010, 2011, 2016)
STEADY = {"total": [1000] * 3, "senior": [200] * 3, "disabled": [100] * 2, "low_income": [300] * 2}
COUNTS = {
    ("county", "90001"): {**STEADY, "disabled": [100, 150]},
    ("county", "90003"): {**STEADY, "total": [500, 1000, 1000], "senior": [100, 200, 200]},
    ("county", "90005"): {group: [0] * len(counts) for group, counts in STEADY.items()},
    ("county", "90007"): {**STEADY, "total": [3000, 2000, 400]},
    ("county", "90009"): {**STEADY, "total": [1000, 1010, 1110], "senior": [100, 110, 170]},
    ("county", "91001"): STEADY,
    ("county", "91003"): STEADY,
    ("county", "91005"): STEADY,
    ("county", "92001"): STEADY,
    ("county", "92003"): {**STEADY, "low_income": [300]},
    ("county", "93001"): STEADY,
    ("county", "93003"): STEADY,
    ("county", "94001"): STEADY,
    ("county", "95001"): STEADY,
    ("urbanized_area", "00500"): {**STEADY, "total": [2400] * 3},
    ("urbanized_area", "00100"): {**STEADY, "total": [1001] * 3},
    ("urbanized_area", "00200"): {"total": [400] * 2},
    ("urbanized_area", "00300"): {**STEADY, "total": [1200] * 3},
    ("urbanized_area", "00400"): {**STEADY, "total": [1100] * 3},
}
PARTS = [
    *[("00100", "91001", 300, 80), ("00100", "91003", 300, 10), ("00100", "91005", 300, 10)],
    *[("99999", "91001", 100, 20), ("99999", "91003", 700, 90), ("99999", "91005", 600, 90)],
    *[("00200", "92001", 400, 40), ("99999", "92001", 600, 60), ("99999", "92003", 1000, 100)],
    *[("00300", "93001", 1200, 100), ("00400", "94999", 1100, 100)],
    ("00500", "95001", 500, 50, 2000),
    *[("99999", f"9000{digit}", 10, 1) for digit in (1, 3, 5, 7, 9)],
]


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("groups")
    rows = [
        (*area, year, group, people)
        for area, groups in COUNTS.items()
        for group, counts in groups.items()
        for year, people in zip(YEARS[-len(counts) :], counts, strict=True)
    ]
    tables = {
        "group_counts": pd.DataFrame(rows, columns=["area_type", "area_id", "year", "population_group", "population"]),
        "urban_county_parts": pd.DataFrame(
            [(*part, None)[:5] for part in PARTS],
            columns=["urban_area_id", "geoid", "population", "senior", "area_population"],
        ),
    }
    return build(write_study(folder, tables), folder / "out")


@pytest.fixture(scope="module")
def result(built):
    return (
        built.query("from fct_group_projections").set_index(["area_type", "area_id", "population_group"]).sort_index()
    )


def figure(result, *key):
    return tuple(result.loc[key, ["population", "rule"]])


def warned(built, code):
    return " ".join(built.warnings(code).message)


def paper_trend(counts):
    """Equations 1 to 4 of the method, for three observations."""
    values = []
    for (year_0, people_0), (year_1, people_1) in combinations(zip(YEARS, counts, strict=True), 2):
        values.append(people_1 + (2020 - year_1) * (people_1 - people_0) / (year_1 - year_0))
        values.append(people_1 * math.exp((2020 - year_1) * math.log(people_1 / people_0) / (year_1 - year_0)))
    return sum(sorted(values)[1:-1]) / 4


def test_the_target_is_the_next_census_by_default(result):
    assert set(result.year) == {2020}


def test_six_extrapolations_lose_their_highest_and_lowest(result):
    # Of 1000, 1000, 1333.3, 1587.4, 5500 and 512,000.
    assert figure(result, "county", "90003", "total") == (2355, "extrapolated")
    total = paper_trend([1000, 1010, 1110])
    unrounded = result.loc[("county", "90009")].unrounded_population
    assert unrounded["total"] == pytest.approx(total, rel=1e-12)
    assert unrounded["senior"] == pytest.approx(total - paper_trend([900, 900, 940]), rel=1e-12)


def test_a_group_is_the_total_minus_its_complement(result):
    # The others go from 900 to 850: 810 linearly and 812.0 exponentially.
    assert figure(result, "county", "90001", "disabled") == (189, "complement")


def test_a_group_whose_complement_fails_the_check_is_extrapolated_directly(result):
    # 2355 - 900 would be 62%, against a mean of 10%. Directly it is 4%.
    assert figure(result, "county", "90003", "disabled") == (100, "direct")


def test_a_group_that_fails_twice_takes_its_mean_share(result):
    # Directly it would be 13%, against a mean of 30%.
    assert figure(result, "county", "90003", "low_income") == (707, "mean_share")


def test_the_relative_check_is_stricter(built, tmp_path):
    relative = build(built.out.parent / "study.yml", tmp_path, "urban.share_check=relative", "urban.target_year=2021")
    row = relative.query("from fct_group_projections where area_id = '90001' and population_group = 'disabled'")
    assert row.query("area_type == 'county'")[["year", "population", "rule"]].to_numpy().tolist() == [
        [2021, 125, "mean_share"]
    ]


def test_empty_and_vanishing_counties_end_at_zero_with_a_warning(built, result):
    assert result.loc[("county", ["90005", "90007"]), "population"].tolist() == [0] * 8
    assert "90005" in warned(built, "zero_has_no_growth_rate")
    assert "90007" in warned(built, "total_floored")


def test_an_area_is_split_into_whole_people_by_the_shares_of_each_group(built):
    parts = built.query("from fct_urban_county_parts where urban_area_id = '00100' order by county_geoid")
    assert parts.groupby("population_group").population.agg(list).to_dict() == {
        "total": [334, 334, 333],
        "senior": [160, 20, 20],
        # The means of 1/3 and 0.8, and of 1/3 and 0.1. Equal remainders go to the lowest geoids.
        "disabled": [57, 22, 21],
        "low_income": [170, 65, 65],
    }


def test_parts_that_hold_too_little_of_their_area_are_named(built):
    assert built.warnings("parts_short_of_area").message[0].startswith("1 area(s): 00100.")


def test_a_file_cut_to_one_state_leaves_the_rest_of_an_area_outside_it(result):
    # 500 of the area's 2,000 people were in the county.
    assert result.loc[("county_urbanized", "95001")].population[["total", "senior"]].tolist() == [600, 50]


def test_the_remainder_is_the_county_minus_its_parts(result):
    assert figure(result, "county_non_urbanized", "91001", "total") == (666, "remainder")
    assert figure(result, "county_non_urbanized", "91001", "senior") == (40, "remainder")
    assert figure(result, "state_non_urbanized", "91", "total") == (1999, "sum_of_counties")
    assert figure(result, "state_non_urbanized", "91", "disabled") == (200, "sum_of_counties")


def test_the_texas_variant_rebuilds_a_county_from_its_parts(result):
    # 334 / 0.75, 160 / 0.8 and 170 / 0.775.
    rebuilt = result.loc[("county_rebuilt", "91001")].population
    assert rebuilt[["total", "senior", "low_income"]].tolist() == [445, 200, 219]
    assert figure(result, "county_rebuilt", "92003", "total") == (1000, "county_projection")


def test_a_negative_remainder_becomes_zero_for_every_group(built, result):
    assert figure(result, "county_non_urbanized", "93001", "total") == (0, "remainder_floored")
    assert result.loc[("county_non_urbanized", "93001")].population.tolist() == [0] * 4
    assert "200 people: 93001" in warned(built, "negative_remainder")


def test_a_missing_group_is_left_out_of_the_area_and_of_what_depends_on_it(built, result):
    for area in [("urbanized_area", "00200"), ("county_non_urbanized", "92001"), ("state_non_urbanized", "92")]:
        assert result.loc[area].index.tolist() == ["total"]
    assert "low_income" not in result.loc[("county", "92003")].index.union(result.loc[("state", "92")].index)
    assert "00200" in warned(built, "group_left_out")
    assert "92003" in warned(built, "group_left_out")
    assert "92001" in warned(built, "remainder_left_out")


def test_an_unlisted_county_is_rural_unless_it_may_be_listed_under_another_code(built, result):
    assert figure(result, "county_non_urbanized", "93003", "total") == (1000, "remainder")
    assert "93003" in warned(built, "county_taken_as_rural")
    assert ("county_non_urbanized", "94001") not in result.index
    assert "94001" in warned(built, "county_not_in_parts")
