"""Print the tables of docs/method/accuracy.md from backtests on real data.

python -m benchmarks.accuracy DATA OUT
"""

from collections.abc import Sequence
from pathlib import Path

import duckdb
import pandas as pd

from benchmarks.accuracy_studies import build_all, folder_arguments

METHODS = ["no_change", "ccr", "ccd", "blend", "ensemble"]
# Study, level, launch year and scored year.
TESTS = [
    ("us_tracts", "tract", 2010, 2020),
    ("us_block_groups", "block_group", 2010, 2020),
    ("louisiana_block_groups", "block_group", 2010, 2020),
    ("louisiana_block_groups", "block_group", 2000, 2010),
    ("louisiana_block_groups", "block_group", 2000, 2020),
    ("louisiana_tracts", "tract", 2010, 2020),
    ("counties_annual", "county", 1990, 2005),
    ("counties_annual", "county", 2000, 2015),
    ("counties_annual", "county", 2010, 2020),
    ("counties_annual", "county", 2015, 2020),
    ("counties_five_yearly", "county", 2000, 2015),
    ("counties_decennial", "county", 2010, 2020),
]
FIGURES = [
    ("total", "median_ape"),
    ("total", "mean_ape"),
    ("total", "wape"),
    ("total", "coverage_80"),
    ("age_group", "median_ape"),
    ("misallocation", "median_ape"),
]
SCORES = """
    select ? as study, * from fct_backtest
    where size_class = '100_or_more' and geo_level = ? and launch_year = ? and year = ?
"""


def print_tables(folders: dict[str, Path], tests: Sequence[tuple[str, str, int, int]] = TESTS) -> None:
    """One table per figure, with a row per test and a column per method."""
    found = []
    for study, *key in tests:
        with duckdb.connect(folders[study] / "warehouse.duckdb", read_only=True) as connection:
            found.append(connection.execute(SCORES, [study, *key]).df())
        if found[-1].empty:
            raise SystemExit(f"{folders[study]} has no scores for {key}. Check that DATA holds those years.")
    scores = pd.concat(found)
    for measure, column in FIGURES:
        table = scores[scores["measure"] == measure].pivot_table(
            column, index=["study", "launch_year", "year", "areas"], columns="method", sort=False
        )
        print(f"\n{measure}: {column}\n{table.reindex(columns=METHODS).round(1).to_string()}")


if __name__ == "__main__":
    arguments = folder_arguments(__doc__).parse_args()
    print_tables(build_all(arguments.data, arguments.out))
