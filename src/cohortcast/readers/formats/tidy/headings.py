"""What the headings of a table of people mean, whether it is long or has years, ages, sexes or races across."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import zip_longest

from cohortcast.problems import InputError, Problem
from cohortcast.readers.formats.people.labels import SEXES, age_band, band_from_date
from cohortcast.readers.formats.people.layouts import DIMENSIONS, Layout
from cohortcast.readers.formats.people.race_labels import people_named
from cohortcast.readers.formats.tidy import places
from cohortcast.readers.table import YEAR, Across, BadValueError, Header, Sheet, column_name, is_total

ALIASES = {
    "geoid": ["geo_id", "gisjoin", "geoid20", "geoid10", "fips", "county_fips"],
    "sex": ["gender"],
    "age": ["age_group", "agegroup", "age_band"],
    "population": ["pop", "persons", "count"],
}
# A heading names a key if it has one of the key's words, and no others but QUALIFIERS.
KEY_WORDS = {
    "scenario": {"scenario", "series", "variant"},
    "sex": {"sex", "gender"},
    "age": {"age", "ages", "agegrp", "agegroup", "agecat", "ageband", "agerange", "cohort"},
    "race": {"race", "races", "racial", "ethnicity", "ethnic", "eth", "raceeth", "raceethnicity"},
    "year": {"year", "yr", "date"},
}
CODE_WORDS = {"code", "id", "num", "no"}
QUALIFIERS = CODE_WORDS | {"group", "groups", "grp", "band", "range", "bracket", "class", "category", "cat", "name"}
QUALIFIERS |= {"label", "desc", "description", "and", "or", "in", "year", "years", "yr", "yrs", "5yr", "five"}
QUALIFIERS |= {"single", "of", "hispanic", "origin", "projection", "migration", "estimate", "calendar"}
COUNT_WORDS = {"population", "pop", "persons", "people", "count", "total", "tot", "totpop", "totalpop", "value", "all"}
COUNT_WORDS |= {"projection", "projections", "projected", "proj", "forecast", "estimate", "estimates", "est", "census"}
COUNT_WORDS |= {"both", "sexes", "age", "ages", "aged", "resident", "residents", "number"}
YEAR_PREFIXES = {"y", "yr", "year", "x", "p"}
SCENARIO_WORDS = {"low", "medium", "middle", "mid", "moderate", "baseline", "high"}
AGE_WORDS = {"under", "less", "than", "to", "through", "thru", "and", "or", "over", "older", "above", "up", "plus"}
AGE_WORDS |= {"years", "year", "yrs", "yr", "old", "of", "+", "<", ">", "=", "\u2265"}
IN_THOUSANDS = re.compile(r"(?i)\bin (thousands|millions|1,?000s)\b|\((thousands|millions|'?1?,?000'?s)\)")

ByPosition = dict[int, dict[str, str]]


@dataclass(frozen=True)
class Headings:
    """A header with the keys under their own names, and what the headings of a wide table say.

    guessed: the heading of each key that was told by its cells alone.
    """

    header: Header
    across: Across = field(default_factory=dict)
    guessed: dict[str, str] = field(default_factory=dict)

    def has(self, key: str) -> bool:
        """Whether a column or the headings across give a key."""
        return key in self.header or any(key in labels for labels in self.across.values())

    @property
    def unread(self) -> list[str]:
        """The columns that have cells and no meaning."""
        known = {*KEY_WORDS, "geoid", "population", *self.across}
        return [name for name in self.header.names if name and name not in known and self.header.sample(name)]


def tidy_headings(sheet: Sheet, layout: Layout) -> Headings | None:
    """The headings of a sheet that has the layout's own columns."""
    header = sheet.header(*layout.columns, aliases=ALIASES)
    return _with_guesses(Headings(_with_keys(header, DIMENSIONS))) if header else None


