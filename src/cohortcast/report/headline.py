"""The whole study's totals, which open the report and end the build."""

from typing import NamedTuple

from cohortcast.warehouse import Warehouse


class ScenarioTotal(NamedTuple):
    """The study's people at the launch and at the horizon."""

    scenario: str
    label: str
    is_controlled: bool
    is_variant: bool
    at_launch: float
    at_horizon: float


def scenario_totals(warehouse: Warehouse) -> list[ScenarioTotal]:
    """One for each scenario, or none for a study with no population."""
    if not warehouse.has("fct_population_totals"):
        return []
    is_variant = warehouse.column_or("dim_scenarios", "is_variant", "false")
    totals = f"""
        with years as (
            select scenario, year, sum(population) as population
            from fct_population_totals where geo_level = 'state' group by all
        )
        select
            scenario, scenario_label, is_controlled, bool_or({is_variant}),
            arg_min(population, year), arg_max(population, year)
        from years inner join dim_scenarios using (scenario)
        group by scenario, scenario_label, is_controlled, sort_order order by sort_order
    """
    return [ScenarioTotal(*row) for row in warehouse.rows(totals)]


def middle_scenario(totals: list[ScenarioTotal]) -> str:
    """The scenario that the report opens on: the controlled one that ends in the middle, or else the trend."""
    candidates = [total for total in totals if total.is_controlled]
    candidates = candidates or [total for total in totals if not total.is_variant]
    return sorted(candidates, key=lambda total: total.at_horizon)[(len(candidates) - 1) // 2].scenario
