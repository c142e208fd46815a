"""What a subject declares about its inputs, and what its readers and checks are given."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from cohortcast.study import Study


class RunWarning(NamedTuple):
    """One row of `run_warnings`."""

    code: str
    subject: str
    message: str


class FileRead(NamedTuple):
    """One file of an input: the rows that it gave and the format that it was recognised as."""

    input_name: str
    path: Path
    rows: int
    file_format: str


@dataclass
class ReadContext:
    """The study being read, and the record of what reading it did."""

    study: Study
    input_name: str = ""
    warnings: list[RunWarning] = field(default_factory=list)
    files: list[FileRead] = field(default_factory=list)

    def warn(self, code: str, subject: str, message: str) -> None:
        """Record a repair, cap or fallback for `run_warnings`."""
        self.warnings.append(RunWarning(code, subject, message))

    def record(self, path: Path, rows: int, file_format: str) -> None:
        """Record a file of the current input for `run_inputs`."""
        self.files.append(FileRead(self.input_name, path, rows, file_format))


Tables = dict[str, pd.DataFrame]
Reader = Callable[[list[Path], ReadContext], pd.DataFrame]


@dataclass(frozen=True)
class Subject:
    """The inputs of one subject.

    readers: the reader of each study input. It raises InputError for bad files.
    columns: the DuckDB type of each column of each table in the `inputs` schema. A table that the study
        lacks is created empty.
    prepare: runs on the tables read, for every study and after earlier subjects' `prepare`. It checks them
        against each other, raising InputError, and may add or replace tables.
    parts: the dbt parts that a study switches on.
    """

    readers: Mapping[str, Reader]
    columns: Mapping[str, Mapping[str, str]]
    prepare: Callable[[Tables, ReadContext], None]
    parts: Callable[[Study], set[str]]
