"""Settings for scoring methods against later data."""

from cohortcast.settings.section import Section, setting


class BacktestSettings(Section):
    """Scoring every method against later data."""

    launch_years: list[int] = setting([], "Earlier years of the population to project from", "[2010]")
