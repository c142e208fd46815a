"""How far the income and poverty figures can tell one neighbourhood from another."""

from typing import Any

from cohortcast.warehouse import Warehouse

ANCHORED = """
    select
        count(distinct geoid) filter (anchor is not null) as anchored, count(distinct geoid) as areas,
        coalesce(bool_or(anchor is not null and measure = 'median_household_income'), false) as has_medians,
        coalesce(bool_or(anchor is not null and measure = 'poverty_rate'), false) as has_rates
    from fct_income_anchors where unanchored_value is not null
"""
TRACT_SCHEDULES = "select 1 from fct_poverty_schedules where schedule_level = 'tract' limit 1"


def anchoring(warehouse: Warehouse) -> dict[str, Any]:
    """The populated areas that have anchors and of which measures, and whether B17001 gives tracts' own poverty."""
    found = warehouse.records(ANCHORED)[0] if "fct_income_anchors" in warehouse.marts else {"anchored": 0}
    has_b17001 = "fct_poverty_schedules" in warehouse.marts and bool(warehouse.rows(TRACT_SCHEDULES))
    return found | {"has_tract_poverty": has_b17001, "tells_tracts_apart": has_b17001 or found["anchored"] > 0}
