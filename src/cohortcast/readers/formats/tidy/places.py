"""The place of each row of a user's table: from a geoid, a county's code within its state, or a county's name."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from cohortcast.counties import KIND_OF_COUNTY, counties_named, county_exists, county_names, state_named
from cohortcast.geography import DIGITS, NATION, state_of
from cohortcast.problems import InputError, Problem, some
from cohortcast.readers.table import BadValueError, Column, Header, Table, column_name, geoids, is_total

CODE_HEADINGS = ["fips_code", "fipscode", "countyfips", "county_fips_code", "county_code", "countyfp", "countyfp10"]
CODE_HEADINGS += ["countyfp20", "cofips", "co_fips", "stcofips", "cnty_fips", "parish_fips", "parish_code", "geo_id2"]
CODE_HEADINGS += ["county_geoid", "state_fips_county_fips"]
NAME_HEADINGS = ["county", "parish", "county_name", "parish_name", "countyname", "ctyname", "area_name", "areaname"]
NAME_HEADINGS += ["name", "geography", "geographic_area", "area", "jurisdiction", "locality", "borough"]
STATE_HEADINGS = ["state", "state_fips", "statefp", "statefips", "state_code", "state_name", "stname", "state_abbr"]
# Beside a county's code, these show that a row is of only part of the county.
SMALLER_PLACES = {"town", "township", "county_subdivision", "cousub", "mcd", "municipality", "taz", "tract"}
SMALLER_PLACES |= {"block_group", "town_name", "tractce", "census_tract"}
OTHER_PLACES = SMALLER_PLACES | {"city", "place", "zone", "zip", "zip_code", "zcta", "district"}
WHOLE = re.compile(r"(the_)?(total_)?(state|statewide|state_wide|all_(counties|parishes|areas))(_totals?)?|0+")
FOOTNOTE_MARK = re.compile(r"\s*(\d/|\(\d\)|\[\d\])$")
# A study with this share of a state's counties may well be given the state's control.
NEARLY_ALL = 0.9
DISTRICT_OF_COLUMBIA = "11"


def with_place_column(header: Header, taken: Collection[int | str]) -> Header | None:
    """A header with its column of places named `geoid`. `taken` are the positions and names of other columns."""
    for name in ["geoid", "fips", *CODE_HEADINGS, *NAME_HEADINGS]:
        if name in header:
            return header.renamed(name, "geoid")
    for index, name in enumerate(header.names[:3]):
        if name in OTHER_PLACES:
            fault = "its places are not counties, tracts or block groups"
            raise InputError(Problem(header.sheet.name, f"column {name}", fault, geoids.CENSUS_AREAS_ONLY))
        cells = header.samples[index]
        is_free = name not in taken and index not in taken and not _is_place_name(name)
        # Offices put anything, or nothing, over a first column of names.
        if is_free and 2 * sum(map(_is_place_name, cells)) > len(cells):
            return replace(header, names=[*header.names[:index], "geoid", *header.names[index + 1 :]])
    return None


def place_columns(header: Header, column: str = "geoid") -> list[str]:
    """The columns of states and names that help to place the rows, if the geoids alone may not."""
    heading = column_name(header.texts[header.names.index(column)])
    if heading.startswith(("county", "parish")) and (smaller := sorted(SMALLER_PLACES & {*header.names})):
        fault = f"its rows are of parts of counties, which would be read as the whole of each {heading}"
        raise InputError(Problem(header.sheet.name, f"column {smaller[0]}", fault, geoids.CENSUS_AREAS_ONLY))
    if (cells := header.sample(column)) and all(map(_is_geoid, cells)):
        return []
    found = (
        [name for name in headings if header.names.count(name) == 1] for headings in (STATE_HEADINGS, NAME_HEADINGS)
    )
    return [names[0] for names in found if names]


class _Place(NamedTuple):
    """What a row says of its place. Any of these may be empty."""

    text: str
    code: str
    name: str
    state: str


def place_geoids(
    table: Table, header: Header, levels: Collection[str], column: str = "geoid", with_totals: bool = False
) -> pd.Categorical:
    """Each row's geoid. `with_totals` lets states and the nation stand among smaller places, to be checked later."""
    texts = table.columns[column].texts
    if len(whole_ids := list(filter(_is_geoid, texts))) == len(texts) and not with_totals:
        return table.geoid(column, levels)
    if len(whole_ids) < len(texts):
        places, codes = _distinct_places(table, column, header.sheet.facts.state or "")
        resolver = _Resolver(table, header, column, places)
        resolved = resolver.beside_geoids(whole_ids) if whole_ids else resolver.alone(codes)
        table = replace(table, columns={**table.columns, column: Column(resolved, codes)})
    if with_totals and any(_is_geoid(text) and text != NATION for text in table.columns[column].texts):
        levels = ("nation", "state", *(level for level in levels if level not in ("nation", "state")))
    return table.geoid(column, levels)


