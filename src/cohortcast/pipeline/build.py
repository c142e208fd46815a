"""Build a study into a folder, doing only what has changed since the last build there."""

import shutil
import tempfile
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from cohortcast.pipeline.dbt_run import started_dbt
from cohortcast.pipeline.fingerprints import code_fingerprint, request_fingerprint
from cohortcast.pipeline.progress import Progress
from cohortcast.pipeline.publishing import flushed_copy, publish, write_outputs
from cohortcast.pipeline.reuse import last_state, stamps_of
from cohortcast.study import Study
from cohortcast.study_file import study_with
from cohortcast.warehouse import FILE_NAME

WORK_FOLDER = ".cohortcast"
_TURN = threading.RLock()


def build(
    study_path: Path | None, out_dir: Path, overrides: Sequence[str], progress: Callable[[str], None]
) -> list[Path]:
    """Build a study file, or the sample. `cohortcast.build` also takes settings as Python values."""
    with study_in_turn(study_path, overrides, {}) as study:
        return build_study(study, out_dir, Progress(progress))


@contextmanager
def study_in_turn(
    path: str | PathLike[str] | None, overrides: Sequence[str], settings: Mapping[str, Any]
) -> Iterator[Study]:
    """The study in a file, or the sample for None. Threads take turns, since reading sets Python's warning filters."""
    with _TURN, ExitStack() as cleanup:
        if path is None:
            from cohortcast.sample import write_sample

            path = write_sample(Path(cleanup.enter_context(tempfile.TemporaryDirectory())))
        yield study_with(Path(path).expanduser(), overrides, settings)


def build_study(study: Study, out_dir: Path, progress: Progress) -> list[Path]:
    """Check the study, run dbt and publish. Returns the files written, the warehouse first."""
    work_dir = out_dir.resolve() / WORK_FOLDER
    code, request = code_fingerprint(), request_fingerprint(study)
    if (earlier := last_state(work_dir, code)) and (files := earlier.files_answering(request, out_dir)):
        progress.announce("Nothing has changed since the last build")
        return files

    progress.announce(f"Reading the inputs of {study.name}")
    # Starting dbt takes longer than reading a state's inputs, so both go on at once.
    with started_dbt(study, code, progress) as dbt:
        from cohortcast.pipeline.databases import build_databases
        from cohortcast.pipeline.reading import read_study

        read = read_study(study)
        # A file that was saved while it was being read must be read again next time.
        request = request if request == request_fingerprint(study) else None
        with _sole_use_of(work_dir, progress):
            state = build_databases(read, work_dir, code, dbt)
            progress.stage("Writing the report")
            published = publish(_finished_files(study, work_dir), out_dir)
            replace(state, request=request, published=stamps_of(published)).save(work_dir)
    return published


@contextmanager
def _sole_use_of(work_dir: Path, progress: Progress) -> Iterator[None]:
    work_dir.mkdir(parents=True, exist_ok=True)
    lock = FileLock(work_dir / "build.lock")
    try:
        lock.acquire(blocking=False)
    except Timeout:
        progress.announce(f"Waiting for another build into {work_dir.parent}")
        lock.acquire()
    try:
        yield
    finally:
        lock.release()


def _finished_files(study: Study, work_dir: Path) -> list[Path]:
    """A copy of the warehouse, made while the other files are written from it."""
    folder = work_dir / "finished"
    if folder.exists():
        shutil.rmtree(folder)
    folder.mkdir()
    with ThreadPoolExecutor(1) as pool:
        copy = pool.submit(flushed_copy, work_dir / FILE_NAME, folder / FILE_NAME)
        others = write_outputs(study, work_dir, folder)
        return [copy.result(), *others]
