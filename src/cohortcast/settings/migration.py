"""Settings for displacement events and for migration."""

import re
from itertools import pairwise

from pydantic import Field, field_validator

from cohortcast.settings.section import Section, setting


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
    """Finding past displacement events in county_totals."""

    threshold_sigma: float = setting(5, "How many standard errors make a fall an event", ge=2)
    first_year: int = setting(1980, "The first year in which to look; earlier ones inform the trend", ge=1790, le=2500)
    exclude_census_years: bool = setting(False, "Keep events in census years out of the model of who leaves")
    exclude_events: list[ExcludedEvent] = setting(
        [], "Other events to keep out of it; without a year, all of a county's", '[{geoid: "22071", year: 2006}]'
    )


class MigrationSettings(Section):
    """Moving the people whom a hazard displaces."""

    depth_to_share: list[tuple[float, float]] = setting(
        [],
        "Points of [feet, share displaced] for a hazard given as depth. The curve is your own assumption",
        "[[3, 0.0], [15, 0.5]]",
    )
    same_county_share: float = setting(0, "The share of the displaced who stay in their own county", ge=0, le=1)
    avoid_hazard: bool = setting(False, "The displaced pass over places that the same hazard will empty")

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
