"""The tables that say what a run was given: its files, settings and reading warnings."""

import json
from collections.abc import Iterator
from typing import Any

import pandas as pd

from cohortcast import __version__
from cohortcast.inputs.spec import Tables
from cohortcast.pipeline.fingerprints import checksum
from cohortcast.pipeline.reading import ReadStudy

# Raised when a published table changes in a way that needs a migration.
FORMAT_VERSION = 1

RECORD_COLUMNS = {
    "files_read": {
        "input_name": "varchar",
        "file_name": "varchar",
        "file_format": "varchar",
        "checksum": "varchar",
        "row_count": "bigint",
    },
    "study_settings": {"setting": "varchar", "value": "varchar"},
    "reading_warnings": {"code": "varchar", "subject": "varchar", "message": "varchar"},
}


def record_tables(read: ReadStudy) -> Tables:
    """The record of a study that has been read."""
    context = read.context
    files = [
        (file.input_name, context.study.name_of(file.path), file.file_format, checksum(file.path), file.rows)
        for file in context.files
    ]
    rows: dict[str, list[Any]] = {
        "files_read": files,
        "study_settings": list(_flatten(_settings(read))),
        "reading_warnings": context.warnings,
    }
    return {name: pd.DataFrame(rows[name], columns=list(columns)) for name, columns in RECORD_COLUMNS.items()}


def _settings(read: ReadStudy) -> dict[str, Any]:
    settings = read.context.study.model_dump(mode="json", exclude={"inputs"})
    if "projection_years" in read.tables:
        years = read.tables["projection_years"]["year"]
        settings |= {"launch_year": int(years.min()), "horizon_year": int(years.max())}
    return settings | {"parts": read.parts, "product_version": __version__, "format_version": FORMAT_VERSION}


def _flatten(settings: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, str | None]]:
    for key, value in settings.items():
        if isinstance(value, dict):
            yield from _flatten(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value if value is None or isinstance(value, str) else json.dumps(value)
