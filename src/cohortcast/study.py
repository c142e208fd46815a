"""A study: its settings and the files that it names."""

import glob
from pathlib import Path
from typing import Literal

from pydantic import PrivateAttr

from cohortcast.part_keys import Inputs, PartSections
from cohortcast.problems import InputError, Problem
from cohortcast.settings.reading import ReadingSettings
from cohortcast.settings.section import Section, setting
from cohortcast.settings.variants import Variant

Method = Literal["ccr", "ccd", "blend", "ensemble"]


class _GeneralKeys(Section):
    name: str = setting("", "The title of the report, if not the study file's name", "My county")
    synthetic: bool = setting(False, "Set to true to mark made-up data as synthetic in the results")
    method: Method = setting("blend", "ccr (cohort-change ratios), ccd (differences), blend or ensemble")
    as_published: bool = setting(
        False,
        "Set to true for ccr, ccd and blend to follow the Coastal Master Plan's equations to the letter, faults "
        "included. Every place then has its state's children per woman, census corrections count as trends, and group "
        "quarters given as totals may fall on any age",
    )
    launch_year: int | None = setting(
        None, "The year to project from, if not the last year of data; later years are only scored", "2020"
    )
    horizon_year: int | None = setting(
        None,
        "The last year to project, if not 60 years after the launch. It may be 5 to 200 years after, and results come "
        "every five years up to it",
        "2050",
    )
    sex_ratio_at_birth: float = setting(1.05, "Boys born for each girl", ge=0.5, le=2)
    variants: dict[str, Variant] = setting(
        {},
        "Scenarios of the ensemble, by name. Each may set fertility_factor, life_expectancy_years and "
        "net_migration_per_1000",
        "{low: {fertility_factor: 0.85}, high: {life_expectancy_years: 2, net_migration_per_1000: 2}}",
    )
    memory_limit: str = setting(
        "5GB", "The most memory that DuckDB uses before it spills to disk", pattern=r"(?i)^\d+(\.\d+)? ?[MGT]i?B$"
    )
    threads: int | None = setting(
        None, "How many threads DuckDB uses, if not one for each core. No more models than this run at once", "4", ge=1
    )
    inputs: Inputs = Inputs()
    reading: ReadingSettings = ReadingSettings()


class Study(PartSections, _GeneralKeys):
    """Everything that a study file can say."""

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

    def name_of(self, file: Path) -> str:
        """An input file's path, relative to the study file if it lies within its folder."""
        return (file.relative_to(self.path.parent) if file.is_relative_to(self.path.parent) else file).as_posix()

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
