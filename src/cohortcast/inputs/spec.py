"""What a subject declares about its inputs."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from cohortcast.readers.context import ReadContext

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
    """

    readers: Mapping[str, Reader]
    columns: Mapping[str, Mapping[str, str]]
    prepare: Callable[[Tables, ReadContext], None]
