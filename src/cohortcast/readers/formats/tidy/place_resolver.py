"""Geoids for rows that give a name or a bare code, which only the rest of the table and the study can place."""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np

from cohortcast.counties import KIND_OF_COUNTY, counties_named, county_exists, county_names
from cohortcast.geography import NATION, state_of
from cohortcast.problems import InputError, Problem, some
from cohortcast.readers.formats.tidy.place_labels import (
    Place,
    counties_by_state,
    is_geoid,
    is_whole,
    state_in,
    state_of_geoid,
    states_with,
)
from cohortcast.readers.table import BadValueError, Header, Table, column_name, geoids

# A study with this share of a state's counties may well be given the state's control.
NEARLY_ALL = 0.9
DISTRICT_OF_COLUMBIA = "11"


@dataclass
class Resolver:
    """Turns what rows say of their places into the text of geoids."""

    table: Table
    header: Header
    column: str
    places: list[Place]

    def beside_geoids(self, whole_ids: list[str]) -> list[str]:
        """Among geoids, a name or a 0 can only be a total."""
        states = {state_of_geoid(text) for text in whole_ids}
        whole = states.pop() if len(states) == 1 else NATION
        return [
            place.text
            if is_geoid(place.text)
            else state_in(place.text or place.name) or ((place.state or whole) if is_whole(place) else place.text)
            for place in self.places
        ]

    def alone(self, codes: np.ndarray) -> list[str]:
        """With no whole geoid in the column, its codes and names are of counties or else of states."""
        parts = [place for place in self.places if (place.code or place.name) and not is_whole(place)]
        parts = [place for place in parts if place.text.upper() not in geoids.NAMES_OF_NATION]
        if self._are_states(parts):
            states = {state_of(county) for county in self.table.context.counties}
            whole = states.pop() if len(states) == 1 and not parts else NATION
            return [
                state_in(place.text or place.name) or ((place.state or whole) if is_whole(place) else place.text)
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
        if assumed := [state for state in used if state not in {NATION, *(state_in(p.name) for p in self.places)}]:
            message = f"Its counties were taken to be those of state {some(assumed)}. If not, {self._setting}."
            self.table.warn("state_assumed", message)
        return resolved

    @property
    def _setting(self) -> str:
        return self.header.sheet.setting("state", "POSTAL_CODE")

    def _are_states(self, parts: list[Place]) -> bool:
        """Whether the rows are of states. Refuses codes that could as well be counties of the study."""
        heading = column_name(self.header.texts[self.header.names.index(self.column)])
        says_county = bool(re.search(r"county|parish|cnty|^co_?fips", heading))
        states = [state_in(place.text) if len(place.code) < 3 else "" for place in parts]
        if not all(states):
            return False
        if not any(place.code for place in parts):
            return not (says_county and any(counties_named(place.name) for place in parts))
        if all(place.name for place in parts):
            return [state_in(place.name) for place in parts] == states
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
        if any_own and not says_county and held[fitting[0]] >= NEARLY_ALL * counties_by_state()[fitting[0]]:
            return True
        fault = f"{some(sorted(set(states)))} may be states, or counties within state {fitting[0]}"
        remedy = f"For states, write their postal codes; for counties, write all five digits or {self._setting}"
        raise InputError(Problem(self.table.name, f"column {heading}", fault, remedy))

    def _exists(self, county: str) -> bool:
        return county_exists(county) or county in self.table.context.counties

    def _possible_states(self, parts: list[Place]) -> set[str]:
        """The states that the rows without one may be in: those that fit best, and of those the study's."""
        context = self.table.context
        own = {state_of(geoid) for geoid in context.counties or context.study.reading.areas}
        unplaced = [place for place in parts if not place.state]
        names = {place.name for place in unplaced if place.name}
        fits = Counter(state for name in names for state in {*states_with(name), state_in(name)})
        fits.pop("", None)
        if not fits:
            codes = {place.code.zfill(3) for place in unplaced if place.code}
            return {state for state in own if all(self._exists(state + code) for code in codes)} or own
        best = {state for state, count in fits.items() if count == max(fits.values())}
        if max(fits.values()) < len(names) and own & set(fits):
            return own
        named = {state_in(place.name) for place in self.places if not counties_named(place.name)}
        return best & named or best & own or best

    def _county(self, place: Place, states: set[str], has_kinds: bool) -> str:
        if place.text.upper() in geoids.NAMES_OF_NATION:
            return NATION
        if is_whole(place):
            return min(states) if len(states) == 1 else NATION
        named = [geoid for state in sorted(states) for geoid in counties_named(place.name, state)]
        # `Utah` is the state where the other rows say `County`.
        if (state := state_in(place.name)) and (not named or has_kinds) and state != DISTRICT_OF_COLUMBIA:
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

    def _by_code(self, place: Place, states: set[str], named: list[str]) -> str:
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
