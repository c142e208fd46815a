"""Score the intervals of zones on real errors, for several correlations of neighbours.

    python -m benchmarks.zones DATA OUT

It groups the tracts of 33 states and DC into compact zones, projects them from 2010 and compares them with 2020.
"""

import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import yaml
from scipy.spatial import KDTree

from benchmarks.accuracy_studies import TRACT_AREAS, TRACTS, folder_arguments, open_build

CORRELATIONS = (0, 0.025, 0.05, 0.1, 0.15, 0.2, 0.3)
SIZES = {"2-4": (2, 4), "5-9": (5, 9), "10-20": (10, 20)}
FOLDS = 5
OBSERVED = """
    select zone_set, zone, min(geoid[:2]) as state,
        sum(share * population) filter (year = 2010) as launch, sum(share * population) filter (year = 2020) as observed
    from dim_zone_areas inner join fct_population_history using (geoid) where year in (2010, 2020) group by all
"""


def compact_zones(centres: pd.DataFrame, smallest: int, largest: int, seed: int = 0) -> pd.DataFrame:
    """zone and geoid: around each tract drawn at random, the nearest that are in no zone yet, across any border."""
    random = np.random.default_rng(seed)
    centres = centres.dropna(subset=["latitude", "longitude"]).sort_values("geoid")
    points = np.c_[centres["latitude"], centres["longitude"] * np.cos(np.radians(centres["latitude"]))]
    nearest = KDTree(points).query(points, min(2 * largest, len(points)))[1]
    zones = np.full(len(points), -1)
    for tract in random.permutation(len(points)):
        members = nearest[tract][zones[nearest[tract]] < 0][: random.integers(smallest, largest + 1)]
        if zones[tract] < 0 and len(members) >= smallest:
            zones[members] = tract
    return pd.DataFrame({"zone": zones, "geoid": centres["geoid"]})[zones >= 0]


def write_zones(centres: Path, path: Path) -> Path:
    """A set of zones for each range of sizes."""
    tracts = pd.read_parquet(centres)
    sets = [compact_zones(tracts, *sizes).assign(zone_set=name) for name, sizes in SIZES.items()]
    pd.concat(sets).to_csv(path, index=False)
    return path


def scores(rows: pd.DataFrame) -> pd.Series:
    """Of zones with population, lower_80, upper_80, launch and observed."""
    rows = rows[rows["observed"] >= 100]
    return pd.Series(
        {
            "zones": len(rows),
            "covered": 100 * rows["observed"].between(rows["lower_80"], rows["upper_80"]).mean(),
            "error": 100 * (rows["population"] / rows["observed"] - 1).abs().median(),
            "no_change": 100 * (rows["launch"] / rows["observed"] - 1).abs().median(),
        }
    )


def _with_each_correlation(folder: Path) -> pd.DataFrame:
    (compiled,) = (folder / ".cohortcast" / "target" / "compiled").rglob("int_zone_margins.sql")
    with open_build(folder) as connection:
        frames = [
            connection.sql(f"""
                select *, population - below as lower_80, population + above as upper_80, {correlation} as correlation
                from ({re.sub(r"[0-9.]+(?=::double as correlation_of)", str(correlation), compiled.read_text())})
                inner join ({OBSERVED}) using (zone_set, zone) where year = 2020
            """).df()
            for correlation in CORRELATIONS
        ]
    return pd.concat(frames)


def main(data: Path, out: Path) -> None:
    out.mkdir(parents=True, exist_ok=True)
    inputs = {"population": data / TRACTS, "areas": data / TRACT_AREAS}
    inputs["zones"] = write_zones(inputs["areas"], out / "compact_zones.csv")
    study = {"method": "ensemble", "launch_year": 2010, "horizon_year": 2020}
    (out / "zones.yml").write_text(yaml.safe_dump(study | {"inputs": {k: str(v.resolve()) for k, v in inputs.items()}}))
    command = [sys.executable, "-m", "cohortcast", "build", out / "zones.yml", "--out", out / "zones"]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    rows = _with_each_correlation(out / "zones")
    print(rows.groupby(["correlation", "zone_set"]).apply(scores).round(2).to_string())
    folds, left_out = pd.factorize(rows["state"], sort=True)[0] % FOLDS, []
    for fold in np.unique(folds):
        covered = rows[folds != fold].groupby(["correlation", "zone_set"]).apply(scores)["covered"]
        best = (covered - 80).abs().groupby("correlation").mean().idxmin()
        left_out.append(rows[(folds == fold) & (rows["correlation"] == best)])
        print(f"Fold {fold} left out: the others choose {best}")
    print(pd.concat(left_out).groupby("zone_set").apply(scores).round(2).to_string())


if __name__ == "__main__":
    arguments = folder_arguments(__doc__).parse_args()
    main(arguments.data, arguments.out)
