"""Share the ensemble's projected counties among their areas."""

import numpy as np
from duckdb import DuckDBPyRelation

from cohortcast.methods.ensemble import Parents, every_five_years, project_to_totals, share_out
from cohortcast.methods.leslie import AGE_GROUPS, GROUP_YEARS, Floats
from cohortcast.steps.arrays import count_rows, dense, fetch, fetch_rows, named, within
from cohortcast.steps.launch import LaunchTables


class Ensemble:
    """One launch year."""

    def __init__(self, inputs: DuckDBPyRelation, tables: LaunchTables, launch_year: int) -> None:
        self._inputs = named(inputs, "launch_year", launch_year)
        self._step_years = fetch_rows(tables.timeline)[0]["step_years"]
        self._has_ages = tables.has_ages()
        self._cell_count = count_rows(tables.cells)
        self._county_of_area = fetch(tables.areas.select("area_id, county_id").order("area_id"))["county_id"]

    def project(self, areas: range) -> list[Floats]:
        """The households of a range of areas, every five years from the launch."""
        if not self._has_ages:
            return every_five_years(list(self._totals(areas)[0].T[..., None, None, None]), self._step_years)
        counties = range(self._county_of_area[areas.start], self._county_of_area[areas.stop - 1] + 1)
        county_path = list(self._cells("counties", counties, "household_population")[0])
        if counties == areas:
            return county_path
        # A county's areas are fitted together, so the range grows to whole counties.
        whole = range(*np.searchsorted(self._county_of_area, [counties.start, counties.stop]))
        path = self._share(whole, counties, county_path[:: self._step_years // GROUP_YEARS])
        kept = slice(areas.start - whole.start, areas.stop - whole.start)
        return every_five_years([people[kept] for people in path], self._step_years)

    def _share(self, areas: range, counties: range, county_path: list[Floats]) -> list[Floats]:
        (launch,), (ratios,) = self._cells("rates", areas, "household_population", "ratio")
        totals, new_share, damping = self._totals(areas)
        rows = self._county_of_area[areas.start : areas.stop] - counties.start
        parents = Parents(county_path, self._cells("county_rates", counties, "ratio")[0][0], rows)
        path = project_to_totals(launch, ratios, totals, self._step_years, damping, parents, new_share)
        return [launch, *(share_out(*step, rows) for step in zip(path[1:], county_path[1:], strict=True))]

    def _totals(self, areas: range) -> tuple[Floats, Floats, float]:
        """Households shaped (area, step), the share of each area that is new, and the damping of their trends."""
        columns = "place_id, years_ahead, household_population, new_share, damping"
        steps = fetch(self._rows("totals", areas).select(columns))
        positions = (steps["place_id"] - areas.start, steps["years_ahead"] // self._step_years)
        totals = dense((len(areas), positions[1].max() + 1), positions, steps["household_population"])
        return totals, dense((len(areas),), positions[:1], steps["new_share"]), steps["damping"][0]

    def _rows(self, kind: str, places: range) -> DuckDBPyRelation:
        return within(named(self._inputs, "kind", kind), "place_id", places)

    def _cells(self, kind: str, places: range, *columns: str) -> list[Floats]:
        """Each column shaped (five-year step, place, race, sex, age)."""
        keys = "place_id, coalesce(years_ahead, 0) as ahead, cell_id"
        rows = fetch(self._rows(kind, places).select(", ".join([keys, *columns])))
        positions = (rows["ahead"] // GROUP_YEARS, rows["place_id"] - places.start, rows["cell_id"])
        shape = (positions[0].max() + 1, len(places), self._cell_count)
        return [dense(shape, positions, rows[name]).reshape(*shape[:2], -1, 2, AGE_GROUPS) for name in columns]
