"""The levels of census geography, and what a census geoid says of its level and parents.

For a study's own areas, ask `inputs.areas.Areas` while reading and `dim_places` once the warehouse is built.
"""

from typing import Any, TypeVar

NATION = "US"
# From the largest places to the smallest. A geoid begins with the geoid of each place that holds it.
DIGITS = {"state": 2, "county": 5, "tract": 11, "block_group": 12, "block": 15}
LEVEL_OF_DIGITS = {digits: level for level, digits in DIGITS.items()}
ALL_LEVELS = ("nation", *DIGITS)
# The levels of a study's places, and those of them that its areas may have.
PLURALS = {"state": "states", "county": "counties", "tract": "tracts", "block_group": "block groups"}
LEVELS = tuple(PLURALS)
AREA_LEVELS = LEVELS[1:]

# One geoid, or a pandas Series or Index of them.
Geoids = TypeVar("Geoids", bound=Any)


def level_of(geoid: str) -> str:
    """One of ALL_LEVELS."""
    return "nation" if geoid == NATION else LEVEL_OF_DIGITS[len(geoid)]


def level_name(geoid: str) -> str:
    """A geoid's level in words."""
    return level_of(geoid).replace("_", " ")


def is_finer(level: str, than: str) -> bool:
    """Whether the places of one level are parts of another's."""
    return ALL_LEVELS.index(level) > ALL_LEVELS.index(than)


def parent_of(geoids: Geoids, level: str) -> Geoids:
    """The place of a level that holds each geoid. One that is no finer than the level stays as it is."""
    return (geoids if isinstance(geoids, str) else geoids.str)[: DIGITS[level]]  # type: ignore[return-value]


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
    held_by = [geoid[:digits] for digits in reversed(DIGITS.values()) if digits < len(geoid)]
    return [] if geoid == NATION else [*held_by, NATION]


def state_sql(column: str) -> str:
    """SQL for the state of a census geoid that may lie outside the study, and so outside `dim_places`."""
    return f"left({column}, {DIGITS['state']})"
