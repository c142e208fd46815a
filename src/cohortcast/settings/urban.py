"""Settings for population groups and urbanized areas."""

from typing import Literal

from pydantic import field_validator

from cohortcast.settings.section import Section, setting

# The upper bounds of the cells of ACS table C17002, from its second cell on.
POVERTY_RATIOS = (0.5, 1.0, 1.25, 1.5, 1.85, 2.0)
_RATIOS_LISTED = ", ".join(map(str, POVERTY_RATIOS))


class UrbanSettings(Section):
    """Population groups and urbanized areas."""

    target_year: int | None = setting(
        None, "The year to project group_counts to, if not the next census", "2030", ge=1900, le=2200
    )
    share_check: Literal["points", "relative"] = setting(
        "points", "Whether a group's change of share is measured in points or relative"
    )
    share_tolerance: float = setting(0.1, "How far a group's share may lie from its historical mean", ge=0, le=1)
    low_income_ratio: float = setting(
        1.5, f"The multiple of the poverty line under which people count as low-income: one of {_RATIOS_LISTED}"
    )
    min_area_population: float = setting(
        50_000, "The size at which an urban area is urbanized, where its file does not say", ge=0
    )
    min_density: float = setting(500, "People per square mile that a block must exceed to join an urbanized area", ge=0)
    max_distance_miles: float = setting(0.1, "How far from the area such a block may be", ge=0, le=5)
    overrides: dict[str, str] = setting(
        {}, "Blocks whose urbanized area you decide yourself: an area's id, or none", '{"510872001041000": "74746"}'
    )

    @field_validator("low_income_ratio")
    @classmethod
    def _published_ratio(cls, ratio: float) -> float:
        if ratio not in POVERTY_RATIOS:
            raise ValueError(f"Choose a ratio that the ACS publishes: {_RATIOS_LISTED}")
        return ratio
