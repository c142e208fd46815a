"""NHGIS source tables, whose column codes mean nothing without the codebook or the descriptive row."""

import re
from dataclasses import dataclass, field
from pathlib import PurePosixPath

from cohortcast.readers.formats.people.counts import SEXES, TOTAL, Cell, Measure
from cohortcast.readers.formats.people.labels import OPEN_ENDED, parse_age_band
from cohortcast.readers.formats.people.layouts import Layout
from cohortcast.readers.formats.people.races import EVERYONE, HISPANIC, People, people
from cohortcast.readers.table import BadValueError, Sheet, open_file
from cohortcast.readers.table.text import TextSheet

# A table's code, E for a survey's estimates, and a cell number that runs on from 999 to A00.
COLUMN = re.compile(r"([a-z][a-z\d]{2}|[a-z][a-z\d]{2,3}e)[a-z\d]\d\d")
# Longer phrases come before those that they contain.
RACE_PHRASES = {
    r"not hispanic( or latino)?": EVERYONE - HISPANIC,
    r"hispanic( or latino)?": HISPANIC,
    r"white": people("white"),
    r"black( or african american)?": people("black"),
    r"american indian( and alaska native|, eskimo, (and|or) aleut)": people("american_indian"),
    r"asian (and|or) pacific islander": people("asian", "pacific_islander"),
    r"asian": people("asian"),
    r"native hawaiian (and|or) other pacific islander": people("pacific_islander"),
    r"(some )?other race": people("other_race"),
    r"two or more races": people("two_or_more"),
}
FILLER = re.compile(r"\b(total|population|persons?|people|who|are|alone|in|of|origin|estimates?)\b|\W")


@dataclass
class SourceTable:
    """A table as its codebook describes it. `labels` is keyed by column name."""

    title: str = ""
    universe: str = ""
    labels: dict[str, str] = field(default_factory=dict)


def find_codebook(sheet: Sheet, siblings: list[Sheet]) -> str | None:
    """The text of a sheet's codebook, from the same zip or the same folder."""
    name = PurePosixPath(sheet.part or sheet.path.name).name.split(".")[0] + "_codebook.txt"
    books = [sibling for sibling in siblings if PurePosixPath(sibling.part).name == name]
    if not books and (beside := sheet.path.with_name(name)).is_file():
        books = open_file(beside, sheet.context)
    if books and isinstance(books[0], TextSheet):
        return b"".join(books[0].blocks()).decode("latin-1")
    return None


def parse_codebook(text: str) -> list[SourceTable]:
    """The tables of a codebook, without margins of error and breakdowns such as urban parts."""
    tables: list[SourceTable] = []
    table, partial = SourceTable(), dict[str, bool]()
    for line in text.splitlines():
        key, _, value = (part.strip() for part in line.partition(":"))
        if re.fullmatch(r"Geographic (Component|Subarea)|Race/Ethnicity", key) and value:
            partial[key] = not value.lower().startswith(("total", "all"))
        elif re.fullmatch(r"Table \d+", key):
            table = SourceTable(value)
            tables += [] if any(partial.values()) else [table]
        elif key == "Universe":
            table.universe = value
        elif COLUMN.fullmatch(key.lower()):
            table.labels[key.lower()] = value
    return [table for table in tables if table.labels]


def _races(text: str) -> People | None:
    """The people whom a phrase names, or None if it says more than race and origin."""
    named = EVERYONE
    for phrase, group in RACE_PHRASES.items():
        text, found = re.subn(rf"\b{phrase}\b", "", text)
        named = named & group if found else named
    return None if FILLER.sub("", text) or not named else named


def _label(label: str, races: People) -> tuple[People, str, tuple[int, int] | None] | None:
    """The races, sex and ages of a label such as `5 years >> Not Hispanic >> Male >> White`."""
    sex, band = "", None
    for part in re.split(r"\s*(?:>>|~|:)\s*", label.lower()):
        if part in SEXES:
            sex = part
        elif (named := _races(part)) is not None:
            races &= named
        else:
            try:
                band = parse_age_band(part)
            except BadValueError:
                return None
    return races, sex, band


def measures(table: SourceTable, layout: Layout) -> dict[str, Measure]:
    """The columns of a table that an input can use."""
    code = next(iter(table.labels))[:-3].upper()
    words = table.universe.lower()
    universe = next(
        (name for name in ("households", "group_quarters") if f"in {name}".replace("_", " ") in words), "people"
    )
    races = _races(re.sub(r"in (households|group quarters)", "", words))
    if universe != layout.universe or races is None or not words:
        return {}
    if universe == "group_quarters" or re.fullmatch(r"(?i)total (population|persons)|persons", table.title):
        is_everyone = races == EVERYONE and "age" not in layout.required
        return {name: Measure(code, races, TOTAL) for name in _total_columns(table)} if is_everyone else {}
    found = {}
    for name, label in table.labels.items():
        parsed = _label(label, races)
        if parsed is None:
            return {}
        named, sex, band = parsed
        if bool(sex) == bool(band):
            found[name] = Measure(code, named, Cell(sex, *band) if band else TOTAL)
    if all(measure.cell == TOTAL for measure in found.values()):
        return {}
    # The 1990 county file labels its open last group "100 years".
    if max(measure.cell.first for measure in found.values()) == 100:
        for name, measure in found.items():
            if measure.cell.first == 100:
                found[name] = measure._replace(cell=measure.cell._replace(last=OPEN_ENDED))
    groups = {measure.races for measure in found.values()}
    # A table of everyone by race has a code for every race that its census knew.
    coded = frozenset().union(*groups) if races == EVERYONE else EVERYONE
    return {name: measure._replace(coded=coded) for name, measure in found.items()}


def _total_columns(table: SourceTable) -> list[str]:
    """The table's total, or all its columns if it lists only the parts."""
    if totals := [name for name, label in table.labels.items() if label.lower().removeprefix("estimates: ") == "total"]:
        return totals[:1]
    labels = table.labels.values()
    is_nested = any(other.startswith(f"{label}:") for label in labels for other in labels)
    return [] if is_nested or re.search(r"(?i)\b(age|years)\b", table.title) else list(table.labels)
