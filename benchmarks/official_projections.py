"""Print the table of docs/method/official-projections.md: agencies' county projections for 2020 beside the ensemble's.

python -m benchmarks.official_projections DATA OUT
"""

from pathlib import Path

import duckdb
import pandas as pd
import yaml

import cohortcast
from benchmarks.accuracy_studies import COUNTIES, COUNTIES_2020, folder_arguments

OFFICIAL = "reference/official_projections_2020.csv.gz"
# Carried forward from the 2010 census, so it knows nothing of 2020's.
ESTIMATES = "published/census_estimates/co-est2020-alldata.csv.gz"
ESTIMATE_YEARS = range(2010, 2020)
# Two series that differ by more than this in the year that they share are of different ground.
LARGEST_SEAM = 0.05
SIDES = ["official", "ensemble", "no_change"]


def read_official(data: Path) -> pd.DataFrame:
    """source, launch_year, geoid and official. A set's zeros are counties that it left out."""
    rows = pd.read_csv(data / OFFICIAL, dtype={"geoid": str}).query("population > 0")
    return rows.rename(columns={"population": "official"})[["source", "launch_year", "geoid", "official"]]


def county_totals(data: Path) -> pd.DataFrame:
    """geoid, year and population, every year, for the counties that both series have on the same ground."""
    cells = duckdb.read_parquet(str(data / COUNTIES)).aggregate("geoid, year, sum(population)::double as population")
    earlier = cells.df().pivot(index="geoid", columns="year", values="population")
    estimates = pd.read_csv(data / ESTIMATES, dtype={"STATE": str, "COUNTY": str}, encoding="latin-1")
    estimates = estimates.set_index(estimates["STATE"].str.zfill(2) + estimates["COUNTY"].str.zfill(3))
    later = pd.DataFrame({year: estimates[f"POPESTIMATE{year}"] for year in ESTIMATE_YEARS})
    seam = ESTIMATE_YEARS[0]
    gaps = (later[seam] / earlier[seam] - 1).abs()
    totals = earlier.loc[:, : seam - 1].join(later).loc[gaps.index[gaps <= LARGEST_SEAM]].dropna()
    return totals.rename_axis("geoid").reset_index().melt("geoid", var_name="year", value_name="population")


def write_study(data: Path, out: Path) -> Path:
    """A study of totals alone, with a backtest from each set's launch year."""
    out.mkdir(parents=True, exist_ok=True)
    totals = county_totals(data)
    totals.to_csv(out / "county_totals.csv", index=False)
    census = pd.read_csv(data / COUNTIES_2020, dtype={"geoid": str})
    census[census["geoid"].isin(totals["geoid"])].to_csv(out / "county_census.csv", index=False)
    study = {
        "method": "ensemble",
        "horizon_year": ESTIMATE_YEARS[-1] + 5,
        "backtest": {"launch_years": sorted(read_official(data)["launch_year"].unique().tolist())},
        "inputs": {"population": "county_totals.csv", "observed_totals": "county_census.csv"},
    }
    path = out / "official_projections.yml"
    path.write_text(yaml.safe_dump(study), encoding="utf-8")
    return path


def score(official: pd.DataFrame, backtest: pd.DataFrame) -> pd.DataFrame:
    """A row for each set: percent errors on the counties that it shares with a fct_backtest_errors."""
    scored = backtest.query("year == 2020 and geo_level == 'county' and observed_population > 0")
    ours = scored.pivot(index=["launch_year", "geoid", "observed_population"], columns="method")["projected_population"]
    both = official.merge(ours.reset_index(), on=["launch_year", "geoid"])
    if unscored := sorted(set(official["source"]) - set(both["source"])):
        raise SystemExit(f"The backtest has no county of {', '.join(unscored)} from its launch year.")
    errors = 100 * (both[SIDES].div(both["observed_population"], axis="index") - 1).abs()
    sets = [both["launch_year"], both["source"]]
    closer = 100 * (errors["ensemble"] < errors["official"])
    return pd.concat(
        [
            both.groupby(sets).size().rename("counties"),
            errors.groupby(sets).median().add_prefix("median_"),
            errors.groupby(sets).mean().add_prefix("mean_"),
            closer.groupby(sets).mean().rename("ensemble_closer"),
        ],
        axis="columns",
    )


if __name__ == "__main__":
    arguments = folder_arguments(__doc__).parse_args()
    folder = arguments.out / "official_projections"
    cohortcast.build(write_study(arguments.data, arguments.out), folder)
    with cohortcast.open_warehouse(folder) as warehouse:
        print(score(read_official(arguments.data), warehouse.frame("from fct_backtest_errors")).round(2).to_string())
