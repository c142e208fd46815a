"""The places whose rows a study reads. They are more than it publishes: a place's numbers depend on its state's."""

from collections.abc import Sequence
from dataclasses import dataclass

from cohortcast.geography import parent_of


@dataclass(frozen=True)
class Extent:
    """The places in any of `within`, or everywhere if there is none, and in none of `without`."""

    within: tuple[str, ...] = ()
    without: tuple[str, ...] = ()

    @classmethod
    def around(cls, selected: Sequence[str], level: str) -> "Extent":
        """The places of a level that hold the selected ones. A larger selected place stands for itself."""
        return cls(tuple(sorted({parent_of(geoid, level) for geoid in selected})))

    def holds(self, geoid: str) -> bool:
        """Whether a place's rows are read."""
        return geoid.startswith(self.within or "") and not geoid.startswith(self.without)
