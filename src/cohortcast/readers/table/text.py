"""Delimited text, in any common encoding, read in blocks."""

import codecs
import copy
import csv
import io
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

import pyarrow as pa
from pyarrow import csv as arrow_csv

from cohortcast.problems import InputError, Problem
from cohortcast.readers.table import limits
from cohortcast.readers.table.columns import cell_text
from cohortcast.readers.table.encodings import legacy_encoding, wide_encoding
from cohortcast.readers.table.sheet import HEAD_ROWS, Scan, Sheet, is_note

DELIMITERS = ",\t;|"
FIRST_BLOCK_BYTES = 2**18
BLOCK_BYTES = 2**23
MAX_RAGGED_ROWS = 5


@dataclass(eq=False)
class TextSheet(Sheet):
    """A text file. `chunks(size)` gives its unpacked bytes."""

    chunks: Callable[[int], Iterator[bytes]]
    _legacy_encoding: str | None = None
    _readings: list[Sheet] = field(default_factory=list)

    def blocks(self, size: int = BLOCK_BYTES) -> Iterator[bytes]:
        """The text as whole lines ending in LF. UTF-16 and UTF-32 become UTF-8; code pages stay as they are."""
        rest = b""
        for chunk in self._narrow_chunks(size):
            data = rest + chunk
            held = b"\r" if data.endswith(b"\r") else b""
            if b"\r" in data:
                data = data.removesuffix(held).replace(b"\r\n", b"\n").replace(b"\r", b"\n")
            end = _end_of_last_record(data)
            rest = data[end:] + held
            if len(rest) > limits.MAX_LINE_BYTES:
                raise InputError(Problem(self.name, "", "a line is longer than 4 MiB", "Give a table of rows"))
            if end:
                yield data[:end]
        if rest:
            yield rest.removesuffix(b"\r") + b"\n"

    def _narrow_chunks(self, size: int) -> Iterator[bytes]:
        decoder = None
        try:
            for index, chunk in enumerate(self.chunks(size)):
                if index == 0:
                    encoding = wide_encoding(chunk)
                    decoder = codecs.getincrementaldecoder(encoding)() if encoding else None
                narrow = decoder.decode(chunk).encode() if decoder else chunk
                if b"\0" in narrow:
                    remedy = "Give a CSV, gzip, zip, Parquet or Excel file, or a fresh copy of this one"
                    raise InputError(Problem(self.name, "", "it is not text, or is damaged", remedy))
                yield narrow.removeprefix(codecs.BOM_UTF8) if index == 0 else narrow
            if decoder:
                decoder.decode(b"", final=True)
        except UnicodeError as error:
            fault = f"its text is damaged ({error})"
            raise InputError(Problem(self.name, "", fault, "Save it again as UTF-8")) from error

    @cached_property
    def first_lines(self) -> list[str]:
        """The first lines, for recognising a format."""
        data = b""
        for block in self.blocks(FIRST_BLOCK_BYTES):
            data += block
            if data.count(b"\n") > HEAD_ROWS or len(data) > limits.MAX_LINE_BYTES:
                break
        lines = data.split(b"\n", 2 * HEAD_ROWS)[:-1]
        return [line.decode("utf-8" if _is_utf8(line) else "latin-1") + "\n" for line in lines]

    def readings(self) -> list[Sheet]:
        if not self._readings:
            sample = "".join(self.first_lines)
            readings = [copy.copy(self) for _ in DELIMITERS]
            for reading, delimiter in zip(readings, DELIMITERS, strict=True):
                reading.delimiter = delimiter
            possible = [each for each in readings if each.delimiter == "," or each.delimiter in sample]
            possible.sort(key=TextSheet._regularity, reverse=True)
            self._readings += possible
        return self._readings

    def _regularity(self) -> int:
        widths = Counter(len(row) for row in self.head)
        return max(((width - 1) * count for width, count in widths.items()), default=0)

    @cached_property
    def _records(self) -> tuple[list[list[str]], list[int]]:
        """The first rows, and the number of lines before each."""
        reader = csv.reader(self.first_lines, delimiter=self.delimiter, skipinitialspace=True)
        rows, lines_before = [], [0]
        try:
            for row in islice(reader, HEAD_ROWS):
                rows.append([cell_text(cell) for cell in row])
                lines_before.append(reader.line_num)
        except csv.Error:
            # An overlong cell under this delimiter: the rows before it are still a fair sample.
            return rows, lines_before
        return rows, lines_before

    @property
    def head(self) -> list[list[str]]:
        return self._records[0]

    def decode(self, value: bytes) -> str:
        if _is_utf8(value):
            return value.decode()
        if self._legacy_encoding is None:
            self._legacy_encoding = legacy_encoding(value, self.name, self.context)
        try:
            return value.decode(self._legacy_encoding)
        except UnicodeError as error:
            fault = f"{value.decode('ascii', 'replace')!r} is not {self._legacy_encoding} text"
            raise InputError(Problem(self.name, "", fault, "Set reading.encoding, or save it as UTF-8")) from error

    def batches(self, scan: Scan) -> Iterator[list[pa.Array]]:
        width = self._data_width(scan.start, scan.width, max([*scan.text, *scan.numbers]))
        types = {str(position): pa.dictionary(pa.int32(), pa.binary()) for position in scan.text}
        types |= {str(position): pa.binary() for position in scan.numbers}
        lines_to_skip, row = self._records[1][scan.start], scan.start + 1
        for block in self.blocks():
            if lines_to_skip:
                *skipped, block = block.split(b"\n", lines_to_skip)
                lines_to_skip -= len(skipped)
            if not block:
                continue
            before = len(scan.left_out)
            table = self._parse(block, row, width, types, scan)
            count = len(table) + len(scan.left_out) - before
            if b'"' in block and count != block.count(b"\n") and block.count(b'"') % 2:
                fault = "a quotation mark is never closed"
                raise InputError(Problem(self.name, f"row {row + count - 1} or before", fault, "Remove or close it"))
            row += count
            yield [column.combine_chunks() for column in table.columns]

    def _data_width(self, start: int, header_width: int, last_wanted: int) -> int:
        """The cells in a row. The header or the data alone may end in delimiters."""
        rows = [row for row in self.head[start:] if sum(map(bool, row)) > 1]
        if not rows:
            return header_width
        width = Counter(map(len, rows)).most_common(1)[0][0]
        above = self.head[start - 1] if start else []
        if header_width != len(above):
            return max(width, header_width)
        unheaded = any(cell for row in rows for cell in row[header_width:])
        return header_width if unheaded or any(above[width:]) or width <= last_wanted else width

    def _parse(self, block: bytes, first_row: int, width: int, types: dict[str, pa.DataType], scan: Scan) -> pa.Table:
        def parse(data: bytes) -> pa.Table:
            return arrow_csv.read_csv(
                pa.BufferReader(data),
                arrow_csv.ReadOptions(
                    use_threads=False, block_size=len(data) + 1, column_names=[str(n) for n in range(width)]
                ),
                arrow_csv.ParseOptions(delimiter=self.delimiter, newlines_in_values=True, ignore_empty_lines=False),
                arrow_csv.ConvertOptions(column_types=types, include_columns=list(types)),
            )

        try:
            return parse(block)
        except pa.ArrowInvalid:
            evened = self._even_out(block, first_row, width, scan)
        return parse(evened) if evened else pa.schema(types).empty_table()

    def _even_out(self, block: bytes, first_row: int, width: int, scan: Scan) -> bytes:
        """A block without the rows that have too few or too many cells, which are noted or reported."""
        evened = io.StringIO()
        writer = csv.writer(evened, delimiter=self.delimiter, lineterminator="\n")
        # Latin-1 carries any bytes through unchanged.
        lines = io.StringIO(block.decode("latin-1"), newline="\n")
        number = first_row - 1
        try:
            for number, row in enumerate(csv.reader(lines, delimiter=self.delimiter, skipinitialspace=True), first_row):
                if len(row) >= width and not "".join(row[width:]).strip() and "\n" not in row[-1][-1:]:
                    writer.writerow(row[:width])
                else:
                    self._leave_out(row, number, width, scan)
        except csv.Error as error:
            fault = "a quotation mark is never closed"
            raise InputError(Problem(self.name, f"row {number + 1}", fault, "Remove or close it")) from error
        return evened.getvalue().encode("latin-1")

    def _leave_out(self, row: list[str], number: int, width: int, scan: Scan) -> None:
        scan.left_out.append(number)
        filled = [text for cell in row if (text := cell_text(cell.encode("latin-1").decode(errors="replace")))]
        if not filled:
            return
        is_prose = is_note(filled[0]) and not any("\n" in cell for cell in filled)
        if is_prose and (len(filled) == 1 or filled[0].lower().startswith(("#", "source", "note"))):
            scan.notes.append((number, filled[0]))
            return
        fault = f"it has {len(row)} cells where the table has {width}"
        remedy = "Restore the missing cells; check whether the file was cut short or has an unclosed quote"
        if len(row) > width:
            remedy = f"Put quotes around any cell that holds {self.delimiter!r}, such as a number with separators"
        scan.problems.append(Problem(self.name, f"row {number}", fault, remedy))
        if len(scan.problems) >= MAX_RAGGED_ROWS:
            raise InputError(*scan.problems)


def _is_utf8(value: bytes) -> bool:
    return value.isascii() or value.decode("utf-8", "ignore").encode() == value


def _end_of_last_record(data: bytes) -> int:
    """The offset after the last line end that is outside quotes."""
    last = end = data.rfind(b"\n") + 1
    quotes = data.count(b'"', 0, end) if b'"' in data else 0
    for _ in range(HEAD_ROWS):
        if quotes % 2 == 0:
            return end
        previous = data.rfind(b"\n", 0, end - 1) + 1
        quotes -= data.count(b'"', previous, end)
        end = previous
    return last
