"""Build a study into a folder, doing only what has changed since the last build there."""

import shutil
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from filelock import FileLock, Timeout

from cohortcast.pipeline.fingerprints import code_fingerprint, request_fingerprint
from cohortcast.pipeline.outputs import remove_stale_outputs, write_outputs
from cohortcast.pipeline.progress import Progress
from cohortcast.pipeline.publishing import flushed_copy, publish
from cohortcast.pipeline.reuse import last_state, stamps_of
from cohortcast.pipeline.turns import study_in_turn
from cohortcast.study import Study
from cohortcast.warehouse import FILE_NAME

if TYPE_CHECKING:
    from cohortcast.pipeline.dbt_manifests import Manifests
    from cohortcast.pipeline.reading import ReadStudy

WORK_FOLDER = ".cohortcast"


def build(
    study_path: Path | None, out_dir: Path, overrides: Sequence[str], progress: Callable[[str], None]
) -> list[Path]:
    """Build a study file, or the sample. `cohortcast.build` also takes settings as Python values."""
    with study_in_turn(study_path, overrides, {}) as study:
        return build_study(study, out_dir, Progress(progress))


def build_study(study: Study, out_dir: Path, progress: Progress, owns_process: bool = False) -> list[Path]:
    """Check the study, run dbt and publish. Returns the files written, the warehouse first."""
    work_dir = out_dir.resolve() / WORK_FOLDER
    code, request = code_fingerprint(), request_fingerprint(study)
    if (earlier := last_state(work_dir, code)) and (files := earlier.files_answering(request, out_dir)):
        progress.announce("Nothing has changed since the last build")
        return files

    progress.announce(f"Reading the inputs of {study.name}")
    from cohortcast.pipeline.dbt_manifests import Manifests

    manifests = Manifests(code, progress)
    read = _read(study, manifests, owns_process)
    # A file that was saved while it was being read must be read again next time.
    request = request if request == request_fingerprint(study) else None
    from cohortcast.pipeline.databases import build_databases

    with _sole_use_of(work_dir, progress):
        state = build_databases(read, work_dir, code, manifests, progress)
        progress.stage("Writing the report")
        published = publish(_finished_files(study, work_dir), out_dir)
        remove_stale_outputs(published, out_dir)
        replace(state, request=request, published=stamps_of(published)).save(work_dir)
    return published


def _read(study: Study, manifests: "Manifests", owns_process: bool) -> "ReadStudy":
    """Starting dbt takes longer than reading a state's inputs, so the command does both at once."""
    if owns_process:
        from cohortcast.pipeline.reading_aside import read_while_dbt_starts

        return read_while_dbt_starts(study, manifests)
    from cohortcast.pipeline.reading import read_study

    return read_study(study)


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
