"""Extracts and crosswalks from IPUMS NHGIS, through version 2 of the IPUMS API."""

import hashlib
import time
from collections.abc import Sequence
from http import HTTPStatus
from pathlib import Path
from typing import Any

from cohortcast.fetch.client import Client
from cohortcast.fetch.contents import FetchError, zip_with
from cohortcast.fetch.downloads import Download, download_checked, plain_file
from cohortcast.fetch.services import IPUMS
from cohortcast.fetch.states import State, names_of

COLLECTION = {"collection": "nhgis", "version": "2"}
POLL_SECONDS = 20.0
MOST_POLLS = 180
MOST_STATES_IN_A_NAME = 6
LEVEL_NAMES = {"blck_grp": "block group", "tract": "census tract"}


def population_extract(states: Sequence[State]) -> Download:
    """Sex by age, White non-Hispanic sex by age, and group quarters: 2000 and 2010 on 2010 block groups, and 2020."""
    tables = {
        "timeSeriesTables": {
            code: {"geogLevels": ["blck_grp"], "years": ["2000", "2010"]} for code in ("CN7", "CV1", "CQ1")
        },
        "timeSeriesTableLayout": "time_by_column_layout",
        "datasets": {"2020_DHCa": {"dataTables": ["P12", "P12I", "P18"], "geogLevels": ["blck_grp"]}},
    }
    return _extract("population", tables, states, ("population", "group_quarters"), "")


def households_extract(states: Sequence[State]) -> Download:
    """People in households by sex and age, which is published down to tracts."""
    datasets = {
        name: {"dataTables": ["PCT13", "PCT13I"], "geogLevels": ["tract"]} for name in ("2010_SF1b", "2020_DHCb")
    }
    return _extract("households", {"datasets": datasets}, states, ("household_population",), "households")


def crosswalk(source_year: int, target_year: int, state: State) -> Download:
    """The crosswalk between two censuses' block groups."""
    kind = f"nhgis_bg{source_year}_bg{target_year}"
    by_hand = (
        "sign in at https://www.nhgis.org/geographic-crosswalks (free), download the crosswalk from "
        f"{source_year} block groups to {target_year} block groups for {state.name}, leave it zipped"
    )
    path = f"supplemental-data/nhgis/crosswalks/{kind}_state/{kind}_{state.fips}.zip"
    return plain_file(IPUMS, path, "crosswalk", zip_with(".csv"), by_hand=by_hand)


def _extract(
    subject: str, tables: dict[str, Any], states: Sequence[State], inputs: tuple[str, ...], extra: str
) -> Download:
    codes = "_".join(state.fips for state in states)
    if len(states) > MOST_STATES_IN_A_NAME:
        codes = f"{len(states)}_states_{hashlib.sha256(codes.encode()).hexdigest()[:8]}"
    name = f"nhgis_{subject}_{codes}.zip"
    definition = {
        **tables,
        "geographicExtents": [f"{state.fips}0" for state in states],
        "dataFormat": "csv_no_header",
        "breakdownAndDataTypeLayout": "single_file",
        "description": f"cohortcast: {subject} of {names_of(states)}",
    }

    def write(client: Client, target: Path) -> None:
        # An extract can take longer than anyone waits, so its number is kept for the next run.
        ticket = target.with_name(f".{name}.ordered")
        link = _link_when_ready(client, _resumed(client, ticket) or _ordered(client, definition, ticket), ticket)
        download_checked(client, IPUMS, link, target, name, zip_with(".csv"))
        ticket.unlink()

    by_hand = f"order {_in_words(tables)} for {names_of(states)} as CSV at https://data2.nhgis.org, leave it zipped"
    return Download(name, inputs, IPUMS, write, by_hand, extra)


def _in_words(tables: dict[str, Any]) -> str:
    series = tables.get("timeSeriesTables", {})
    parts = [f"time series {', '.join(series)} (2000 and 2010)"] if series else []
    parts += [f"tables {', '.join(each['dataTables'])} of {name}" for name, each in tables["datasets"].items()]
    level = next(iter(tables["datasets"].values()))["geogLevels"][0]
    return f"one extract of {' and '.join(parts)} by {LEVEL_NAMES[level]}"


def _checked(reply: Any) -> dict[str, Any]:
    if not isinstance(reply, dict) or not isinstance(reply.get("number"), int) or "status" not in reply:
        raise FetchError(f"{IPUMS.name} sent a reply with no extract number and status")
    return reply


def _status(client: Client, number: int) -> dict[str, Any]:
    return _checked(client.json(IPUMS, f"extracts/{number}", COLLECTION))


def _ordered(client: Client, definition: dict[str, Any], ticket: Path) -> dict[str, Any]:
    extract = _checked(client.json(IPUMS, "extracts", COLLECTION, definition))
    ticket.write_text(f"{extract['number']} {definition['description']}", encoding="utf-8")
    client.progress(f"    ordered NHGIS extract {extract['number']}, which may take some minutes")
    return extract


def _resumed(client: Client, ticket: Path) -> dict[str, Any] | None:
    """The extract that an earlier run ordered, unless it has failed or expired, or is another account's."""
    number, _, description = (ticket.read_text(encoding="utf-8") if ticket.exists() else "").partition(" ")
    if not number.isdecimal():
        return None
    try:
        extract = _status(client, int(number))
    except FetchError as error:
        if error.status != HTTPStatus.NOT_FOUND:
            raise
        return None
    definition = extract.get("extractDefinition")
    is_ours = isinstance(definition, dict) and definition.get("description") == description
    if not is_ours or (_has_ended(extract) and not _link(extract)):
        return None
    client.progress(f"    going on with NHGIS extract {number}")
    return extract


def _has_ended(extract: dict[str, Any]) -> bool:
    return extract["status"] in ("completed", "failed", "canceled")


def _link(extract: dict[str, Any]) -> str:
    match extract:
        case {"status": "completed", "downloadLinks": {"tableData": {"url": str(url)}}}:
            return url
    return ""


def _link_when_ready(client: Client, extract: dict[str, Any], ticket: Path) -> str:
    number = extract["number"]
    for _ in range(MOST_POLLS):
        if _has_ended(extract):
            break
        time.sleep(POLL_SECONDS)
        earlier, extract = extract["status"], _status(client, number)
        if extract["status"] != earlier:
            client.progress(f"    NHGIS extract {number} is {extract['status']}")
    if link := _link(extract):
        return link
    if _has_ended(extract):
        ticket.unlink()
        raise FetchError(f"NHGIS extract {number} ended as {extract['status']}, with no table to download")
    raise FetchError(f"NHGIS extract {number} is not ready yet; the next run will go on waiting for it")
