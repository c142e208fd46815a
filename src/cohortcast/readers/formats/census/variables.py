"""The Census Bureau's variable names, each a numbered cell of a table."""

import re
from typing import NamedTuple

# P012I003 and P0120003 in 2000 and 2010, P12I_003N in 2020, B01001_003E in the American Community Survey.
STYLES = {
    "older": re.compile(r"(p|pct|h)(\d{3})([a-z]?)0?(\d{3})"),
    "2020": re.compile(r"(p|pct|h)(\d{1,2})([a-z]?)_(\d{3})n"),
    "acs": re.compile(r"([bc])(\d{5})([a-i]?)_(\d{3})e?"),
}


# ACSDT5Y2020 from data.census.gov, acs5_2020 from the API, and ACS_15_5YR from FactFinder.
SURVEY_NAMES = [
    re.compile(r"acs_?(?:dt)?(?P<years>[135])(?:y|yr)?_?20(?P<last>\d\d)(?!_20\d\d)"),
    re.compile(r"acs_(?:20)?(?P<last>\d\d)_(?P<years>[135])yr"),
    re.compile(r"acs_?(?P<years>[135])(?:y|yr)?_20\d\d_20(?P<last>\d\d)"),
]


class Period(NamedTuple):
    """The years of a survey."""

    first: int
    last: int

    @property
    def middle(self) -> int:
        """The year at which its estimates sit."""
        return (self.first + self.last) // 2

    @property
    def boundaries_year(self) -> int:
        """The census whose tracts and block groups it is on: those of its last year."""
        return self.last // 10 * 10


def survey_period(name: str) -> Period | None:
    """The period of the American Community Survey that a file's name gives."""
    words = re.sub(r"[\W_]+", "_", name.casefold())
    match = next(filter(None, (pattern.search(words) for pattern in SURVEY_NAMES)), None)
    return match and Period(2001 + int(match["last"]) - int(match["years"]), 2000 + int(match["last"]))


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
