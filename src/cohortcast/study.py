"""A study: its settings and the files that it names."""

import glob
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, PrivateAttr

from cohortcast.problems import InputError, Problem
from cohortcast.settings.backtest import BacktestSettings
from cohortcast.settings.income import IncomeSettings
from cohortcast.settings.migration import DisplacementSettings, MigrationSettings
from cohortcast.settings.reading import ReadingSettings
from cohortcast.settings.section import Section
from cohortcast.settings.urban import UrbanSettings

Method = Literal["ccr", "ccd", "blend", "ensemble"]


def _as_list(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


Patterns = Annotated[list[str], BeforeValidator(_as_list)]


class Inputs(Section):
    """The `inputs` section of a study. Each is a path, a glob or a list of them."""

    population: Patterns = []
    group_quarters: Patterns = []
    household_population: Patterns = []
    controls: Patterns = []
    observed_totals: Patterns = []
    boundaries: Patterns = []
    crosswalk: Patterns = []
    pums_persons: Patterns = []
    pums_households: Patterns = []
    poverty: Patterns = []
    tract_puma: Patterns = []
    county_totals: Patterns = []
    county_history: Patterns = []
    migration_flows: Patterns = []
    hazard: Patterns = []
    group_counts: Patterns = []
    urban_county_parts: Patterns = []
    blocks: Patterns = []
    places: Patterns = []
    place_names: Patterns = []


class Study(Section):
    """Everything that a study file can say."""

    name: str = ""
    synthetic: bool = False
    method: Method = "blend"
    launch_year: int | None = None
    horizon_year: int | None = None
    sex_ratio_at_birth: float = Field(default=1.05, ge=0.5, le=2)
    memory_limit: str = Field(default="5GB", pattern=r"(?i)^\d+(\.\d+)? ?[MGT]i?B$")
    threads: int | None = Field(default=None, ge=1)
    inputs: Inputs = Inputs()
    reading: ReadingSettings = ReadingSettings()
    backtest: BacktestSettings = BacktestSettings()
    income: IncomeSettings = IncomeSettings()
    displacement: DisplacementSettings = DisplacementSettings()
    migration: MigrationSettings = MigrationSettings()
    urban: UrbanSettings = UrbanSettings()

    _path: Path = PrivateAttr(default=Path("study.yml"))

    @property
    def path(self) -> Path:
        """The study file. Inputs are relative to its folder."""
        return self._path

    def located_at(self, path: Path) -> "Study":
        """This study as read from `path`, which also gives the default name."""
        study = self.model_copy(update={"name": self.name or path.stem})
        study._path = path
        return study

    def names(self, input_name: str) -> bool:
        """Whether the study gives this input."""
        return bool(getattr(self.inputs, input_name))

    def files(self, input_name: str) -> list[Path]:
        """The files of an input, each once, with globs expanded in name order."""
        found: dict[Path, Path] = {}
        problems = []
        for pattern in getattr(self.inputs, input_name):
            matches = self._expand(pattern)
            for match in matches:
                found.setdefault(match.resolve(), match)
            if not matches:
                remedy = f"Correct the path, which is relative to {self.path.resolve().parent}"
                problems.append(Problem(self.path, f"inputs.{input_name}", f"no file matches {pattern}", remedy))
        if problems:
            raise InputError(*problems)
        return list(found.values())

    def _expand(self, pattern: str) -> list[Path]:
        folder = self.path.parent
        expanded = Path(pattern).expanduser()
        if (folder / expanded).is_file():
            return [folder / expanded]
        # Path.glob takes no absolute pattern.
        names = glob.glob(str(expanded), root_dir=folder, recursive=True)  # noqa: PTH207
        return [folder / name for name in sorted(names) if (folder / name).is_file()]
