"""Columns held compactly: each distinct text once, and plain numbers as floats."""

import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

PLAIN_NUMBER = r"^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$"
POINT_MAY_GROUP_THOUSANDS = r"^[+-]?[1-9]\d{0,2}\.\d{3}$"
INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\x1a"))


def cell_text(value: Any) -> str:
    """A cell of any type as trimmed text; whole floats lose their `.0`."""
    if isinstance(value, str):
        if not (value.isascii() and value.isprintable()):
            value = unicodedata.normalize("NFC", value.translate(INVISIBLE)).replace("\xa0", " ")
        text = value.strip()
        # A space after the delimiter leaves the quotes in the cell; ="01001" guards zeros in Excel.
        if len(text) > 1 and text[-1] == '"' and text.startswith(('"', '="')):
            return text.removeprefix("=")[1:-1].strip()
        return text
    if value is None or value != value:
        return ""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, datetime):
        return value.date().isoformat()
    return str(value)


@dataclass(frozen=True)
class Column:
    """Row i holds `texts[codes[i]]`, or the number `plain[i]` where its code is -1."""

    texts: list[str]
    codes: np.ndarray
    plain: np.ndarray | None = None

    def rows_where(self, test: Callable[[str], Any]) -> np.ndarray:
        """A mask of the rows whose text passes a test."""
        passed = np.array([*(bool(test(text)) for text in self.texts), False])
        return passed[self.codes] if passed.any() else np.zeros(len(self.codes), bool)

    def blank(self) -> np.ndarray:
        """A mask of the rows with nothing in them."""
        blank = self.rows_where(lambda text: not text)
        return blank if self.plain is None else blank | (np.isnan(self.plain) & (self.codes < 0))

    def at(self, position: int) -> str:
        """One row's text."""
        code = self.codes[position]
        return cell_text(float(self.plain[position])) if code < 0 and self.plain is not None else self.texts[code]

    def where(self, keep: np.ndarray) -> "Column":
        """The masked rows, without texts that no longer occur."""
        codes = self.codes[keep]
        used = np.zeros(len(self.texts) + 1, bool)
        used[codes] = True
        renumbered = np.append(np.cumsum(used[:-1]) - 1, -1).astype(codes.dtype)
        texts = [text for text, is_used in zip(self.texts, used, strict=False) if is_used]
        plain = None if self.plain is None else self.plain[keep]
        return replace(self, texts=texts, codes=renumbered[codes], plain=plain)


def code_type(count: int) -> np.dtype:
    """The smallest signed integer type that can number `count` values."""
    return np.min_scalar_type(-count - 2)


class ColumnBuilder:
    """Gathers a column batch by batch, so that the file is never in memory as text."""

    def __init__(self, numeric: bool, point_is_decimal: bool) -> None:
        self._numeric = numeric
        self._point_is_decimal = point_is_decimal
        self._clean = point_is_decimal
        self._seen: dict[Any, int] = {}
        self._codes: list[np.ndarray] = []
        self._plain: list[np.ndarray] = []

    def add(self, cells: pa.Array) -> None:
        """Take the next rows."""
        if not self._numeric:
            self._codes.append(self._encode(cells))
            return
        if pa.types.is_dictionary(cells.type):
            cells = cells.dictionary_decode()
        if pa.types.is_integer(cells.type) or pa.types.is_floating(cells.type):
            self._add_plain(cells.cast(pa.float64(), safe=False))
            return
        if not pa.types.is_binary(cells.type):
            cells = cells.cast(pa.string())
        if self._clean:
            try:
                self._add_plain(cells.cast(pa.float64()))
                return
            except pa.ArrowInvalid:
                self._clean = False
        self._add_mixed(cells)

    def finish(self, decode: Callable[[bytes], str]) -> Column:
        """The whole column."""
        texts = [cell_text(decode(value) if isinstance(value, bytes) else value) for value in self._seen]
        codes = np.concatenate([np.empty(0, np.int8), *self._codes])
        plain = np.concatenate([np.empty(0), *self._plain]) if self._numeric else None
        self._codes, self._plain = [], []
        return Column(texts, codes, plain)

    def _add_plain(self, numbers: pa.Array) -> None:
        self._plain.append(numbers.to_numpy(zero_copy_only=False))
        self._codes.append(np.full(len(numbers), -1, np.int8))

    def _add_mixed(self, cells: pa.Array) -> None:
        is_plain = pc.match_substring_regex(cells, PLAIN_NUMBER).fill_null(False)
        if not self._point_is_decimal:
            is_plain = pc.and_not(is_plain, pc.match_substring_regex(cells, POINT_MAY_GROUP_THOUSANDS))
            is_plain = is_plain.fill_null(False)
        mask = is_plain.to_numpy(zero_copy_only=False)
        other_codes = self._encode(cells.filter(pc.invert(is_plain)))
        plain = np.full(len(cells), np.nan)
        plain[mask] = cells.filter(is_plain).cast(pa.float64()).to_numpy()
        codes = np.full(len(cells), -1, other_codes.dtype)
        codes[~mask] = other_codes
        self._plain.append(plain)
        self._codes.append(codes)

    def _encode(self, cells: pa.Array) -> np.ndarray:
        if not pa.types.is_dictionary(cells.type):
            cells = cells.dictionary_encode()
        values = [*cells.dictionary.to_pylist(), None]
        indices = cells.indices.cast(pa.int32()).fill_null(len(values) - 1).to_numpy()
        # A Parquet dictionary may hold values that no row uses.
        used = np.flatnonzero(np.bincount(indices, minlength=len(values)))
        seen = self._seen
        numbered = [seen.setdefault(values[index], len(seen)) for index in used.tolist()]
        codes = np.zeros(len(values), code_type(len(seen)))
        codes[used] = numbered
        return codes[indices]
