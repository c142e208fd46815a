"""Sheets whose cells have types: Parquet, worksheets and the Census API's JSON."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pyarrow as pa

from cohortcast.problems import InputError, Problem
from cohortcast.readers.table import limits
from cohortcast.readers.table.columns import cell_text
from cohortcast.readers.table.sheet import HEAD_ROWS, Scan, Sheet

BATCH_ROWS = 2**20


@contextmanager
def refusing_damage(file: str, kind: str, *errors: type[BaseException]) -> Iterator[None]:
    """Report a library's failure to read a file as a problem with the file."""
    try:
        yield
    except errors as error:
        fault = f"it cannot be read as {kind} ({str(error).strip()[:200] or type(error).__name__})"
        raise InputError(Problem(file, "", fault, "Download or save it again, without a password")) from error


@dataclass(eq=False)
class RowsSheet(Sheet):
    """Rows held in memory, loaded when first needed."""

    load: Callable[[], Sequence[Sequence[Any]]]

    @cached_property
    def _rows(self) -> Sequence[Sequence[Any]]:
        return self.load()

    @cached_property
    def head(self) -> list[list[str]]:
        return [[cell_text(cell) for cell in row] for row in self._rows[:HEAD_ROWS]]

    def batches(self, scan: Scan) -> Iterator[list[pa.Array]]:
        rows = self._rows[scan.start :]
        yield [
            pa.array([cell_text(row[position]) if position < len(row) else "" for row in rows], pa.string())
            for position in [*scan.text, *scan.numbers]
        ]


@dataclass(eq=False)
class ParquetSheet(Sheet):
    """A Parquet file. Its head is the column names alone, and its first record is row 1."""

    content: bytes | None
    first_row_number = 0

    @contextmanager
    def _open(self, **options: Any) -> Iterator[Any]:
        from pyarrow import parquet

        source = self.path if self.content is None else pa.BufferReader(self.content)
        with (
            refusing_damage(self.name, "Parquet", pa.ArrowException, OSError, ValueError, OverflowError),
            parquet.ParquetFile(source, page_checksum_verification=True, **options) as file,
        ):
            limits.refuse_too_many_rows(file.metadata.num_rows, self.name)
            yield file

    @cached_property
    def head(self) -> list[list[str]]:
        with self._open() as file:
            return [file.schema_arrow.names]

    def batches(self, scan: Scan) -> Iterator[list[pa.Array]]:
        names = [self.head[0][position] for position in [*scan.text, *scan.numbers]]
        with self._open() as file:
            nested = [name for name in names if pa.types.is_nested(file.schema_arrow.field(name).type)]
        if nested:
            fault = "it holds lists or records"
            raise InputError(Problem(self.name, f"column {nested[0]}", fault, "Give one value in each cell"))
        with self._open(read_dictionary=names[: len(scan.text)]) as file:
            for batch in file.iter_batches(BATCH_ROWS, columns=names, use_threads=False):
                batch.validate(full=True)
                yield [batch.column(name) for name in names]
