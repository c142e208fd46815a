"""Project the ensemble from the top down: states, then counties, then the areas within them."""

from dataclasses import dataclass

import numpy as np
from duckdb import DuckDBPyRelation

from cohortcast.methods.ensemble import Parents, every_five_years, project_to_totals
from cohortcast.methods.leslie import AGE_GROUPS, Floats
from cohortcast.steps.arrays import dense, fetch, fetch_rows, within
from cohortcast.steps.launch import LaunchTables


@dataclass(frozen=True)
class _Level:
    places: range
    paths: list[Floats]
    ratios: Floats


class Ensemble:
    """One launch year. The places above the areas are projected once and kept."""

    def __init__(self, inputs: DuckDBPyRelation, tables: LaunchTables, launch_year: int) -> None:
        self._inputs = inputs.filter(f"launch_year = {launch_year}")
        self._step_years = fetch_rows(tables.timeline)[0]["step_years"]
        self._above: _Level | None = None
        areas = fetch(tables.areas.select("area_id, county_id, state_id"))
        for ids in (areas["state_id"], areas["county_id"]):
            if ids.min() > areas["area_id"].max():
                self._above = self._project(range(int(ids.min()), int(ids.max()) + 1))

    def project(self, areas: range) -> list[Floats]:
        """The households of a range of areas, every five years from the launch."""
        return every_five_years(self._project(areas).paths, self._step_years)

    def _project(self, places: range) -> _Level:
        rows = within(self._inputs, "place_id", places)
        columns = "place_id, coalesce(parent_id, 0) as parent_id, cell_id, household_population, ratio"
        cells = fetch(rows.filter("cell_id is not null").select(columns))
        positions = (cells["place_id"] - places.start, cells["cell_id"])
        shape = (len(places), len(cells["cell_id"]) // len(places))
        launch, ratios = (
            dense(shape, positions, cells[name]).reshape(len(places), -1, 2, AGE_GROUPS)
            for name in ("household_population", "ratio")
        )
        steps = fetch(
            rows.filter("years_ahead is not null").select("place_id, years_ahead, household_population, damping")
        )
        totals = dense(
            (len(places), len(steps["place_id"]) // len(places)),
            (steps["place_id"] - places.start, steps["years_ahead"] // self._step_years),
            steps["household_population"],
        )
        parents = None
        if self._above is not None:
            parent_rows = dense((len(places),), positions[:1], cells["parent_id"] - self._above.places.start)
            parents = Parents(self._above.paths, self._above.ratios, parent_rows.astype(np.intp))
        paths = project_to_totals(launch, ratios, totals, self._step_years, steps["damping"][0], parents)
        return _Level(places, paths, ratios)
