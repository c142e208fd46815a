"""Race groups as sets of race and Hispanic origin, and how to get a group from the published ones."""

from collections.abc import Collection, Mapping
from itertools import product

import numpy as np

RACES = ("white", "black", "american_indian", "asian", "pacific_islander", "other_race", "two_or_more")
REST = "rest"

# Pairs of a race and whether the people are Hispanic.
People = frozenset[tuple[str, bool]]


def people(*races: str, hispanic: bool | None = None) -> People:
    """People of these races, or of any, and of this origin, or of either."""
    return frozenset(product(races or RACES, (False, True) if hispanic is None else (hispanic,)))


EVERYONE = people()
HISPANIC = people(hispanic=True)
WHITE_NOT_HISPANIC = people("white", hispanic=False)
CATEGORIES = {
    **{race: people(race, hispanic=False) for race in RACES},
    "hispanic": HISPANIC,
    **{f"hispanic_{race}": people(race, hispanic=True) for race in RACES},
}
DEFAULT_GROUPS = {"white": WHITE_NOT_HISPANIC, "non_white": EVERYONE - WHITE_NOT_HISPANIC}
GROUPS_IGNORING_ORIGIN = {"white": people("white"), "non_white": EVERYONE - people("white")}


def groups_from_setting(setting: Mapping[str, list[str]]) -> dict[str, People]:
    """The people in each group of `reading.races`. Members that are labels of tidy files add nobody."""
    groups = {
        name: frozenset().union(*(CATEGORIES.get(member.casefold(), ()) for member in members))
        for name, members in setting.items()
    }
    rest = EVERYONE.difference(*groups.values())
    return {name: group | rest if REST in setting[name] else group for name, group in groups.items()}


def recipe(wanted: People, published: Collection[People], coded: People) -> dict[People, int] | None:
    """Published groups to add (1) and subtract (-1) to count `wanted`, where only `coded` people can occur."""
    order = sorted(coded)
    if same := [group for group in published if group & coded == wanted & coded]:
        return {same[0]: 1}
    chosen: list[People] = []
    vectors: list[list[bool]] = []
    for group in sorted(published, key=lambda group: (-len(group), sorted(group))):
        vector = [member in group for member in order]
        if np.linalg.matrix_rank(np.array([*vectors, vector], float)) > len(vectors):
            chosen.append(group)
            vectors.append(vector)
    if not chosen:
        return None
    matrix, target = np.array(vectors, float).T, np.array([member in wanted for member in order], float)
    signs = np.linalg.lstsq(matrix, target)[0].round()
    if not np.array_equal(matrix @ signs, target):
        return None
    return {group: int(sign) for group, sign in zip(chosen, signs, strict=True) if sign}


def describe(group: People) -> str:
    """A group in words."""
    if group == EVERYONE:
        return "everyone"
    if group == HISPANIC:
        return "Hispanic"
    races = " or ".join(race for race in RACES if any(race == member for member, _ in group))
    origins = {hispanic for _, hispanic in group}
    return races + ("" if len(origins) == 2 else " Hispanic" if True in origins else " non-Hispanic")
