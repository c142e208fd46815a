"""Settings for migration."""

from cohortcast.settings.section import Section


class DisplacementSettings(Section):
    """The `displacement` section of a study."""


class MigrationSettings(Section):
    """The `migration` section of a study."""
