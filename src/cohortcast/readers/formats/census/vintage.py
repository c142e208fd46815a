"""Which vintage of the county estimates a file is. Its YEAR codes mean other years in each.

The name says, and the content must agree: how many codes there are, and how far apart the first ones lie.
"""

import re
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from cohortcast.problems import InputError, Problem, some
from cohortcast.readers.table import Sheet

# The baby boom reached 50 in the 2000s and 70 in the 2010s. Growth at 70-74 over growth at 50-54 is under 1 in every
# state in the first decade and over 1.4 in the second, and so in nine of ten counties of this many people.
BOOM_GROUPS, BOOM_OF_2000S, BOOM_OF_2010S, BOOM_PEOPLE = (11, 15), 0.99, 1.4, 20_000
CODES_OF_A_DECADE = 12

Opening = Literal["census", "base"]


@dataclass(frozen=True)
class Vintage:
    """The estimates that end in `year`. An intercensal series has been fitted to that year's census."""

    year: int
    is_intercensal: bool = False
    # CC-EST2020-ALLDATA6 has April 2020 before July.
    has_last_april: bool = False

    @property
    def census(self) -> int:
        """The census that it starts from."""
        return (self.year - 1) // 10 * 10

    @property
    def opening(self) -> Opening:
        """Whether its codes open with the census and the base, both of 1 April, or with the base alone."""
        return "base" if self.is_intercensal or self.census >= 2020 else "census"

    @property
    def july_years(self) -> dict[int, int]:
        """The year of each YEAR code that is an estimate for 1 July."""
        years: list[int | None] = [None] * (1 if self.opening == "base" else 2) + [*range(self.census, self.year)]
        years += [None] * (self.is_intercensal or self.has_last_april)
        years += [self.year] * (self != INTERCENSAL_2020)
        return {code: year for code, year in enumerate(years, 1) if year}

    @property
    def last_code(self) -> int:
        """The last YEAR code of a whole file."""
        return CODES_OF_A_DECADE if self == INTERCENSAL_2020 else max(self.july_years)

    def __str__(self) -> str:
        return f"the intercensal estimates to {self.year}" if self.is_intercensal else f"vintage {self.year}"


INTERCENSAL_2010, INTERCENSAL_2020 = Vintage(2010, True), Vintage(2020, True)


@dataclass(frozen=True)
class _Content:
    """`people` has a row for each county and age group, and a column for each YEAR code."""

    people: pd.DataFrame

    @property
    def last_code(self) -> int:
        return int(self.people.columns.max())

    @property
    def clear_opening(self) -> Opening | None:
        """The opening, if the three months from April to July stand out from the whole years."""
        if not {1, 2, 3, 4} <= set(self.people):
            return None
        first, second, year = self.people[[1, 2, 3, 4]].dropna().diff(axis="columns").abs().sum().iloc[1:]
        if first < year / 10 and 0 < second < year / 2:
            return "census"
        return "base" if year / 10 < first < year / 2 and second > 0.6 * year else None

    @property
    def likely_opening(self) -> Opening | None:
        if self.clear_opening or not {1, 2} <= set(self.people) or (self.people.nunique(axis="columns") <= 1).all():
            return self.clear_opening
        april = self.people[[1, 2]].dropna()
        return "census" if (april[1] == april[2]).mean() > 0.5 else "base"

    @property
    def census_by_ages(self) -> int | None:
        """For files that open with a census, 2000 or 2010, if the ages show which."""
        if self.clear_opening != "census" or CODES_OF_A_DECADE not in self.people:
            return None
        by_age = self.people[[3, CODES_OF_A_DECADE]].groupby(level="age").sum()
        younger, older = (by_age[CODES_OF_A_DECADE] / by_age[3]).reindex(BOOM_GROUPS)
        if by_age[3].sum() < BOOM_PEOPLE or not np.isfinite(younger + older):
            return None
        return 2000 if older < BOOM_OF_2000S * younger else 2010 if older > BOOM_OF_2010S * younger else None

    def fits(self, vintage: Vintage) -> bool:
        """A file may lack its last years, but must then show that it opens as the vintage does."""
        if self.last_code > vintage.last_code or (vintage.is_intercensal and self.last_code < vintage.last_code - 1):
            return False
        opening = self.clear_opening if self.last_code == vintage.last_code else self.likely_opening
        return opening in (None, vintage.opening)

    def guess(self) -> Vintage | None:
        last = self.last_code
        if last in (13, 14):
            return Vintage(2020, has_last_april=last == 14)
        if last == CODES_OF_A_DECADE and self.clear_opening == "base":
            return INTERCENSAL_2020
        if last == CODES_OF_A_DECADE:
            return Vintage(self.census_by_ages + 9) if self.census_by_ages else None
        return Vintage(2018 + last) if 3 <= last < CODES_OF_A_DECADE and self.likely_opening == "base" else None


def find_vintage(sheet: Sheet, people: pd.DataFrame, counts_infants: bool) -> Vintage:
    """The vintage of a file, whose `people` are by county and age, with a column for each YEAR code."""
    content, name = _Content(people), sheet.part or sheet.path.name
    claimed = _claimed(name, sheet.facts.year, content)
    if counts_infants:
        if content.last_code == 13 or (content.last_code < 13 and claimed in (None, INTERCENSAL_2010)):
            return INTERCENSAL_2010
        raise _refusal(sheet, content, "it has the age groups of co-est00int, and not its years")
    guess = content.guess()
    if claimed is None:
        if guess is None:
            codes = some(content.people.columns.tolist(), 14)
            raise _refusal(sheet, content, f"its YEAR codes ({codes}) fit no known vintage of the estimates for sure")
        if content.last_code == CODES_OF_A_DECADE:
            sheet.context.warn("vintage_assumed", sheet.name, f"By its counts, it was read as {guess}.")
        return guess
    # The user's own word outweighs the ages, which are only a sign.
    is_other_decade = not sheet.facts.year and content.census_by_ages not in (None, claimed.census)
    if claimed.year <= 2000 or claimed == INTERCENSAL_2010 or is_other_decade or not content.fits(claimed):
        looks = f"look like {guess}" if guess else "do not fit it"
        raise _refusal(sheet, content, f"it is given as {claimed}, but its YEAR codes and counts {looks}")
    return claimed


def _claimed(name: str, stated: int | None, content: _Content) -> Vintage | None:
    named = re.search(r"(?i)est(20\d\d)(int)?", name)
    year = stated or (int(named[1]) if named else None)
    if year is None:
        return None
    # To be told 2020 of a file with no July 2020 is to be told that it is intercensal.
    is_told = stated == 2020 and content.last_code == CODES_OF_A_DECADE and content.likely_opening == "base"
    if (named and named[2]) or is_told or year == 2010:
        return Vintage(year, True) if year % 10 == 0 else INTERCENSAL_2010
    return Vintage(year, has_last_april=year == 2020 and (content.last_code == 14 or "alldata6" in name.lower()))


def _refusal(sheet: Sheet, content: _Content, fault: str) -> InputError:
    remedy = "Give the file whole, under the name that the Census Bureau gave it"
    if content.last_code == CODES_OF_A_DECADE:
        remedy += ": cc-est2009, cc-est2019 or cc-est2020int, which all have 12 codes"
    if sheet.facts.year:
        remedy += ", and remove its year from reading.files"
    elif content.last_code == CODES_OF_A_DECADE and content.likely_opening == "census":
        remedy += f". If you are sure of it, {sheet.setting('year', '2009')} or 2019"
    return InputError(Problem(sheet.name, "column year", fault, remedy))
