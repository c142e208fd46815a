"""Settings for scoring methods against later data."""

from cohortcast.settings.section import Section


class BacktestSettings(Section):
    """The `backtest` section of a study."""

    launch_years: list[int] = []
