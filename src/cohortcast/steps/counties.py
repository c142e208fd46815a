"""Project the ensemble's counties by the accounting equation, for every launch year and variant."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from cohortcast.methods.accounts import MigrationPattern, VitalRates, project_accounts, vary_accounts
from cohortcast.methods.ensemble import every_five_years
from cohortcast.methods.leslie import AGE_GROUPS, GROUP_YEARS, Floats
from cohortcast.steps.arrays import distinct, fetch, fetch_rows, grid_batch, named, stream, within

BASELINE = "uncontrolled"
COUNTY_PROJECTIONS = pa.schema(
    {
        "launch_year": pa.int16(),
        "county_id": pa.int32(),
        "year": pa.int16(),
        "cell_id": pa.int16(),
        "household_population": pa.float64(),
    }
)
VARIANT_PROJECTIONS = COUNTY_PROJECTIONS.append(pa.field("scenario", pa.string()))


@dataclass(frozen=True)
class CountyTables:
    """The relations that hold every launch's people and rates."""

    launch_cells: DuckDBPyRelation
    survival: DuckDBPyRelation
    fertility: DuckDBPyRelation
    schedule: DuckDBPyRelation
    totals: DuckDBPyRelation
    timeline: DuckDBPyRelation


def project_counties(tables: CountyTables) -> pa.RecordBatchReader:
    """Every cell of every county, every five years."""
    launches = (_Launch(tables, year) for year in distinct(tables.launch_cells, "launch_year"))
    return stream(COUNTY_PROJECTIONS, (launch.rows(COUNTY_PROJECTIONS, launch.project()) for launch in launches))


def project_variants(tables: CountyTables, trends: DuckDBPyRelation) -> pa.RecordBatchReader:
    """The same under each variant. The rates in `tables` are by scenario, with the baseline's among them."""
    variants = trends.filter(f"scenario != '{BASELINE}'").select("scenario, launch_year, net_migration_per_1000")
    planned = sorted(variants.distinct().fetchall())

    def launch_of(scenario: str, year: int) -> _Launch:
        survival, fertility = (named(rates, "scenario", scenario) for rates in (tables.survival, tables.fertility))
        return _Launch(replace(tables, survival=survival, fertility=fertility), year)

    def batches() -> Iterator[pa.RecordBatch]:
        launch = launch_of(BASELINE, planned[0][1])
        baseline, step_years = launch.project(), launch.timeline["step_years"]
        group_quarters = launch.cells["group_quarters_population"].sum(axis=(1, 2, 3))
        for name, year, per_1000 in planned:
            varied = launch_of(name, year).rates
            path = vary_accounts(baseline, launch.rates, varied, per_1000 / 1000, group_quarters, step_years)
            yield launch.rows(VARIANT_PROJECTIONS, path, name)

    return stream(VARIANT_PROJECTIONS, batches() if planned else [])


class _Launch:
    def __init__(self, tables: CountyTables, year: int) -> None:
        self.tables, self.year = tables, year
        self.timeline = fetch_rows(tables.timeline)[0]
        cells = fetch(named(tables.launch_cells, "launch_year", year).order("county_id, cell_id"))
        self.counties = range(cells["county_id"][0], cells["county_id"][-1] + 1)
        self.cells = {name: values.reshape(len(self.counties), -1, 2, AGE_GROUPS) for name, values in cells.items()}
        self.rates = self._rates()

    def project(self) -> list[Floats]:
        cells = self.cells
        states = np.unique(cells["state_id"][:, 0, 0, 0], return_inverse=True)[1]
        pattern = MigrationPattern(cells["county_ratio"], cells["state_ratio"], states)
        totals = within(named(self.tables.totals, "launch_year", self.year), "place_id", self.counties)
        trend = fetch(totals.order("place_id, years_ahead"))["household_population"].reshape(len(self.counties), -1)
        return project_accounts(cells["household_population"], self.rates, pattern, trend, self.timeline["step_years"])

    def _rates(self) -> VitalRates:
        def by_period(rates: DuckDBPyRelation, column: str, order: str, *shape: int) -> Floats:
            rows = named(rates, "launch_year", self.year).order(f"year, county_id, {order}")
            return fetch(rows.select(column))[column].reshape(-1, len(self.counties), *shape)

        races, boys = self.cells["cell_id"].shape[1], self.timeline["sex_ratio_at_birth"]
        # The first age of the life tables is that of the babies born within the period.
        survival = by_period(self.tables.survival, "survival", "sex, age", 1, 2, AGE_GROUPS + 1)
        fertility = by_period(self.tables.fertility, "total_fertility_rate", "race_id", races, 1, 1)
        childbearing = fetch(self.tables.schedule.order("cell_id"))["childbearing"].reshape(races, 2, AGE_GROUPS)
        newborns = survival[..., 0] * np.array([1, boys]) / (1 + boys)
        return VitalRates(survival[..., 1:], newborns, fertility * childbearing)

    def rows(self, schema: pa.Schema, path: list[Floats], scenario: str = BASELINE) -> pa.RecordBatch:
        people = np.stack(every_five_years(path, self.timeline["step_years"]), axis=1)
        people = people.reshape(*people.shape[:2], -1)
        axes = {
            "county_id": np.asarray(self.counties),
            "year": self.year + GROUP_YEARS * np.arange(people.shape[1]),
            "cell_id": np.arange(people.shape[2]),
        }
        values = {
            "launch_year": self.year,
            "scenario": pa.repeat(scenario, people.size),
            "household_population": people,
        }
        return grid_batch(schema, axes, values)
