"""Settings for files whose form cannot be told from their content."""

import codecs
from typing import Literal

from pydantic import field_validator

from cohortcast.settings.section import Section


class ReadingSettings(Section):
    """The `reading` section of a study."""

    encoding: str | None = None
    decimal_mark: Literal["point", "comma"] | None = None
    eleven_digit_geoids: Literal["tract", "block_group"] | None = None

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
