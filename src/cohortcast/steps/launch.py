"""Read the launch population and its rates as arrays shaped (area, race, sex, age)."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from duckdb import DuckDBPyRelation

from cohortcast.methods.leslie import AGE_GROUPS, GROUP_YEARS, Floats, Rates
from cohortcast.steps.arrays import count_rows, dense, distinct, fetch, fetch_rows, id_ranges, positions_in, within

# A projection holds each launch value once for every year, so its chunks are smaller.
YEARS_PER_CHUNK = 8


@dataclass(frozen=True)
class Launch:
    """A range of areas in one launch year."""

    year: int
    areas: range
    households: Floats
    group_quarters: Floats
    rates: Rates


@dataclass(frozen=True)
class LaunchTables:
    """The relations that describe every launch."""

    launch_cells: DuckDBPyRelation
    birth_rates: DuckDBPyRelation
    birth_factors: DuckDBPyRelation
    areas: DuckDBPyRelation
    cells: DuckDBPyRelation
    timeline: DuckDBPyRelation

    def has_ages(self) -> bool:
        """False in a study of totals alone, whose arrays have one race, one sex and one age."""
        return all(row["has_ages"] for row in fetch_rows(self.timeline))

    def launch_years(self) -> list[int]:
        """Every year that some run is launched from."""
        return distinct(self.launch_cells, "launch_year")

    def chunks(self, launch_year: int) -> Iterator[Launch]:
        """Every area in a launch year, a range at a time."""
        step_years = fetch_rows(self.timeline)[0]["step_years"]
        cell_count = count_rows(self.cells)
        sexes_and_ages = (2, AGE_GROUPS) if self.has_ages() else (1, 1)
        state_ids = fetch(self.areas.select("area_id, state_id").order("area_id"))["state_id"]
        states, state_of_area = np.unique(state_ids, return_inverse=True)
        births = fetch(self.birth_rates.filter(f"launch_year = {launch_year}"))
        birth_positions = (positions_in(states, births["state_id"]), births["cell_id"])
        state_births = dense((len(states), cell_count), birth_positions, births["children_per_woman"])
        values = "household_population, group_quarters_population, ratio, coalesce(difference, 0), old_age_ratio"
        of_launch = self.launch_cells.filter(f"launch_year = {launch_year}").select(f"area_id, cell_id, {values}")

        for areas in id_ranges(range(len(state_ids)), cell_count * YEARS_PER_CHUNK):
            rows = fetch(within(of_launch, "area_id", areas))
            positions = (rows.pop("area_id") - areas.start, rows.pop("cell_id"))
            shape = (len(areas), -1, *sexes_and_ages)
            households, group_quarters, ratios, differences, old_age_ratios = (
                dense((len(areas), cell_count), positions, column).reshape(shape) for column in rows.values()
            )
            children_per_woman = state_births[state_of_area[areas.start : areas.stop]].reshape(shape)
            children_per_woman *= self._birth_factors(launch_year, areas, households.shape)
            rates = Rates(ratios, differences, children_per_woman, step_years, old_age_ratios)
            yield Launch(launch_year, areas, households, group_quarters, rates)

    def _birth_factors(self, launch_year: int, areas: range, shape: tuple[int, ...]) -> Floats:
        """What the state's child-woman ratios are multiplied by, for both sexes."""
        rows = fetch(within(self.birth_factors.filter(f"launch_year = {launch_year}"), "area_id", areas))
        positions = (rows["area_id"] - areas.start, rows["race_id"], rows["child_age"] // GROUP_YEARS)
        return dense((*shape[:2], shape[-1]), positions, rows["factor"], fill=1)[:, :, None]
