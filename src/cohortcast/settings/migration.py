"""Settings for displacement events and for migration."""

import re
from itertools import pairwise

from pydantic import Field, field_validator

from cohortcast.settings.section import Section


class ExcludedEvent(Section):
    """A county's event to keep out of the age model, or all its events if no year is given."""

    geoid: str
    year: int | None = Field(default=None, ge=1790, le=2500)

    @field_validator("geoid")
    @classmethod
    def _county(cls, geoid: str) -> str:
        if not re.fullmatch(r"\d{5}", geoid):
            raise ValueError(f"{geoid} is not a five-digit county; quote a geoid that starts with 0")
        return geoid


class DisplacementSettings(Section):
    """The `displacement` section of a study."""

    threshold_sigma: float = Field(default=5, ge=2)
    first_year: int = Field(default=1980, ge=1790, le=2500)
    exclude_census_years: bool = False
    exclude_events: list[ExcludedEvent] = []


class MigrationSettings(Section):
    """The `migration` section of a study."""

    depth_to_share: list[tuple[float, float]] = []
    same_county_share: float = Field(default=0, ge=0, le=1)

    @field_validator("depth_to_share")
    @classmethod
    def _rising_curve(cls, points: list[tuple[float, float]]) -> list[tuple[float, float]]:
        if len(points) == 1:
            raise ValueError("a curve needs two or more [feet, share] points")
        if outside := [share for _, share in points if not 0 <= share <= 1]:
            raise ValueError(f"the share {outside[0]:g} is outside 0 to 1; each point is [feet, share]")
        if any(later[0] <= earlier[0] or later[1] < earlier[1] for earlier, later in pairwise(points)):
            raise ValueError("depths must rise from point to point, and shares must not fall")
        return points
