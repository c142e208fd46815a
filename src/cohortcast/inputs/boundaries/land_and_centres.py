"""The land and centre of each area: from the `areas` input, or else from its polygon."""

import numpy as np
import pandas as pd

from cohortcast.geography import PLURALS, county_of, level_of, state_of
from cohortcast.inputs.areas import Areas
from cohortcast.problems import InputError, Problem, some
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.tidy.areas import is_in_us

CENTRE = ["latitude", "longitude"]
MEASURES = ["land_km2", *CENTRE]
ALASKA, HAWAII = "02", "15"
# A little over the largest county's square kilometres, in Alaska and elsewhere.
LARGEST_COUNTY, LARGEST_COUNTY_OUTSIDE_ALASKA = 400_000, 55_000
# People a square kilometre: several times Manhattan's.
HIGHEST_DENSITY = 200_000
WIDEST_COUNTY_DEGREES = 4
# What the typical area's land may be of its polygon. Square miles taken for square kilometres give 0.39.
LEAST_OF_POLYGON, MOST_OF_POLYGON = 0.45, 1.5
LAND_UNITS = "land_km2 is in square kilometres, ALAND in square metres and ALAND_SQMI in square miles"


def given_measures(rows: pd.DataFrame, areas: Areas, context: ReadContext) -> pd.DataFrame:
    """MEASURES by geoid, for the study's areas and the tracts above them, with all the files joined."""
    rows = rows.dropna(subset=MEASURES, how="all")
    _warn_of_other_places(rows, areas, context)
    rows = rows[rows["geoid"].isin(_located_places(areas))]
    land = _agreed(rows.dropna(subset="land_km2"), ["land_km2"], "land")
    points = rows.dropna(subset=CENTRE)
    points = points[points["is_internal_point"] == points.groupby("geoid")["is_internal_point"].transform("min")]
    # Counties that have merged have their land together, and the centre of the one whose code is kept.
    measures = pd.concat(
        [
            land.drop_duplicates(["geoid", "land_km2"]).groupby("geoid")["land_km2"].sum(),
            _agreed(points, CENTRE, "centre").groupby("geoid")[CENTRE].first(),
        ],
        axis="columns",
    )
    _check_land(measures["land_km2"].dropna(), areas, context)
    _warn_of_stray_centres(measures[CENTRE].dropna(), context)
    return measures


def with_polygons(given: pd.DataFrame, shapes: pd.DataFrame, areas: Areas, context: ReadContext) -> pd.DataFrame:
    """The measures, with those that are missing taken from the polygons."""
    from cohortcast.methods.ground import sizes_and_centres

    shapes = shapes[shapes["geoid"].isin(_located_places(areas))].drop_duplicates(["geoid", "shape"])
    if shapes.empty:
        return given
    codes, geoids = pd.factorize(shapes["geoid"])
    drawn = pd.DataFrame(sizes_and_centres(shapes["shape"].to_numpy(), codes), geoids, MEASURES)
    # The pieces of one place often each repeat the land of the whole.
    stated = shapes.drop_duplicates(["geoid", "land_km2"]).groupby("geoid")["land_km2"].sum(min_count=1)
    if share := _odd_share(given["land_km2"], drawn["land_km2"]):
        message = f"The typical area's land is {share:.3g} times its polygon. Check the unit: {LAND_UNITS}."
        context.warn("land_area_doubtful", context.files_of("areas"), message)
    if (share := _odd_share(stated, drawn["land_km2"])) and not 0.01 < share < 1:
        message = f"Its land field is typically {share:.3g} times the polygon, so the polygons were measured instead."
        context.warn("land_area_doubtful", context.files_of("boundaries"), message)
        stated = stated * np.nan
    known = given.combine_first(stated.to_frame())
    if areas.level != "county" and len(measured := drawn.index.difference(known["land_km2"].dropna().index)):
        message = (
            f"The land of {len(measured):,} areas, such as {measured[0]}, is that of their polygons, with any water "
            "in them. Give land_km2 in inputs.areas, or boundaries that have the field ALAND."
        )
        context.warn("land_area_measured", "boundaries", message)
    return known.combine_first(drawn)