def _is_geoid(text: str) -> bool:
    """Whether a cell is meant as a whole geoid of a county or smaller place, sound or not."""
    digits = geoids.bare_digits(text)
    if digits is not None:
        return len(digits) > 3 and bool(int(digits[-20:]))
    return bool(re.match(r"(?i)g\d{4}|\d{5,7}us\d{3}|\d[.,]\d+e", text))


def _is_place_name(text: str) -> bool:
    return bool(_state_in(text) or counties_named(_split(text)[0]))


def _state_in(text: str) -> str:
    """The state that a cell names or codes."""
    if digits := geoids.bare_digits(text):
        return digits.zfill(2) if digits.zfill(2) in _counties_by_state() else ""
    return state_named(text) or state_named(re.sub(r"(?i)\b(state of|commonwealth of|state|totals?)\b", "", text)) or ""


@cache
def _counties_by_state() -> Counter[str]:
    return Counter(map(state_of, county_names()))


def _states_with(name: str) -> set[str]:
    """The states that have a county of this name, which may call it a parish or borough."""
    states = {*map(state_of, counties_named(name) + counties_named(KIND_OF_COUNTY.sub("", name)))}
    return {state for state in states if counties_named(name, state)}


def _split(name: str) -> tuple[str, str]:
    """A county's name, and the state that follows its comma."""
    county, comma, rest = name.rpartition(",")
    return (county, state) if comma and (state := state_named(rest)) else (name, "")


def _distinct_places(table: Table, column: str, stated: str) -> tuple[list[_Place], np.ndarray]:
    blank = Column([""], np.zeros(len(table), np.int8))
    ids = table.columns[column]
    states, names = (
        next((table.columns[name] for name in headings if name in table), blank)
        for headings in (STATE_HEADINGS, NAME_HEADINGS)
    )
    keys = (ids.codes.astype(np.int64) * len(states.texts) + states.codes) * len(names.texts) + names.codes
    _, firsts, codes = np.unique(keys, return_index=True, return_inverse=True)
    state_of_text = {text: _state_in(text) for text in states.texts}
    places = []
    for row in firsts.tolist():
        text, label = ids.at(row), names.at(row)
        code = geoids.bare_digits(text) or ""
        name, state = _split(FOOTNOTE_MARK.sub("", label if code or not text else text))
        is_name = bool(re.search(r"[^\W\d]{2}", name)) and not re.search(r"\d", name)
        places.append(_Place(text, code, name * is_name, state or state_of_text[states.at(row)] or stated))
    return places, codes


