"""One table of a file, before it is read: its first rows and its header."""

import json
import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from itertools import zip_longest
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa

from cohortcast.problems import Problem, refuse
from cohortcast.readers.context import ReadContext
from cohortcast.readers.table import limits
from cohortcast.readers.table.columns import ColumnBuilder
from cohortcast.readers.table.parsed import Table
from cohortcast.settings.reading import FileFacts

# What a column of a user's own areas may be headed, where there is no `geoid`.
OWN_AREA_HEADINGS = ("town", "township", "municipality", "taz")
HEAD_ROWS = 60
SPREADSHEET_LAST_ROWS = (2**16, 2**20)
# How NHGIS, data.census.gov and FactFinder begin their second, descriptive header row.
DESCRIPTIVE_ROW_MARKS = {"gis_join_match_code", "geography", "id", "geographic_area_name"}

Aliases = Mapping[str, Sequence[str]]


@lru_cache(maxsize=2**15)
def column_name(text: str) -> str:
    """A header cell as the reader knows it: `GEO.id2` is `geo_id2`."""
    return re.sub(r"[\W_]+", "_", text.casefold()).strip("_")


@dataclass
class Scan:
    """One pass over a sheet: the columns wanted, by position, from row index `start` on, and the rows left out."""

    start: int
    text: list[int]
    numbers: list[int]
    width: int
    left_out: list[int] = field(default_factory=list)
    notes: list[tuple[int, str]] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)


@dataclass(eq=False)
class Sheet(ABC):
    """A CSV file, a member of a zip, a worksheet or a Parquet file.

    part: the member or worksheet. container: `CSV`, `Parquet`, `Excel` or `JSON`.
    """

    path: Path
    part: str
    context: ReadContext
    container: str = field(default="CSV", kw_only=True)
    delimiter = ","
    first_row_number = 1

    @property
    def name(self) -> str:
        """The file, with the member or worksheet, for messages."""
        return f"{self.path} [{self.part}]" if self.part else str(self.path)

    @property
    def facts(self) -> FileFacts:
        """What `reading.files` says of the file."""
        return self.context.study.reading.facts_of(self.path)

    def setting(self, fact: str, value: str) -> str:
        """How to state a fact about the file, for a remedy."""
        name = self.path.name if re.fullmatch(r"[A-Za-z][\w.-]*", self.path.name) else json.dumps(self.path.name)
        return f"set reading.files to {{{name}: {{{fact}: {value}}}}}"

    @property
    @abstractmethod
    def head(self) -> list[list[str]]:
        """The first rows as trimmed text, title and empty rows included."""

    @abstractmethod
    def batches(self, scan: Scan) -> Iterator[list[pa.Array]]:
        """The scan's text columns and then its numbers, some rows at a time."""

    def decode(self, value: bytes) -> str:
        """The text of a cell that `batches` gave as bytes."""
        return value.decode("utf-8", "replace")

    def readings(self) -> list["Sheet"]:
        """The ways to split this sheet into cells, likeliest first."""
        return [self]

    def header(self, *required: str, aliases: Aliases | None = None, least: int = 0) -> "Header | None":
        """The first row that has all these column names, or `least` of them. None if there is none."""
        return self.find_header(lambda names: len({*required} & {*names}) >= (least or len({*required})), aliases)

    def find_header(self, test: Callable[[list[str]], object], aliases: Aliases | None = None) -> "Header | None":
        """The first row whose column names pass a test, or None."""
        return next((header for header in self.possible_headers(aliases) if test(header.names)), None)

    def possible_headers(self, aliases: Aliases | None = None) -> Iterator["Header"]:
        """Each of the first rows as a header, likeliest first."""
        aliases = dict(aliases or {})
        if self.context.takes_own_areas and "geoid" in aliases:
            aliases["geoid"] = [*OWN_AREA_HEADINGS, *aliases["geoid"]]
        for sheet in self.readings():
            for index, row in enumerate(sheet.head):
                yield Header(sheet, index, _with_aliases(list(map(column_name, row)), aliases))

    def headed(self, names: Sequence[str], start: int = 0) -> "Header":
        """A header of your own, by position, for data that begins at row index `start` of `head`."""
        return Header(self, start - 1, list(names))


def _with_aliases(names: list[str], aliases: Aliases) -> list[str]:
    present = set(names)
    for name, others in aliases.items():
        found = next((other for other in others if other in present), None)
        if found and name not in present:
            names = [name if each == found else each for each in names]
    return names


