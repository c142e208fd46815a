"""Read a published warehouse, whatever its file is called."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import duckdb

from cohortcast.problems import CohortcastError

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


class Warehouse:
    """The marts of one published file, and the settings of the run that made it."""

    def __init__(self, connection: duckdb.DuckDBPyConnection) -> None:
        self.connection = connection
        self.marts: dict[str, dict[str, Column]] = {}
        columns = """
            select table_name, column_name, data_type, coalesce(comment, '') from duckdb_columns()
            where database_name = 'published' and schema_name = 'main' order by table_name, column_index
        """
        for mart, column, kind, description in self.rows(columns):
            self.marts.setdefault(mart, {})[column] = Column(kind, description.strip())
        self.settings: dict[str, str] = dict(self.rows("select setting, value from run_settings"))

    @property
    def is_synthetic(self) -> bool:
        """Whether the study says that its data is made up."""
        return self.settings.get("synthetic") == "true"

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


@contextmanager
def open_warehouse(source: Path) -> Iterator[Warehouse]:
    """Open a warehouse file, or the one in an output folder, read-only and within its study's limits."""
    path = source / FILE_NAME if source.is_dir() else source
    if not path.is_file():
        raise CohortcastError(f"There is no warehouse at {path}. Run `cohortcast build`, or name its --out folder.")
    with tempfile.TemporaryDirectory() as spill, duckdb.connect() as connection:
        connection.execute(f"set temp_directory = {quoted_text(spill)}; set autoinstall_known_extensions = false")
        connection.execute("set enable_progress_bar = false")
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
        yield warehouse