def other_headings(sheet: Sheet, layout: Layout) -> Headings | None:
    """The headings of a sheet that has the layout's keys in other words, or across its columns."""
    for header in sheet.possible_headers(ALIASES):
        headings = _headings_in(header, layout) if sum(map(bool, header.names)) > 1 else None
        if headings and all(map(headings.has, ("year", *layout.required))):
            _refuse_doubtful(headings)
            return headings
    return None


def _refuse_doubtful(headings: Headings) -> None:
    header = headings.header
    titles = (cell for row in header.sheet.head[: header.index + 2] for cell in row if cell)
    if scale := next(filter(IN_THOUSANDS.search, titles), None):
        fault = f"{scale[:80]!r} says that its figures are not single people"
        raise InputError(Problem(header.sheet.name, "", fault, "Multiply them out, and remove those words"))
    if sum(name in headings.across for name in header.names) > len(headings.across):
        remedy = "Give each column of people a heading that says all that it counts, such as `2030 male`"
        raise InputError(Problem(header.sheet.name, f"row {header.index + 1}", "its headings repeat", remedy))


def _headings_in(header: Header, layout: Layout) -> Headings | None:
    keys = [key for key in KEY_WORDS if key != "scenario" or layout.has_scenarios]
    header = _with_keys(header, keys)
    if not (across := _across(header, layout)) or _is_no_header(header, across, layout):
        return None
    banners = _banners(header, min(across))
    if any(banners[index] for index in across):
        above = [column_name(banner) for banner in banners[: min(across)]]
        names = [name or upper for name, upper in zip_longest(header.names, above, fillvalue="")]
        header = _with_keys(replace(header, names=names), keys)
        across = _under_banners(header, across, banners, layout)
    across = _with_every_period(header, across)
    if not across or not (found := places.with_place_column(header, {*across, *keys})):
        return None
    if not any(across.values()):
        names = ["population" if index in across else name for index, name in enumerate(found.names)]
        return _with_guesses(Headings(found if "population" in found else replace(found, names=names)))
    texts, names = found.texts, list(found.names)
    for index in across:
        names[index] = f"{banners[index]} {texts[index]}" if texts.count(texts[index]) > 1 else texts[index]
    return _with_guesses(Headings(replace(found, names=names), {names[index]: each for index, each in across.items()}))


def _is_no_header(header: Header, across: ByPosition, layout: Layout) -> bool:
    """Whether a row is figures that look like years or ages, or only the upper of two rows of headings."""
    if any(text.isdigit() and index not in across for index, text in enumerate(header.texts)):
        return True
    below = [cell for row in header.sheet.head[header.index + 1 : header.index + 2] for cell in row[min(across) :]]
    return sum(bool(_labels(cell, layout)) for cell in below if re.search(r"[^\d,. ]", cell)) > 1


def _banners(header: Header, first: int) -> list[str]:
    """The text above each heading. From the first column of people on, it stretches right, as a merged cell does."""
    above = header.sheet.head[header.index - 1] if header.index else []
    above = [*above, *[""] * (len(header.names) - len(above))]
    for index in range(first + 1, len(above)):
        above[index] = above[index] or above[index - 1]
    return above


def _under_banners(header: Header, across: ByPosition, banners: list[str], layout: Layout) -> ByPosition:
    """The columns with their banners' labels too. A repeated heading under a banner such as `Percent` is left out."""
    above = {index: _labels(banners[index], layout) if banners[index] else {} for index in across}
    return {
        index: {**(above[index] or {}), **labels}
        for index, labels in across.items()
        if above[index] is not None or header.texts.count(header.texts[index]) == 1
    }


def _with_every_period(header: Header, across: ByPosition) -> ByPosition:
    """Without columns that repeat a key's own column, and sums over years or scenarios, which count nobody."""
    across = {index: labels for index, labels in across.items() if not any(key in header for key in labels)}
    for key in ("year", "scenario"):
        if any(key in labels for labels in across.values()):
            across = {index: labels for index, labels in across.items() if key in labels}
    return across