@dataclass(frozen=True)
class Header:
    """The column names of a sheet, found at row index `index` of its head."""

    sheet: Sheet
    index: int
    names: list[str]

    def __contains__(self, name: str) -> bool:
        return name in self.names

    def renamed(self, old: str, new: str) -> "Header":
        """The header with a column under another name."""
        return replace(self, names=[new if name == old else name for name in self.names])

    @property
    def texts(self) -> list[str]:
        """The headings as they were written."""
        return self.sheet.head[self.index]

    @cached_property
    def samples(self) -> list[list[str]]:
        """The first cells of each column, without empty ones and notes. A Parquet file has none."""
        rows = [row for row in self.sheet.head[self.index + 1 :] if len(row) - row.count("") > 1]
        return [list(filter(None, cells[1:])) for cells in zip_longest(self.names, *rows)]

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {name: position for position, name in reversed(list(enumerate(self.names)))}

    def sample(self, name: str) -> list[str]:
        """The first cells of one column."""
        return self.samples[self._positions[name]]

    @property
    def descriptions(self) -> dict[str, str]:
        """Each column's text in the descriptive row under the header, if there is one."""
        below = self.sheet.head[self.index + 1 : self.index + 2]
        if below and DESCRIPTIVE_ROW_MARKS & {column_name(cell) for cell in below[0][:2]}:
            return dict(zip(self.names, below[0], strict=False))
        return {}

    def read(self, text: Iterable[str] = (), numbers: Iterable[str] = ()) -> Table:
        """Read columns, without empty rows, repeated headers and notes under the table.

        `numbers` are for `Table.number` and `Table.count`; every other parser takes `text` columns.
        """
        sheet, text, numbers = self.sheet, list(text), list(numbers)
        self._refuse_missing_or_repeated([*text, *numbers])
        start = self.index + (2 if self.descriptions or self._skips_units() else 1)
        doubtful = sheet.container == "CSV" and (
            sheet.delimiter != "," or sheet.context.study.reading.decimal_mark == "comma"
        )
        builders = {name: ColumnBuilder(name in numbers, point_is_decimal=not doubtful) for name in [*text, *numbers]}
        scan = Scan(start, list(map(self.names.index, text)), list(map(self.names.index, numbers)), len(self.names))
        count = 0
        for batch in sheet.batches(scan):
            count += len(batch[0])
            limits.refuse_too_many_rows(count, sheet.name)
            for builder, cells in zip(builders.values(), batch, strict=True):
                builder.add(cells)
        columns = {name: builder.finish(sheet.decode) for name, builder in builders.items()}
        pa.default_memory_pool().release_unused()
        first = start + sheet.first_row_number
        rows: pd.Index = pd.RangeIndex(first, first + count + len(scan.left_out))
        if scan.left_out:
            rows = rows.delete(np.array(scan.left_out) - first)
        table = Table(sheet.name, sheet.context, columns, rows, sheet.delimiter, scan.problems, sheet.container)
        if count and rows[-1] in SPREADSHEET_LAST_ROWS:
            table.warn("file_may_be_cut", f"It ends at row {rows[-1]:,}, where spreadsheets cut longer files off.")
        return self._without_notes(self._without_filler(table), scan.notes)

    def read_present(self, text: Iterable[str], numbers: Iterable[str] = ()) -> Table:
        """Read those of the columns that the sheet has."""
        return self.read(filter(self.__contains__, text), filter(self.__contains__, numbers))

    def _skips_units(self) -> bool:
        """Whether the row under the header has words but no digit, above a row of figures. Warns if so."""
        below = self.sheet.head[self.index + 1 : self.index + 3]
        figures = [sum(bool(re.search(r"\d", cell)) for cell in row) for row in below]
        if len(below) < 2 or not any(below[0]) or figures[0] or figures[1] < 2:
            return False
        message = f"Row {self.index + 2} was taken for units and left out: {', '.join(filter(None, below[0]))[:60]}"
        self.sheet.context.warn("notes_skipped", self.sheet.name, message)
        return True

    def _refuse_missing_or_repeated(self, wanted: list[str]) -> None:
        place = f"row {self.index + 1}" if self.sheet.first_row_number else ""
        problems = [
            Problem(self.sheet.name, place, f"there is no column {name}", "Add it, or correct its heading")
            if name not in self.names
            else Problem(self.sheet.name, place, f"two columns are headed {name}", "Remove or rename one")
            for name in wanted
            if self.names.count(name) != 1
        ]
        refuse(problems[:10])

    def _without_filler(self, table: Table) -> Table:
        empty, repeated = np.ones(len(table), bool), np.full(len(table), self.index >= 0)
        for name, column in table.columns.items():
            if empty.any():
                empty &= column.blank()
            if repeated.any():
                above = self.sheet.head[self.index][self.names.index(name) :]
                repeated &= column.rows_where({*above[:1], self.descriptions.get(name)}.__contains__)
        return table.where(~(empty | repeated))

    def _without_notes(self, table: Table, notes: list[tuple[int, str]]) -> Table:
        end = len(table)
        while end and len(table.columns) > 1 and len(table) - end < HEAD_ROWS:
            filled = [text for column in table.columns.values() if (text := column.at(end - 1))]
            if len(filled) != 1 or not is_note(filled[0]):
                break
            end -= 1
            notes.append((table.rows[end], filled[0]))
        if notes:
            row, text = min(notes)
            table.warn("notes_skipped", f"{len(notes)} row(s) of notes were left out, first row {row}: {text[:60]}")
        return table.where(np.arange(len(table)) < end) if end < len(table) else table


def is_note(text: str) -> bool:
    """Whether a cell alone in its row is prose, and not what is left of a damaged row."""
    return bool(re.match(r"#|\(\d+ rows?\b|[^,;|\t]*[^\W\d]{2}(:| +[^\W\d])", text))
