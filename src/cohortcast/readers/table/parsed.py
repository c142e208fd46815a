"""A table that has been read, and the parsers of its columns. Each works on distinct values only."""

import unicodedata
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from cohortcast.geography import AREA_LEVELS, level_name, level_of
from cohortcast.problems import InputError, Problem, some
from cohortcast.readers.context import ReadContext
from cohortcast.readers.table import geoids, numbers, values
from cohortcast.readers.table.categories import categorical
from cohortcast.readers.table.columns import Column
from cohortcast.readers.table.values import BadValueError

EXAMPLES = 5
MAX_COUNT = 1e10


@dataclass
class Table:
    """Columns of one sheet. Parsers gather problems, and `frame` or `check` raises them all at once.

    rows: each row's number in the file, as an editor or a spreadsheet shows it.
    """

    name: str
    context: ReadContext
    columns: dict[str, Column]
    rows: pd.Index
    delimiter: str
    problems: list[Problem]
    container: str = ""

    def __len__(self) -> int:
        return len(self.rows)

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    def where(self, keep: np.ndarray) -> "Table":
        """The masked rows. Their problems join this table's."""
        if keep.all():
            return self
        columns = {name: column.where(keep) for name, column in self.columns.items()}
        return replace(self, columns=columns, rows=self.rows[keep])

    def matches(self, name: str, test: Callable[[str], Any]) -> np.ndarray:
        """A mask of the rows whose text in a column passes a test."""
        return self.columns[name].rows_where(test)

    def without_totals(self, *keys: str) -> "Table":
        """The rows but those marked as a total in a key column, or in any column if their keys are empty."""
        keyless = np.logical_and.reduce([self.columns[name].blank() for name in keys])
        is_total = np.zeros(len(self), bool)
        for name in self.columns if keyless.any() else keys:
            is_total |= self.matches(name, values.is_total) & (keyless | (name in keys))
        if is_total.any():
            message = f"{is_total.sum():,} total row(s) were left out, first row {self.rows[is_total][0]}."
            self.warn("total_rows_skipped", message)
        return self.where(~is_total)

    def warn(self, code: str, message: str) -> None:
        """Record a repair of this table."""
        self.context.warn(code, self.name, message)

    def report(self, name: str, bad: np.ndarray, fault: str, remedy: str) -> None:
        """Add a problem for the first masked rows. `fault` follows the cell's text: "'-1' is negative"."""
        positions = np.flatnonzero(bad)
        for shown, position in enumerate(positions[:EXAMPLES], 1):
            text = self.columns[name].at(position)
            said = f"{text[:60]!r} {fault}" if text else "the cell is empty"
            if shown == EXAMPLES and len(positions) > EXAMPLES:
                said += f" (and {len(positions) - EXAMPLES:,} more rows like it)"
            self.problems.append(Problem(self.name, f"row {self.rows[position]}, column {name}", said, remedy))

    def check(self) -> None:
        """Raise the problems found so far."""
        if self.problems:
            raise InputError(*self.problems)

    def frame(self, **columns: Any) -> pd.DataFrame:
        """Parsed columns as a frame indexed by row number, if there were no problems."""
        self.check()
        return pd.DataFrame(columns, index=self.rows, copy=False)

    def parse(self, name: str, parser: Callable[[str], Any]) -> pd.Categorical:
        """A text column through your own parser, which returns a value or None, or raises BadValueError."""
        return categorical(self._parse_texts(name, parser), self.columns[name].codes)

    def text(self, name: str) -> pd.Categorical:
        """Trimmed text, null where empty."""
        return self.parse(name, lambda text: text or None)

    def label(self, name: str) -> pd.Categorical:
        """Trimmed text that must be there."""
        self.report(name, self.columns[name].blank(), "is empty", f"Give every row its {name}")
        return self.text(name)

    def category(self, name: str) -> pd.Categorical:
        """A label that rows share, such as a scenario, in one spelling."""
        self.label(name)
        spellings = self.usual_spellings(name)
        return self.parse(name, lambda text: spellings.get(text, text) or None)

    def usual_spellings(self, name: str) -> dict[str, str]:
        """The commonest spelling of each text that differs from it only in case or a final point. Warns of them."""
        column = self.columns[name]
        alike: dict[str, set[str]] = {}
        for text in filter(None, column.texts):
            alike.setdefault(unicodedata.normalize("NFKC", text).casefold().removesuffix("."), set()).add(text)
        spellings: dict[str, str] = {}
        for texts in (sorted(texts) for texts in alike.values() if len(texts) > 1):
            usual = max(texts, key=lambda text: self.matches(name, text.__eq__).sum())
            spellings |= {text: usual for text in texts if text != usual}
        if spellings:
            repairs = [f"{text!r} as {usual!r}" for text, usual in spellings.items()]
            self.warn("spellings_joined", f"In column {name}, read {', '.join(repairs[:EXAMPLES])}.")
        return spellings

    def code(self, name: str, digits: int) -> pd.Categorical:
        """A numeric code, such as a state, county or PUMA, padded with zeros to its digits."""

        def padded(text: str) -> str:
            found = geoids.bare_digits(text)
            if not found or len(found.lstrip("0")) > digits:
                raise BadValueError(f"is not a code of {digits} digits", "Correct it")
            return found.lstrip("0").zfill(digits)

        return self.parse(name, padded)

    def geoid(self, name: str = "geoid", levels: Collection[str] = AREA_LEVELS) -> pd.Categorical:
        """Geoids of these levels, with lost zeros put back; or a user's own areas, in a study that has them."""
        if self.context.takes_own_areas:
            return self.parse(name, geoids.own_geoid_parser(self.context.own_areas, levels))
        digits = [found for text in self.columns[name].texts if (found := geoids.bare_digits(text))]
        eleven = geoids.eleven_digit_level(digits, levels) or self.context.study.reading.eleven_digit_geoids
        padded: dict[str, str] = {}

        def parser(text: str) -> str:
            geoid = geoids.parse_geoid(text, eleven == "block_group")
            given = len(geoids.bare_digits(text) or "")
            if given == 11 and eleven is None:
                remedy = "Restore the zero, or set reading.eleven_digit_geoids to tract or block_group"
                raise BadValueError("may be a tract, or a block group that lost its leading zero", remedy)
            if level_of(geoid) not in levels:
                remedy = f"Give only these levels: {', '.join(levels)}".replace("_", " ")
                remedy += ", each with all its digits" * (level_of(geoid) == "state")
                raise BadValueError(f"is the geoid of a {level_name(geoid)}", remedy)
            if 0 < given < len(geoid):
                padded[text] = geoid
            return geoid

        parsed = self.parse(name, parser)
        if not padded:
            return parsed
        if wrong := set(geoids.wrongly_padded({*padded.values()}, parsed.categories.tolist())):
            texts = [text for text, geoid in padded.items() if geoid in wrong]
            bad = self.matches(name, texts[0].__eq__)
            fault = f"is a digit short of a geoid, and ids such as {some(texts, 3)} look like those of towns or zones"
            remedy = f"{geoids.CENSUS_AREAS_ONLY}. If these are census geoids, export them again as text"
            self.report(name, bad & (bad.cumsum() == 1), fault, remedy)
        example = next(iter(padded.values()))
        self.warn("leading_zeros_restored", f"{len(padded):,} geoids had lost a zero, such as {example}.")
        return parsed

    def year(self, name: str = "year") -> np.ndarray:
        """Years, as int16."""
        years = self._parse_texts(name, values.parse_year)
        return np.array([year or 0 for year in years], np.int16)[self.columns[name].codes]

    def number(self, name: str, missing: Collection[str] = ()) -> np.ndarray:
        """Finite floats. Texts in `missing`, such as "" or "(X)", become NaN."""
        column = self.columns[name]
        mark = self._decimal_mark(name)
        parsed = self._parse_texts(name, lambda text: None if text in missing else numbers.parse_number(text, mark))
        result = (
            np.array([*parsed, None], float)[column.codes] if column.texts or column.plain is None else column.plain
        )
        if column.plain is not None:
            is_plain = column.codes < 0
            if column.texts:
                np.copyto(result, column.plain, where=is_plain)
            if "" not in missing:
                self.report(name, is_plain & np.isnan(result), "is not a number", "Write a number, and 0 for none")
        self.report(name, np.isinf(result), "is not a finite number", "Write a number")
        return result

    def count(self, name: str, missing: Collection[str] = ()) -> np.ndarray:
        """Numbers of people or households: not negative, and possibly fractional."""
        counts = self.number(name, missing)
        remedy = "Give a count of zero or more; replace any code for missing data"
        self.report(name, counts < 0, "is negative", remedy)
        self.report(name, (counts > MAX_COUNT) & np.isfinite(counts), "is too large for a count", remedy)
        return counts

    def _decimal_mark(self, name: str) -> str | None:
        column = self.columns[name]
        if not column.texts:
            return "point"
        plain = np.empty(0) if column.plain is None else column.plain[np.isfinite(column.plain)]
        shown = numbers.marks_shown(column.texts) | ({"point"} if (plain % 1).any() else set())
        if shown:
            return "point" if "point" in shown else "comma"
        return self.context.study.reading.decimal_mark or ("point" if self.delimiter == "," else None)

    def _parse_texts(self, name: str, parser: Callable[[str], Any]) -> list[Any]:
        column = self.columns[name]
        parsed: list[Any] = []
        failures: dict[tuple[str, str], set[str]] = {}
        for text in column.texts:
            try:
                parsed.append(parser(text))
            except BadValueError as error:
                parsed.append(None)
                failures.setdefault((error.fault, error.remedy), set()).add(text)
        for (fault, remedy), texts in list(failures.items())[:EXAMPLES]:
            self.report(name, column.rows_where(texts.__contains__), fault, remedy)
        return parsed
