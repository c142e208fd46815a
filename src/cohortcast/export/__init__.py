"""Write the marts of a published warehouse in the formats that other tools read."""

import uuid
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from importlib import import_module
from pathlib import Path

import duckdb

from cohortcast.export.selection import TOTALS, ZONE_TOTALS, Filters, Selection, select
from cohortcast.problems import CohortcastError
from cohortcast.warehouse import Warehouse, open_warehouse

# Each format's module has write(warehouse, selections, path), which returns notes for the user.
MODULES = {"csv": "flat_files", "parquet": "flat_files", "xlsx": "excel", "gpkg": "geopackage"}
Writer = Callable[[Warehouse, Sequence[Selection], Path], list[str]]


def list_tables(source: Path) -> Iterator[str]:
    """A line for each mart, with what one of its rows is."""
    with open_warehouse(source) as warehouse:
        comments = """
            select table_name, table_comment from information_schema.tables
            where table_catalog = 'published' and table_schema = 'main' order by table_name
        """
        for name, comment in warehouse.rows(comments):
            yield f"{name:32}{(comment or '').split('. ')[0].rstrip('.')}"


def export(
    source: Path, tables: Sequence[str], filters: Filters, file_format: str | None, out: Path | None, whole: bool
) -> Iterator[str]:
    """Write the tables, yielding a line for each file and each note."""
    file_format = _format_of(out, file_format)
    if file_format == "gpkg" and (len(set(tables)) > 1 or set(tables) - {TOTALS, ZONE_TOTALS}):
        raise CohortcastError(f"A GeoPackage holds {TOTALS} only, or {ZONE_TOTALS}. Change --table, or the --format.")
    with open_warehouse(source) as warehouse:
        selections, notes = select(warehouse, tables, filters, whole)
        write: Writer = import_module(f"{__name__}.{MODULES[file_format]}").write
        out = out or (source if source.is_dir() else source.parent) / "export"
        for path, contents in _files(selections, file_format, out).items():
            if path.exists() and path.samefile(source):
                raise CohortcastError(f"{path} is the warehouse itself. Give another --out.")
            notes += _write_whole_file(write, warehouse, contents, path)
            yield f"Wrote {path}"
        yield from notes
        if warehouse.is_synthetic:
            yield "The data is synthetic: it describes no real place."


def _format_of(out: Path | None, asked: str | None) -> str:
    ending = out.suffix.lower().lstrip(".") if out and not out.is_dir() else ""
    if ending in MODULES and asked in (None, ending):
        return ending
    if ending.isalpha():
        fault = f"does not end in .{asked}" if asked else "has an ending that export does not write"
        raise CohortcastError(f"{out} {fault}. Name a folder, or a file that ends in .csv, .parquet, .xlsx or .gpkg.")
    return asked or "csv"


def _files(selections: list[Selection], file_format: str, out: Path) -> dict[Path, list[Selection]]:
    is_file = out.suffix.lower() == f".{file_format}" and not out.is_dir()
    if len(selections) == 1:
        return {out if is_file else out / f"{selections[0].table}.{file_format}": selections}
    if file_format == "xlsx":
        return {out if is_file else out / "tables.xlsx": selections}
    if is_file:
        raise CohortcastError(f"{out} can hold one table. Give --out a folder, or choose --format xlsx.")
    return {out / f"{selection.table}.{file_format}": [selection] for selection in selections}


def _write_whole_file(write: Writer, warehouse: Warehouse, selections: list[Selection], path: Path) -> list[str]:
    """Write beside the target and rename, so that a failure leaves any earlier file as it was."""
    path.parent.mkdir(parents=True, exist_ok=True)
    # Not in a TemporaryDirectory: on Windows, a file keeps that folder's permissions, which let in only its owner.
    unfinished = path.parent.resolve() / f".export-{uuid.uuid4().hex}{path.suffix.lower()}"
    with ExitStack() as cleanup:
        cleanup.callback(unfinished.unlink, missing_ok=True)
        try:
            notes = write(warehouse, selections, unfinished)
        except (duckdb.IOException, duckdb.OutOfMemoryException) as error:
            remedy = "Check the free disk space, or narrow the export with --scenario, --year or --place"
            raise CohortcastError(f"{path} could not be written ({str(error).splitlines()[0]}). {remedy}.") from error
        except (duckdb.ConversionException, duckdb.OutOfRangeException) as error:
            fault = f"a count is too large to round ({str(error).splitlines()[0]})"
            raise CohortcastError(f"{path} could not be written: {fault}. Leave out --whole-numbers.") from error
        try:
            unfinished.replace(path)
        except PermissionError as error:
            remedy = "Close the program that has it open, or export under another name"
            raise CohortcastError(f"{path} could not be replaced ({error.strerror}). {remedy}.") from error
    return notes
