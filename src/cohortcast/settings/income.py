"""Settings for income."""

from cohortcast.settings.section import Section


class IncomeSettings(Section):
    """The `income` section of a study."""
