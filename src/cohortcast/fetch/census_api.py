"""Tables from the Census Data API, one JSON file for each table and state."""

import json
import re
from dataclasses import dataclass
from http import HTTPStatus
from pathlib import Path

from cohortcast.fetch.client import Client
from cohortcast.fetch.contents import FetchError
from cohortcast.fetch.downloads import Download
from cohortcast.fetch.services import CENSUS_API
from cohortcast.fetch.states import State
from cohortcast.geography import LEVELS

MOST_VARIABLES_A_CALL = 50
SEX_BY_AGE_CELLS = 49
POVERTY_CELLS = 59
# The API names the levels in words, and gives a column for a place's level and for each one above it.
API_LEVELS = [level.replace("_", " ") for level in LEVELS]
PLACE_COLUMNS = {level: API_LEVELS[:depth] for depth, level in enumerate(API_LEVELS, 1)}
PRODUCTS = {2010: "sf1", 2020: "dhc"}
GROUP_QUARTERS_TABLES = {2010: "P42", 2020: "P18"}

Rows = list[list[str]]


@dataclass(frozen=True)
class Query:
    """Some variables for every area of one level in a state. The first variable is the table's total."""

    dataset: str
    variables: list[str]
    level: str
    state: State

    def places(self, county: str = "*") -> dict[str, str]:
        """The API's `for` and `in`."""
        if self.level == "state":
            return {"for": f"state:{self.state.fips}"}
        within = [f"state:{self.state.fips}", f"county:{county}", "tract:*"][: len(PLACE_COLUMNS[self.level]) - 1]
        return {"for": f"{self.level}:*", "in": " ".join(within)}


def decennial_tables(year: int, state: State) -> list[Download]:
    """A census's sex by age for everyone and for White non-Hispanic people, and what tells group quarters apart."""
    product, downloads = PRODUCTS[year], []
    for table, cells, level, input_name, extra in [
        ("P12", SEX_BY_AGE_CELLS, "block group", "population", ""),
        ("P12I", SEX_BY_AGE_CELLS, "block group", "population", ""),
        (GROUP_QUARTERS_TABLES[year], 1, "block group", "group_quarters", ""),
        ("PCT13", SEX_BY_AGE_CELLS, "tract", "household_population", "households"),
        ("PCT13I", SEX_BY_AGE_CELLS, "tract", "household_population", "households"),
    ]:
        variables = [_variable(year, table, cell) for cell in range(1, cells + 1)]
        query = Query(f"{year}/dec/{product}", variables, level, state)
        # The readers take the year of a 2010 table from its file's name.
        name = f"{product}_{year}_{table.lower()}_{state.fips}.json"
        downloads.append(_download(name, query, input_name, extra, f"{year} {product.upper()} table {table}"))
    return downloads


def _variable(year: int, table: str, cell: int) -> str:
    """The first cell of table P12I is P012I001 in 2010, and P12I_001N in 2020."""
    if year == 2010:
        return re.sub(r"\d+", lambda number: number[0].zfill(3), table) + f"{cell:03}"
    return f"{table}_{cell:03}N"


def poverty_table(year: int, level: str, state: State) -> Download:
    """Table B17001 of the five-year American Community Survey that ends in `year`."""
    query = Query(f"{year}/acs/acs5", [f"B17001_{cell:03}E" for cell in range(1, POVERTY_CELLS + 1)], level, state)
    name = f"acs5_{year}_b17001_{level}_{state.fips}.json"
    return _download(name, query, "poverty", "poverty", f"ACS {year} 5-year table B17001")


def median_income_table(year: int, state: State) -> Download:
    """Table B19013 by block group, with its margins of error, of the five-year survey that ends in `year`."""
    query = Query(f"{year}/acs/acs5", ["B19013_001E", "B19013_001M"], "block group", state)
    name = f"acs5_{year}_b19013_{state.fips}.json"
    return _download(name, query, "income_anchors", "anchors", f"ACS {year} 5-year table B19013")


