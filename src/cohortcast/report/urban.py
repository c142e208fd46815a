"""The data of the section on urbanized areas."""

from typing import Any

from cohortcast.geography import state_sql
from cohortcast.report.displacement import county_label
from cohortcast.warehouse import Warehouse

GROUPS = {"total": "All people", "senior": "65 and over", "disabled": "With a disability", "low_income": "Low income"}
AREAS = f"""
    select
        *,
        case
            when area_type = 'urbanized_area' then coalesce(area_name, 'Urbanized area ' || area_id)
            else coalesce(state_name, 'State ' || area_id)
        end as label
    from fct_group_projections left join dim_states on {state_sql("area_id")} = state_geoid
"""


def groups(warehouse: Warehouse) -> dict[str, Any] | None:
    """Each urbanized area and county, with every group's history and projection."""
    if not warehouse.has("fct_group_projections"):
        return None
    named = f"if(area_type = 'county', {county_label(warehouse, 'area_id')}, label)"
    rows = warehouse.rows(f"""
        with history as (
            select area_type, area_id, population_group,
                list(year order by year) as years, list(round(population)::bigint order by year) as counts
            from fct_group_history group by all
        )
        select area_type, area_id, {named}, population_group, population, years, counts
        from ({AREAS}) inner join history using (area_type, area_id, population_group)
        order by area_type desc, if(area_type = 'county', area_id, label), area_id, population_group
    """)
    areas: dict[tuple[str, str], dict[str, Any]] = {}
    for kind, area_id, label, group, projected, years, counts in rows:
        area = areas.setdefault((kind, area_id), {"kind": kind, "label": label, "groups": {}})
        area["groups"][group] = {"projected": projected, "years": years, "counts": counts}
    (year,) = warehouse.values("select max(year) from fct_group_projections")
    return {"year": year, "labels": GROUPS, "areas": list(areas.values())}


def tables(warehouse: Warehouse) -> dict[str, Any]:
    """The totals and tables that the page shows as they are. Empty for a study without these parts."""
    found: dict[str, Any] = {}
    if warehouse.has("fct_group_projections"):
        kinds = """
            select area_type, count(*) as areas, max(year) as year, sum(population) as total
            from fct_group_projections where population_group = 'total' group by area_type
        """
        found["groups"] = GROUPS
        found["sums"] = {row["area_type"]: row for row in warehouse.records(kinds)}
        found["areas"] = _listed(warehouse, "urbanized_area", "total desc, label")
        found["states"] = _listed(warehouse, "state", "label")
        found["rest"] = _listed(warehouse, "state_non_urbanized", "label")
    if warehouse.has("fct_urban_areas"):
        found["growth"] = warehouse.records("from fct_urban_areas order by merged_population desc, urban_area_id")
        (found["contested"],) = warehouse.values("select count(*) from fct_urban_contested_blocks")
    return found


def _listed(warehouse: Warehouse, area_type: str, order: str) -> dict[str, Any]:
    """The areas of one type, and the groups that any of them has."""
    by_group = ", ".join(f"sum(population) filter (population_group = '{name}') as {name}" for name in GROUPS)
    rows = warehouse.records(
        f"select label, {by_group} from ({AREAS}) where area_type = '{area_type}' "
        f"group by area_id, label order by {order}"
    )
    present = {name: label for name, label in GROUPS.items() if any(row[name] is not None for row in rows)}
    return {"rows": rows, "groups": present}
