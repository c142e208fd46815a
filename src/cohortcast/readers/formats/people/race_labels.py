"""What people mean by the label of a race, as far as its words tell."""

import re
from functools import lru_cache

from cohortcast.readers.formats.people.races import CATEGORIES, EVERYONE, HISPANIC, RACES, People, people
from cohortcast.readers.table import column_name

_HISPANIC = r"(?:hispanic|hisp|latino|latinx)s?(?: or latino)?"
ORIGINS = {rf"(?:non|not|not of) ?{_HISPANIC}|nh|anglo": False, _HISPANIC: True}
# Longer phrases come first, since each is taken out of the label as it is found.
RACE_WORDS = {
    r"non ?whites?|minority|minorities|(?:people|persons) of color": RACES[1:],
    r"two or more|two plus|multi ?racial|multi ?race|multiple|multi|mixed": ("two_or_more",),
    r"(?:other )?pacific islanders?|(?:native )?hawaiians?|nho?pi": ("pacific_islander",),
    r"american indians?|native americans?|alaskan? natives?|aian|indian|native": ("american_indian",),
    r"whites?|caucasians?": ("white",),
    r"blacks?|african americans?": ("black",),
    r"asians?": ("asian",),
    r"api": ("asian", "pacific_islander"),
    r"others?|rest|remainder|unknown": ("other_race",),
}
FILLER = {"alone", "only", "or", "and", "in", "combination", "race", "races", "any", "all", "of", "origin", "some"}
FILLER |= {"total", "population"}


@lru_cache(maxsize=2**12)
def people_named(label: str) -> People | None:
    """The people that a label names, of either origin unless it says which. None for other words."""
    words = re.sub(r"\banglo\b", "white anglo", column_name(label).replace("_", " "))
    origin: bool | None = None
    named: list[str] = []
    for pattern, is_hispanic in ORIGINS.items():
        words, found = re.subn(rf"\b(?:{pattern})\b", "", words)
        origin = is_hispanic if found and origin is None else origin
    for pattern, races in RACE_WORDS.items():
        words, found = re.subn(rf"\b(?:{pattern})\b", "", words)
        named += races if found else ()
    if set(words.split()) - FILLER or (origin is None and not named):
        return None
    return people(*named, hispanic=origin)


def category_named(label: str) -> str | None:
    """The member of `reading.races` that a label names, taking a race to be without its Hispanic people."""
    group = people_named(label)
    return next((name for name, category in CATEGORIES.items() if group and _at_least(group) == category), None)


def must_overlap(first: str, second: str) -> bool:
    """Whether two labels share people however they are meant. `White` beside `Hispanic` may mean non-Hispanic."""
    one, other = people_named(first), people_named(second)
    if one is None or other is None:
        return False
    if "combination" in f"{first} {second}".casefold() and HISPANIC not in (one, other):
        return one | other != EVERYONE
    # What is `other` depends on what else is listed.
    if people("other_race") in (one, other) or one == other:
        return False
    return _at_least(one) <= _at_least(other) or _at_least(other) <= _at_least(one)


def may_overlap(race: str, origin: str) -> bool:
    """Whether a race that has the Census Bureau's wording, or a Hispanic part, stands beside those Hispanic people."""
    one, other = people_named(race), people_named(origin)
    if one is None or other is None or one <= HISPANIC or not other <= HISPANIC or not one & other:
        return False
    return "alone" in race.casefold() or other < one


def _at_least(group: People) -> People:
    return group - HISPANIC or group
