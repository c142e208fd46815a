"""Read a published warehouse, whatever its file is called."""

from __future__ import annotations

import tempfile
import threading
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from cohortcast.problems import CohortcastError

if TYPE_CHECKING:
    import pandas as pd
    from duckdb import DuckDBPyConnection

FILE_NAME = "warehouse.duckdb"


class Column(NamedTuple):
    """A mart's column: its DuckDB type and its description."""

    kind: str
    description: str


def quoted_text(text: object) -> str:
    """A SQL string literal."""
    return "'" + str(text).replace("'", "''") + "'"


def quoted_name(name: str) -> str:
    """A SQL identifier."""
    return '"' + name.replace('"', '""') + '"'


def without_progress_bar(connection: DuckDBPyConnection) -> None:
    """Turn DuckDB's bar off if it is on. In a Jupyter kernel without ipywidgets it is off, and any change raises."""
    if connection.execute("select current_setting('enable_progress_bar')").fetchall()[0][0]:
        connection.execute("set enable_progress_bar = false")


class Warehouse:
    """The marts of one published file, and the settings of the run that made it. Close it, or use it in `with`."""

    def __init__(self, connection: DuckDBPyConnection) -> None:
        self.connection = connection
        self._resources = ExitStack()
        self._querying = threading.Lock()
        self.marts: dict[str, dict[str, Column]] = {}
        columns = """
            select table_name, column_name, data_type, coalesce(comment, '') from duckdb_columns()
            where database_name = 'published' and schema_name = 'main' order by table_name, column_index
        """
        for mart, column, kind, description in self.rows(columns):
            self.marts.setdefault(mart, {})[column] = Column(kind, description.strip())
        self.settings: dict[str, str] = dict(self.rows("select setting, value from run_settings"))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def close(self) -> None:
        """Let go of the file."""
        self._resources.close()

    @property
    def is_synthetic(self) -> bool:
        """Whether the study says that its data is made up."""
        return self.settings.get("synthetic") == "true"

    def frame(self, sql: str, parameters: Sequence[Any] | Mapping[str, Any] | None = None) -> pd.DataFrame:
        """A query's result. A list of parameters fills its `?` marks, and a dict its `$name` marks."""
        with self._querying:
            return self.connection.execute(sql, parameters).df()

    def rows(self, sql: str) -> list[Any]:
        """A query's rows, as tuples."""
        return self.connection.execute(sql).fetchall()

    def records(self, sql: str) -> list[dict[str, Any]]:
        """A query's rows, by column name."""
        result = self.connection.execute(sql)
        names = [column[0] for column in result.description]
        return [dict(zip(names, row, strict=True)) for row in result.fetchall()]

    def values(self, sql: str) -> list[Any]:
        """A query's first column."""
        return [row[0] for row in self.rows(sql)]

    def has(self, mart: str) -> bool:
        """Whether the study made this mart and it has rows."""
        return mart in self.marts and bool(self.rows(f"select 1 from {quoted_name(mart)} limit 1"))

    @property
    def is_of_totals_alone(self) -> bool:
        """Whether the study projects a population that has no sex or age."""
        return self.has("fct_population_totals") and not self.has("fct_indicators")

    def column_or(self, mart: str, column: str, otherwise: str) -> str:
        """SQL for a column, or for what stands in for it in a warehouse of a release that lacked it."""
        return quoted_name(column) if column in self.marts[mart] else otherwise


def open_warehouse(source: str | PathLike[str]) -> Warehouse:
    """Open a warehouse file, or the one in an output folder, read-only and within its study's limits."""
    import duckdb

    path = Path(source).expanduser()
    path = path / FILE_NAME if path.is_dir() else path
    if not path.is_file():
        raise CohortcastError(f"There is no warehouse at {path}. Run `cohortcast build`, or name its --out folder.")
    with ExitStack() as resources:
        spill = resources.enter_context(tempfile.TemporaryDirectory())
        connection = resources.enter_context(duckdb.connect())
        connection.execute(f"set temp_directory = {quoted_text(spill)}; set autoinstall_known_extensions = false")
        without_progress_bar(connection)
        try:
            connection.execute(f"attach {quoted_text(path.resolve())} as published (type duckdb, read_only)")
            connection.execute("use published")
            warehouse = Warehouse(connection)
        except duckdb.Error as error:
            raise CohortcastError(
                f"{path} cannot be read as a cohortcast warehouse ({str(error).splitlines()[0]}). "
                "Name the file that `cohortcast build` wrote, and close any program that has it open for writing."
            ) from error
        for setting in ("memory_limit", "threads"):
            if warehouse.settings.get(setting):
                connection.execute(f"set {setting} = {quoted_text(warehouse.settings[setting])}")
        warehouse._resources = resources.pop_all()
    return warehouse
