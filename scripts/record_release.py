"""Record a release for tests/python/promises: its interface, and a small synthetic study with its warehouse.

    PYTHONPATH=CHECKOUT/src python -m scripts.record_release NUMBER

CHECKOUT holds the release. Its code does the work, and the record goes into this checkout.
"""

import argparse
import json
import lzma
import re
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

import pandas as pd
import yaml

from cohortcast.project import PROJECT_DIR
from cohortcast.sample import write_sample
from cohortcast.study_file import load_study
from cohortcast.warehouse import open_warehouse
from scripts import released_interface as interface

RELEASES = Path(__file__).parents[1] / "tests" / "python" / "promises" / "releases"
# Two on the shore, one with a dormitory, one with a prison and two with adjustments, in four counties.
TRACTS = ("90001000200", "90003000200", "90003000500", "90005000500", "90007000100", "90007000400")
HOUSEHOLDS_KEPT = 10

SETTINGS = {"horizon_year": 2035, "name": "Recorded coast (synthetic data)", "sex_ratio_at_birth": 1.04}


def write_small_study(folder: Path) -> None:
    """The release's own sample, which runs every part, cut down to a few tracts and one household in ten."""
    path = write_sample(folder)
    study = yaml.safe_load(path.read_text(encoding="utf-8")) | SETTINGS
    path.write_text(yaml.safe_dump(study, sort_keys=False), encoding="utf-8")
    loaded = load_study(path)
    read = [(name, file) for name, _ in loaded.inputs for file in loaded.files(name)]
    for file in set(folder.iterdir()) - {path, *(file for _, file in read)}:
        file.unlink()
    files = {name: file for name, file in read if file.suffix == ".csv"}
    tables = {name: pd.read_csv(file, dtype=str) for name, file in files.items()}

    people = tables["population"].astype({"population": float}).query("year == year.max()")
    counties = people["geoid"].str[:5]
    kept = people["population"].where(people["geoid"].str.startswith(TRACTS), 0)
    shares = kept.groupby(counties).sum() / people["population"].groupby(counties).sum()
    for table in (tables["controls"], tables["components"]):
        counts = table.columns.intersection(["population", "births", "deaths", "net_migration"])
        table[counts] = table[counts].astype(float).mul(table["geoid"].map(shares), axis="index").round()

    households = tables["pums_households"]["SERIALNO"].iloc[::HOUSEHOLDS_KEPT]
    for name, table in tables.items():
        if "SERIALNO" in table:
            table = table[table["SERIALNO"].isin(households)]
        elif "geoid" in table and name != "tract_puma":
            table = table[table["geoid"].map(_is_kept)]
        table.to_csv(files[name], index=False, lineterminator="\n")


def _is_kept(geoid: str) -> bool:
    return len(geoid) < len(TRACTS[0]) or geoid.startswith(TRACTS)


def refuse_local_paths(folder: Path) -> None:
    """DuckDB compresses text, so the tables are searched as well as the files' bytes."""
    contents = [file.read_bytes() for file in folder.rglob("*") if file.is_file()]
    with open_warehouse(folder / "output") as warehouse:
        contents += [str(warehouse.rows(f"from {mart}")).encode() for mart in warehouse.marts]
    for place in (folder, PROJECT_DIR, Path(sys.prefix), Path.home()):
        if any(str(place).encode() in content for content in contents):
            raise SystemExit(f"Nothing was recorded: the study or its warehouse holds the path {place}")


def write_archive(folder: Path, archive: Path) -> None:
    """The folder's files, without their owners and times."""
    with lzma.open(archive, "wb", preset=9 | lzma.PRESET_EXTREME) as packed, tarfile.open(None, "w", packed) as tar:
        for file in sorted(file for file in folder.rglob("*") if file.is_file()):
            entry = tarfile.TarInfo(file.relative_to(folder).as_posix())
            entry.size = file.stat().st_size
            with file.open("rb") as content:
                tar.addfile(entry, content)


def describe(warehouse: Path) -> dict[str, dict]:
    """Everything that the release promises. Selectors are held to the published tables that they build."""
    tables = interface.tables(warehouse)
    selected = interface.selected_models(interface.documented_selectors())
    return {
        "imports": {name: interface.describe_import(name) for name in interface.released_names()},
        "commands": interface.commands(),
        "study_keys": interface.study_keys(),
        "tables": tables,
        "selectors": {
            name: sorted({Path(file).stem for file in files} & set(tables)) for name, files in selected.items()
        },
        "environment": {"variables": interface.environment_variables()},
    }


def one_entry_a_line(record: dict[str, dict]) -> str:
    """JSON that is short, and easy to search."""
    sections = [
        f'"{name}": {{\n' + ",\n".join(f' "{key}": {json.dumps(value)}' for key, value in entries.items()) + "\n}"
        for name, entries in record.items()
    ]
    return "{\n" + ",\n".join(sections) + "\n}\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("number", type=int, help="the release's number")
    out = RELEASES / str(parser.parse_args().number)
    if out.exists():
        parser.error(f"{out} exists, and a release's record never changes")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_small_study(folder)
        subprocess.run([sys.executable, "-m", "cohortcast", "build", "study.yml"], cwd=folder, check=True)
        # A later build meets the mark that this one left. The rest of the work folder, and the report, are made anew.
        for file in list((folder / "output").rglob("*")):
            if file.is_file() and not re.search(
                r"output/(warehouse\.duckdb|\.cohortcast/built\.json)$", file.as_posix()
            ):
                file.unlink()
        refuse_local_paths(folder)
        record = one_entry_a_line(describe(folder / "output"))
        out.mkdir(parents=True)
        write_archive(folder, out / "synthetic_study.tar.xz")
        (out / "interface.json").write_text(record, encoding="utf-8")
    print(f"Recorded {PROJECT_DIR} in {out}")


if __name__ == "__main__":
    main()
