"""The Census Bureau's variable names, each a numbered cell of a table."""

import re
from typing import NamedTuple

# P012I003 and P0120003 in 2000 and 2010, P12I_003N in 2020, B01001_003E in the American Community Survey.
STYLES = {
    "older": re.compile(r"(p|pct|h)(\d{3})([a-z]?)0?(\d{3})"),
    "2020": re.compile(r"(p|pct|h)(\d{1,2})([a-z]?)_(\d{3})n"),
    "acs": re.compile(r"([bc])(\d{5})([a-i]?)_(\d{3})e?"),
}


class Variable(NamedTuple):
    """P012I003 is cell 3 of table `P12`, in the series `P`, for the race of letter `I`."""

    style: str
    series: str
    table: str
    letter: str
    cell: int


def parse_variable(name: str) -> Variable | None:
    """The variable that a column holds, if any. Margins of error and annotations are none."""
    for style, pattern in STYLES.items():
        if match := pattern.fullmatch(name):
            series, number = match[1].upper(), match[2] if style == "acs" else int(match[2])
            return Variable(style, series, f"{series}{number}", match[3].upper(), int(match[4]))
    return None
