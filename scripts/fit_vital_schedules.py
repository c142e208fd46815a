"""Fit the standard schedules of mortality and fertility in seeds/vital_rates.

    python -m scripts.fit_vital_schedules FOLDER

FOLDER holds four Parquet files. docs/method/components.md names their sources.

    state_life_tables          geoid, year, sex, age, mx
    ssa_2025_mortality         year, sex, age, qx
    state_fertility_2020_2024  age (five-year groups), births, woman_years
    cbo_2025_fertility         year, age, births_per_1000_females
"""

import argparse
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

SEEDS = Path(__file__).parents[1] / "seeds" / "vital_rates"
KNOTS = [0, 1, 10, 20, 35, 70, 95, 110]
# The shape is that of the last ten years of life tables, and the trend that of the first fifty projected years.
SHAPE_YEARS, TREND_YEARS = 10, 50


def through_knots(by_age: pd.Series) -> np.ndarray:
    """The values at KNOTS of the broken line that fits best."""
    by_age = by_age.loc[: KNOTS[-1]]
    basis = np.column_stack([np.interp(by_age.index, KNOTS, row) for row in np.eye(len(KNOTS))])
    return np.linalg.lstsq(basis, by_age)[0]


def fit_mortality(tables: pd.DataFrame, projection: pd.DataFrame) -> pd.DataFrame:
    """By sex and knot: the states' mean death rate, and how fast it is projected to fall beside the other ages'."""
    recent = tables[tables["year"] > tables["year"].max() - SHAPE_YEARS]
    standard = np.log(recent.groupby(["sex", "age"])["mx"].mean())
    projected = np.log(-np.log1p(-projection.pivot_table("qx", ["sex", "age"], "year").loc[standard.index]))
    falls = projected.iloc[:, 0] - projected.iloc[:, TREND_YEARS]
    return pd.concat(
        pd.DataFrame(
            {
                "sex": sex,
                "age": KNOTS,
                "death_rate": np.exp(through_knots(standard[sex])),
                "response": through_knots(falls[sex] / falls.mean()),
            }
        )
        for sex in standard.index.unique("sex")
    )


def life_expectancy_gain(projection: pd.DataFrame) -> float:
    """Years of life gained each year."""
    survival = 1 - projection.pivot_table("qx", ["year", "sex"], "age")
    expectancy = survival.cumprod(axis="columns").sum(axis="columns").groupby("year").mean().iloc[:TREND_YEARS]
    return float(np.polyfit(expectancy.index, expectancy, 1)[0])


def fit_fertility(observed: pd.DataFrame, projection: pd.DataFrame) -> dict[str, float]:
    """A bell curve over the mother's age, and the level that the projection ends at."""
    sums = observed.groupby("age")[["births", "woman_years"]].sum()
    rates, ages = (sums["births"] / sums["woman_years"]).to_numpy(), sums.index.to_numpy() + 2.5
    fit = least_squares(lambda x: x[0] * np.exp(-0.5 * ((ages - x[1]) / x[2]) ** 2) - rates, [0.1, 30, 6])
    last = projection[projection["year"] == projection["year"].max()]
    return {
        "mean_age_of_mothers": fit.x[1],
        "spread_of_ages": fit.x[2],
        "long_run_fertility": last["births_per_1000_females"].sum() / 1000,
        "long_run_from_year": int(projection["year"].min()),
    }


def write_seeds(folder: Path, seeds: Path) -> None:
    """Write mortality_schedule.csv and vital_trends.csv."""

    def read(name: str) -> pd.DataFrame:
        return pd.read_parquet(folder / f"{name}.parquet")

    mortality = fit_mortality(read("state_life_tables"), read("ssa_2025_mortality"))
    trends = fit_fertility(read("state_fertility_2020_2024"), read("cbo_2025_fertility"))
    trends["life_expectancy_gain"] = life_expectancy_gain(read("ssa_2025_mortality"))
    for name, rows in (("mortality_schedule", mortality), ("vital_trends", [trends])):
        pd.DataFrame(rows).to_csv(seeds / f"{name}.csv", index=False, float_format="%.4g", lineterminator="\n")
        print(f"Wrote {seeds / name}.csv")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--seeds", type=Path, default=SEEDS, help="the folder to write to")
    arguments = parser.parse_args()
    write_seeds(arguments.folder, arguments.seeds)
