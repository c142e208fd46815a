"""The data of the sections on births, deaths and migration, and on the variants that change them."""

from typing import Any

from cohortcast.report.cubes import COUNTY_AND_STATE, CubeReader, Measure, Topic, at_level

BUDGET = 400_000
COMPONENTS = Topic(
    "Births, deaths and migration",
    at_level("fct_components"),
    {
        "births": Measure("births"),
        "deaths": Measure("deaths"),
        "net_migration": Measure("net_migration"),
        "fertility": Measure("total_fertility_rate", 2, adds_up=False),
        "life_expectancy": Measure("life_expectancy", 1, adds_up=False),
    },
    BUDGET,
    COUNTY_AND_STATE,
)
VARIANTS = """
    select scenario, fertility_factor, life_expectancy_years, net_migration_per_1000
    from dim_scenarios where is_variant order by sort_order
"""


def components_and_variants(reader: CubeReader, years: list[int]) -> dict[str, Any]:
    """Each period's components, by the year that ends it, and what the variants assume."""
    return {"components": reader.read(COMPONENTS, years[1:]), "variants": reader.warehouse.records(VARIANTS) or None}
