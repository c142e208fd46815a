"""The run's warnings and inputs, as the end of the report shows them."""

from typing import Any

from cohortcast.warehouse import Warehouse

MAX_WARNINGS_OF_A_KIND = 50


def tables(warehouse: Warehouse) -> dict[str, Any]:
    """Warnings by kind, with the first of each, and the files that were read."""
    warnings = f"""
        select code, count(*) as total,
            list({{subject: subject, message: message}} order by subject, message)[:{MAX_WARNINGS_OF_A_KIND}] as first
        from run_warnings group by code order by code
    """
    return {
        "warnings": warehouse.records(warnings),
        "inputs": warehouse.records("from run_inputs order by input_name, file_name"),
    }
