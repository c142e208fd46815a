"""What every reader is given: the study, and the record of what reading it did."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from cohortcast.geography import as_typed
from cohortcast.problems import some
from cohortcast.readers.extent import Extent
from cohortcast.study import Study

if TYPE_CHECKING:
    import pandas as pd


# The inputs whose rows may be for a user's own areas. The others are always by census place.
BY_OWN_AREA = {"areas", "population", "group_quarters", "household_population", "observed_totals"}
BY_OWN_AREA |= {"hazard", "boundaries", "place_names", "zones", "adjustments"}


class RunWarning(NamedTuple):
    """One row of `run_warnings`."""

    code: str
    subject: str
    message: str


class FileRead(NamedTuple):
    """One file of an input: the rows that it gave and the format that it was recognised as."""

    input_name: str
    path: Path
    rows: int
    file_format: str


@dataclass
class ReadContext:
    """The study being read, and the record of what reading it did."""

    study: Study
    input_name: str = ""
    warnings: list[RunWarning] = field(default_factory=list)
    files: list[FileRead] = field(default_factory=list)
    # The population's counties and races, once it is read. Other inputs may name theirs loosely.
    counties: frozenset[str] = frozenset()
    races: tuple[str, ...] = ()
    # The names that publishers' files give counties.
    county_names: dict[str, str] = field(default_factory=dict)
    # Counties that were redrawn during the population's history, each with the code that they are joined under.
    joined_counties: dict[str, str] = field(default_factory=dict)
    # By input, rows of the Census Bureau's estimates that wait until the study's counties are known.
    set_aside: dict[str, "pd.DataFrame"] = field(default_factory=dict)
    # The user's own areas, by the id as typed, each with the geoid that stands for it.
    own_areas: dict[str, str] = field(default_factory=dict)
    # Set where some rows of the selected states cannot be used.
    narrower_extent: Extent | None = None

    @property
    def extent(self) -> Extent:
        """The places whose people are read: the whole states of `reading.areas`, unless that has been narrowed."""
        return self.narrower_extent or Extent.around(self.study.reading.areas, "state")

    @property
    def takes_own_areas(self) -> bool:
        """Whether the study has areas of its own, and the input being read may name them."""
        return bool(self.own_areas) and self.input_name in BY_OWN_AREA

    def warn(self, code: str, subject: str, message: str) -> None:
        """Record a repair, cap or fallback for `run_warnings`."""
        self.warnings.append(RunWarning(code, as_typed(subject), as_typed(message)))

    def record(self, path: Path, rows: int, file_format: str) -> None:
        """Record a file of the current input for `run_inputs`."""
        self.files.append(FileRead(self.input_name, path, rows, file_format))

    def files_of(self, name: str) -> str:
        """The files of an input, for a message."""
        paths = list(dict.fromkeys(str(file.path) for file in self.files if file.input_name == name))
        return some(paths or getattr(self.study.inputs, name), 3) or name
