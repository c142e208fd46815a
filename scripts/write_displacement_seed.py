"""Write the shipped displacement coefficients from a warehouse that holds a study's own fit."""

import argparse
from pathlib import Path

import duckdb

SEED = Path(__file__).parents[1] / "seeds" / "displacement" / "shipped_displacement_coefficients.csv"
GROUPS = 36


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("warehouse", type=Path)
    parser.add_argument("--seed", type=Path, default=SEED, help="the file to write")
    arguments = parser.parse_args()
    with duckdb.connect(arguments.warehouse, read_only=True) as connection:
        fits = (
            connection.sql("select * exclude (fitted_on) from fct_displacement_coefficients where fitted_on = 'study'")
            .order("sex, age")
            .df()
        )
    if len(fits) != GROUPS:
        parser.error(f"the study fits {len(fits)} of the {GROUPS} groups; it needs county_totals and county_history")
    fits.to_csv(arguments.seed, index=False, float_format="%.6f", lineterminator="\n")
    print(f"Wrote {arguments.seed}")


if __name__ == "__main__":
    main()
