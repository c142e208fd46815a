"""Work on one study at a time: dbt and Python's warning filters keep their state for the whole process."""

import tempfile
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import Any

from cohortcast.study import Study
from cohortcast.study_file import study_with

_TURN = threading.RLock()


@contextmanager
def study_in_turn(
    path: str | PathLike[str] | None, overrides: Sequence[str], settings: Mapping[str, Any]
) -> Iterator[Study]:
    """The study in a file, or the sample for None, once other threads have finished with theirs."""
    with _TURN:
        if path is not None:
            yield study_with(Path(path).expanduser(), overrides, settings)
            return
        from cohortcast.sample import write_sample

        with tempfile.TemporaryDirectory() as folder:
            yield study_with(write_sample(Path(folder)), overrides, settings)
