"""An Excel workbook: a sheet for each table, and one that describes them."""

import math
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.exceptions import XlsxFileError

from cohortcast.export.selection import Selection
from cohortcast.problems import CohortcastError
from cohortcast.warehouse import Warehouse

MAX_ROWS = 1_048_575
MAX_TEXT_LENGTH = 32_767
MAX_SHEET_NAME_LENGTH = 31


def write(warehouse: Warehouse, selections: Sequence[Selection], path: Path) -> list[str]:
    """Write the workbook, or refuse a table that a sheet cannot hold."""
    for selection in selections:
        if selection.rows > MAX_ROWS:
            raise CohortcastError(
                f"{selection.table} has {selection.rows:,} rows, and an Excel sheet holds {MAX_ROWS:,}. Narrow it "
                "with --scenario, --year or --place, or choose --format parquet or csv."
            )
    try:
        with Workbook(path, {"constant_memory": True, "tmpdir": path.parent, "use_zip64": True}) as workbook:
            for selection in selections:
                widths = {name: max(len(name) + 4, 15) for name in selection.columns}
                _write_sheet(workbook, selection.table, widths, _rows(warehouse, selection))
            _write_sheet(
                workbook, "About", {"table": 28, "item": 30, "description": 110}, _about(warehouse, selections)
            )
    except XlsxFileError as error:
        raise CohortcastError(f"The workbook could not be written ({error}). Check the free disk space.") from error
    return []


def _rows(warehouse: Warehouse, selection: Selection) -> Iterator[tuple[Any, ...]]:
    result = warehouse.connection.execute(selection.ordered_sql)
    while batch := result.fetchmany(10_000):
        yield from batch


def _about(warehouse: Warehouse, selections: Sequence[Selection]) -> Iterator[tuple[Any, ...]]:
    yield None, "study", warehouse.settings["name"]
    if warehouse.is_synthetic:
        yield None, "data", "Synthetic: it describes no real place."
    yield None, "made by", f"cohortcast {warehouse.settings['product_version']}"
    for selection in selections:
        yield selection.table, "rows", "; ".join(selection.remarks) or "all"
        for name, column in selection.columns.items():
            yield selection.table, name, column.description.replace("`", "")


def _write_sheet(workbook: Workbook, name: str, widths: dict[str, int], rows: Iterable[Sequence[Any]]) -> None:
    sheet = workbook.add_worksheet(name[:MAX_SHEET_NAME_LENGTH])
    # The text format keeps an id's zeros even after somebody edits its cell.
    heading, text = workbook.add_format({"bold": True, "bottom": 1}), workbook.add_format({"num_format": "@"})
    for position, (column, width) in enumerate(widths.items()):
        sheet.set_column(position, position, width)
        sheet.write_string(0, position, column, heading)
    sheet.freeze_panes(1, 0)
    number = 0
    for number, row in enumerate(rows, start=1):
        for position, value in enumerate(row):
            if isinstance(value, bool):
                sheet.write_boolean(number, position, value)
            elif isinstance(value, int | float) and math.isfinite(value):
                sheet.write_number(number, position, value)
            elif value is not None:
                _write_text(sheet, number, position, str(value), text)
    sheet.autofilter(0, 0, number, len(widths) - 1)


def _write_text(sheet: Any, row: int, column: int, value: str, style: Any) -> None:
    if len(value) > MAX_TEXT_LENGTH:
        raise CohortcastError(f"Row {row} of {sheet.name} has more text than a cell holds. Choose --format csv.")
    if value.startswith("<r>") and value.endswith("</r>"):
        # XlsxWriter would copy such a string into the sheet as XML.
        sheet.write_rich_string(row, column, value[:1], value[1:2], value[2:], style)
    else:
        sheet.write_string(row, column, value, style)
