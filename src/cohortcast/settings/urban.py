"""Settings for population groups and urbanized areas."""

from typing import Literal

from pydantic import Field, field_validator

from cohortcast.settings.section import Section

# The upper bounds of the cells of ACS table C17002, from its second cell on.
POVERTY_RATIOS = (0.5, 1.0, 1.25, 1.5, 1.85, 2.0)


class UrbanSettings(Section):
    """The `urban` section of a study."""

    target_year: int | None = Field(default=None, ge=1900, le=2200)
    share_check: Literal["points", "relative"] = "points"
    share_tolerance: float = Field(default=0.1, ge=0, le=1)
    low_income_ratio: float = 1.5
    min_area_population: float = Field(default=50_000, ge=0)
    min_density: float = Field(default=500, ge=0)
    max_distance_miles: float = Field(default=0.1, ge=0, le=5)
    overrides: dict[str, str] = {}

    @field_validator("low_income_ratio")
    @classmethod
    def _published_ratio(cls, ratio: float) -> float:
        if ratio not in POVERTY_RATIOS:
            raise ValueError(f"Choose a ratio that the ACS publishes: {', '.join(map(str, POVERTY_RATIOS))}")
        return ratio