@dataclass
class _Resolver:
    """Turns what rows say of their places into the text of geoids."""

    table: Table
    header: Header
    column: str
    places: list[_Place]

    def beside_geoids(self, whole_ids: list[str]) -> list[str]:
        """Among geoids, a name or a 0 can only be a total."""
        states = {_state_of_geoid(text) for text in whole_ids}
        whole = states.pop() if len(states) == 1 else NATION
        return [
            place.text
            if _is_geoid(place.text)
            else _state_in(place.text or place.name) or ((place.state or whole) if _is_whole(place) else place.text)
            for place in self.places
        ]

    def alone(self, codes: np.ndarray) -> list[str]:
        """With no whole geoid in the column, its codes and names are of counties or else of states."""
        parts = [place for place in self.places if (place.code or place.name) and not _is_whole(place)]
        parts = [place for place in parts if place.text.upper() not in geoids.NAMES_OF_NATION]
        if self._are_states(parts):
            states = {state_of(county) for county in self.table.context.counties}
            whole = states.pop() if len(states) == 1 and not parts else NATION
            return [
                _state_in(place.text or place.name) or ((place.state or whole) if _is_whole(place) else place.text)
                for place in self.places
            ]
        states = self._possible_states(parts)
        has_kinds = 2 * sum(bool(KIND_OF_COUNTY.search(place.name)) for place in parts) > len(parts)
        resolved, failures = [], {}
        for index, place in enumerate(self.places):
            try:
                resolved.append(self._county(place, {place.state} if place.state else states, has_kinds))
            except BadValueError as error:
                resolved.append("")
                failures[index] = error
        for index, failure in list(failures.items())[:3]:
            first = np.arange(len(codes)) == (codes == index).argmax()
            self.table.report(self.column, first, failure.fault, failure.remedy)
        self.table.check()
        used = sorted({state_of(geoid) for geoid, place in zip(resolved, self.places, strict=True) if not place.state})
        if assumed := [state for state in used if state not in {NATION, *(_state_in(p.name) for p in self.places)}]:
            message = f"Its counties were taken to be those of state {some(assumed)}. If not, {self._setting}."
            self.table.warn("state_assumed", message)
        return resolved

    @property
    def _setting(self) -> str:
        return self.header.sheet.setting("state", "POSTAL_CODE")

    def _are_states(self, parts: list[_Place]) -> bool:
        """Whether the rows are of states. Refuses codes that could as well be counties of the study."""
        heading = column_name(self.header.texts[self.header.names.index(self.column)])
        says_county = bool(re.search(r"county|parish|cnty|^co_?fips", heading))
        states = [_state_in(place.text) if len(place.code) < 3 else "" for place in parts]
        if not all(states):
            return False
        if not any(place.code for place in parts):
            return not (says_county and any(counties_named(place.name) for place in parts))
        if all(place.name for place in parts):
            return [_state_in(place.name) for place in parts] == states
        if all(place.state for place in parts):
            may_be_counties = says_county or self.header.sheet.facts.state
            fit = may_be_counties and all(self._exists(place.state + place.code.zfill(3)) for place in parts)
            return not fit and [place.state for place in parts] == states
        study = self.table.context.counties
        held = Counter(map(state_of, study))
        fitting = [
            state
            for state in held
            if all(self._exists(f"{state}0{code}") for code in states)
            and study & {f"{state}0{code}" for code in states}
        ]
        all_own, any_own = set(states) <= set(held), bool(set(states) & set(held))
        if not study and says_county:
            return False
        if not fitting or says_county != all_own:
            return not fitting or all_own
        if any_own and not says_county and held[fitting[0]] >= NEARLY_ALL * _counties_by_state()[fitting[0]]:
            return True
        fault = f"{some(sorted(set(states)))} may be states, or counties within state {fitting[0]}"
        remedy = f"For states, write their postal codes; for counties, write all five digits or {self._setting}"
        raise InputError(Problem(self.table.name, f"column {heading}", fault, remedy))

    def _exists(self, county: str) -> bool:
        return county_exists(county) or county in self.table.context.counties

    def _possible_states(self, parts: list[_Place]) -> set[str]:
        """The states that the rows without one may be in: those that fit best, and of those the study's."""
        context = self.table.context
        own = {state_of(geoid) for geoid in context.counties or context.study.reading.areas}
        unplaced = [place for place in parts if not place.state]
        names = {place.name for place in unplaced if place.name}
        fits = Counter(state for name in names for state in {*_states_with(name), _state_in(name)})
        fits.pop("", None)
        if not fits:
            codes = {place.code.zfill(3) for place in unplaced if place.code}
            return {state for state in own if all(self._exists(state + code) for code in codes)} or own
        best = {state for state, count in fits.items() if count == max(fits.values())}
        if max(fits.values()) < len(names) and own & set(fits):
            return own
        named = {_state_in(place.name) for place in self.places if not counties_named(place.name)}
        return best & named or best & own or best

    def _county(self, place: _Place, states: set[str], has_kinds: bool) -> str:
        if place.text.upper() in geoids.NAMES_OF_NATION:
            return NATION
        if _is_whole(place):
            return min(states) if len(states) == 1 else NATION
        named = [geoid for state in sorted(states) for geoid in counties_named(place.name, state)]
        # `Utah` is the state where the other rows say `County`.
        if (state := _state_in(place.name)) and (not named or has_kinds) and state != DISTRICT_OF_COLUMBIA:
            return state
        if place.code:
            return self._by_code(place, states, named)
        if not place.text and not place.name:
            raise BadValueError("is empty", "Give every row its county")
        if not named:
            within = f" in state {some(sorted(states))}" if states else ""
            remedy = f"Correct its spelling, or {self._setting}; remove a row that totals others. "
            raise BadValueError(f"is not the name of a county{within}", remedy + geoids.CENSUS_AREAS_ONLY)
        # `Baltimore` is the county where the city has its own row.
        others = {other.name for other in self.places if other.name != place.name} if len(named) > 1 else ()
        taken = [found for name in others for state in states if len(found := counties_named(name, state)) == 1]
        return self._only([geoid for geoid in named if [geoid] not in taken or len(states) > 1] or named)

    def _by_code(self, place: _Place, states: set[str], named: list[str]) -> str:
        if not states:
            remedy = f"If it is a county's code within its state, {self._setting}. {geoids.CENSUS_AREAS_ONLY}"
            raise BadValueError("is not a whole geoid", remedy)
        coded = [geoid for state in sorted(states) if self._exists(geoid := state + place.code.zfill(3))]
        if not coded or (named and not {*coded} & {*named}):
            county = place.name if coded else "a county"
            remedy = f"Give the Census Bureau's county codes, or {self._setting}. {geoids.CENSUS_AREAS_ONLY}"
            raise BadValueError(f"is not the code of {county} in state {some(sorted(states))}", remedy)
        return self._only([geoid for geoid in coded if geoid in named] or coded)

    def _only(self, counties: list[str]) -> str:
        if len(counties) > 1:
            options = some([f"{county_names().get(geoid, 'county')} ({geoid})" for geoid in counties], 3)
            is_one_state = len(set(map(state_of, counties))) == 1
            remedy = "Write its full name" if is_one_state else f"Add a column of states, or {self._setting}"
            raise BadValueError(f"may be any of {options}", remedy)
        return counties[0]


def _is_whole(place: _Place) -> bool:
    """Whether a row is marked as the sum of the others."""
    label = place.code or place.name
    return bool(WHOLE.fullmatch(column_name(label))) or is_total(label)


def _state_of_geoid(text: str) -> str:
    try:
        return geoids.parse_geoid(text)[: DIGITS["state"]]
    except BadValueError:
        return NATION
