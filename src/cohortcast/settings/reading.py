"""Settings for how files are read: what to take from them, and what their content cannot tell."""

import codecs
import re
from fnmatch import fnmatch
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, field_validator

from cohortcast.settings.section import Section


def _as_list(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


def _area(value: Any) -> str:
    geoid = str(value).zfill(2)
    if not re.fullmatch(r"\d\d|\d{5}|\d{11,12}", geoid):
        raise ValueError(f"{value} is not a state, county, tract or block group; quote a geoid that starts with 0")
    return geoid


class FileFacts(Section):
    """What a Census file does not say about itself."""

    year: int | None = Field(default=None, ge=1790, le=2500)
    table: str | None = None


class ReadingSettings(Section):
    """The `reading` section of a study."""

    areas: Annotated[list[Annotated[str, BeforeValidator(_area)]], BeforeValidator(_as_list)] = []
    first_year: int | None = None
    races: dict[str, Annotated[list[str], BeforeValidator(_as_list)]] | Literal["none"] | None = None
    files: dict[str, FileFacts] = {}
    encoding: str | None = None
    decimal_mark: Literal["point", "comma"] | None = None
    eleven_digit_geoids: Literal["tract", "block_group"] | None = None

    def facts_of(self, path: Path) -> FileFacts:
        """The entry of `files` whose name or glob matches the end of a path."""
        posix = f"/{path.as_posix()}"
        return next((facts for name, facts in self.files.items() if fnmatch(posix, f"*/{name}")), FileFacts())

    @field_validator("races")
    @classmethod
    def _separate_groups(cls, races: Any) -> Any:
        if isinstance(races, dict):
            members = [member.casefold() for group in races.values() for member in group]
            if not races or not all(races.values()) or "all" in races:
                raise ValueError("give each group a name other than `all` and its members, or write `none`")
            if repeated := sorted({member for member in members if members.count(member) > 1}):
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
