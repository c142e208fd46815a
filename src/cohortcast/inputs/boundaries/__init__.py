"""The outlines, names, land and centres of the study's places."""

import pandas as pd

from cohortcast.geography import LEVELS, county_of, level_name, level_of
from cohortcast.inputs import county_codes
from cohortcast.inputs.areas import Areas
from cohortcast.inputs.boundaries.land_and_centres import MEASURES, given_measures, with_polygons
from cohortcast.inputs.boundaries.names import county_names, joined_names
from cohortcast.inputs.spec import Subject, Tables, loaded_late, require_population
from cohortcast.parts import parts_of
from cohortcast.problems import InputError, Problem
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.tidy.areas import read_areas
from cohortcast.readers.formats.tidy.place_names import read_place_names


def prepare(tables: Tables, context: ReadContext) -> None:
    """Keep the polygons and names of the study's places, and say which areas have no polygon."""
    named = [name for name in ("boundaries", "place_names", "areas") if name in tables]
    own_names = [tables["place_names"]] if "place_names" in named else []
    if named:
        _fit_to_study(named, tables, context)
    in_study = [tables["place_names"]] if named else []
    tables["county_names"] = county_names([*in_study, *own_names, joined_names(context)], context)


def _fit_to_study(named: list[str], tables: Tables, context: ReadContext) -> None:
    study = context.study
    require_population(study, *(f"inputs.{name}" for name in named))
    # The published areas' growth depends on the land of all their state's.
    areas, projected = Areas.at_launch(tables), Areas.projected(tables)
    places = areas.places(*LEVELS)
    given = {name: _under_study_codes(tables[name], projected, context) for name in named}
    for name, rows in given.items():
        tables[name] = rows[rows["geoid"].isin(places)]
        if tables[name].empty:
            fault = f"it has no place of the study, whose first area is {areas.people.index[0]}"
            remedy = "Give the study's areas, or their tracts or counties, from the same census"
            raise InputError(Problem(study.path, f"inputs.{name}", fault, remedy))
    names = [tables[name][["geoid", "name"]].dropna() for name in ("place_names", "areas") if name in named]
    measures = pd.DataFrame(columns=MEASURES, dtype=float)
    if "areas" in named:
        measures = given_measures(given["areas"], projected, context)
    if "boundaries" in named and "ensemble" in parts_of(study):
        measures = with_polygons(measures, given["boundaries"], projected, context)
    if "areas" in named or len(measures):
        tables["areas"] = measures.rename_axis("geoid").reset_index()
    if "boundaries" in named:
        _warn_of_missing_polygons(areas, tables["boundaries"]["geoid"], context)
        names += [joined_names(context), _county_names(tables["boundaries"])]
    tables["place_names"] = pd.concat(names).drop_duplicates("geoid")


def _under_study_codes(rows: pd.DataFrame, areas: Areas, context: ReadContext) -> pd.DataFrame:
    """Rows whose county has been renamed or merged come last, so that the county's own name is the one kept."""
    codes = county_codes.codes_towards(areas.places("county"), context)
    geoids = [county_codes.recode(geoid, codes) for geoid in rows["geoid"]]
    recoded = rows.assign(geoid=geoids, given_geoid=rows["geoid"], is_recoded=rows["geoid"] != geoids)
    return recoded.sort_values(["is_recoded", "geoid"], kind="stable")


def _warn_of_missing_polygons(areas: Areas, drawn: pd.Series, context: ReadContext) -> None:
    """Judged at the finest level that has polygons."""
    by_place = areas.summed_to(level_of(max(drawn, key=len))).people
    missing = by_place[~by_place.index.isin(drawn)]
    if len(missing):
        level = level_name(missing.index[0])
        message = (
            f"There is no polygon for {len(missing):,} of {len(by_place):,} {level} areas, first {missing.index[0]}, "
            f"with {missing.sum():,.0f} people at launch. They are in every total but on no map."
        )
        context.warn("areas_without_polygon", "boundaries", message)


def _county_names(shapes: pd.DataFrame) -> pd.DataFrame:
    named = shapes[shapes["county_name"].notna() & (shapes["geoid"].map(level_of) != "state")]
    names = named.sort_values(["is_recoded", "geoid", "county_name"])
    return pd.DataFrame({"geoid": county_of(names["geoid"]), "name": names["county_name"]})


SUBJECT = Subject(
    readers={
        "boundaries": loaded_late("readers.formats.gis.boundaries", "read_boundaries"),
        "place_names": read_place_names,
        "areas": read_areas,
    },
    columns={
        "boundaries": {"geoid": "varchar", "shape": "blob"},
        "place_names": {"geoid": "varchar", "name": "varchar"},
        "areas": {"geoid": "varchar", "land_km2": "double", "latitude": "double", "longitude": "double"},
        "county_names": {"geoid": "varchar", "name": "varchar"},
    },
    prepare=prepare,
)
