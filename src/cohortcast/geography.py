"""The levels of census geography, and what a census geoid says of its level and parents.

A user's own area, such as a town, has any text for its id. While a study is read, that id follows its county's geoid
and a mark, so that these functions serve it too. Once the warehouse is built it is as typed, so ask `dim_places`.
"""

import re
from typing import Any, TypeVar

NATION = "US"
# From the largest places to the smallest. A geoid begins with the geoid of each place that holds it.
DIGITS = {"state": 2, "county": 5, "tract": 11, "block_group": 12, "block": 15}
LEVEL_OF_DIGITS = {digits: level for level, digits in DIGITS.items()}
ALL_LEVELS = ("nation", *DIGITS)
# The levels of a study's places, and those of them that its areas may have.
LEVELS = ("state", "county", "tract", "block_group")
AREA_LEVELS = LEVELS[1:]
OWN_LEVEL = "area"
PUBLISHED_LEVELS = (*LEVELS, OWN_LEVEL)
PLURALS = dict(zip(PUBLISHED_LEVELS, ("states", "counties", "tracts", "block groups", "areas"), strict=True))
_BY_SIZE = (*ALL_LEVELS[:3], OWN_LEVEL, *ALL_LEVELS[3:])
# The unit separator, which trimmed text never starts with.
OWN_MARK = "\x1f"
_COUNTY_AND_MARK = re.compile(rf"\d{{5}}(?:{OWN_MARK}|\\x1f)")

# One geoid, or a pandas Series or Index of them.
Geoids = TypeVar("Geoids", bound=Any)


def own_geoid(county: str, typed_id: str) -> str:
    """What stands for one of a user's own areas while a study is read."""
    return f"{county}{OWN_MARK}{typed_id}"


def as_typed(text: str) -> str:
    """A geoid or a message, with each of a user's own areas under its own id."""
    return _COUNTY_AND_MARK.sub("", text)


def level_of(geoid: str) -> str:
    """One of ALL_LEVELS, or OWN_LEVEL."""
    return "nation" if geoid == NATION else OWN_LEVEL if OWN_MARK in geoid else LEVEL_OF_DIGITS[len(geoid)]


def level_name(geoid: str) -> str:
    """A geoid's level in words."""
    return level_of(geoid).replace("_", " ")


def is_finer(level: str, than: str) -> bool:
    """Whether the places of one level are parts of another's."""
    return _BY_SIZE.index(level) > _BY_SIZE.index(than)


def parent_of(geoids: Geoids, level: str) -> Geoids:
    """The place of a level that holds each geoid. One that is no finer than the level stays as it is."""
    digits, keeps_own = DIGITS.get(level, DIGITS["county"]), level not in ("state", "county")
    if isinstance(geoids, str):
        return geoids if keeps_own and OWN_MARK in geoids else geoids[:digits]  # type: ignore[return-value]
    parents = geoids.str[:digits]
    if keeps_own and (is_own := geoids.str.contains(OWN_MARK, regex=False)).any():
        return parents.where(~is_own, geoids.astype(str))
    return parents


def county_of(geoids: Geoids) -> Geoids:
    """The county that holds each geoid."""
    return parent_of(geoids, "county")


def state_of(geoids: Geoids) -> Geoids:
    """The state that holds each geoid."""
    return parent_of(geoids, "state")


def code_within(geoids: Geoids, level: str) -> Geoids:
    """What follows the parent's geoid: a county's three digits within its state."""
    return (geoids if isinstance(geoids, str) else geoids.str)[DIGITS[level] :]  # type: ignore[return-value]


def parents_of(geoid: str) -> list[str]:
    """Every place that holds a geoid, from the smallest to the nation."""
    census_digits = len(geoid) if OWN_MARK not in geoid else DIGITS["county"] + 1
    held_by = [geoid[:digits] for digits in reversed(DIGITS.values()) if digits < census_digits]
    return [] if geoid == NATION else [*held_by, NATION]


def state_sql(column: str) -> str:
    """SQL for the state of a census geoid that may lie outside the study, and so outside `dim_places`."""
    return f"left({column}, {DIGITS['state']})"
