"""Totals worked by hand, on synthetic annual history. Each state has one county or none that changes."""

import numpy as np
import pytest
from harness import build, population_table, write_study

pytestmark = pytest.mark.xdist_group("ensemble_totals")

YEARLY_FACTORS = {"01001": 1.02, "02001": 0.99, "04001": 1, "04003": 1, "05001": 1.5, "06001": 1}
# A flood takes half of one county, which then regains 8% a year.
FLOODED = {year: 0.5 * 1.08 ** (year - 2019) if year >= 2019 else 1 for year in range(2018, 2024)}
DECADES_OF_GROWTH_IN_20_YEARS = 1 + 0.85


def people(geoid, year, sex, race, age):
    if geoid.startswith("06"):
        return 1e6 if geoid == "06001" else 3e4 * FLOODED[year]
    return (100 + 20 * age * (geoid == "04003")) * YEARLY_FACTORS[geoid] ** (year - 2023)


@pytest.fixture(scope="module")
def growth(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ensemble")
    population = population_table([*YEARLY_FACTORS, "06003"], range(2018, 2024), people)
    built = build(write_study(folder, {"population": population}, method="ensemble"), folder / "out")
    totals = built.query("from fct_population_totals").pivot(index="geoid", columns="year", values="population")
    return totals[2043] / totals[2023]


def test_growth_is_linear_and_damped(growth):
    assert growth["01001"] == pytest.approx(1 + 0.65 * 10 * (0.02 / 1.02) * DECADES_OF_GROWTH_IN_20_YEARS)


def test_decline_is_exponential_and_damped(growth):
    assert growth["02001"] == pytest.approx(np.exp(0.65 * 10 * -0.01 * DECADES_OF_GROWTH_IN_20_YEARS))


def test_a_history_without_change_projects_none(growth):
    assert growth[["04001", "04003"]].tolist() == pytest.approx([1, 1])


def test_a_boom_is_capped(growth):
    assert growth["05001"] == pytest.approx(1 + 0.65 * 0.5 * np.sqrt(10) * DECADES_OF_GROWTH_IN_20_YEARS)


def test_regaining_what_a_shock_took_is_no_trend(growth):
    assert growth["06003"] / growth["06001"] == pytest.approx(1 + 0.2 * (1 / FLOODED[2023] - 1), abs=0.01)


def test_a_county_in_lasting_decline_does_not_recover_as_a_flooded_one_does(tmp_path):
    sizes = {"01001": (1e4, 1e4, 1e4), "01003": (90, 75, 45), "01005": (75, 75, 45)}
    population = population_table(
        list(sizes), [2000, 2010, 2020], lambda geoid, year, *_: sizes[geoid][year // 10 - 200]
    )
    built = build(write_study(tmp_path, {"population": population}, method="ensemble"), tmp_path / "out")
    totals = built.query("from fct_population_totals").pivot(index="geoid", columns="year", values="population")
    assert (
        totals.loc["01003", 2030] < totals.loc["01003", 2020] == totals.loc["01005", 2020] < totals.loc["01005", 2030]
    )
