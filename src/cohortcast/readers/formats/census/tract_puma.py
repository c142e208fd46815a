"""Which PUMA holds each tract: the Census Bureau's relationship file, or a tidy table."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from cohortcast.geography import code_within, state_of
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.census.places import PLACE_DIGITS
from cohortcast.readers.table import (
    BadValueError,
    Part,
    missing_columns,
    no_rows,
    open_file,
    read_parts,
    refuse_duplicates,
)
from cohortcast.readers.table.geoids import bare_digits

NATIVE_TRACT = {"statefp": "state", "countyfp": "county", "tractce": "tract"}
ALIASES = {"geoid": ["geo_id", "gisjoin", "tract"], "puma": ["puma5ce"]}


def read_tract_pumas(paths: list[Path], context: ReadContext) -> pd.DataFrame:
    """One row per tract: its seven-digit PUMA, and that PUMA's census year if the file's name gives it."""
    parts = read_parts(paths, context, _read_file)
    refuse_duplicates(parts, ["geoid"], "Give each tract one PUMA, from the files of one census")
    return pd.concat([part.frame for part in parts], ignore_index=True)


def _read_file(path: Path, context: ReadContext) -> list[Part]:
    sheets = open_file(path, context)
    parts = []
    for sheet in sheets:
        if header := sheet.header(*NATIVE_TRACT, "puma", aliases=ALIASES):
            table, layout = header.read([*NATIVE_TRACT, "puma"]), "Census tract-to-PUMA"
            pieces = [table.code(name, PLACE_DIGITS[level]) for name, level in NATIVE_TRACT.items()]
        elif header := sheet.header("geoid", "puma", aliases=ALIASES):
            table, layout = header.read(["geoid", "puma"]), "tidy"
            pieces = [table.geoid(levels=["tract"])]
        else:
            continue
        codes = table.parse("puma", _puma)
        table.check()
        tracts = pd.Series(np.add.reduce([np.asarray(piece, object) for piece in pieces]), dtype="str")
        given = pd.Series(np.asarray(codes, object), dtype="str")
        pumas = state_of(tracts) + code_within(given, "state")
        elsewhere = ((given != pumas) & (state_of(given) != "00")).to_numpy()
        table.report("puma", elsewhere, "is not in the tract's state", "Give the state's 2 digits and the PUMA's 5")
        named = re.search(r"(?i)to[_ -](20\d0)[_ -]puma\b|puma(20\d0)(?!\d)", sheet.part or path.name)
        vintage = int(named[1] or named[2]) if named else np.nan
        frame = table.frame(geoid=tracts.array, puma=pumas.array, vintage=vintage, file=table.name)
        parts.append(Part(table.name, frame))
    if not parts:
        raise missing_columns(path, sheets, ["geoid", "puma"], ALIASES)
    if all(part.frame.empty for part in parts):
        raise no_rows(path)
    context.record(path, sum(len(part.frame) for part in parts), f"{layout} {table.container}")
    return parts


def _puma(text: str) -> str:
    """Seven digits, of which the first two are 00 where the state is not given."""
    digits = bare_digits(text.rpartition("US")[2])
    if not digits or len(digits) > 7 or not int(digits[-5:]):
        raise BadValueError("is not a PUMA", "Give the state's 2 digits and the PUMA's 5")
    return digits.zfill(7)
