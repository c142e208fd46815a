"""The `adjustments` input: what a planner knows of an area that no trend does."""

from pathlib import Path

import pandas as pd

from cohortcast.geography import AREA_LEVELS
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.tidy.headings import ALIASES
from cohortcast.readers.formats.tidy.places import place_columns, place_geoids
from cohortcast.readers.table import BadValueError, column_name, constant, no_rows, only_header, read_each

KINDS = ("add", "at_most", "group_quarters")


def read_adjustments(paths: list[Path], context: ReadContext) -> pd.DataFrame:
    """scenario (null for all), geoid, year, kind and population, with the file and row that gave them."""
    return pd.concat(read_each(paths, lambda path: _read_file(path, context)), ignore_index=True)


def _read_file(path: Path, context: ReadContext) -> pd.DataFrame:
    header = only_header(path, context, ["geoid", "year", "kind", "population"], ALIASES)
    table = header.read_present(["scenario", "geoid", "year", "kind", *place_columns(header)], ["population"])
    if not len(table):
        raise no_rows(path)
    population = table.number("population")
    remedy = (
        "Give the people who arrive, the capacity or the new number in group quarters: 0 where an institution closes"
    )
    table.report("population", population < 0, "is negative", remedy)
    table.report("population", population > 1e9, "is too large for a count", "Remove a row that sets no limit")
    rows = table.frame(
        scenario=table.text("scenario") if "scenario" in table else constant(None, len(table)),
        geoid=place_geoids(table, header, AREA_LEVELS),
        year=table.year(),
        kind=table.parse("kind", _kind),
        population=population,
    )
    context.record(path, len(rows), f"tidy {table.container}")
    rows = rows.astype(dict.fromkeys(["scenario", "geoid", "kind"], "str"))
    return rows.assign(file=table.name, file_name=context.study.name_of(path), row=rows.index)


def _kind(text: str) -> str:
    if column_name(text) not in KINDS:
        raise BadValueError("is not a kind of adjustment", f"Write one of {', '.join(KINDS)}")
    return column_name(text)
