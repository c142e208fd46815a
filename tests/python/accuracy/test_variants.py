import pandas as pd
import pytest
from harness import VARIANTS, population_table, write_study

import cohortcast

INFLUX = list(VARIANTS)[-1]


@pytest.fixture(scope="module")
def state(varied_sample):
    rows = varied_sample.query(
        "from fct_components join fct_population_totals using (scenario, geoid, year, geo_level)"
    )
    return rows.query("geo_level == 'state'").set_index(["scenario", "year"]).sort_index()


@pytest.mark.parametrize(
    "mart", ["fct_population_totals", "fct_components", "fct_income", "fct_poverty", "fct_displaced_totals"]
)
def test_a_neutral_variant_equals_uncontrolled(varied_sample, mart):
    same, trend = (
        varied_sample.query(f"select * exclude (scenario) from {mart} where scenario = ? order by all", scenario)
        for scenario in ("same", "uncontrolled")
    )
    assert len(same) > 0
    pd.testing.assert_frame_equal(same, trend, rtol=1e-9, atol=1e-6)


def test_each_setting_is_reached_over_its_years(state):
    fertility = state.loc["few_births", "total_fertility_rate"] / state.loc["uncontrolled", "total_fertility_rate"]
    assert fertility[[2025, 2030, 2035, 2050]].tolist() == pytest.approx([0.95, 0.85, 0.8, 0.8], rel=0.01)
    lives = state.loc["long_lives", "life_expectancy"] - state.loc["uncontrolled", "life_expectancy"]
    assert lives[[2025, 2040, 2055, 2080]].tolist() == pytest.approx([0.25, 1.75, 3, 3], abs=0.02)
    added = (state.loc[INFLUX, "net_migration"] - state.loc["uncontrolled", "net_migration"]).loc[:2030].sum()
    assert 1000 * added / 10 / state.loc[("uncontrolled", 2025), "population"] == pytest.approx(4, rel=0.1)


def test_fewer_births_reach_the_block_groups_children_and_leave_their_elders(varied_sample):
    people = varied_sample.query("from fct_population where year = 2040").pivot_table(
        "population", ["geoid", "age"], "scenario", aggfunc="sum"
    )
    ratios = (people["few_births"] / people["uncontrolled"]).dropna().unstack()
    assert ratios[0].to_numpy() == pytest.approx(0.8, abs=0.01)
    assert ratios.loc[:, 20:].to_numpy() == pytest.approx(1)


def test_variants_are_listed_after_the_other_scenarios_and_are_not_controls(varied_sample):
    scenarios = varied_sample.query("from dim_scenarios order by sort_order").set_index("scenario")
    assert scenarios.index[scenarios["is_variant"]].tolist() == sorted(VARIANTS) == scenarios.index[-4:].tolist()
    assert scenarios["is_controlled"].sum() == 2
    assert scenarios.loc["few_births", ["fertility_factor", "life_expectancy_years"]].tolist() == [0.8, 0]


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ({"method": "blend", "variants": {"low": {}}}, "Set method to ensemble"),
        ({"variants": {"low": {"fertility_factor": 0}}}, "variants.low.fertility_factor"),
        ({"variants": {"low": {"fertility_factor": 85}}}, "less than or equal to 2.5"),
        ({"variants": {"low": {"life_expectancy_years": 80}}}, "variants.low.life_expectancy_years"),
        ({"variants": {"low": {"net_migration_per_1000": -500}}}, "variants.low.net_migration_per_1000"),
        ({"variants": {"low": {"fertility": 0.9}}}, "nearest known key is variants.low.fertility_factor"),
        ({"variants": {"Uncontrolled": {}}}, "another scenario has this name"),
        ({"variants": {"plan": {}}}, "another scenario has this name"),
    ],
)
def test_a_variant_that_cannot_be_run_is_refused(tmp_path, settings, said):
    tables = {
        "population": population_table(["01001"], [2010, 2020], lambda *cell: 100),
        "controls": pd.DataFrame({"scenario": ["plan"], "geoid": "01001", "year": 2030, "population": 4000}),
    }
    with pytest.raises(cohortcast.InputError, match=said):
        cohortcast.check(write_study(tmp_path, tables, **{"method": "ensemble", **settings}))


COMPONENTS = "warehouse.main.fct_components"
VARIED = "work.intermediate.int_variant_projections"
ACCOUNTS = "births_deaths_and_migration_make_the_change"


@pytest.mark.parametrize(
    ("name", "damage"),
    [
        (ACCOUNTS, f"update {COMPONENTS} set births = births + 1 where scenario = 'few_births' and year = 2040"),
        (ACCOUNTS, f"update {COMPONENTS} set deaths = -1, net_migration = net_migration - deaths - 1"),
        (ACCOUNTS, f"update {COMPONENTS} set life_expectancy = null where geo_level = 'state'"),
        (ACCOUNTS, f"delete from {COMPONENTS} where scenario = 'high_growth' and year = 2025"),
        (
            "a_neutral_variant_equals_uncontrolled",
            f"update {VARIED} set household_population = household_population * 1.001",
        ),
    ],
)
def test_a_data_test_fails_on_damage(varied_data_test, name, damage):
    assert varied_data_test(name) == 0
    assert varied_data_test(name, damage) > 0
