import re

import numpy as np
import pytest
from awkward_study import AREAS, COUNTY_NAME, SCENARIO

from cohortcast.project import PROJECT_DIR

DOCUMENTED_QUERIES = re.findall(r"```sql\n(.*?)```", (PROJECT_DIR / "docs/how-to/query.md").read_text(), re.DOTALL)


def test_indicators_of_a_flat_pyramid_match_a_hand_calculation(awkward):
    rows = awkward.query("from fct_indicators where geoid = '01001' and scenario = ? order by year", SCENARIO)
    launch, last = rows.iloc[0], rows.iloc[-1]
    assert (launch.median_age, launch.share_65_and_over, launch.dependency_ratio) == pytest.approx((45, 5 / 18, 80))
    assert (last.change_since_launch, last.percent_change_since_launch) == pytest.approx((341, 100 * 341 / 2160))


@pytest.mark.parametrize(
    ("mart", "geoid"), [("fct_indicators", "90"), ("fct_indicators", "90003"), ("fct_area_indicators", "900030008002")]
)
def test_indicators_agree_with_the_cells(sample, mart, geoid):
    choice = "scenario = 'low_growth' and year = 2045"
    by_age = f"select sum(population) from fct_population where {choice} and starts_with(geoid, ?) group by age"
    people = sample.query(f"{by_age} order by age", geoid).iloc[:, 0].to_numpy()
    row = sample.query(f"from {mart} where {choice} and geoid = ?", geoid).iloc[0]
    assert row.median_age == pytest.approx(np.interp(people.sum() / 2, people.cumsum(), range(5, 95, 5)))
    assert row.share_under_15 == pytest.approx(people[:3].sum() / people.sum())
    assert row.dependency_ratio == pytest.approx(100 * (people.sum() / people[3:13].sum() - 1))


def test_an_empty_area_has_no_indicators(sample):
    water = sample.query("from fct_area_indicators where geoid = '900019900000'")
    assert len(water)
    assert water[["median_age", "dependency_ratio", "percent_change_since_launch"]].isna().all(axis=None)


@pytest.mark.parametrize(
    "damage", ["update warehouse.main.fct_indicators set population = population + 1", "truncate fct_indicators"]
)
def test_the_check_of_indicators_can_fail(data_test, damage):
    assert data_test("indicators_agree_with_totals") == 0
    assert data_test("indicators_agree_with_totals", damage) > 0


def test_places_are_labelled_from_the_study_files(awkward):
    labels = awkward.query("from dim_places").set_index("geoid")["place_label"]
    assert labels["010010202011"] == f"Block group 1, Tract 202.01, {COUNTY_NAME}, Alabama"
    assert labels["02020000100"] == "Tract 1, Map County, Alaska"
    assert labels["01003"] == "Baldwin County, Alabama"
    assert awkward.query("from dim_areas")["geoid"].tolist() == AREAS


def test_history_holds_only_places_that_were_observed_whole(awkward):
    later = awkward.query("select geoid, population from fct_population_history where is_after_launch order by geoid")
    assert later.to_numpy().tolist() == [["01001020100", 1450], [AREAS[0], 700], [AREAS[1], 750]]
    assert awkward.value("select population from fct_population_history where geoid = '01' and year = 2010") == 2880


def test_the_five_documented_queries_return_rows(sample):
    assert len(DOCUMENTED_QUERIES) == 6
    for query in DOCUMENTED_QUERIES:
        assert len(sample.query(query).dropna()), query
