"""The outlines and names of the study's places, for maps and labels."""

from pathlib import Path

import pandas as pd

from cohortcast.inputs.spec import ReadContext, Subject, Tables
from cohortcast.problems import InputError, Problem
from cohortcast.readers import county_codes
from cohortcast.readers.table.geoids import geo_level

PLACE_DIGITS = (12, 11, 5, 2)


# The GIS libraries load only for a study that has boundaries.
def _read_boundaries(paths: list[Path], context: ReadContext) -> pd.DataFrame:
    from cohortcast.readers.boundaries import read_boundaries

    return read_boundaries(paths, context)


def prepare(tables: Tables, context: ReadContext) -> None:
    """Keep the polygons and names of the study's places, and say which areas have no polygon."""
    study = context.study
    if "boundaries" not in tables:
        return
    if "population" not in tables:
        fault = "boundaries cannot be used without a population"
        raise InputError(Problem(study.path, "inputs", fault, "Add inputs.population, or remove boundaries"))
    people = _launch_population(tables)
    places = {geoid[:digits] for geoid in people.index for digits in PLACE_DIGITS}
    given = _under_study_codes(tables["boundaries"], places)
    shapes = given[given["geoid"].isin(places)]
    if shapes.empty:
        fault = f"no polygon is of a place in the study: the first is {given['geoid'].iloc[0]}, and the study's "
        fault += f"first area is {people.index[0]}"
        remedy = "Give the boundaries of the study's areas, or of their tracts or counties, from the same census"
        raise InputError(Problem(study.path, "inputs.boundaries", fault, remedy))
    _warn_of_missing_polygons(people, shapes["geoid"], context)
    tables["boundaries"] = shapes
    tables["place_names"] = _county_names(shapes)


def _launch_population(tables: Tables) -> pd.Series:
    cells = tables["population"]
    launch = cells.loc[cells["year"] == tables["projection_years"]["year"].min(), ["geoid", "population"]]
    people = launch.groupby("geoid", observed=True)["population"].sum()
    return people.set_axis(people.index.astype(str)).sort_index()


def _under_study_codes(shapes: pd.DataFrame, places: set[str]) -> pd.DataFrame:
    codes = county_codes.codes_towards({place for place in places if len(place) == 5})
    return shapes.assign(geoid=[codes.get(geoid[:5], geoid[:5]) + geoid[5:] for geoid in shapes["geoid"]])


def _warn_of_missing_polygons(people: pd.Series, drawn: pd.Series, context: ReadContext) -> None:
    """Judged at the finest level that has polygons."""
    by_place = people.groupby(people.index.str[: drawn.str.len().max()]).sum()
    missing = by_place[~by_place.index.isin(drawn)]
    if len(missing):
        level = geo_level(missing.index[0]).replace("_", " ")
        message = (
            f"There is no polygon for {len(missing):,} of {len(by_place):,} {level} areas, first {missing.index[0]}, "
            f"with {missing.sum():,.0f} people at launch. They are in every total but on no map."
        )
        context.warn("areas_without_polygon", "boundaries", message)


def _county_names(shapes: pd.DataFrame) -> pd.DataFrame:
    named = shapes[shapes["county_name"].notna() & (shapes["geoid"].str.len() >= 5)]
    names = named.sort_values(["geoid", "county_name"])
    counties = pd.DataFrame({"geoid": names["geoid"].str[:5], "name": names["county_name"]})
    return counties.drop_duplicates("geoid")


SUBJECT = Subject(
    readers={"boundaries": _read_boundaries},
    columns={
        "boundaries": {"geoid": "varchar", "shape": "blob"},
        "place_names": {"geoid": "varchar", "name": "varchar"},
    },
    prepare=prepare,
    parts=lambda study: {"boundaries"} if study.names("boundaries") else set(),
)
