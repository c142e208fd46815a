"""Settings for how files are read: what to take from them, and what their content cannot tell."""

import codecs
from collections import Counter
from fnmatch import fnmatch
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, field_validator

from cohortcast.counties import state_named
from cohortcast.geography import DIGITS, LEVEL_OF_DIGITS, LEVELS
from cohortcast.settings.section import OneOrMore, Section, setting


def _area(value: Any) -> str:
    geoid = str(value).zfill(DIGITS["state"])
    if not geoid.isdecimal() or LEVEL_OF_DIGITS.get(len(geoid)) not in LEVELS:
        raise ValueError(f"{value} is not a state, county, tract or block group; quote a geoid that starts with 0")
    return geoid


class FileFacts(Section):
    """What a file does not say about itself."""

    year: int | None = Field(default=None, ge=1790, le=2500)
    table: str | None = None
    state: str | None = None
    sheet: str | None = None
    scenario: str | None = None

    @field_validator("state")
    @classmethod
    def _known_state(cls, state: str | None) -> str | None:
        geoid = state and (state.zfill(DIGITS["state"]) if state.isdecimal() else state_named(state))
        if state and len(geoid or "") != DIGITS["state"]:
            raise ValueError("give a state's postal code, name or two-digit geoid")
        return geoid


class ReadingSettings(Section):
    """What to take from the files, and what their content cannot tell."""

    areas: Annotated[list[Annotated[str, BeforeValidator(_area)]], OneOrMore] = setting(
        [],
        "Publish only these states, counties, tracts or block groups, in quotes. The rest of their states is still "
        "projected, so the choice changes no place's numbers",
        '["22", "28045"]',
    )
    first_year: int | None = setting(None, "Leave out earlier years", "2000")
    races: dict[str, Annotated[list[str], OneOrMore]] | Literal["none"] | None = setting(
        None,
        "Race groups and their members, or none. Publishers' files otherwise give white and non_white",
        "{white: [white], black: [black], other: [rest]}",
    )
    files: dict[str, FileFacts] = setting(
        {},
        "By name or glob, what a file does not say: the year and table of a Census file, the state of its counties, "
        "the sheet to read, or the scenario to name or choose",
        "{reply.json: {year: 2010}, counties.xlsx: {state: LA, sheet: Medium}}",
    )
    encoding: str | None = setting(None, "The code page of text that is not Unicode, if guessed wrongly", "cp1252")
    decimal_mark: Literal["point", "comma"] | None = setting(
        None, "point or comma, where the numbers do not show it", "point"
    )
    eleven_digit_geoids: Literal["tract", "block_group"] | None = setting(
        None, "tract or block_group, where a lost leading zero makes both fit", "tract"
    )

    def facts_of(self, path: Path) -> FileFacts:
        """The entry of `files` whose name or glob matches the end of a path."""
        posix = f"/{path.as_posix()}"
        return next((facts for name, facts in self.files.items() if fnmatch(posix, f"*/{name}")), FileFacts())

    @field_validator("races")
    @classmethod
    def _separate_groups(cls, races: Any) -> Any:
        if isinstance(races, dict):
            members = Counter(member.casefold() for group in races.values() for member in group)
            if not races or not all(races.values()) or "all" in races:
                raise ValueError("give each group a name other than `all` and its members, or write `none`")
            if repeated := sorted(member for member, count in members.items() if count > 1):
                raise ValueError(f"{', '.join(repeated)} is in more than one group")
        return races

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, name: str | None) -> str | None:
        if name is None:
            return None
        try:
            "a".encode(name)
        except LookupError:
            raise ValueError(f"{name} is not a text encoding; try cp1252, mac_roman or utf-16") from None
        return codecs.lookup(name).name
