"""Choose the files of a study, so that their vintages match."""

from dataclasses import dataclass, field
from pathlib import Path

from cohortcast.fetch import census_api, files, nhgis
from cohortcast.fetch.contents import holds_data
from cohortcast.fetch.downloads import Download
from cohortcast.fetch.options import FIRST_VINTAGE, LATEST_VINTAGE, Options
from cohortcast.fetch.services import CENSUS_API, IPUMS
from cohortcast.fetch.states import CONNECTICUT
from cohortcast.problems import CohortcastError

# From 2022 the estimates and the survey put Connecticut's planning regions in place of its counties.
LAST_YEAR_OF_CONNECTICUT_COUNTIES = 2021
# By census: the last five-year survey whose microdata is on its PUMAs, and whose tables are on its tracts.
PUMS_YEARS = {2010: 2021, 2020: 2024}
TABLE_YEARS = {2010: 2019, 2020: 2024}


@dataclass
class Plan:
    """The files to get. `history` says what the population is, and `notes` what was chosen for the user."""

    options: Options
    history: str
    downloads: list[Download]
    notes: list[str] = field(default_factory=list)


def make_plan(options: Options, folder: Path) -> Plan:
    """The plan for these options, given the user's keys and the files already in `folder`."""
    plan = _counties(options) if options.level == "county" else _block_groups(options, folder)
    states, census = options.states, options.geography or 2020
    plan.downloads += [download for state in states for download in files.pums(PUMS_YEARS[census], state)]
    plan.downloads.append(files.tract_to_puma(census))
    if "poverty" not in options.skip:
        _add_poverty(plan, census, folder)
    if options.level != "county" and not {"income", "anchors"} & set(options.skip):
        _add_anchors(plan, census, folder)
    if options.level == "county":
        plan.downloads.append(files.county_boundaries())
    else:
        plan.downloads += [files.block_group_boundaries(census, state) for state in states]
        plan.downloads += [files.block_group_centres(census, state) for state in states]
    if options.flows:
        plan.downloads += files.migration_flows()
    plan.downloads = [download for download in plan.downloads if download.extra not in options.skip]
    return plan


def _counties(options: Options) -> Plan:
    if options.geography or options.source:
        raise CohortcastError("--geography and --source are for block groups. Add --level block-group, or drop them.")
    vintage, notes = LATEST_VINTAGE if options.vintage is None else options.vintage, []
    if vintage < FIRST_VINTAGE:
        raise CohortcastError(
            f"--vintage {vintage} is before {FIRST_VINTAGE}. To launch earlier, set launch_year in the study."
        )
    if CONNECTICUT in options.states and vintage > LAST_YEAR_OF_CONNECTICUT_COUNTIES:
        vintage = LAST_YEAR_OF_CONNECTICUT_COUNTIES
        reason = f"Estimates after {vintage} are for Connecticut's planning regions, which do not match its counties"
        if options.vintage:
            raise CohortcastError(f"{reason}. Give --vintage {vintage}, or leave Connecticut out.")
        notes.append(f"{reason}, so the study launches from {vintage}.")
    downloads = [download for state in options.states for download in files.county_estimates(vintage, state)]
    downloads += files.county_totals(vintage)
    return Plan(options, f"the Census Bureau's county estimates, every year from 2000 to {vintage}", downloads, notes)


def _block_groups(options: Options, folder: Path) -> Plan:
    if options.vintage is not None:
        raise CohortcastError("--vintage is for counties. Block groups launch from the 2020 census.")
    states, target = options.states, options.geography or 2020
    extract = nhgis.population_extract(states)
    tables = [table for state in states for year in (2010, 2020) for table in census_api.decennial_tables(year, state)]
    if (options.source or _source(extract, tables, folder)) == "nhgis":
        history, downloads = "the 2000, 2010 and 2020 censuses, from IPUMS NHGIS", [extract]
        downloads.append(nhgis.households_extract(states))
    else:
        history, downloads = "the 2010 and 2020 censuses, from the Census Data API", tables
    downloads += [nhgis.crosswalk(2010 if target == 2020 else 2020, target, state) for state in states]
    return Plan(options, f"{history}, on the block groups of {target}", downloads)


def _source(extract: Download, tables: list[Download], folder: Path) -> str:
    """Files already in the folder decide, so that setting a second key does not change a study."""
    if holds_data(extract.path_in(folder)):
        return "nhgis"
    if all(holds_data(table.path_in(folder)) for table in tables if not table.extra):
        return "census"
    if IPUMS.key:
        return "nhgis"
    if CENSUS_API.key:
        return "census"
    raise CohortcastError(
        "Block groups need a key, or files that you download yourself. Do one of these:\n"
        f"- {IPUMS.key_advice}, for three censuses and everything else that is needed\n"
        f"- {CENSUS_API.key_advice}, for two censuses; you then download one crosswalk for each state\n"
        "- add --source nhgis, to be told which files to download and where to put them"
    )


def _add_poverty(plan: Plan, census: int, folder: Path) -> None:
    options = plan.options
    level = "county" if options.level == "county" else "tract"
    tables = [census_api.poverty_table(_survey_year(options, census), level, state) for state in options.states]
    instead = "there is no poverty projection" if "income" in options.skip else "poverty rates come from PUMS"
    _add_if_within_reach(plan, "B17001", tables, instead, folder)


def _add_anchors(plan: Plan, census: int, folder: Path) -> None:
    year = _survey_year(plan.options, census)
    tables = [census_api.median_income_table(year, state) for state in plan.options.states]
    _add_if_within_reach(
        plan, "B19013", tables, "incomes show little of the differences between neighbourhoods", folder
    )


def _survey_year(options: Options, census: int) -> int:
    year = TABLE_YEARS[census]
    return min(year, LAST_YEAR_OF_CONNECTICUT_COUNTIES) if CONNECTICUT in options.states else year


def _add_if_within_reach(plan: Plan, name: str, tables: list[Download], instead: str, folder: Path) -> None:
    if CENSUS_API.key or any(holds_data(table.path_in(folder)) for table in tables):
        plan.downloads += tables
    else:
        plan.notes.append(f"Table {name} needs {CENSUS_API.key_variable}, which is not set, so {instead}.")
