"""What a subject declares about its inputs."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

import pandas as pd

from cohortcast.readers.context import ReadContext

Tables = dict[str, pd.DataFrame]
Reader = Callable[[list[Path], ReadContext], pd.DataFrame]

# Columns that the tables of several subjects share.
PLACE = {"geoid": "varchar", "year": "smallint"}
CELLS = {**PLACE, "sex": "varchar", "race": "varchar", "age": "tinyint", "population": "double"}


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


def loaded_late(module: str, name: str) -> Reader:
    """A reader whose module is imported only if a study uses it, because the GIS libraries are slow to load."""
    return lambda paths, context: getattr(import_module(f"cohortcast.{module}"), name)(paths, context)
