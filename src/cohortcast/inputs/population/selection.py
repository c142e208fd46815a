"""Which of the areas that were read a study publishes, and which states its files hold only in part."""

from collections import Counter

import pandas as pd

from cohortcast.counties import NEWER, RETIRED, county_names
from cohortcast.geography import state_of
from cohortcast.inputs import county_codes
from cohortcast.inputs.areas import Areas
from cohortcast.inputs.people import nothing_selected
from cohortcast.readers.context import ReadContext

# Files often lack or join a few counties whose boundaries have changed.
NEARLY_ALL_COUNTIES = 0.8


def unpublished_areas(areas: Areas, context: ReadContext) -> pd.DataFrame:
    """The geoids outside `reading.areas`. They are projected, because the others' numbers depend on them."""
    codes = county_codes.codes_towards(areas.places("county"), context)
    chosen = tuple(county_codes.recode(geoid, codes) for geoid in context.study.reading.areas)
    geoids = areas.people.index
    outside = geoids[~geoids.str.startswith(chosen)] if chosen else geoids[:0]
    if len(outside) == len(geoids):
        raise nothing_selected("population", context)
    return pd.DataFrame({"geoid": outside})


def partial_states(areas: Areas) -> pd.DataFrame:
    """geoid, counties_held and counties, for each state of which the files lack many counties."""
    held = Counter(map(state_of, areas.places("county")))
    existing = Counter(state_of(geoid) for geoid in county_names().keys() - RETIRED.keys() - NEWER.keys())
    rows = [(state, held[state], existing[state]) for state in sorted(held)]
    partial = [row for row in rows if row[1] < NEARLY_ALL_COUNTIES * row[2]]
    return pd.DataFrame(partial, columns=["geoid", "counties_held", "counties"])
