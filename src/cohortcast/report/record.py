"""The run's warnings and inputs, as the end of the report shows them."""

from typing import Any

from cohortcast.warehouse import Warehouse

MAX_WARNINGS_OF_A_KIND = 50


def kinds_of_warning(warehouse: Warehouse) -> list[dict[str, Any]]:
    """Warnings by code, with the first of each. Plausibility findings lead, the gravest first; then the commonest."""
    rank = warehouse.column_or("run_warnings", "rank", "null::integer")
    return warehouse.records(f"""
        select code, count(*) as total, min(gravity) is not null as is_finding,
            list({{subject: subject, message: message}} order by gravity, subject, message)
                [:{MAX_WARNINGS_OF_A_KIND}] as first
        from (select *, {rank} as gravity from run_warnings)
        group by code order by min(gravity) nulls last, total desc, code
    """)


def tables(warehouse: Warehouse) -> dict[str, Any]:
    """The warnings, and the files that were read."""
    return {
        "warnings": kinds_of_warning(warehouse),
        "inputs": warehouse.records("from run_inputs order by input_name, file_name"),
    }
