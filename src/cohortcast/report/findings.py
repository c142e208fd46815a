"""The plausibility findings that the report shows beside their places."""

from typing import Any

from cohortcast.warehouse import Warehouse

MAX_FINDINGS = 5_000


def by_place(warehouse: Warehouse, coarsened: list[str]) -> list[dict[str, Any]]:
    """One for each check and place, the gravest first, with the scenarios that fail."""
    if not warehouse.has("fct_plausibility_findings"):
        return []
    (total,) = warehouse.values("select count(rank) from fct_plausibility_findings")
    if total > MAX_FINDINGS:
        coarsened.append(f"Plausibility findings: only the gravest {MAX_FINDINGS:,} of {total:,}.")
    return warehouse.records(f"""
        select geoid, max(message) as message, list(scenario order by scenario) as scenarios
        from fct_plausibility_findings group by code, geoid order by min(rank) limit {MAX_FINDINGS}
    """)
