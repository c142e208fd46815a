"""The inputs of the population groups and of the delineation of urbanized areas."""

import pandas as pd

from cohortcast.inputs.county_codes import under_codes_of
from cohortcast.inputs.spec import Subject, Tables, loaded_late
from cohortcast.inputs.urban.group_counts import read_group_counts
from cohortcast.problems import InputError, Problem, refuse
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.census.urban_county_parts import read_urban_county_parts
from cohortcast.readers.formats.census.urban_ids import URBAN_CLUSTER, parse_block_id, parse_urban_area_id
from cohortcast.readers.table import BadValueError
from cohortcast.study import Study

NEEDS = {"urban_county_parts": ("group_counts", "blocks"), "places": ("blocks",)}


def prepare(tables: Tables, context: ReadContext) -> None:
    """Add the settings as tables, and mark the urban areas that count as urbanized."""
    study, settings = context.study, context.study.urban
    for name, needs in NEEDS.items():
        if study.names(name) and not any(study.names(need) for need in needs):
            fault = f"{name} cannot be used without {' or '.join(needs)}"
            raise InputError(Problem(study.path, "inputs", fault, f"Add inputs.{needs[0]}, or remove {name}"))
    if "group_counts" in tables:
        next_census = int(tables["group_counts"]["year"].max()) // 10 * 10 + 10
        tables["group_settings"] = pd.DataFrame(
            [settings.model_dump() | {"target_year": settings.target_year or next_census}]
        )
        _refuse_nothing_to_extrapolate(tables["group_counts"], study)
    if "urban_county_parts" in tables:
        counties = _area_ids(tables, "county")
        parts = tables["urban_county_parts"] = under_codes_of(counties, tables["urban_county_parts"], context)
        parts["is_urbanized"] = _is_urbanized(parts, _area_ids(tables, "urbanized_area"), settings.min_area_population)
        areas = parts.sort_values("name").groupby("urban_area_id", as_index=False)
        tables["urban_areas"] = areas[["name", "land_area_sqmi"]].first()
    if "blocks" in tables:
        tables["block_settings"] = pd.DataFrame([settings.model_dump()])
        tables["block_overrides"] = _overrides(tables["blocks"], study)


def _area_ids(tables: Tables, area_type: str) -> set[str]:
    counts = tables.get("group_counts")
    return set() if counts is None else set(counts.loc[counts["area_type"] == area_type, "area_id"])


def _refuse_nothing_to_extrapolate(counts: pd.DataFrame, study: Study) -> None:
    if not counts[counts["population_group"] == "total"].duplicated(["area_type", "area_id"]).any():
        fault = "no area has a total in two years, so there is no trend to extrapolate"
        raise InputError(Problem(study.path, "inputs.group_counts", fault, "Add the totals of another year"))


def _is_urbanized(parts: pd.DataFrame, projected: set[str], least: float) -> pd.Series:
    """An area is urbanized if the study projects it, if its name says so, or else if it is large enough."""
    area_ids, names = parts["urban_area_id"], parts["name"].fillna("")
    people = parts["area_population"].fillna(parts.groupby("urban_area_id")["population"].transform("sum"))
    is_large = (people >= least) & ~names.str.contains(URBAN_CLUSTER)
    return area_ids.notna() & (area_ids.isin(projected) | names.str.contains("Urbanized Area") | is_large)


def _overrides(blocks: pd.DataFrame, study: Study) -> pd.DataFrame:
    rows, problems = {}, []
    area_of = blocks.set_index("geoid")["urban_area_id"]
    areas = set(area_of.dropna().unique())
    for block, area in study.urban.overrides.items():
        area_id = parse_urban_area_id(area)
        try:
            geoid = parse_block_id(block)
        except BadValueError:
            geoid = block
        if geoid not in area_of.index:
            fault, remedy = "there is no such block", "Give a geoid from fct_urban_contested_blocks"
        elif pd.notna(area_of[geoid]):
            fault, remedy = "the block is urban already", "Change its urban_area_id in the blocks file"
        elif area_id is not None and area_id not in areas:
            fault, remedy = f"no block is in area {area}", "Give an urban_area_id of the blocks, or none"
        else:
            rows[geoid] = area_id or "none"
            continue
        problems.append(Problem(study.path, f"urban.overrides.{block}", fault, remedy))
    refuse(problems)
    return pd.DataFrame(rows.items(), columns=["geoid", "urban_area_id"])


SUBJECT = Subject(
    readers={
        "group_counts": read_group_counts,
        "urban_county_parts": read_urban_county_parts,
        "blocks": loaded_late("inputs.urban.blocks", "read_blocks"),
        "places": loaded_late("inputs.urban.blocks", "read_places"),
    },
    columns={
        "group_counts": {
            "area_type": "varchar",
            "area_id": "varchar",
            "year": "integer",
            "population_group": "varchar",
            "population": "double",
        },
        "group_settings": {"target_year": "integer", "share_check": "varchar", "share_tolerance": "double"},
        "urban_county_parts": {
            "urban_area_id": "varchar",
            "county_geoid": "varchar",
            "is_urbanized": "boolean",
            **dict.fromkeys(["population", "senior", "area_population", "county_population"], "double"),
        },
        "urban_areas": {"urban_area_id": "varchar", "name": "varchar", "land_area_sqmi": "double"},
        "blocks": {
            "geoid": "varchar",
            "urban_area_id": "varchar",
            **dict.fromkeys(["population", "group_quarters", "housing_units", "current_housing_units"], "double"),
            "land_area_sqmi": "double",
            "shape": "blob",
        },
        "places": {"place_id": "integer", "shape": "blob"},
        "block_settings": {"min_density": "double", "max_distance_miles": "double"},
        "block_overrides": {"geoid": "varchar", "urban_area_id": "varchar"},
    },
    prepare=prepare,
)
