"""Anchors in the marts: the synthetic sample's block groups, and Louisiana's tracts."""

import numpy as np
import pandas as pd
import pytest
from harness import build, population_table, write_study
from income.synthetic_survey import as_frame, b17001, flat_rate

BOUNDS = 1000 * np.array([0, 10, 15, 20, 25, 30, 35, 40, 45, 50, 60, 75, 100, 125, 150, 200])
# Households by band, and the poor, of each `{place}` by the schedules alone.
UNANCHORED = """
    from fct_population as people
    join compact.int_areas as areas using (geoid) join compact.int_cells using (sex, race, age)
    join compact.int_{0}_areas as schedules using (area_id) join compact.int_{0}_cell_rates using (schedule_id, cell_id)
    where scenario = 'uncontrolled' and year = 2020 group by all order by all
"""


def median_of(households):
    return np.interp(households.sum() / 2, np.cumsum([0, *households[:-1]]), BOUNDS)


def unanchored(built, place):
    """Each place's median and poverty rate in 2020, from the schedules before any shift."""
    households = "income_band, sum(household_population * households_per_person) as households"
    bands = built.query(f"select {place} as place, {households} {UNANCHORED.format('income')}")
    rate = "sum(household_population * poor_share) / sum(household_population * universe_share) as rate"
    rates = built.query(f"select {place} as place, {rate} {UNANCHORED.format('poverty')}")
    return bands.groupby("place")["households"].agg(median_of), rates.set_index("place")["rate"]


def in_2020(built, level):
    return built.query(
        "select geoid, median_household_income, poverty_rate, population_in_poverty from fct_income "
        "join fct_poverty using (scenario, geoid, year, geo_level) "
        "where scenario = 'uncontrolled' and year = 2020 and geo_level = ? and households > 0",
        level,
    ).set_index("geoid")


def test_block_groups_spread_out_towards_their_anchors_and_poverty_follows(sample):
    rows = sample.query("from fct_income_anchors where unanchored_value is not null")
    incomes, poverty = (group.set_index("geoid") for _, group in rows.groupby("measure"))
    assert (set(incomes["basis"]), set(poverty["basis"])) == ({"own"}, {"other_measure"})
    logs = np.log(incomes[["anchor", "unanchored_value", "anchored_value"]]).corr()["anchor"]
    assert logs["unanchored_value"] < 0.8 and logs["anchored_value"] > 0.95
    assert np.log(incomes["factor"]).corr(np.log(poverty["factor"])) < -0.6
    assert incomes["weight"].corr(incomes["margin_of_error"] / incomes["anchor"]) < -0.95
    medians, _ = unanchored(sample, "geoid")
    np.testing.assert_allclose(incomes["unanchored_value"], medians[incomes.index])


def test_each_puma_keeps_its_median_and_each_tract_its_b17001(sample):
    bands = sample.query("""
        select schedule_geoid, income_band, sum(households) as households from fct_income_distribution
        join (select distinct geoid, schedule_geoid from fct_income_schedules) using (geoid)
        where scenario = 'uncontrolled' and year = 2020 group by all order by all
    """)
    medians, _ = unanchored(sample, "schedule_geoid")
    np.testing.assert_allclose(bands.groupby("schedule_geoid")["households"].agg(median_of), medians)
    _, rates = unanchored(sample, "tract_geoid")
    tracts = in_2020(sample, "tract")["poverty_rate"]
    has_b17001 = tracts.index < "90007"
    np.testing.assert_allclose(tracts[has_b17001], rates[tracts.index][has_b17001])
    assert (tracts - rates)[tracts.index[~has_b17001]].abs().max() > 0.01


def test_shifted_shares_add_to_1(sample):
    sums = "select sum(person_share) as total, min(person_share) as lowest from fct_income_schedules"
    cells = sample.query(f"{sums} group by geoid, sex, race, age")
    np.testing.assert_allclose(cells["total"], 1)
    assert cells["lowest"].min() >= 0


@pytest.mark.parametrize("name", ["sample", "varied_sample"])
def test_the_displaced_carry_their_own_areas_shifted_rates(request, name):
    built = request.getfixturevalue(name)
    leavers = "(select *, origin_geoid as geoid from fct_migrants where year = 2050)"
    keys = "hazard, scenario, origin_county_geoid, income_band"
    expected = built.query(
        f"select {keys}, sum(persons * person_share), sum(persons * households_per_person) "
        f"from {leavers} join fct_income_schedules using (geoid, sex, race, age) group by all order by all"
    )
    published = built.query(
        f"select {keys}, persons, households from fct_migrant_income where year = 2050 order by all"
    )
    np.testing.assert_allclose(published.iloc[:, 4:], expected.iloc[:, 4:], atol=1e-9)
    poor = built.query(
        "select population_in_poverty, persons * universe_share * poverty_rate "
        f"from {leavers} join fct_poverty_schedules using (geoid, sex, race, age)"
    )
    np.testing.assert_allclose(poor.iloc[:, 0], poor.iloc[:, 1], atol=1e-9)


