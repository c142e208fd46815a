"""Which rows of which marts an export holds."""

import difflib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from cohortcast.export import whole_numbers
from cohortcast.geography import OWN_LEVEL, state_of
from cohortcast.problems import CohortcastError, some
from cohortcast.readers.table import BadValueError
from cohortcast.readers.table.geoids import parse_geoid
from cohortcast.warehouse import Column, Warehouse, quoted_name, quoted_text

TOTALS, ZONE_TOTALS = "fct_population_totals", "fct_zone_totals"
DEFAULT_TABLES = (TOTALS, "fct_group_projections", "fct_displacement_events", "fct_urban_blocks")
# Polygons go out in the GeoPackage.
NOT_TABULAR = ("dim_shapes", "dim_zone_shapes")
# Many times the size of everything else, and interpolated from it.
ONLY_BY_NAME = ("fct_annual_totals", "fct_annual_ages", "fct_zone_annual_ages")
PLACE_COLUMNS = ("origin_geoid", "origin_county_geoid", "destination_geoid", "county_geoid")
FILTERED_COLUMN = {"scenario": "scenario", "year": "year", "level": "geo_level"}
FILTERED_COLUMN |= {"zone_set": "zone_set", "zone": "zone", "age": "age"}


class Filters(NamedTuple):
    """The values to keep, by the command's option. An empty list keeps all."""

    scenario: Sequence[str] = ()
    year: Sequence[int] = ()
    place: Sequence[str] = ()
    level: Sequence[str] = ()
    zone_set: Sequence[str] = ()
    zone: Sequence[str] = ()
    age: Sequence[int] = ()


@dataclass(frozen=True)
class Selection:
    """A mart as it is exported. `sql` gives its rows in no set order, and `remarks` say how they were chosen."""

    table: str
    columns: dict[str, Column]
    sql: str
    rows: int
    remarks: list[str]

    @property
    def ordered_sql(self) -> str:
        """The rows in the order of their columns, which start with the key."""
        return f"select * from ({self.sql}) order by all"


def select(
    warehouse: Warehouse, names: Sequence[str], filters: Filters, whole: bool
) -> tuple[list[Selection], list[str]]:
    """The selections, and notes of what a table could not take. Refuses a name or a filter that matches nothing."""
    tables = _tables(warehouse, names)
    filters = filters._replace(place=[_geoid(warehouse, place) for place in filters.place])
    notes = []
    if "all" in names and (left_out := [name for name in ONLY_BY_NAME if name in set(warehouse.marts) - set(tables)]):
        notes.append(f"`all` leaves out {', '.join(left_out)}, which are large. Name them to export them.")
    for option, values in filters._asdict().items():
        if values:
            able = [table for table in tables if _condition(warehouse, table, option, values)]
            _refuse_unmatched(warehouse, able, option, filters)
            if unable := [table for table in tables if table not in able]:
                notes.append(f"{_flag(option)} does not apply to {', '.join(unable)}.")
    if whole and (unrounded := [table for table in tables if table not in whole_numbers.COUNTS]):
        notes.append(f"--whole-numbers does not apply to {', '.join(unrounded)}.")
    selections = [_selection(warehouse, table, filters, whole) for table in tables]
    if any(filters) and not any(selection.rows for selection in selections):
        raise CohortcastError("No row passes all of the filters together. Leave one out.")
    if warehouse.is_of_totals_alone and (empty := [table for table in tables if not warehouse.has(table)]):
        notes.append(f"The study is of totals alone, with no sex or age. No rows in {', '.join(empty)}.")
    return selections, notes


def _flag(option: str) -> str:
    return "--" + option.replace("_", "-")


def _tables(warehouse: Warehouse, names: Sequence[str]) -> list[str]:
    known = [mart for mart in warehouse.marts if mart not in NOT_TABULAR]
    if "all" in names:
        return [mart for mart in known if mart not in ONLY_BY_NAME or mart in names]
    for name in names:
        if name in NOT_TABULAR:
            raise CohortcastError(
                f"{name} holds polygons. Export them with --format gpkg, which joins them to the totals."
            )
        if name not in known:
            nearest = difflib.get_close_matches(name, known, 1, 0)[0]
            raise CohortcastError(f"The warehouse has no table {name}. The nearest is {nearest}; --list shows all.")
    return list(dict.fromkeys(names)) or [next((name for name in DEFAULT_TABLES if warehouse.has(name)), known[0])]


def _own_area_state(warehouse: Warehouse, place: str) -> str | None:
    """The state of a place that is one of the user's own areas."""
    own = f"select state_geoid from dim_places where geo_level = '{OWN_LEVEL}' and geoid = {quoted_text(place)}"
    return next(iter(warehouse.values(own)), None) if "dim_places" in warehouse.marts else None


