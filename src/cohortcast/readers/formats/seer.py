"""The National Cancer Institute's SEER county population files, in fixed widths."""

import re

import numpy as np
import pandas as pd

from cohortcast.geography import code_within
from cohortcast.problems import InputError, Problem
from cohortcast.readers.formats.people.counts import Block, by_year, sex_by_age
from cohortcast.readers.formats.people.layouts import Layout
from cohortcast.readers.formats.people.races import People, people
from cohortcast.readers.table import Part, Sheet, categorical, limits, refuse_duplicates
from cohortcast.readers.table.text import TextSheet

RECORD = re.compile(rb"[12]\d{3}[A-Z]{2}\d{5}[\d ]{2}[1-4][019][12]\d{10}")
WIDTH = 26
FIELDS = {
    "year": (0, 4, np.int16),
    "geoid": (6, 11, np.int32),
    "race": (13, 14, np.int8),
    "origin": (14, 15, np.int8),
    "sex": (15, 16, np.int8),
    "age": (16, 18, np.int8),
    "population": (18, 26, np.int32),
}
# The lowest and highest byte of each position of a record.
LOWEST = np.frombuffer(b"1000AA00000  1010000000000", np.uint8)
HIGHEST = np.frombuffer(b"2999ZZ99999994929999999999", np.uint8)
ORIGIN_NOT_KNOWN = 9
EVACUEES = 99999
LAST_GROUP_CODE = 19


def read(sheet: Sheet, layout: Layout, siblings: list[Sheet]) -> list[Block] | None:
    """The blocks of a SEER file, by 19 or 20 age groups or by single years."""
    if not isinstance(sheet, TextSheet) or not any(RECORD.match(line.encode()) for line in sheet.first_lines[:5]):
        return None
    if layout.universe != "people":
        return []
    rows = _records(sheet)
    refuse_duplicates([Part(sheet.name, rows)], [name for name in FIELDS if name != "population"])
    if (evacuees := rows["geoid"] == EVACUEES).any():
        message = f"Left out {rows.loc[evacuees, 'population'].sum():,} hurricane evacuees, who have no county."
        sheet.context.warn("evacuees_skipped", sheet.name, message)
        rows = rows[~evacuees]
    if rows.empty:
        return []
    single_years = rows["age"].max() > LAST_GROUP_CODE
    cells = sex_by_age(range(100) if single_years else [0, 1, *range(5, 95, 5)])
    cell_codes = (rows["sex"].to_numpy(np.int16) - 1) * (len(cells) // 2) + rows["age"].to_numpy()
    codes, counties = pd.factorize(rows["geoid"])
    geoids = categorical([f"{county:05}" for county in counties], codes)
    groups = _race_groups(rows, sheet.name)
    coded = frozenset().union(*groups)
    counts = rows["population"].to_numpy()
    return [
        Block(sheet.name, "SEER", year, places, spread(counts, mask), races, coded)
        for year, places, spread in by_year(geoids, rows["year"].to_numpy(), cell_codes, cells, absent=0.0)
        for races, mask in groups.items()
    ]


def _records(sheet: TextSheet) -> pd.DataFrame:
    pieces, first = [], 1
    for block in sheet.blocks():
        records = _as_matrix(block)
        numbers: pd.Index = pd.RangeIndex(first, first + block.count(b"\n"))
        first += len(numbers)
        limits.refuse_too_many_rows(first, sheet.name)
        if records is None:
            lines = {number: line.strip(b" \t\x1a") for number, line in zip(numbers, block.split(b"\n"), strict=False)}
            lines = {number: line for number, line in lines.items() if line}
            if bad := [number for number, line in lines.items() if not RECORD.fullmatch(line)]:
                fault = "it is not a SEER record of 26 characters"
                raise InputError(*(Problem(sheet.name, f"row {row}", fault, "Download it again") for row in bad[:5]))
            records, numbers = np.frombuffer(b"".join(lines.values()), np.uint8).reshape(-1, WIDTH), pd.Index(lines)
        fields = {
            name: ((records[:, start:end] - ord("0")) @ 10 ** np.arange(end - start)[::-1]).astype(dtype)
            for name, (start, end, dtype) in FIELDS.items()
        }
        pieces.append(pd.DataFrame(fields, index=numbers))
    return pd.concat(pieces)


def _as_matrix(block: bytes) -> np.ndarray | None:
    """A block's records as rows of bytes, if every one is sound."""
    if len(block) % (WIDTH + 1):
        return None
    lines = np.frombuffer(block, np.uint8).reshape(-1, WIDTH + 1)
    records = lines[:, :WIDTH]
    is_sound = (lines[:, WIDTH] == ord("\n")).all() and ((records >= LOWEST) & (records <= HIGHEST)).all()
    return records if is_sound and np.isin(records[:, 14], list(b"019")).all() else None


def _race_groups(rows: pd.DataFrame, file: str) -> dict[People, np.ndarray]:
    """The rows of each race group. Race 3 is every other race in the series from 1969."""
    race, origin = rows["race"].to_numpy(), rows["origin"].to_numpy()
    no_origin = origin == ORIGIN_NOT_KNOWN
    if no_origin.any() and not no_origin.all():
        fault = "it mixes records with and without Hispanic origin"
        row = rows.index[(no_origin != no_origin[0]).argmax()]
        raise InputError(Problem(file, f"row {row}", fault, "Give the series from 1969 or that from 1990"))
    races = {1: ["white"], 2: ["black"], 3: ["american_indian"], 4: ["asian", "pacific_islander"]}
    if no_origin.all() and race.max() < 4:
        races[3] += races.pop(4)
    origins: dict[int, bool | None] = {ORIGIN_NOT_KNOWN: None} if no_origin.all() else {0: False, 1: True}
    return {
        people(*names, hispanic=hispanic): (race == code) & (origin == origin_code)
        for code, names in races.items()
        for origin_code, hispanic in origins.items()
    }


def is_pseudo_county(geoid: str) -> bool:
    """Whether a geoid has one of SEER's codes xx9xx, which stand for groups of counties."""
    return code_within(geoid, "state").startswith("9")
