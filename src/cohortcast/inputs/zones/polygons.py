"""The share of each area's surface that lies in each zone's polygon."""

import numpy as np
import pandas as pd
import shapely

from cohortcast.geography import PLURALS
from cohortcast.inputs.areas import Areas
from cohortcast.methods.ground import overlay, union_of
from cohortcast.problems import InputError, Problem, some
from cohortcast.readers.context import ReadContext

# Two maps of one border never quite agree. Less than this share of an area is taken for such a sliver.
SLIVER = 0.005


def laid_over_areas(
    zones: pd.DataFrame, boundaries: pd.DataFrame | None, areas: Areas, context: ReadContext
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The zones as shares of areas, and each zone's one polygon."""
    file = zones["file"].iloc[0]
    if boundaries is None or not boundaries["geoid"].isin(areas.people.index).any():
        fault = f"its polygons need those of the study's {PLURALS[areas.level]} to lie over"
        raise InputError(
            Problem(file, "", fault, "Add them as inputs.boundaries, or give the zones as a table of shares")
        )
    drawn = _united(boundaries[boundaries["geoid"].isin(areas.people.index)], ["geoid"])
    polygons = _united(zones, ["zone_set", "zone"]).merge(
        zones.drop(columns="shape").drop_duplicates(["zone_set", "zone"])
    )
    area, zone, shares = overlay(drawn["shape"].to_numpy(), polygons["shape"].to_numpy())
    pieces = polygons.drop(columns="shape").iloc[zone].assign(geoid=drawn["geoid"].to_numpy()[area], share=shares)
    pieces = _without_slivers(pieces[pieces["share"] > 1e-9].reset_index(drop=True), context)
    # A study that is split by state has only some of a set's zones.
    is_empty = ~pd.MultiIndex.from_frame(polygons[["zone_set", "zone"]]).isin(
        pd.MultiIndex.from_frame(pieces[["zone_set", "zone"]])
    )
    if is_empty.all() and not context.study.reading.areas:
        raise InputError(
            Problem(file, "", "no zone lies over any area of the study", "Check its place and coordinate system")
        )
    for name, rows in polygons[is_empty].groupby("zone_set"):
        message = f"{some(rows['zone'].tolist())} covers no area of the study, or only slivers, and has no rows."
        context.warn("zones_empty", str(name), message)
    kept = polygons[~is_empty]
    return pieces, kept.assign(shape=shapely.to_wkb(kept["shape"].to_numpy()))


def _united(rows: pd.DataFrame, key: list[str]) -> pd.DataFrame:
    shapes = rows[key].assign(shape=shapely.from_wkb(rows["shape"].to_numpy()))
    return shapes.groupby(key)["shape"].agg(lambda pieces: union_of(list(pieces))).reset_index()


def _without_slivers(pieces: pd.DataFrame, context: ReadContext) -> pd.DataFrame:
    """A sliver's people go to the area's other zones, as do those of a sliver that no zone covers."""
    area, zone = (list(map(pieces.get, key)) for key in (["zone_set", "geoid"], ["zone_set", "zone"]))
    # A zone that is small beside its area is no sliver.
    is_sliver = (pieces["share"] < SLIVER) & (pieces["share"] < pieces["share"].groupby(zone).transform("sum") / 20)
    covered = pieces["share"].groupby(area).transform("sum")
    kept = pieces["share"].mask(is_sliver, 0)
    whole = covered.mask((covered - 1).abs() < SLIVER, 1)
    pieces = pieces.assign(share=kept / kept.groupby(area).transform("sum") * whole)[~is_sliver]
    for name, rows in pieces.groupby("zone_set"):
        if split := rows.loc[~np.isclose(rows["share"], 1), "geoid"].nunique():
            message = (
                f"Its borders cut {split:,} areas, whose people were shared out by surface, as if evenly spread. Where "
                "they are not, give the shares as a table."
            )
            context.warn("zones_split_by_surface", str(name), message)
    return pieces
