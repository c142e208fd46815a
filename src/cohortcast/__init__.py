"""Small-area population projections in a dbt + DuckDB warehouse.

pandas and DuckDB are imported by the first call that needs them, so that importing this package is quick.
"""

from collections.abc import Callable, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from cohortcast.problems import CohortcastError, InputError, Problem, explaining_os_errors
from cohortcast.warehouse import Warehouse, open_warehouse

__all__ = ["CohortcastError", "InputError", "Problem", "Warehouse", "build", "check", "open_warehouse"]
__version__ = "0.2.0"


def build(
    study: str | PathLike[str] | None,
    out: str | PathLike[str] = "output",
    *,
    progress: Callable[[str], None] | None = None,
    overrides: Sequence[str] = (),
    **settings: Any,
) -> list[Path]:
    """Build a study file, or the synthetic sample for None. Returns the absolute paths written, the warehouse first.

    `settings` are study keys. A dict for a section is merged over the file's, and an input is relative to the study
    file. `overrides` are the same as text, as `--set` takes them. `progress`, such as `print`, is given each line of
    progress. Raises CohortcastError, and InputError if the study or its inputs are at fault.
    """
    from cohortcast.pipeline.build import build_study, study_in_turn
    from cohortcast.pipeline.progress import Progress

    out_dir = Path(out).expanduser().absolute()
    with explaining_os_errors(), study_in_turn(study, overrides, settings) as loaded:
        return build_study(loaded, out_dir, Progress(progress) if progress else Progress())


def check(study: str | PathLike[str] | None, *, overrides: Sequence[str] = (), **settings: Any) -> str:
    """Read a study's inputs as `build` would, and describe them. Raises InputError, which lists the problems."""
    from cohortcast.pipeline.build import study_in_turn

    with explaining_os_errors(), study_in_turn(study, overrides, settings) as loaded:
        from cohortcast.pipeline.overview import overview
        from cohortcast.pipeline.reading import read_study

        return overview(read_study(loaded))
