"""The object that dbt hands to a Python model."""

from typing import Any, Protocol

from duckdb import DuckDBPyRelation


class DbtContext(Protocol):
    """The part of dbt's model context that the project uses."""

    def ref(self, name: str) -> DuckDBPyRelation: ...

    def source(self, source_name: str, table_name: str) -> DuckDBPyRelation: ...

    def config(self, **options: Any) -> None: ...
