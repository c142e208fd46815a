"""What a subject declares about its inputs."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

import pandas as pd

from cohortcast.problems import InputError, Problem
from cohortcast.readers.context import ReadContext
from cohortcast.study import Study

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


def require_population(study: Study, *settings: str) -> None:
    """Refuse these settings or inputs, if there are any, in a study that has no population."""
    if settings and not study.names("population"):
        fault = f"{', '.join(name.removeprefix('inputs.') for name in settings)} cannot be used without a population"
        remedy = f"Add inputs.population, or remove {'them' if settings[1:] else 'it'}"
        raise InputError(Problem(study.path, settings[0], fault, remedy))
