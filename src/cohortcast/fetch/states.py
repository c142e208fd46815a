"""The states, by postal code, FIPS code and name."""

import difflib
from collections.abc import Sequence
from typing import NamedTuple

from cohortcast.problems import CohortcastError


class State(NamedTuple):
    """A state, or the District of Columbia."""

    fips: str
    postal: str
    name: str


def _states(text: str) -> list[State]:
    return [State(*entry.strip().split(" ", 2)) for entry in text.split(",")]


STATES = _states("""
    01 AL Alabama, 02 AK Alaska, 04 AZ Arizona, 05 AR Arkansas, 06 CA California, 08 CO Colorado, 09 CT Connecticut,
    10 DE Delaware, 11 DC District of Columbia, 12 FL Florida, 13 GA Georgia, 15 HI Hawaii, 16 ID Idaho,
    17 IL Illinois, 18 IN Indiana, 19 IA Iowa, 20 KS Kansas, 21 KY Kentucky, 22 LA Louisiana, 23 ME Maine,
    24 MD Maryland, 25 MA Massachusetts, 26 MI Michigan, 27 MN Minnesota, 28 MS Mississippi, 29 MO Missouri,
    30 MT Montana, 31 NE Nebraska, 32 NV Nevada, 33 NH New Hampshire, 34 NJ New Jersey, 35 NM New Mexico,
    36 NY New York, 37 NC North Carolina, 38 ND North Dakota, 39 OH Ohio, 40 OK Oklahoma, 41 OR Oregon,
    42 PA Pennsylvania, 44 RI Rhode Island, 45 SC South Carolina, 46 SD South Dakota, 47 TN Tennessee, 48 TX Texas,
    49 UT Utah, 50 VT Vermont, 51 VA Virginia, 53 WA Washington, 54 WV West Virginia, 55 WI Wisconsin, 56 WY Wyoming
""")
TERRITORIES = _states("""
    60 AS American Samoa, 66 GU Guam, 69 MP Northern Mariana Islands, 72 PR Puerto Rico, 78 VI Virgin Islands
""")
CONNECTICUT = State("09", "CT", "Connecticut")


def find_states(words: Sequence[str]) -> list[State]:
    """The states that these codes or names stand for, each once and in FIPS order. Commas separate them too."""
    found = {_find(part) for word in words for part in word.split(",") if part.strip()}
    if not found:
        raise CohortcastError("No state is named. Give one, as in --state LA.")
    return sorted(found)


def _find(text: str) -> State:
    wanted = " ".join(text.replace("-", " ").casefold().split()).zfill(2)
    known = {label.casefold(): state for state in [*STATES, *TERRITORIES] for label in state}
    state = known.get(wanted)
    if state is None:
        near = difflib.get_close_matches(wanted, [state.name.casefold() for state in STATES], n=1)
        hint = f" Did you mean {known[near[0]].name} ({known[near[0]].postal})?" if near else ""
        raise CohortcastError(f"{text.strip()} is not a state. Give a postal code, a FIPS code or a quoted name.{hint}")
    if state in TERRITORIES:
        raise CohortcastError(
            f"{state.name} is not in the county estimates or the other series that fetch uses. "
            "Supply its population as a file; `cohortcast init` writes a study to start from."
        )
    return state


def names_of(states: Sequence[State]) -> str:
    """The states in words: by name while they are few."""
    names = [state.name if len(states) <= 3 else state.postal for state in states]
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
