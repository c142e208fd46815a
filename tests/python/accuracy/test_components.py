"""Synthetic counties that live and die by a life table worked here, so that their true rates are known."""

import numpy as np
import pandas as pd
import pytest
from harness import build, population_table, write_study
from scipy.optimize import brentq

from cohortcast.project import PROJECT_DIR

pytestmark = pytest.mark.xdist_group("components")

KNOTS = pd.read_csv(PROJECT_DIR / "seeds/vital_rates/mortality_schedule.csv")
TRENDS = pd.read_csv(PROJECT_DIR / "seeds/vital_rates/vital_trends.csv").iloc[0]
BABIES = {"female": 1000, "male": 1050}
# Each is a state of its own. The last two have the first's people.
LIFE_EXPECTANCY = {"01001": 76, "02001": 82, "04001": 76, "05001": 76}
OBSERVED, TOO_DEADLY = "04001", "05001"


def years_lived(sex, level):
    knots, ages = KNOTS[KNOTS["sex"] == sex], np.arange(111)
    rates = np.exp(np.interp(ages, knots["age"], np.log(knots["death_rate"]) - level * knots["response"]))
    alive = np.exp(-np.append(0, rates.cumsum()))
    return (alive[:-1] - alive[1:]) / rates


def stationary(expectancy):
    level = brentq(lambda level: np.mean([years_lived(sex, level).sum() for sex in BABIES]) - expectancy, -2, 2)
    return {sex: np.add.reduceat(years_lived(sex, level), range(0, 90, 5)) * BABIES[sex] for sex in BABIES}


PEOPLE = {geoid: stationary(expectancy) for geoid, expectancy in LIFE_EXPECTANCY.items()}
POPULATION = population_table(
    list(PEOPLE), range(2014, 2025), lambda geoid, _, sex, race, age: PEOPLE[geoid][sex][age // 5]
)


def events(geoid, year):
    """A stationary county has 2,050 of each a year. The pandemic and the years after the launch must not count."""
    if year > 2024:
        return 5000, 5000
    return (1845, 3500 if 2020 <= year <= 2022 else 2460) if geoid == OBSERVED else (2050, 12000)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("components")
    rows = [(geoid, year, *events(geoid, year)) for geoid in (OBSERVED, TOO_DEADLY) for year in range(2015, 2027)]
    tables = {
        "population": POPULATION,
        "components": pd.DataFrame(rows, columns=["geoid", "year", "births", "deaths"]),
        "controls": pd.DataFrame({"scenario": ["boom"], "geoid": "01001", "year": 2029, "population": 200_000}),
    }
    return build(write_study(folder, tables, method="ensemble", horizon_year=2124), folder / "out")


@pytest.fixture(scope="module")
def parts(built):
    return built.query("from fct_components").set_index(["scenario", "geoid", "year"]).sort_index()


@pytest.mark.parametrize("geoid", ["01001", "02001"])
def test_the_population_alone_gives_its_births_deaths_and_life_expectancy(parts, geoid):
    first = parts.loc["uncontrolled", geoid, 2029]
    # Fertility has begun to fall toward the long-run level, by about 1%.
    assert first["births"] == pytest.approx(0.99 * 5 * 2050, rel=0.005)
    # The life table is taken to have improved since the history, by about two thirds of a year.
    assert first["life_expectancy"] == pytest.approx(LIFE_EXPECTANCY[geoid] + 0.65, abs=0.15)
    assert first["deaths"] == pytest.approx(5 * 2050, rel=0.06)
    assert first["total_fertility_rate"] == pytest.approx(5 * 2050 / PEOPLE[geoid]["female"][5:7].mean(), rel=0.02)


def test_components_scale_the_rates_without_the_pandemic_or_later_years(parts):
    first = parts.loc["uncontrolled", OBSERVED, 2029]
    assert first["births"] == pytest.approx(5 * 1845, rel=0.01)
    assert first["deaths"] == pytest.approx(5 * 2460, rel=0.02)
    assert first["net_migration"] == pytest.approx(first["deaths"] - first["births"])


def test_deaths_that_no_life_table_gives_are_capped_and_named(built, parts):
    assert parts.loc[("uncontrolled", TOO_DEADLY, 2029), "life_expectancy"] == pytest.approx(60, abs=0.3)
    assert TOO_DEADLY in built.warnings("life_expectancy_capped")["message"][0]


def test_lives_lengthen_and_fertility_halves_its_gap_in_25_years(parts):
    county = parts.loc["uncontrolled", "01001"]
    assert np.diff(county["life_expectancy"]) == pytest.approx(5 * TRENDS["life_expectancy_gain"])
    gap = county["total_fertility_rate"] - TRENDS["long_run_fertility"]
    assert gap[2059] / gap[2034] == pytest.approx(0.5)


def test_the_accounts_find_the_migration_that_the_projection_made(built, parts):
    people = built.query("from fct_population_totals where scenario = 'uncontrolled' and geoid = ?", OBSERVED)
    rate = parts.loc[("uncontrolled", OBSERVED), "net_migration"] / people.set_index("year")["population"]
    # The accounts count the migrants' babies as births, so the two agree only nearly.
    assert rate[2064] / rate[2044] == pytest.approx(0.85**2, rel=0.03)


def test_under_a_control_the_rates_stay_and_the_difference_is_migration(parts):
    boom, trend = (parts.loc[scenario, "01001", 2029] for scenario in ("boom", "uncontrolled"))
    for column in ("deaths", "life_expectancy", "total_fertility_rate"):
        assert boom[column] == pytest.approx(trend[column], rel=2e-3)
    gained = 200_000 - sum(people.sum() for people in PEOPLE["01001"].values())
    assert boom["net_migration"] - trend["net_migration"] == pytest.approx(gained, rel=0.05)
