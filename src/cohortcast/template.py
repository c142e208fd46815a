"""The commented study that `cohortcast init` writes. Its keys and defaults come from the Study model."""

import json
import textwrap
from typing import NamedTuple

from pydantic import BaseModel

from cohortcast.study import Study

WIDTH = 110
INTRODUCTION = """\
# A cohortcast study. Lines that start with ## explain the key below them; take the # from a key to set it.
# The value shown is the default, unless the explanation ends with "For example".
# `cohortcast check` lists any problems, and `cohortcast build` runs the study.
"""
SET_FROM_THE_START = ("inputs.population",)


class Help(NamedTuple):
    """What a key does, and a value in YAML to show if it has no default."""

    text: str
    example: str = ""


HELP = {
    "name": Help("The title of the report, if not this file's name", "My county"),
    "synthetic": Help("Set to true to mark made-up data as synthetic in the results"),
    "method": Help("ccr (cohort-change ratios), ccd (differences), blend or ensemble"),
    "launch_year": Help("The year to project from, if not the last year of data; later years are only scored", "2020"),
    "horizon_year": Help("The last year to project, if not 60 years after the launch", "2050"),
    "sex_ratio_at_birth": Help("Boys born for each girl"),
    "memory_limit": Help("The most memory that DuckDB may use"),
    "threads": Help("How many threads DuckDB uses, if not one for each core", "4"),
    "inputs": Help(
        "Each input is a path, a glob or a list of them, relative to this file. Publishers' files are taken as "
        "downloaded. The columns given are those of a table of your own, with optional ones in [ ]"
    ),
    "inputs.population": Help(
        "geoid, year, sex, [race], age, population, for counties, tracts or block groups in two or more years; or "
        "NHGIS extracts, census table P12, county estimates or SEER",
        "population.csv",
    ),
    "inputs.group_quarters": Help("geoid, year, [sex], [race], [age], population", "group_quarters.csv"),
    "inputs.household_population": Help(
        "geoid, year, sex, [race], age, population, for the areas or their tracts; or census table PCT13",
        "households.csv",
    ),
    "inputs.controls": Help(
        "Totals that each scenario must meet: scenario, geoid, year, [sex], [race], [age], population", "controls.csv"
    ),
    "inputs.observed_totals": Help("Later counts to score against: geoid, year, population", "observed.csv"),
    "inputs.boundaries": Help("A GIS file of the areas with a geoid field, for maps", "areas.shp"),
    "inputs.crosswalk": Help(
        "An NHGIS crosswalk, if the years are on different censuses' areas", "nhgis_bg2010_bg2020_22.zip"
    ),
    "inputs.pums_persons": Help("ACS PUMS person records, for income and poverty", "csv_pla.zip"),
    "inputs.pums_households": Help("The same survey's housing records", "csv_hla.zip"),
    "inputs.poverty": Help("ACS table B17001, by tract or county", "b17001.csv"),
    "inputs.tract_puma": Help("geoid, puma; or the Census Bureau's tract-to-PUMA file", "tract_puma.csv"),
    "inputs.county_totals": Help("Annual geoid, year, population, in which to find displacement events", "totals.csv"),
    "inputs.county_history": Help("Annual counties by sex and age, to fit who leaves in those events", "history.csv"),
    "inputs.migration_flows": Help("IRS county outflows; or origin, destination, year, persons", "countyoutflow*.csv"),
    "inputs.hazard": Help("hazard, geoid, year, and either share (displaced so far) or depth_ft", "hazard.csv"),
    "inputs.group_counts": Help("area_type, area_id, year, population_group, population; or ACS tables", "groups.csv"),
    "inputs.urban_county_parts": Help(
        "The Census urban-area-to-county file, or Geocorr output", "ua_county_rel_10.txt"
    ),
    "inputs.blocks": Help("A GIS file of census blocks: geoid, population, urban_area_id", "blocks.gpkg"),
    "inputs.places": Help(
        "A GIS file of cities and other places, for the delineation of urbanized areas", "places.shp"
    ),
    "inputs.place_names": Help("geoid, name: what to call counties and other places in the results", "names.csv"),
    "reading": Help("What to take from the files, and what their content cannot tell"),
    "reading.areas": Help("Keep only these states, counties, tracts or block groups, in quotes", '["22", "28045"]'),
    "reading.first_year": Help("Leave out earlier years", "2000"),
    "reading.races": Help(
        "Race groups and their members, or none. Publishers' files otherwise give white and non_white",
        "{white: [white], black: [black], other: [rest]}",
    ),
    "reading.files": Help("The year and table of a Census file that does not give them", "{reply.json: {year: 2010}}"),
    "reading.encoding": Help("The code page of text that is not Unicode, if it is guessed wrongly", "cp1252"),
    "reading.decimal_mark": Help("point or comma, where the numbers do not show it", "point"),
    "reading.eleven_digit_geoids": Help("tract or block_group, where a lost leading zero makes both fit", "tract"),
    "backtest": Help("Scoring every method against later data"),
    "backtest.launch_years": Help("Earlier years of the population to project from", "[2010]"),
    "income": Help("Income and poverty, which run when their inputs are named"),
    "income.races": Help("The PUMS races behind each of your own race labels", "{white: [white], other: [rest]}"),
    "income.step_years": Help("Years between results: 5 or 10"),
    "income.min_records": Help("A cell with fewer PUMS records borrows from a wider place"),
    "income.min_poverty_universe": Help("A B17001 cell with fewer people borrows from a wider place"),
    "income.dollar_year": Help("The last year of the survey, if its files do not show it", "2024"),
    "displacement": Help("Finding past displacement events in county_totals"),
    "displacement.threshold_sigma": Help("How many standard deviations make a fall an event"),
    "displacement.first_year": Help("The first year in which to look"),
    "displacement.exclude_census_years": Help("Keep events in census years out of the model of who leaves"),
    "displacement.exclude_events": Help("Other events to keep out of it", '[{geoid: "22071", year: 2006}]'),
    "migration": Help("Moving the people whom a hazard displaces"),
    "migration.depth_to_share": Help(
        "Points of [feet, share displaced] for a hazard given as depth. The curve is your own assumption",
        "[[3, 0.0], [15, 0.5]]",
    ),
    "migration.same_county_share": Help("The share of the displaced who stay in their own county"),
    "urban": Help("Population groups and urbanized areas"),
    "urban.target_year": Help("The year to project group_counts to, if not the next census", "2030"),
    "urban.share_check": Help("Whether a group's change of share is measured in points or relative"),
    "urban.share_tolerance": Help("How far a group's share may lie from its historical mean"),
    "urban.low_income_ratio": Help("The multiple of the poverty line under which people count as low-income"),
    "urban.min_area_population": Help("The size at which an urban area is urbanized, where its file does not say"),
    "urban.min_density": Help("People per square mile that a block must exceed to join an urbanized area"),
    "urban.max_distance_miles": Help("How far from the area such a block may be"),
    "urban.overrides": Help("Blocks whose urbanized area you decide yourself", '{"510872001041000": "74746"}'),
}


def study_template() -> str:
    """A study with every key, all but the population commented out."""
    return "\n".join([INTRODUCTION, *_lines(Study(), "")])


def _lines(section: BaseModel, prefix: str) -> list[str]:
    indent = "  " * prefix.count(".")
    lines: list[str] = []
    for name, default in section:
        key = prefix + name
        text, example = HELP.get(key, Help(""))
        is_section = isinstance(default, BaseModel)
        lines += [""] if is_section and lines and lines[-1] else []
        if text:
            text += ". For example:" if example else "."
            lines += textwrap.wrap(text, WIDTH, initial_indent=f"{indent}## ", subsequent_indent=f"{indent}## ")
        if is_section:
            lines += [f"{indent}{name}:", *_lines(default, f"{key}."), ""]
        else:
            value = example or (default if default and isinstance(default, str) else json.dumps(default))
            lines.append(f"{indent}{'' if key in SET_FROM_THE_START else '# '}{name}: {value}")
    return lines
