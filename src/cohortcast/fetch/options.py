"""What the user asked to fetch."""

from dataclasses import dataclass

from cohortcast.fetch.states import State

LEVELS = ("county", "block-group")
SOURCES = ("nhgis", "census")
GEOGRAPHIES = (2010, 2020)
EXTRAS = ("components", "households", "income", "poverty", "anchors", "boundaries")
FIRST_VINTAGE, LATEST_VINTAGE = 2021, 2025


@dataclass(frozen=True)
class Options:
    """The choices that shape a study. None leaves a choice to the plan."""

    states: list[State]
    level: str = "county"
    vintage: int | None = None
    geography: int | None = None
    source: str | None = None
    skip: tuple[str, ...] = ()
    flows: bool = False

    @property
    def folder_name(self) -> str:
        """The default folder, such as `new-york` or `la-ms`."""
        if len(self.states) == 1:
            return self.states[0].name.lower().replace(" ", "-")
        return "-".join(state.postal.lower() for state in self.states)
