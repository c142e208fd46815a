"""Which PUMA holds each tract: the Census Bureau's relationship file, or a tidy table."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from cohortcast.problems import InputError, Problem
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.census.places import joined_codes
from cohortcast.readers.table import BadValueError, Part, missing_columns, open_file, read_each, refuse_duplicates
from cohortcast.readers.table.geoids import bare_digits

NATIVE_TRACT = {"statefp": 2, "countyfp": 3, "tractce": 6}
ALIASES = {"geoid": ["geo_id", "gisjoin", "tract"], "puma": ["puma5ce"]}


def read_tract_pumas(paths: list[Path], context: ReadContext) -> pd.DataFrame:
    """One row per tract: its seven-digit PUMA, and that PUMA's census year if the file's name gives it."""
    parts = [part for parts in read_each(paths, lambda path: _read_file(path, context)) for part in parts]
    refuse_duplicates(parts, ["geoid"], "Give each tract one PUMA, from the files of one census")
    return pd.concat([part.frame for part in parts], ignore_index=True)


def _read_file(path: Path, context: ReadContext) -> list[Part]:
    sheets = open_file(path, context)
    parts = []
    for sheet in sheets:
        if header := sheet.header(*NATIVE_TRACT, "puma", aliases=ALIASES):
            table, layout = header.read([*NATIVE_TRACT, "puma"]), "Census tract-to-PUMA"
            pieces = [table.code(name, digits) for name, digits in NATIVE_TRACT.items()]
        elif header := sheet.header("geoid", "puma", aliases=ALIASES):
            table, layout = header.read(["geoid", "puma"]), "tidy"
            pieces = [table.geoid(levels=["tract"])]
        else:
            continue
        codes = table.parse("puma", _puma)
        tracts = pd.Series(joined_codes(table, pieces), dtype="str")
        given = pd.Series(np.asarray(codes, object), dtype="str")
        pumas = tracts.str[:2] + given.str[2:]
        elsewhere = ((given != pumas) & (given.str[:2] != "00")).to_numpy()
        table.report("puma", elsewhere, "is not in the tract's state", "Give the state's 2 digits and the PUMA's 5")
        named = re.search(r"(?i)to[_ -](20\d0)[_ -]puma\b|puma(20\d0)(?!\d)", sheet.part or path.name)
        vintage = int(named[1] or named[2]) if named else np.nan
        frame = table.frame(geoid=tracts.array, puma=pumas.array, vintage=vintage, file=table.name)
        parts.append(Part(table.name, frame))
    if not parts:
        raise InputError(missing_columns(path, sheets, ["geoid", "puma"], ALIASES))
    if all(part.frame.empty for part in parts):
        raise InputError(Problem(path, "", "it has a header but no rows", "Add the rows"))
    context.record(path, sum(len(part.frame) for part in parts), f"{layout} {table.container}")
    return parts


def _puma(text: str) -> str:
    """Seven digits, of which the first two are 00 where the state is not given."""
    digits = bare_digits(text.rpartition("US")[2])
    if not digits or len(digits) > 7 or not int(digits[-5:]):
        raise BadValueError("is not a PUMA", "Give the state's 2 digits and the PUMA's 5")
    return digits.zfill(7)
