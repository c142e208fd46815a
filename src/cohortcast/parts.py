"""The parts of the product. A study runs those that it has inputs for, and everything else is derived from this list.

After changing it, run `make generated`.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from cohortcast.settings.backtest import BacktestSettings
from cohortcast.settings.income import IncomeSettings
from cohortcast.settings.migration import DisplacementSettings, MigrationSettings
from cohortcast.settings.section import Section
from cohortcast.settings.urban import UrbanSettings


@dataclass(frozen=True)
class Part:
    """A part owns the dbt folders of its name, and its name is their tag."""

    name: str
    # Whether a study switches it on.
    is_on: Callable[[Any], bool]
    # Parts that run whenever it does.
    needs: tuple[str, ...] = ()
    # Its keys under `inputs`, each with its help and an example.
    inputs: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    # Its sections of a study.
    settings: Mapping[str, type[Section]] = field(default_factory=dict)
    # The modules of `inputs` whose SUBJECT reads and checks its files, and of `sample` that write synthetic ones.
    subjects: tuple[str, ...] = ()
    sample: tuple[str, ...] = ()
    other_folders: tuple[str, ...] = ()


def _given(*input_names: str) -> Callable[[Any], bool]:
    return lambda study: any(map(study.names, input_names))


POPULATION = Part(
    "population",
    _given("population"),
    inputs={
        "population": (
            "geoid, year, sex, [race], age, population, for counties, tracts, block groups or your own areas in two or "
            "more years; or NHGIS extracts, census table P12, county estimates or SEER. For the ensemble, geoid, year "
            "and population are enough",
            "population.csv",
        ),
        "areas": (
            "geoid, [name], [county], [land_km2], [latitude], [longitude]; or the Census Bureau's Gazetteer or centres "
            "of population. With county, a geoid may be any text, such as a town or a traffic zone. The ensemble "
            "projects small areas better with their land and centres",
            "areas.csv",
        ),
        "group_quarters": (
            "geoid, year, [sex], [race], [age], population; or a census table, or co-estYYYY-alldata",
            "group_quarters.csv",
        ),
        "household_population": (
            "geoid, year, sex, [race], age, population, for the areas or their tracts; or census table PCT13",
            "households.csv",
        ),
        "controls": (
            "Totals that each scenario must meet: scenario, geoid, year, [sex], [race], [age], population",
            "controls.csv",
        ),
        "observed_totals": (
            "Other counts to score against: geoid, year, [sex], [race], [age], population",
            "observed.csv",
        ),
        "estimates": (
            "County estimates by race for 2020, to measure that census's new race coding: geoid, year, race, "
            "population; or cc-estYYYY-alldata",
            "cc-est2023-alldata.csv",
        ),
        "crosswalk": (
            "An NHGIS crosswalk, if the years are on different censuses' areas",
            "nhgis_bg2010_bg2020_22.zip",
        ),
    },
    subjects=("population", "runs"),
    sample=("census", "controls", "towns"),
    other_folders=(
        *("geography", "group_quarters", "corrections", "cohorts"),
        *("controls", "intervals", "plausibility", "annual"),
    ),
)

# In the order that their inputs are checked: a later subject may look at the tables of an earlier one.
PARTS = (
    POPULATION,
    Part(
        "ensemble",
        lambda study: study.names("population") and study.method == "ensemble",
        needs=("vital_rates",),
        inputs={
            "components": (
                "geoid, year, births, deaths, for counties in the twelve months to 30 June; or co-estYYYY-alldata. "
                "Only the ensemble uses them",
                "co-est2024-alldata.csv",
            )
        },
        subjects=("components",),
        sample=("components",),
        other_folders=("components", "small_areas"),
    ),
    # The standard life tables and ages of mothers. Only the parts that need it switch it on.
    Part("vital_rates", lambda study: False),
    Part(
        "adjustments",
        _given("adjustments"),
        needs=("vital_rates",),
        inputs={
            "adjustments": (
                "What no trend knows: [scenario], geoid, year, kind, population. The kind is add (people who arrive by "
                "that year), at_most (a capacity from then on) or group_quarters (their number from then on)",
                "adjustments.csv",
            )
        },
        subjects=("adjustments",),
        sample=("adjustments",),
    ),
    Part(
        "backtest",
        lambda study: study.names("population") and bool(study.backtest.launch_years),
        needs=("ensemble",),
        settings={"backtest": BacktestSettings},
        sample=("backtest",),
    ),
    Part(
        "income",
        _given("pums_persons"),
        needs=("poverty",),
        inputs={
            "pums_persons": ("ACS PUMS person records, for income and poverty", "csv_pla.zip"),
            "pums_households": ("The same survey's housing records", "csv_hla.zip"),
            "tract_puma": ("geoid, puma; or the Census Bureau's tract-to-PUMA file", "tract_puma.csv"),
        },
        settings={"income": IncomeSettings},
        subjects=("income",),
        sample=("income",),
    ),
    Part("poverty", _given("poverty"), inputs={"poverty": ("ACS table B17001, by tract or county", "b17001.csv")}),
    Part(
        "anchors",
        lambda study: study.names("income_anchors") and _given("pums_persons", "poverty")(study),
        inputs={
            "income_anchors": (
                "geoid, [median_household_income], [poverty_rate], for tracts or block groups; or ACS table B19013",
                "b19013.csv",
            )
        },
    ),
    Part(
        "displacement",
        _given("county_totals", "county_history"),
        inputs={
            "county_totals": (
                "Annual geoid, year, population, in which to find displacement events. It needs no population",
                "totals.csv",
            ),
            "county_history": ("Annual counties by sex and age, to fit who leaves in those events", "history.csv"),
        },
        settings={"displacement": DisplacementSettings},
    ),
    Part(
        "migration",
        _given("hazard"),
        needs=("displacement",),
        inputs={
            "migration_flows": ("IRS county outflows; or origin, destination, year, persons", "countyoutflow*.csv"),
            "hazard": ("hazard, geoid, year, and either share (displaced so far) or depth_ft", "hazard.csv"),
        },
        settings={"migration": MigrationSettings},
        subjects=("migration",),
        sample=("migration",),
    ),
    Part(
        "groups",
        _given("group_counts"),
        inputs={
            "group_counts": (
                "area_type, area_id, year, population_group, population; or ACS tables. It needs no population",
                "groups.csv",
            ),
            "urban_county_parts": ("The Census urban-area-to-county file, or Geocorr output", "ua_county_rel_10.txt"),
        },
        settings={"urban": UrbanSettings},
        subjects=("urban",),
        sample=("urban",),
    ),
    Part(
        "blocks",
        _given("blocks"),
        inputs={
            "blocks": (
                "A GIS file of census blocks: geoid, population, urban_area_id. It needs no population",
                "blocks.gpkg",
            ),
            "places": ("A GIS file of cities and other places, for the delineation of urbanized areas", "places.shp"),
        },
    ),
    Part(
        "boundaries",
        _given("boundaries"),
        inputs={
            "boundaries": ("A GIS file of the areas with a geoid field, for maps", "areas.shp"),
            "place_names": ("geoid, name: what to call counties and other places in the results", "names.csv"),
        },
        subjects=("boundaries",),
        sample=("boundaries",),
    ),
    Part(
        "zones",
        _given("zones"),
        inputs={
            "zones": (
                "Places to add the areas up to, such as school zones: zone_set, zone, geoid, [share]; or a GIS file of "
                "polygons with a zone field, which needs boundaries",
                "zones.csv",
            )
        },
        subjects=("zones",),
        sample=("zones",),
    ),
)


def parts_of(study: Any) -> list[str]:
    """The names of the parts that a study runs, in alphabetical order."""
    needs = {part.name: part.needs for part in PARTS}
    names = {part.name for part in PARTS if part.is_on(study)}
    while needed := {other for name in names for other in needs[name]} - names:
        names |= needed
    return sorted(names)