def _geoid(warehouse: Warehouse, text: str) -> str:
    if _own_area_state(warehouse, text):
        return text
    try:
        return parse_geoid(text)
    except BadValueError as error:
        remedy = "Give 2 digits for a state, 5 for a county, 11 for a tract or 12 for a block group"
        raise CohortcastError(f"--place {text} is not a census geoid or an area of the study. {remedy}.") from error


def _where(warehouse: Warehouse, table: str, filters: Filters) -> str:
    conditions = [_condition(warehouse, table, option, values) for option, values in filters._asdict().items()]
    return " and ".join(filter(None, conditions)) or "true"


def _condition(warehouse: Warehouse, table: str, option: str, values: Sequence[Any]) -> str | None:
    """SQL that keeps the values, or None if there are none or the table has no column for them."""
    if not values:
        return None
    columns = warehouse.marts[table]
    if option != "place":
        column = FILTERED_COLUMN[option]
        return f"{column} in ({', '.join(map(quoted_text, values))})" if column in columns else None
    place_columns = ["geoid"] if "geoid" in columns else [name for name in PLACE_COLUMNS if name in columns]
    if not place_columns and "area_type" in columns:
        # An urbanized area's code looks like a county's.
        place_columns = ["if(area_type = 'urbanized_area', '', area_id)"]
    tests = [_within(warehouse, column, place) for column in place_columns for place in values]
    return f"({' or '.join(tests)})" if tests else None


def _within(warehouse: Warehouse, column: str, place: str) -> str:
    """SQL for a geoid's lying in a place: by `dim_places`, or by its digits if it is no place of the study."""
    if _own_area_state(warehouse, place):
        return f"{column} = {quoted_text(place)}"
    by_digits = f"starts_with({column}, {quoted_text(place)})"
    if "dim_places" not in warehouse.marts:
        return by_digits
    held = f"select geoid from dim_places where {quoted_text(place)} in (geoid, tract_geoid, county_geoid, state_geoid)"
    # The bounds let DuckDB skip the rest of a national table.
    (bounds,) = warehouse.rows(f"select min(geoid), max(geoid) from ({held} union all select {quoted_text(place)})")
    in_bounds = f"{column} between {quoted_text(bounds[0])} and {quoted_text(max(bounds[1], place + '~'))}"
    return f"({in_bounds} and if({column} in (select geoid from dim_places), {column} in ({held}), {by_digits}))"


def _refuse_unmatched(warehouse: Warehouse, tables: list[str], option: str, filters: Filters) -> None:
    if not tables:
        raise CohortcastError(
            f"{_flag(option)} applies to none of the tables asked for. Leave it out, or change --table."
        )
    # With the other filters first, because a view works out every row that they would have spared it.
    others = [(table, _where(warehouse, table, filters._replace(**{option: []}))) for table in tables]
    scopes = dict.fromkeys([*others, *((table, "true") for table in tables)])
    for value in getattr(filters, option):
        matching = {table: _condition(warehouse, table, option, [value]) for table in tables}
        probes = (f"select 1 from {quoted_name(table)} where {matching[table]} and {rest}" for table, rest in scopes)
        if any(warehouse.rows(f"{probe} limit 1") for probe in probes):
            continue
        remedy = "Give a place of the study, at or above the table's own level"
        if option != "place":
            known = warehouse.values(f"select distinct {FILTERED_COLUMN[option]} from {tables[0]} order by all")
            remedy = f"{tables[0]} has {some(known, 90) or 'no rows'}"
        raise CohortcastError(f"No row has the {option} {value}. {remedy}.")


def _selection(warehouse: Warehouse, table: str, filters: Filters, whole: bool) -> Selection:
    columns = warehouse.marts[table]
    where = _where(warehouse, table, filters)
    sql = f"select * from {quoted_name(table)} where {where}"
    (rows,) = warehouse.values(f"select count(*) from ({sql})")
    remarks = [
        f"{option} {', '.join(map(str, values))}"
        for option, values in filters._asdict().items()
        if _condition(warehouse, table, option, values)
    ]
    if whole and table in whole_numbers.COUNTS:
        # Whole states are rounded, so that a place gets the same figure in every export.
        holders = [_own_area_state(warehouse, place) or state_of(place) for place in filters.place]
        states = filters._replace(place=holders if "geoid" in columns else [], zone=[], age=[])
        of_states = f"select * from {table} where {_where(warehouse, table, states)}"
        sql = f"select * from ({whole_numbers.rounded(table, list(columns), of_states)}) where {where}"
        remarks.append("whole numbers")
    return Selection(table, columns, sql, rows, remarks)
