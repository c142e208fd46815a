"""Settings for urban."""

from cohortcast.settings.section import Section


class UrbanSettings(Section):
    """The `urban` section of a study."""
