"""What to call counties."""

import pandas as pd

from cohortcast import counties
from cohortcast.geography import level_of
from cohortcast.readers.context import ReadContext


def county_names(given: list[pd.DataFrame], context: ReadContext) -> pd.DataFrame:
    """geoid and name: from the first of the `given` tables that has it, the list of counties, or the estimates."""
    # Made-up data may use real codes, and must not pass for the real place.
    names = context.county_names | ({} if context.study.synthetic else counties.county_names())
    for table in reversed(given):
        names |= {geoid: name for geoid, name in table[["geoid", "name"]].to_numpy() if level_of(geoid) == "county"}
    return pd.DataFrame(sorted(names.items()), columns=["geoid", "name"])


def joined_names(context: ReadContext) -> pd.DataFrame:
    """Names for the counties that now stand for several, since the code alone would mislead."""
    joined, known = context.joined_counties, {} if context.study.synthetic else counties.county_names()
    rows = []
    for geoid in sorted(set(joined.values()) & set(known) - set(counties.RETIRED)):
        if others := [known[other] for other in joined if joined[other] == geoid and other not in counties.RETIRED]:
            rows.append((geoid, f"{known[geoid]} with {' and '.join(others)}"))
    return pd.DataFrame(rows, columns=["geoid", "name"])