def _with_keys(header: Header, keys: Sequence[str]) -> Header:
    for key in keys:
        words = {name: set(name.split("_")) for name in header.names if name not in KEY_WORDS}
        fitting = [
            name for name, each in words.items() if each & KEY_WORDS[key] and each <= KEY_WORDS[key] | QUALIFIERS
        ]
        if fitting and key not in header:
            header = header.renamed(min(fitting, key=lambda name: bool(words[name] & CODE_WORDS)), key)
    return header


def _with_guesses(headings: Headings) -> Headings:
    """With any column of sexes, age bands or races that its heading did not give away."""
    tests = {
        "sex": lambda cells: all(cell.casefold() in SEXES and cell.isalpha() for cell in cells),
        "age": lambda cells: all(map(_band, cells)) and any(map(_is_range, cells)),
        "race": lambda cells: all(map(people_named, cells)),
    }
    for key, test in tests.items():
        if headings.has(key):
            continue
        for name in headings.unread:
            cells = {cell for cell in headings.header.sample(name) if not is_total(cell)}
            if cells and test(cells):
                header, guessed = headings.header.renamed(name, key), {**headings.guessed, key: name}
                headings = replace(headings, header=header, guessed=guessed)
                break
    return headings


def _band(text: str) -> tuple[int, int] | None:
    with suppress(BadValueError):
        band = age_band(text)
        return band if band[0] <= min(band[1], 125) else None
    return None


def _is_range(text: str) -> bool:
    return len(set(_band(text) or ())) == 2 and not band_from_date(text)


def _across(header: Header, layout: Layout) -> ByPosition:
    """The labels of each column of people, by position. A column of everyone has none."""
    texts = {index: text for index, text in enumerate(header.texts) if text and header.names[index] not in KEY_WORDS}
    found = {index: labels for index, text in texts.items() if (labels := _labels(text, layout)) is not None}
    if any("age" in labels for labels in found.values()):
        found |= {index: {"age": text} for index, text in texts.items() if band_from_date(text)}
    return found


def _labels(heading: str, layout: Layout) -> dict[str, str] | None:
    """What a heading such as `nh_white_male`, `Females 0 to 4` or `July 1, 2030` says. None if it has other words."""
    text = heading.casefold()
    labels = {}
    if len(years := YEAR.findall(text)) == 1:
        labels["year"] = years[0]
        text = YEAR.sub(" ", re.sub(r"(jul|apr|jan)[a-z]*[\W_]*1(?!\d)|-\d\d-01$|^\d\d?/0?1/|\.0$", " ", text))
    words = re.findall(r"[^\W\d_]+|\d+|[+<>=%\u2265]", text)
    if not words and not labels:
        return None
    words = [word for word in words if word not in COUNT_WORDS and not (years and word in YEAR_PREFIXES)]
    if sexes := [word for word in words if word in SEXES and word.isalpha()]:
        labels["sex"] = sexes[0]
        words.remove(sexes[0])
    if layout.has_scenarios and (series := [word for word in words if word in SCENARIO_WORDS]):
        labels["scenario"] = series[0]
        words = [word for word in words if word not in (series[0], *KEY_WORDS["scenario"])]
    if numbers := [index for index, word in enumerate(words) if word.isdigit()]:
        first, last = numbers[0], numbers[-1] + 1
        while first and words[first - 1] in AGE_WORDS:
            first -= 1
        while last < len(words) and words[last] in AGE_WORDS:
            last += 1
        labels["age"] = re.sub(r"(?<=\d) (?=\d)", "-", " ".join(words[first:last])).replace("years of", "")
        del words[first:last]
        if not _band(labels["age"]):
            return None
    if words:
        labels["race"] = heading if "_".join(words) == column_name(heading) else "_".join(words)
    return labels if not words or ("%" not in words and people_named(labels["race"])) else None