@pytest.mark.parametrize(
    "damage",
    [
        "update warehouse.main.fct_income set median_household_income = median_household_income + 1",
        "update warehouse.main.fct_poverty set poverty_rate = poverty_rate * 1.001",
        "update warehouse.main.fct_income_anchors set factor = 'nan'",
    ],
)
def test_the_data_test_finds_damage(data_test, damage):
    assert data_test("areas_start_at_their_anchored_values") == 0
    assert data_test("areas_start_at_their_anchored_values", damage) > 0


def test_tracts_with_no_pums_follow_their_own_rates_or_their_block_groups(tmp_path):
    own, pooled, half_seen, absent, lone, *others = (f"2200{c}000{t}00" for c in (1, 3) for t in (1, 2, 3, 4))
    anchors = [(own, 0.4, 0), (own + "1", 0.9, 0), (pooled + "1", 0.05, 0), (pooled + "2", 0.15, 0)]
    anchors += [(half_seen + "1", 0.1, 0), (half_seen + "2", None, None), (lone, 0.5, None)]
    tables = {
        "population": population_table([own, pooled, half_seen, absent, lone, *others], [2010, 2020], lambda *_: 125),
        "poverty": as_frame(b17001({"22001": flat_rate(0.2), "22003": flat_rate(0.2)})),
        "income_anchors": pd.DataFrame(anchors, columns=["geoid", "poverty_rate", "poverty_rate_moe"]),
    }
    built = build(write_study(tmp_path, tables, horizon_year=2025), tmp_path / "out")
    rows = (
        built.query("from fct_income_anchors").set_index("geoid").loc[[own, pooled, half_seen, absent, lone, others[0]]]
    )
    assert rows["basis"].tolist() == ["own", "block_groups", "block_groups", "none", "own", "neighbours"]
    assert rows["anchor"].dropna().tolist() == pytest.approx([0.4, 0.1, 0.1, 0.5])
    assert rows["anchored_value"][[own, pooled, absent]].tolist() == pytest.approx([0.4, 0.1, 0.2], abs=0.01)
    assert rows["weight"][pooled] == 1 > rows["weight"][half_seen]
    assert rows["anchored_value"][lone] > 0.35
    counties = built.query("select poverty_rate from fct_poverty where geo_level = 'county'")
    assert counties["poverty_rate"].to_numpy() == pytest.approx(0.2)
    for code, geoid in [("missing", absent), ("of_other_level", pooled), ("sparse", lone)]:
        assert geoid in built.warnings(f"income_anchors_{code}")["message"].sum()


@pytest.fixture(scope="module")
def louisiana(real_study):
    anchors = "inputs.income_anchors=../data/tidy/louisiana_tract_acs_2015.csv"
    return real_study("louisiana_income", "method=ensemble", "horizon_year=2020", anchors)


def test_louisiana_has_its_poorest_tracts_and_keeps_its_level(louisiana):
    tracts = in_2020(louisiana, "tract").filter(regex="^22", axis=0)
    assert 60 <= (tracts["poverty_rate"] >= 0.4).sum() <= 160
    state, (medians, rates) = in_2020(louisiana, "state").loc["22"], unanchored(louisiana, "areas.state_geoid")
    assert state["median_household_income"] == pytest.approx(medians["22"], rel=0.03)
    assert state["poverty_rate"] == pytest.approx(rates["22"], rel=0.03)
    assert "They follow their tract's" in louisiana.warnings("income_anchors_of_other_level")["message"].sum()


def test_louisianas_tracts_agree_better_with_a_later_survey(louisiana, real_data):
    path = real_data / "data/reference/louisiana_tract_acs_2018.csv"
    later, tracts = pd.read_csv(path, dtype={"geoid": str}, index_col="geoid"), in_2020(louisiana, "tract")
    medians, rates = (each[tracts.index] for each in unanchored(louisiana, "tract_geoid"))
    incomes = np.log(later["median_household_income"])
    assert np.log(tracts["median_household_income"]).corr(incomes) > np.log(medians).corr(incomes) + 0.1
    assert tracts["poverty_rate"].corr(later["poverty_rate"]) > rates.corr(later["poverty_rate"]) + 0.1
