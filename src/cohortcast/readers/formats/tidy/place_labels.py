"""What one cell says of a place: a geoid, a state, a county's name, or the whole of the table."""

import re
from collections import Counter
from functools import cache
from typing import NamedTuple

from cohortcast.counties import KIND_OF_COUNTY, counties_named, county_names, state_named
from cohortcast.geography import DIGITS, NATION, state_of
from cohortcast.readers.table import BadValueError, column_name, geoids, is_total

WHOLE = re.compile(r"(the_)?(total_)?(state|statewide|state_wide|all_(counties|parishes|areas))(_totals?)?|0+")


class Place(NamedTuple):
    """What a row says of its place. Any of these may be empty."""

    text: str
    code: str
    name: str
    state: str


def is_geoid(text: str) -> bool:
    """Whether a cell is meant as a whole geoid of a county or smaller place, sound or not."""
    digits = geoids.bare_digits(text)
    if digits is not None:
        return len(digits) > 3 and bool(int(digits[-20:]))
    return bool(re.match(r"(?i)g\d{4}|\d{5,7}us\d{3}|\d[.,]\d+e", text))


def is_place_name(text: str) -> bool:
    """Whether a cell names a state or a county."""
    return bool(state_in(text) or counties_named(name_and_state(text)[0]))


def state_in(text: str) -> str:
    """The state that a cell names or codes."""
    if digits := geoids.bare_digits(text):
        return digits.zfill(2) if digits.zfill(2) in counties_by_state() else ""
    return state_named(text) or state_named(re.sub(r"(?i)\b(state of|commonwealth of|state|totals?)\b", "", text)) or ""


@cache
def counties_by_state() -> Counter[str]:
    """How many counties each state has."""
    return Counter(map(state_of, county_names()))


def states_with(name: str) -> set[str]:
    """The states that have a county of this name, which may call it a parish or borough."""
    states = {*map(state_of, counties_named(name) + counties_named(KIND_OF_COUNTY.sub("", name)))}
    return {state for state in states if counties_named(name, state)}


def name_and_state(name: str) -> tuple[str, str]:
    """A county's name, and the state that follows its comma."""
    county, comma, rest = name.rpartition(",")
    return (county, state) if comma and (state := state_named(rest)) else (name, "")


def is_whole(place: Place) -> bool:
    """Whether a row is marked as the sum of the others."""
    label = place.code or place.name
    return bool(WHOLE.fullmatch(column_name(label))) or is_total(label)


def state_of_geoid(text: str) -> str:
    """The state of a cell that is meant as a geoid, or the nation if it is unsound."""
    try:
        return geoids.parse_geoid(text)[: DIGITS["state"]]
    except BadValueError:
        return NATION
