"""Fit the shifts that take areas to their income anchors, a state at a time."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation

from cohortcast.methods import anchors
from cohortcast.methods.anchors import INCOME, POVERTY, Anchors, Fit, Measure, Stage
from cohortcast.methods.shifted_rates import Incomes, Poverty
from cohortcast.steps.arrays import Columns, dense, distinct, fetch, grid_batch, named, stream, within

SHIFTS = pa.schema(
    {
        "area_id": pa.int32(),
        "measure": pa.string(),
        **dict.fromkeys(["factor", "weight", "unanchored_value", "anchored_value"], pa.float64()),
        "is_capped": pa.bool_(),
        "is_sparse": pa.bool_(),
        "band_edges": pa.list_(pa.float64()),
    }
)


@dataclass(frozen=True)
class AnchorTables:
    """The relations that the fit reads. `incomes` or `poverty` is empty in a study without that measure."""

    areas: DuckDBPyRelation
    estimates: DuckDBPyRelation
    incomes: DuckDBPyRelation
    poverty: DuckDBPyRelation


def shift_areas(tables: AnchorTables) -> pa.RecordBatchReader:
    """A row for every area and measure of the study, anchored or not."""

    def batches() -> Iterator[pa.RecordBatch]:
        estimates = tables.estimates.to_arrow_table().to_pandas().set_index("geoid")
        for state in distinct(tables.areas, "state_id"):
            areas = fetch(named(tables.areas, "state_id", state).order("area_id"))
            measures = _measures(tables, range(areas["area_id"][0], areas["area_id"][-1] + 1))
            for name, fit in anchors.fit_shifts(measures, _stages(areas, estimates), areas["people"]).items():
                yield _batch(areas["area_id"], name, measures[name], fit)

    return stream(SHIFTS, batches())


def _measures(tables: AnchorTables, ids: range) -> dict[str, Measure]:
    def grid(rows: Columns, position: np.ndarray, column: str) -> np.ndarray:
        return dense((len(ids), int(position.max()) + 1), (rows["area_id"] - ids.start, position), rows[column])

    measures: dict[str, Measure] = {}
    incomes, poverty = (fetch(within(relation, "area_id", ids)) for relation in (tables.incomes, tables.poverty))
    if len(incomes["area_id"]):
        bounds, bands = np.unique(incomes["lower_bound"], return_inverse=True)
        measures[INCOME] = Incomes(grid(incomes, bands, "households"), bounds.astype(float))
    if len(poverty["area_id"]):
        measures[POVERTY] = Poverty(*(grid(poverty, poverty["cell_id"], name) for name in ("universe", "rate")))
    return measures


def _stages(areas: Columns, estimates: pd.DataFrame) -> list[Stage]:
    def stage(geoids: np.ndarray, suffix: str, spreads: dict[str, float], is_measured: np.ndarray) -> Stage:
        places, labels = pd.factorize(geoids)
        rows = {name: estimates[estimates["measure"] == name].reindex(labels) for name in spreads}
        columns = ["anchor", "noise", "bound", "unseen_share"]
        given = {name: Anchors(*rows[name][columns].to_numpy(float).T) for name in spreads}
        wider = {name: pd.factorize(areas[f"{name}_{suffix}"])[0] for name in spreads}
        return Stage(places, given, wider, spreads, is_measured)

    stages = [stage(areas["tract_geoid"], "above_tract", anchors.TRACT_SPREADS, areas["has_own_poverty"])]
    if (areas["geoid"] != areas["tract_geoid"]).any():
        none = np.zeros(len(areas["geoid"]), bool)
        stages.append(stage(areas["geoid"], "above_area", anchors.BLOCK_GROUP_SPREADS, none))
    return stages


def _batch(area_ids: np.ndarray, name: str, measure: Measure, fit: Fit) -> pa.RecordBatch:
    each_area = np.arange(len(area_ids))
    edges = fit.measure.edges(fit.shifts).tolist() if isinstance(fit.measure, Incomes) else [None] * len(area_ids)
    values = {
        "measure": name,
        "factor": np.exp(fit.shifts),
        "weight": fit.weights,
        "unanchored_value": measure.value_of(measure.levels(0 * fit.shifts, each_area)),
        "anchored_value": measure.value_of(fit.measure.levels(fit.shifts, each_area)),
        "is_capped": fit.is_capped,
        "is_sparse": fit.is_sparse,
        "band_edges": pa.array(edges, SHIFTS.field("band_edges").type),
    }
    return grid_batch(SHIFTS, {"area_id": area_ids}, values)
