"""Forecast every series of cohort changes and child-woman ratios."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from cohortcast.methods.arima import forecast_next
from cohortcast.steps.arrays import dense, fetch, fetch_rows, grid_batch, id_ranges, positions_in, within

COHORT_FORECASTS = pa.schema(
    {
        "launch_year": pa.int16(),
        "place_id": pa.int32(),
        "cell_id": pa.int16(),
        "ratio": pa.float64(),
        "difference": pa.float64(),
    }
)


def forecast_cohort_changes(
    changes: DuckDBPyRelation,
    places: DuckDBPyRelation,
    cells: DuckDBPyRelation,
    launches: DuckDBPyRelation,
    timeline: DuckDBPyRelation,
) -> pa.Table:
    """A ratio and a difference per launch year, area, county or state, and cell.

    The ratio is null for a series that has none; both are null for cells born within a step.
    """
    ages = fetch(cells.order("cell_id"))["age"]
    history = fetch(launches.order("year"))
    levels = fetch_rows(
        places.filter("is_area or geo_level != 'tract'")
        .aggregate("min(place_id) as first, max(place_id) as last", "geo_level")
        .order("first")
    )
    timelines = fetch_rows(timeline.filter("has_ages"))

    def batches() -> Iterator[pa.RecordBatch]:
        for launch_year in np.unique(history["launch_year"]) if timelines else []:
            step_years = timelines[0]["step_years"]
            years = history["year"][history["launch_year"] == launch_year]
            end_years = years[years >= years[0] + step_years]
            of_launch = changes.filter(f"launch_year = {launch_year}").select(
                "place_id, cell_id, year, cohort_change_ratio, cohort_change_difference"
            )
            for level in levels:
                for ids in id_ranges(range(level["first"], level["last"] + 1), len(ages) * len(end_years)):
                    axes = {"place_id": np.asarray(ids), "cell_id": np.arange(len(ages))}
                    forecasts = _forecast_places(of_launch, ids, end_years, is_cohort=ages >= step_years)
                    yield grid_batch(COHORT_FORECASTS, axes, {"launch_year": launch_year, **forecasts})

    # Smaller than the inputs were, so it is held whole. While DuckDB waits on a stream, a query gets only one thread.
    return pa.Table.from_batches(batches(), COHORT_FORECASTS)


def _forecast_places(
    changes: DuckDBPyRelation, ids: range, end_years: np.ndarray, is_cohort: np.ndarray
) -> dict[str, np.ndarray]:
    rows = fetch(within(changes, "place_id", ids))
    shape = (len(ids), len(is_cohort), len(end_years))
    positions = (rows["place_id"] - ids.start, rows["cell_id"], positions_in(end_years, rows["year"]))
    forecasts = {}
    # A cohort with no row was empty at both ends: it has no ratio, and a difference of zero.
    for name, absent in (("ratio", np.nan), ("difference", 0.0)):
        series = dense(shape, positions, rows[f"cohort_change_{name}"], fill=absent)[:, is_cohort]
        forecasts[name] = np.full(shape[:2], np.nan)
        forecasts[name][:, is_cohort] = forecast_next(series.reshape(-1, len(end_years))).reshape(len(ids), -1)
    return forecasts


def forecast_child_woman_ratios(ratios: DuckDBPyRelation) -> pa.Table:
    """A ratio per launch year, state, race and age of child; null where there never were women."""
    keys = ["launch_year", "state_id", "race_id", "child_age"]
    table = ratios.to_arrow_table()
    series = table.to_pandas().pivot(index=keys, columns="year", values="child_woman_ratio")
    forecasts = series.index.to_frame(index=False).assign(child_woman_ratio=np.nan)
    for launch_year in forecasts["launch_year"].unique():
        is_of_launch = (forecasts["launch_year"] == launch_year).to_numpy()
        history = series.loc[is_of_launch, series.columns <= launch_year].to_numpy(dtype=np.float64)
        forecasts.loc[is_of_launch, "child_woman_ratio"] = forecast_next(history)
    return pa.Table.from_pandas(forecasts, schema=table.select([*keys, "child_woman_ratio"]).schema)
