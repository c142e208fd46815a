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


def warn_of_partial_states(areas: Areas, context: ReadContext) -> None:
    """Say what it costs to project counties without the rest of their state."""
    held = Counter(map(state_of, areas.places("county")))
    existing = Counter(state_of(geoid) for geoid in county_names().keys() - RETIRED.keys() - NEWER.keys())
    for state in sorted(state for state in held if held[state] < NEARLY_ALL_COUNTIES * existing[state]):
        message = (
            f"The population has {held[state]} of the {existing[state]} counties of state {state}, so its rows for "
            "the state are only that part. Counties lean on their state's rates, and under the ensemble share its "
            "trend: alone, the typical county's total moves by 3% in 20 years, and one in ten by over 6%. Give the "
            "whole state, and choose what to publish with reading.areas."
        )
        context.warn("state_partly_held", f"state {state}", message)
