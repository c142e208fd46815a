"""Settings for files whose form cannot be told from their content."""

from cohortcast.settings.section import Section


class ReadingSettings(Section):
    """The `reading` section of a study."""

    encoding: str | None = None
