"""Change each input and setting of the sample in turn, rebuild, and compare the result with a clean build's.

    python -m scripts.check_rebuilds [--share 1/2]

Most changes stay in place for the next, and at the end the inputs are taken away one by one.
"""

import argparse
import json
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import pandas as pd

import cohortcast
from cohortcast.geography import county_of
from cohortcast.sample import write_sample
from cohortcast.study_file import load_study
from scripts import compare_warehouses

SETTINGS = (
    *("name=Changed", "sex_ratio_at_birth=1.04", "variants={low: {fertility_factor: 0.9}}", "synthetic=false"),
    *("variants.low.life_expectancy_years=2", "variants.low.net_migration_per_1000=1", "horizon_year=2045"),
    *("memory_limit=2GB", "threads=1", "backtest.launch_years=[2000, 2010]", "reading.encoding=utf-8"),
    *("income.step_years=5", "income.min_records=20", "income.min_poverty_universe=900", "income.dollar_year=2022"),
    *("income.races={white: [white], non_white: [rest]}", "reading.decimal_mark=point"),
    *("displacement.threshold_sigma=9", "displacement.first_year=2005", "displacement.exclude_census_years=true"),
    "displacement.exclude_events=[{geoid: '91011', year: 2008}]",
    *("migration.depth_to_share=[[0, 0], [20, 1]]", "migration.same_county_share=0.3", "migration.avoid_hazard=true"),
    *("urban.target_year=2035", "urban.share_check=relative", "urban.share_tolerance=0.01"),
    *("urban.low_income_ratio=2", "urban.min_area_population=100", "urban.min_density=900"),
    *("urban.max_distance_miles=0.5", "variants={}", "method=blend", "as_published=true", "method=ccr"),
    *("backtest.launch_years=[]", "reading.first_year=2000", "reading.eleven_digit_geoids=tract"),
    "reading.files={synthetic_controls.csv: {scenario: high_growth}}",
    *("urban.overrides={'900050002002003': '90100'}", "income.races=null"),
)
# Each takes so much of the study away that it is set for one build, and then unset.
PASSING_SETTINGS = ("launch_year=2010", "reading.races=none", "reading.areas=['90003', '90005000200']")
# In an order that leaves a sound study after each.
TAKEN_AWAY = (
    *("adjustments", "income_anchors", "poverty", "tract_puma", "pums_persons pums_households", "zones", "boundaries"),
    *("areas", "county_history", "county_totals", "hazard migration_flows", "components", "controls"),
    *("household_population", "group_quarters", "places", "blocks", "urban_county_parts", "group_counts"),
    *("observed_totals", "estimates", "crosswalk", "place_names"),
)
# A table's first column among these is the one that is changed.
FIGURES = ("population", "births", "depth_ft", "persons", "land_km2", "share", "PWGTP", "HINCP", "B19013_001E")


def change_file(path: Path) -> None:
    """Lower one figure of a table by a little, or else leave out a feature or a row."""
    if path.suffix == ".geojson":
        content = json.loads(path.read_text())
        path.write_text(json.dumps(content | {"features": content["features"][:-1] or content["features"]}))
        return
    table = pd.read_csv(path, dtype=str, keep_default_na=False)
    if column := next((name for name in FIGURES if name in table), None):
        figures = pd.to_numeric(table[column], errors="coerce")
        table.loc[figures.idxmax(), column] = f"{figures.max() - min(1, figures.max() / 2):g}"
    (table if column else table.iloc[:-1]).to_csv(path, index=False)


def write_other_inputs(folder: Path) -> dict[str, Path]:
    """The inputs that the sample lacks, made from those that it has."""
    cells = pd.read_csv(folder / "synthetic_population.csv", dtype={"geoid": str})
    totals = cells[cells["year"] == cells["year"].max()].groupby("geoid", as_index=False)["population"].sum()
    in_counties = cells[cells["year"] == cells["year"].max()].assign(geoid=county_of(cells["geoid"]))
    races = in_counties.groupby(["geoid", "year", "race"], as_index=False)[["population"]].sum()
    first, second, *others = totals["geoid"]
    links = [(geoid, geoid, 1) for geoid in (second, *others)] + [(first, first, 0.95), (first, second, 0.05)]
    tables = {
        "observed_totals": totals.assign(year=cells["year"].max() + 5),
        "estimates": races.assign(population=races["population"] + 100),
        "place_names": pd.DataFrame({"geoid": [first, second], "name": ["First (synthetic)", "Second (synthetic)"]}),
        "crosswalk": pd.DataFrame(links, columns=["bg2010ge", "bg2020ge", "wt_pop"]),
    }
    files = {name: folder / f"synthetic_{name}.csv" for name in tables}
    for name, table in tables.items():
        table.to_csv(files[name], index=False)
    return files | {"places": Path(shutil.copy(folder / "blocks.geojson", folder / "synthetic_places.geojson"))}


def changes(study: Path, overrides: list[str]) -> Iterator[tuple[str, Callable[[], Any]]]:
    """Each change's name, and the function that makes it."""
    loaded = load_study(study)
    for name, _ in loaded.inputs:
        for file in loaded.files(name):
            yield f"{name}: {file.name}", lambda file=file: change_file(file)
    for setting in SETTINGS:
        yield setting, lambda setting=setting: overrides.append(setting)
    for name, file in write_other_inputs(study.parent).items():
        yield f"with {name}", lambda name=name, file=file: overrides.append(f"inputs.{name}={file.name}")
        yield f"{name}: {file.name}", lambda file=file: change_file(file)
    for setting in PASSING_SETTINGS:
        yield setting, lambda setting=setting: overrides.append(setting)
        yield f"without {setting}", overrides.pop
    for names in TAKEN_AWAY:
        yield f"without {names}", lambda names=names: overrides.extend(f"inputs.{name}=[]" for name in names.split())


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--share", default="1/1", help="check only this share of the changes, to use several cores")
    share, shares = map(int, parser.parse_args().share.split("/"))
    differing = 0
    with tempfile.TemporaryDirectory() as name:
        folder, overrides = Path(name), ["horizon_year=2035"]
        study, rebuilt, clean = write_sample(folder / "sample"), folder / "rebuilt", folder / "clean"
        planned = list(changes(study, overrides))
        first, last = (len(planned) * each // shares for each in (share - 1, share))
        for _, change in planned[:first]:
            change()
        cohortcast.build(study, rebuilt, overrides=overrides)
        for label, change in planned[first:last]:
            change()
            print(label, flush=True)
            for out in (rebuilt, clean):
                cohortcast.build(study, out, overrides=overrides)
            differing += compare_warehouses.main(
                [str(rebuilt), str(clean), "--skip", "fct_annual_ages", "fct_zone_annual_ages"]
            )
            shutil.rmtree(clean)
    print(f"{differing} of {last - first} rebuilds differ from a clean build.")
    return int(differing > 0)


if __name__ == "__main__":
    sys.exit(main())
