"""The fit of the shipped schedules returns the curves that made its synthetic inputs."""

import numpy as np
import pandas as pd
import pytest

from scripts.fit_vital_schedules import SEEDS, write_seeds


def grid(**axes):
    return pd.MultiIndex.from_product(axes.values(), names=list(axes)).to_frame(index=False)


def test_known_curves_are_recovered(tmp_path):
    tables = grid(geoid=["01", "02"], year=range(2000, 2018), sex=["female", "male"], age=range(111))
    projection = grid(year=range(2023, 2101), sex=["female", "male"], age=range(120))
    ages = np.arange(15, 45, 5)
    files = {
        "state_life_tables": tables.assign(mx=1e-4 * np.exp(0.08 * tables["age"])),
        "ssa_2025_mortality": projection.assign(
            qx=1 - np.exp(-1e-4 * np.exp(0.08 * projection["age"] - 0.008 * (projection["year"] - 2023)))
        ),
        "state_fertility_2020_2024": pd.DataFrame(
            {"age": ages, "births": 100 * np.exp(-(((ages + 2.5 - 28) / 5) ** 2) / 2), "woman_years": 1000}
        ),
        "cbo_2025_fertility": grid(year=[2030, 2031], age=range(15, 45)).assign(births_per_1000_females=50),
    }
    for name, table in files.items():
        table.to_parquet(tmp_path / f"{name}.parquet")
    write_seeds(tmp_path, tmp_path)
    mortality = pd.read_csv(tmp_path / "mortality_schedule.csv")
    assert mortality["death_rate"].to_numpy() == pytest.approx(1e-4 * np.exp(0.08 * mortality["age"]), rel=1e-3)
    assert mortality["response"].to_numpy() == pytest.approx(1, rel=1e-3)
    # Under Gompertz's law, rates that fall 0.8% a year and rise 8% a year of age add a tenth of a year of life.
    assert pd.read_csv(tmp_path / "vital_trends.csv").iloc[0].tolist() == pytest.approx(
        [28, 5, 1.5, 2030, 0.1], rel=0.02
    )


def test_the_shipped_seeds_are_the_fit_to_real_data(real_data, tmp_path):
    write_seeds(real_data / "data" / "vital", tmp_path)
    for seed in tmp_path.iterdir():
        pd.testing.assert_frame_equal(pd.read_csv(seed), pd.read_csv(SEEDS / seed.name), rtol=2e-3)
