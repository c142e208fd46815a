"""Settings for named changes to the ensemble's rates."""

from cohortcast.settings.section import Section, setting


class Variant(Section):
    """What one variant changes. It leaves every other rate as in `uncontrolled`."""

    fertility_factor: float = setting(1, "Multiplies fertility, reached over ten years", ge=0.25, le=2.5)
    life_expectancy_years: float = setting(
        0, "Added to life expectancy at birth, reached over thirty years", ge=-15, le=15
    )
    net_migration_per_1000: float = setting(0, "Added to each year's net migration, per 1,000 people", ge=-30, le=30)
