"""The states, by postal code, FIPS code and name."""

import csv
import difflib
from collections.abc import Sequence
from typing import NamedTuple

from cohortcast.geography import DIGITS
from cohortcast.problems import CohortcastError
from cohortcast.project import PROJECT_DIR


class State(NamedTuple):
    """A state, or the District of Columbia."""

    fips: str
    postal: str
    name: str


FIRST_TERRITORY = "60"
_, *_ROWS = csv.reader((PROJECT_DIR / "seeds" / "dim_states.csv").read_text(encoding="utf-8").splitlines())
STATES = [State(*row) for row in _ROWS if row[0] < FIRST_TERRITORY]
TERRITORIES = [State(*row) for row in _ROWS if row[0] >= FIRST_TERRITORY]
CONNECTICUT = State("09", "CT", "Connecticut")


def find_states(words: Sequence[str]) -> list[State]:
    """The states that these codes or names stand for, each once and in FIPS order. Commas separate them too."""
    found = {_find(part) for word in words for part in word.split(",") if part.strip()}
    if not found:
        raise CohortcastError("No state is named. Give one, as in --state LA.")
    return sorted(found)


def _find(text: str) -> State:
    wanted = " ".join(text.replace("-", " ").casefold().split()).zfill(DIGITS["state"])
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
