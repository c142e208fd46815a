"""Small-area population projections in a dbt + DuckDB warehouse."""

__version__ = "0.1.0"
