"""Compare a Louisiana warehouse's income and poverty with CPRA's projections and with ACS 2014-18 tracts.

python -m benchmarks.income_agreement WAREHOUSE REFERENCE_FOLDER
"""

import argparse
from collections.abc import Sequence
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd

OURS = """
    select geoid, year, median_household_income, median_income_of_persons, poverty_rate
    from fct_income join fct_poverty using (scenario, geoid, year)
    where scenario = 'uncontrolled' and starts_with(geoid, '22') and persons > 0
"""
PUMAS = "select distinct left(geoid, 11) as geoid, schedule_geoid as puma from fct_income_schedules"


def agreement(ours: pd.Series, theirs: pd.Series, is_income: bool) -> dict[str, float]:
    """Levels, spread and correlation over the places that both have. Incomes are correlated as logarithms."""
    both = pd.DataFrame({"ours": ours, "theirs": theirs}).dropna()
    scaled = pd.DataFrame(np.log(both)) if is_income else both
    return {
        "places": len(both),
        **{f"{side}_p{p}": both[side].quantile(p / 100) for side in ("ours", "theirs") for p in (10, 50, 90)},
        "correlation": scaled["ours"].corr(scaled["theirs"]),
    }


def share_between_pumas(values: pd.Series, pumas: pd.Series) -> float:
    """The share of the tracts' variance that one figure for each PUMA could explain."""
    values = values.dropna()
    return float(values.groupby(pumas).transform("mean").var() / values.var())


def main(argv: Sequence[str] | None = None) -> None:
    """Print the comparisons."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("warehouse")
    parser.add_argument("reference", type=Path)
    arguments = parser.parse_args(argv)
    with duckdb.connect(arguments.warehouse, read_only=True) as connection:
        ours = connection.sql(OURS).df().set_index(["year", "geoid"]).sort_index()
        pumas = connection.sql(PUMAS).df().set_index("geoid")["puma"]

    def cpra(name: str, column: str) -> pd.Series:
        rows = pd.read_csv(arguments.reference / f"cpra/projections_{name}.csv.gz", dtype={"GEOID": str})
        return rows.set_index(["YEAR", "GEOID"])[column].sort_index()

    income, poverty = cpra("income", "MedianIncome"), cpra("poverty", "povrate")
    acs = pd.read_csv(arguments.reference / "louisiana_tract_acs_2018.csv", dtype={"geoid": str}, index_col="geoid")
    rows = {}
    for year in (2020, 2070):
        projected = ours.xs(year)
        rows[f"CPRA income {year}"] = agreement(projected["median_income_of_persons"], income.xs(year), True)
        rows[f"CPRA poverty {year}"] = agreement(projected["poverty_rate"], poverty.xs(year), False)
    for column in ("median_household_income", "poverty_rate"):
        rows[f"ACS {column}"] = agreement(ours.xs(2020)[column], acs[column], column != "poverty_rate")
    print(pd.DataFrame(rows).T.round(3).to_string())
    print("CPRA's null poverty rates by year:", poverty.isna().groupby(level=0).sum().to_dict())
    for name, values in [("log income", acs["median_household_income"].map(np.log)), ("poverty", acs["poverty_rate"])]:
        print(f"ACS variance in {name} between PUMAs: {share_between_pumas(values, pumas):.2f}")


if __name__ == "__main__":
    main()