def _download(name: str, query: Query, input_name: str, extra: str, title: str) -> Download:
    def write(client: Client, target: Path) -> None:
        rows = _statewide(client, query) or _county_by_county(client, query)
        if "/dec/" in query.dataset:
            _check_state_total(client, query, rows)
        lines = [json.dumps(row) for row in [[*query.variables, *PLACE_COLUMNS[query.level]], *rows]]
        target.write_text("[" + ",\n".join(lines) + "]\n", encoding="utf-8")

    by_hand = (
        f"download {title} for every {query.level} of {query.state.name} from https://data.census.gov, "
        "take the file that ends in -Data.csv from the zip"
    )
    return Download(name, (input_name,), CENSUS_API, write, by_hand, extra)


def _statewide(client: Client, query: Query) -> Rows:
    """The rows, or none if the API does not take a wildcard for the counties, as at times it has not."""
    try:
        return _rows(client, query, "*")
    except FetchError as error:
        if error.status != HTTPStatus.BAD_REQUEST or query.level == "county" or "variable" in str(error):
            raise
    return []


def _county_by_county(client: Client, query: Query) -> Rows:
    counties = _rows(client, Query(query.dataset, query.variables[:1], "county", query.state), "*")
    if not counties:
        raise FetchError(f"{CENSUS_API.name} has no rows for {query.state.name}")
    client.progress(f"    the API gave no state-wide reply, so asking for each of {len(counties)} counties")
    rows = []
    for *_, county in counties:
        found = _rows(client, query, county)
        if not found:
            raise FetchError(f"{CENSUS_API.name} has no rows for county {query.state.fips}{county}")
        rows += found
    return rows


def _rows(client: Client, query: Query, county: str) -> Rows:
    """The variables and then the place columns, in place order, joined from as many calls as that takes."""
    place_columns = PLACE_COLUMNS[query.level]
    values: dict[tuple[str, ...], list[str]] = {}
    for start in range(0, len(query.variables), MOST_VARIABLES_A_CALL):
        variables = query.variables[start : start + MOST_VARIABLES_A_CALL]
        reply = client.json(CENSUS_API, f"data/{query.dataset}", {"get": ",".join(variables), **query.places(county)})
        records = _records(reply, [*variables, *place_columns])
        found = {tuple(row[name] for name in place_columns): [row[name] for name in variables] for row in records}
        if len(found) < len(records) or (start and found.keys() != values.keys()):
            raise FetchError(f"{CENSUS_API.name} repeated some areas, or changed them between calls")
        values = {place: values.get(place, []) + cells for place, cells in found.items()}
    return [[*cells, *place] for place, cells in sorted(values.items())]


def _records(reply: object, columns: list[str]) -> list[dict[str, str]]:
    if reply is None:
        return []
    is_table = isinstance(reply, list) and reply and all(isinstance(row, list) for row in reply)
    if not isinstance(reply, list) or not is_table or any(len(row) != len(reply[0]) for row in reply):
        raise FetchError(f"{CENSUS_API.name} sent a reply that is not a table")
    if missing := [name for name in columns if name not in reply[0]]:
        raise FetchError(f"{CENSUS_API.name} sent a table with no column {missing[0]}")
    texts = [["" if cell is None else str(cell) for cell in row] for row in reply]
    return [dict(zip(texts[0], row, strict=True)) for row in texts[1:]]


def _check_state_total(client: Client, query: Query, rows: Rows) -> None:
    """A reply that leaves out a county is well formed, so only the state's own count shows it."""
    state = _rows(client, Query(query.dataset, query.variables[:1], "state", query.state), "*")
    if not state or not all(row[0].isdecimal() for row in [*rows, *state]):
        raise FetchError(f"{CENSUS_API.name} left some counts of {query.variables[0]} empty")
    found, expected = sum(int(row[0]) for row in rows), int(state[0][0])
    if found != expected:
        raise FetchError(f"its {query.level}s add up to {found:,} people, and {query.state.name} has {expected:,}")
