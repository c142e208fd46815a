"""Rewrite seeds/population/interval_scales.csv from backtests on real data.

    python -m benchmarks.intervals DATA OUT [--seed FILE]

It inverts macros/with_intervals.sql: each past error gives the least scale whose interval would have held it.
"""

from itertools import combinations_with_replacement
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.accuracy_studies import COUNTY_STUDIES, FLOODED_IN_2005, build_all, folder_arguments, open_build

SEED = Path(__file__).parents[1] / "seeds" / "population" / "interval_scales.csv"
LEVELS = ("block_group", "tract", "county", "state")
# Their county totals do not depend on the level of the study's areas, and their change needs no discount.
SAME_AT_ANY_AREA_LEVEL = ("ensemble", "no_change")
STUDIES = ("louisiana_block_groups", "louisiana_tracts", *COUNTY_STUDIES)
COVERAGE = 0.8
DRIFTS = np.linspace(0, 1, 21)
ERRORS = """
    select
        method, launch_year, year, geoid, interval_level as geo_level, area_level,
        ln((observed_population + 10) / (projected_population + 10)) as error,
        ln((projected_population + 10) / (launch_population + 10)) as change,
        spread * pow((year - launch_year) / 10, 0.75) as spread,
        method = 'ensemble' and ensemble_spread is not null as is_modelled
    from fct_backtest_errors
    inner join compact.int_places using (geoid)
    inner join work.intermediate.int_interval_spreads using (launch_year, place_id)
    where observed_population >= 100
    order by all
"""


def read_errors(folder: Path) -> pd.DataFrame:
    """A study's log errors at every level."""
    with open_build(folder) as connection:
        errors = connection.sql(ERRORS).df()
    is_flooded = (
        errors["geoid"].str[:5].isin(FLOODED_IN_2005) & (errors["launch_year"] <= 2005) & (errors["year"] > 2005)
    )
    return errors[~is_flooded]


def least_scales(errors: pd.DataFrame, drift: float) -> pd.Series:
    """The scale at which each interval just holds its error."""
    missed = errors["error"].abs()
    return np.minimum(missed + np.sign(errors["error"]) * drift * errors["change"], 4 * missed) / errors["spread"]


def fit(errors: pd.DataFrame, drifts: np.ndarray) -> tuple[float, float]:
    """The drift with the best interval score, and its scale: the median of those that each launch year needs."""
    weights = 1 / errors.groupby("launch_year")["error"].transform("size")
    fits = []
    for drift in drifts:
        scale = least_scales(errors, drift).groupby(errors["launch_year"]).quantile(COVERAGE).median()
        width, shift = scale * errors["spread"], drift * errors["change"]
        below, above = np.maximum(width + shift, width / 4), np.maximum(width - shift, width / 4)
        outside = np.maximum(np.maximum(-errors["error"] - below, errors["error"] - above), 0)
        score = (below + above + 2 / (1 - COVERAGE) * outside) / errors["spread"]
        fits.append((np.average(score, weights=weights), float(drift), float(scale)))
    return min(fits)[1:]


def held_out_coverage(errors: pd.DataFrame, drift: float) -> dict[int, int]:
    """Percent covered from each launch year, by a scale fitted to the other launch years."""
    coverage = {}
    for launch_year in sorted(errors["launch_year"].unique().tolist()):
        is_held_out = errors["launch_year"] == launch_year
        _, scale = fit(errors[~is_held_out], np.array([drift]))
        coverage[launch_year] = round(100 * (least_scales(errors[is_held_out], drift) <= scale).mean())
    return coverage


def evidence_for(errors: pd.DataFrame, method: str, area_level: str, level: str) -> pd.DataFrame:
    """The errors that a row of the seed is fitted to."""
    if method in SAME_AT_ANY_AREA_LEVEL:
        area_level = "county" if level == "state" else level
    elif level == "state" and area_level != "county":
        # Two states are too few to fit.
        level = "county"
    return errors[(errors["method"] == method) & (errors["area_level"] == area_level) & (errors["geo_level"] == level)]


def write_seed(errors: pd.DataFrame, path: Path) -> None:
    """Fit every method and level, printing the coverage of each launch year when it is left out."""
    rows = []
    for method in sorted(errors["method"].unique()):
        for area_level, level in combinations_with_replacement(LEVELS, 2):
            if area_level == "state":
                continue
            evidence = evidence_for(errors, method, area_level, level)
            tested_years = (evidence["year"] - evidence["launch_year"]).max()
            if evidence["is_modelled"].any():
                # benchmarks/small_areas.py fits these whole.
                rows.append((method, area_level, level, 1.0, 0.0, tested_years))
                continue
            drift, scale = fit(evidence, DRIFTS[:1] if method in SAME_AT_ANY_AREA_LEVEL else DRIFTS)
            rows.append((method, area_level, level, round(scale, 3), round(drift, 2), tested_years))
            print(*rows[-1], held_out_coverage(evidence, drift))
    seed = pd.DataFrame(rows, columns=["method", "area_level", "geo_level", "scale", "drift", "tested_years"])
    seed.to_csv(path, index=False, lineterminator="\n")


if __name__ == "__main__":
    parser = folder_arguments(__doc__)
    parser.add_argument("--seed", type=Path, default=SEED, help="the file to write, if not the shipped seed")
    arguments = parser.parse_args()
    folders = build_all(arguments.data, arguments.out, STUDIES).values()
    write_seed(pd.concat(map(read_errors, folders), ignore_index=True), arguments.seed)