def _located_places(areas: Areas) -> set[str]:
    return areas.places(areas.level, "tract")


def _odd_share(land: pd.Series, polygons: pd.Series) -> float | None:
    share = (land[land > 0] / polygons).dropna()
    return None if share.empty or LEAST_OF_POLYGON <= share.median() <= MOST_OF_POLYGON else share.median()


def _agreed(rows: pd.DataFrame, columns: list[str], what: str) -> pd.DataFrame:
    """One row for each geoid as the files give it. Files may repeat a value, to within rounding."""
    first = rows.groupby("given_geoid")[[*columns, "file"]].transform("first")
    is_same = np.isclose(rows[columns], first[columns], rtol=0.01 * (what == "land"), atol=0.01).all(axis=1)
    if len(odd := rows[~is_same]):
        fault = (
            f"it and {first.loc[odd.index[0], 'file']} disagree about the {what} of {some(odd['geoid'].tolist(), 3)}"
        )
        raise InputError(Problem(odd["file"].iloc[0], "", fault, f"Give each area's {what} in one file"))
    return rows.drop_duplicates("given_geoid")


def _warn_of_other_places(rows: pd.DataFrame, areas: Areas, context: ReadContext) -> None:
    file = context.files_of("areas")
    if len(rows) and not rows["geoid"].isin(_located_places(areas)).any():
        message = f"Its land and centres were not used, since none is of the study's {PLURALS[areas.level]}."
        context.warn("areas_unused", file, message)
    for level in dict.fromkeys([areas.level, "tract"]) if areas.level != "county" else ():
        own = areas.parents(level).unique()
        given = pd.Index(rows.loc[rows["geoid"].map(level_of) == level, "geoid"].unique())
        lacking, others = own.difference(given), given.difference(own)
        if both := sorted(set(county_of(lacking)) & set(county_of(others))):
            absent, extra = (some(each[county_of(each).isin(both)].tolist(), 3) for each in (lacking, others))
            message = (
                f"It lacks {absent} and has {extra}, which the study does not, so its "
                f"{PLURALS[level]} look like another census's. Give those of the census that the population is on."
            )
            context.warn("areas_of_another_census", file, message)


def _check_land(land: pd.Series, areas: Areas, context: ReadContext) -> None:
    file, remedy = context.files_of("areas"), f"Check the unit: {LAND_UNITS}"
    for level, own in land.groupby(land.index.map(level_of)):
        counties = own.groupby(county_of(own.index)).sum()
        fault = "county {} has {:,.0f} square kilometres, more than any {}".format
        if counties.max() > LARGEST_COUNTY:
            raise InputError(Problem(file, "", fault(counties.idxmax(), counties.max(), "county has"), remedy))
        counties = counties[state_of(counties.index) != ALASKA]
        if counties.max() > LARGEST_COUNTY_OUTSIDE_ALASKA:
            message = fault(counties.idxmax(), counties.max(), "outside Alaska")
            context.warn("land_area_doubtful", file, f"By this file, {message}. {remedy}.")
        density = (areas.summed_to(str(level)).people / own[own > 0]).dropna()
        if len(density) and density.median() > HIGHEST_DENSITY:
            too_dense = f"its typical area would have {density.median():,.0f} people a square kilometre"
            raise InputError(Problem(file, "", too_dense, remedy))


def _warn_of_stray_centres(centres: pd.DataFrame, context: ReadContext) -> None:
    if centres.empty:
        return
    from_county = (centres - centres.groupby(county_of(centres.index)).transform("median")).abs().max(axis="columns")
    is_stray = (from_county > WIDEST_COUNTY_DEGREES) & ~state_of(centres.index).isin([ALASKA, HAWAII])
    is_stray |= ~is_in_us(*centres.to_numpy().T)
    if stray := centres.index[is_stray].tolist():
        message = f"The centre of {some(stray, 3)} is outside the US, or far from the rest of its county. Check it."
        context.warn("centres_doubtful", context.files_of("areas"), message)
