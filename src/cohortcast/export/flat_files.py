"""CSV and Parquet, which DuckDB writes itself."""

from collections.abc import Sequence
from pathlib import Path

from cohortcast.export.selection import Selection
from cohortcast.warehouse import Warehouse, quoted_name, quoted_text

# A spreadsheet runs a CSV field that starts with one of these, quoted or not.
FORMULA_START = r"^(\s*[=+@-]|\t|\r)"


def write(warehouse: Warehouse, selections: Sequence[Selection], path: Path) -> list[str]:
    """Write one table in the format of the path's ending."""
    (selection,) = selections
    sql = selection.ordered_sql
    if path.suffix == ".parquet":
        study, synthetic = quoted_text(warehouse.settings["name"]), quoted_text(str(warehouse.is_synthetic).lower())
        options = f"format parquet, compression zstd, kv_metadata {{study: {study}, synthetic: {synthetic}}}"
    else:
        text = [quoted_name(name) for name, column in selection.columns.items() if column.kind == "VARCHAR"]
        options = "format csv, header"
        if text:
            guarded = [
                f"if(regexp_matches({name}, '{FORMULA_START}'), '''' || {name}, {name}) as {name}" for name in text
            ]
            sql = f"select * replace ({', '.join(guarded)}) from ({sql})"
            options += f", force_quote ({', '.join(text)})"
    warehouse.connection.execute(f"copy ({sql}) to {quoted_text(path)} ({options})")
    return []
