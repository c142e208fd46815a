"""The outlines and names of the study's places, for maps and labels."""

from pathlib import Path

import pandas as pd

from cohortcast.inputs import county_codes
from cohortcast.inputs.spec import Subject, Tables
from cohortcast.problems import InputError, Problem
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.tidy.place_names import read_place_names
from cohortcast.readers.table.geoids import geo_level

PLACE_DIGITS = (12, 11, 5, 2)


# The GIS libraries load only for a study that has boundaries.
def _read_boundaries(paths: list[Path], context: ReadContext) -> pd.DataFrame:
    from cohortcast.readers.formats.gis.boundaries import read_boundaries

    return read_boundaries(paths, context)


def prepare(tables: Tables, context: ReadContext) -> None:
    """Keep the polygons and names of the study's places, and say which areas have no polygon."""
    study = context.study
    named = [name for name in ("boundaries", "place_names") if name in tables]
    if not named:
        return
    if "population" not in tables:
        fault = f"{' and '.join(named)} cannot be used without a population"
        raise InputError(Problem(study.path, "inputs", fault, f"Add inputs.population, or remove {named[0]}"))
    people = _launch_population(tables)
    places = {geoid[:digits] for geoid in people.index for digits in PLACE_DIGITS}
    for name in named:
        given = _under_study_codes(tables[name], places)
        tables[name] = given[given["geoid"].isin(places)]
        if tables[name].empty:
            fault = f"it has no place of the study, whose first area is {people.index[0]}"
            remedy = "Give the study's areas, or their tracts or counties, from the same census"
            raise InputError(Problem(study.path, f"inputs.{name}", fault, remedy))
    names = [tables["place_names"]] if "place_names" in named else []
    if "boundaries" in named:
        _warn_of_missing_polygons(people, tables["boundaries"]["geoid"], context)
        names.append(_county_names(tables["boundaries"]))
    tables["place_names"] = pd.concat(names).drop_duplicates("geoid")


def _launch_population(tables: Tables) -> pd.Series:
    cells = tables["population"]
    launch = cells.loc[cells["year"] == tables["projection_years"]["year"].min(), ["geoid", "population"]]
    people = launch.groupby("geoid", observed=True)["population"].sum()
    return people.set_axis(people.index.astype(str)).sort_index()


def _under_study_codes(rows: pd.DataFrame, places: set[str]) -> pd.DataFrame:
    """Rows whose county has been renamed or merged come last, so that the county's own name is the one kept."""
    codes = county_codes.codes_towards({place for place in places if len(place) == 5})
    geoids = [codes.get(geoid[:5], geoid[:5]) + geoid[5:] for geoid in rows["geoid"]]
    recoded = rows.assign(geoid=geoids, is_recoded=rows["geoid"] != geoids)
    return recoded.sort_values(["is_recoded", "geoid"], kind="stable")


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
    names = named.sort_values(["is_recoded", "geoid", "county_name"])
    return pd.DataFrame({"geoid": names["geoid"].str[:5], "name": names["county_name"]})


SUBJECT = Subject(
    readers={"boundaries": _read_boundaries, "place_names": read_place_names},
    columns={
        "boundaries": {"geoid": "varchar", "shape": "blob"},
        "place_names": {"geoid": "varchar", "name": "varchar"},
    },
    prepare=prepare,
)
