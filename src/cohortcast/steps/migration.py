"""Run the multi-regional projection for every hazard and scenario."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation
from scipy import sparse

from cohortcast.methods.displacement import AgeModel
from cohortcast.methods.leslie import AGE_GROUPS
from cohortcast.methods.migration import Baseline, Network, project_migration
from cohortcast.steps.arrays import count_rows, dense, distinct, fetch, fetch_rows, named, positions_in, stream
from cohortcast.steps.migration_rows import LEDGER, Places, ledger_rows

UNKNOWN_DESTINATION = "99999"


@dataclass(frozen=True)
class MigrationTables:
    """The relations that the projection reads."""

    hazards: DuckDBPyRelation
    shares: DuckDBPyRelation
    destinations: DuckDBPyRelation
    coefficients: DuckDBPyRelation
    settings: DuckDBPyRelation
    years: DuckDBPyRelation
    areas: DuckDBPyRelation
    cells: DuckDBPyRelation
    scenario_totals: DuckDBPyRelation
    county_cells: DuckDBPyRelation
    exposed_cells: DuckDBPyRelation


def project_hazards(tables: MigrationTables) -> pa.RecordBatchReader:
    """The ledger of every scenario and hazard, one pair at a time."""

    def batches() -> Iterator[pa.RecordBatch]:
        hazards = distinct(tables.hazards, "hazard")
        if not hazards:
            return
        places, network = _geography(tables)
        model = _age_model(tables.coefficients)
        years = np.sort(fetch(tables.years)["year"])
        shares = {hazard: _cumulative_shares(tables, hazard, years, places) for hazard in hazards}
        avoided = {hazard: _avoided_shares(tables, hazard, places) for hazard in hazards}
        for scenario in distinct(tables.scenario_totals, "scenario"):
            baseline = _baseline(tables, scenario, years, places)
            for hazard in hazards:
                steps = list(project_migration(baseline, shares[hazard], network, model, avoided[hazard]))
                yield from ledger_rows(hazard, scenario, years, steps, places)

    return stream(LEDGER, batches())


def _geography(tables: MigrationTables) -> tuple[Places, Network]:
    areas = fetch(tables.areas.select("area_id, geoid, county_geoid, county_id, is_published").order("area_id"))
    county_ids, first_areas, county_of_area = np.unique(areas["county_id"], return_index=True, return_inverse=True)
    counties = areas["county_geoid"][first_areas].tolist()
    flows = fetch(tables.destinations)
    outside = sorted(set(flows["destination_geoid"]) - {*counties, UNKNOWN_DESTINATION})
    destinations = [*counties, *outside, UNKNOWN_DESTINATION]
    position = {geoid: index for index, geoid in enumerate(destinations)}
    ends = tuple(
        np.array([position[geoid] for geoid in flows[name]], np.intp) for name in ("origin_geoid", "destination_geoid")
    )
    own_flows, state_flows = (
        sparse.csr_array((flows[name], ends), shape=(len(counties), len(destinations)))
        for name in ("county_share", "state_share")
    )
    own_flows.eliminate_zeros()
    exposed = np.unique(fetch(tables.shares.select("area_id").distinct())["area_id"])
    places = Places(areas["geoid"].tolist(), destinations, county_ids, county_of_area, exposed, areas["is_published"])
    return places, Network(county_of_area, own_flows, state_flows, fetch_rows(tables.settings)[0]["same_county_share"])


def _age_model(coefficients: DuckDBPyRelation) -> AgeModel:
    rows = fetch(coefficients.order("sex, age"))
    return AgeModel(*(rows[name].reshape(2, AGE_GROUPS) for name in AgeModel._fields))


def _cumulative_shares(tables: MigrationTables, hazard: str, years: np.ndarray, places: Places) -> np.ndarray:
    rows = fetch(named(tables.shares, "hazard", hazard).select("year, area_id, share"))
    positions = (positions_in(years, rows["year"]), positions_in(places.exposed, rows["area_id"]))
    return dense((len(years), len(places.exposed)), positions, rows["share"])


def _avoided_shares(tables: MigrationTables, hazard: str, places: Places) -> np.ndarray | None:
    if not fetch_rows(tables.settings)[0]["avoid_hazard"]:
        return None
    rows = fetch(named(tables.shares, "hazard", hazard).select("area_id, final_share").distinct())
    return dense((len(places.exposed),), (positions_in(places.exposed, rows["area_id"]),), rows["final_share"])


def _baseline(tables: MigrationTables, scenario: str, years: np.ndarray, places: Places) -> Baseline:
    cell_count, area_count = count_rows(tables.cells), len(places.areas)

    def cells_of(relation: DuckDBPyRelation, key: str, ids: np.ndarray) -> np.ndarray:
        rows = fetch(named(relation, "scenario", scenario).select(f"year, {key}, cell_id, household_population"))
        positions = (positions_in(years, rows["year"]), positions_in(ids, rows[key]), rows["cell_id"])
        people = dense((len(years), len(ids), cell_count), positions, rows["household_population"])
        return people.reshape(len(years), len(ids), cell_count // (2 * AGE_GROUPS), 2, AGE_GROUPS)

    of_areas = named(tables.scenario_totals, "scenario", scenario).filter(f"place_id < {area_count}")
    totals = fetch(of_areas.select("year, place_id, household_population"))
    positions = (positions_in(years, totals["year"]), totals["place_id"])
    return Baseline(
        area_totals=dense((len(years), area_count), positions, totals["household_population"]),
        county_cells=cells_of(tables.county_cells, "county_id", places.county_ids),
        exposed=places.exposed,
        exposed_cells=cells_of(tables.exposed_cells, "area_id", places.exposed),
        destinations=len(places.destinations),
    )
