"""Telling a table of totals alone from one whose sexes or ages were merely not recognised."""

import re

import pandas as pd

from cohortcast.problems import Problem, some
from cohortcast.readers.formats.people.labels import SEXES
from cohortcast.readers.formats.people.layouts import DIMENSIONS, TOTALS
from cohortcast.readers.formats.people.race_labels import people_named
from cohortcast.readers.formats.tidy.headings import KEY_WORDS, Headings, other_headings, tidy_headings
from cohortcast.readers.table import YEAR, Column, Sheet, is_total

# A heading with one of these words describes a place or a figure, and divides nobody.
DESCRIBES = re.compile(
    r"(?:^|_)(?:name\w*|label|state\w*|stname|st|usps|count(?:y|ies)\w*|ctyname|parish|tract\w*|block_?group|blkgrp\w*"
    r"|region|division|district|city|town|place|geo\w*|gisjoin|fips|level|sumlev|id|index|unnamed|notes?|comments?"
    r"|remarks?|source|vintage|[a-z]?land\w*|awater\w*|area|density|lat|latitude|lon|long|longitude|intpt\w+|households?"
    r"|housing|moe|margin|change|growth|rank)(?:_|$)"
)
DIVIDES = {*KEY_WORDS["sex"], *KEY_WORDS["age"], *KEY_WORDS["race"], *(word for word in SEXES if word.isalpha())}
DIVIDES |= {"aged", "old", "child", "children", "adults", "seniors", "edad", "sexo", "raza", "variable"}
AGE_BAND = re.compile(r"(?i)\D*\d\d?\s*(\+|(-|\u2013|_|to)\s*\d\d?|plus|and (over|older))\D*|(under|<)\s*\d\d?\D*")


def totals_headings(sheet: Sheet) -> Headings | None:
    """The headings of a sheet that has places, years and people, and no column known as a sex, race or age."""
    headings = tidy_headings(sheet, TOTALS) or other_headings(sheet, TOTALS)
    return headings if headings and not any(map(headings.has, DIMENSIONS)) else None


def other_columns(headings: Headings) -> list[str]:
    """The columns that a table of totals does not use, but for those that begin empty."""
    header, used = headings.header, {"", "geoid", "year", "population", *headings.across}
    names = header.names if header.sheet.container == "Parquet" else filter(header.sample, header.names)
    return [name for name in names if name not in used and header.names.count(name) == 1]


def doubt_of_totals(headings: Headings) -> Problem | None:
    """Why a table may be by sex or age after all, if it may."""
    header, others = headings.header, other_columns(headings)
    if not others:
        return None
    keys = [name for name in ("geoid", "year") if name in header]
    columns = header.read([*keys, *others]).columns
    others = [name for name in others if any(columns[name].texts)]
    unknown = [name for name in others if not DESCRIBES.search(name)]
    rows = pd.DataFrame({name: columns[name].codes for name in keys})
    figures = [name for name in unknown if all(re.fullmatch(r"[-+\d,. %]*", text) for text in columns[name].texts)]
    doubtful = [name for name in others if _looks_like_a_dimension(name, columns[name], name in unknown)]
    if not doubtful and (len(figures) > 1 or rows.duplicated().any()):
        doubtful = unknown
    if not doubtful:
        return None
    fault = f"there is no column sex or age, and {some(doubtful)} may divide its people"
    remedy = "Head the columns geoid, year, sex, age, population; if the table is of totals alone, remove the others"
    return Problem(header.sheet.name, "", fault, remedy)


def _looks_like_a_dimension(name: str, column: Column, is_unknown: bool) -> bool:
    if DIVIDES & set(re.findall(r"[a-z]+", name)):
        return True
    cells = {text for text in column.texts if text and not is_total(text)}
    tests = (lambda text: text.isalpha() and text.casefold() in SEXES, AGE_BAND.fullmatch)
    if cells and any(all(map(test, cells)) for test in tests):
        return True
    # One label throughout may be the one sex or age that the table was filtered to.
    is_one_group = len(cells) == 1 and all(column.texts)
    has_age = bool(re.search(r"\d", YEAR.sub("", name)))
    return is_unknown and bool(cells) and (is_one_group or has_age or all(map(people_named, cells)))
