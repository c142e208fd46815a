"""Build a study into a folder."""

import shutil
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import duckdb
from filelock import FileLock, Timeout

from cohortcast.pipeline.dbt_run import run_dbt_build
from cohortcast.pipeline.loading import attach_work_database, load_inputs
from cohortcast.pipeline.outputs import remove_stale_outputs, write_outputs
from cohortcast.pipeline.publishing import publish
from cohortcast.pipeline.reading import ReadStudy, read_study
from cohortcast.pipeline.reuse import BuildState, code_fingerprint, drop_parts, take_last_state
from cohortcast.pipeline.turns import study_in_turn
from cohortcast.project import copy_project
from cohortcast.study import Study
from cohortcast.warehouse import FILE_NAME

Progress = Callable[[str], None]

WORK_FOLDER = ".cohortcast"


def build(study_path: Path | None, out_dir: Path, overrides: Sequence[str], progress: Progress) -> list[Path]:
    """Build a study file, or the sample. `cohortcast.build` also takes settings as Python values."""
    with study_in_turn(study_path, overrides, {}) as study:
        return build_study(study, out_dir, progress)


def build_study(study: Study, out_dir: Path, progress: Progress) -> list[Path]:
    """Check the study, run dbt and publish. Returns the files written, the warehouse first."""
    progress(f"Reading the inputs of {study.name}")
    read = read_study(study)
    work_dir = out_dir.resolve() / WORK_FOLDER
    with _sole_use_of(work_dir, progress):
        _build_databases(read, work_dir, progress)
        warehouse = Path(shutil.copyfile(work_dir / FILE_NAME, _emptied(work_dir / "finished") / FILE_NAME))
        published = publish([warehouse, *write_outputs(study, warehouse, work_dir)], out_dir)
        remove_stale_outputs(published, out_dir)
    return published


@contextmanager
def _sole_use_of(work_dir: Path, progress: Progress) -> Iterator[None]:
    work_dir.mkdir(parents=True, exist_ok=True)
    lock = FileLock(work_dir / "build.lock")
    try:
        lock.acquire(blocking=False)
    except Timeout:
        progress(f"Waiting for another build into {work_dir.parent}")
        lock.acquire()
    try:
        yield
    finally:
        lock.release()


def _emptied(folder: Path) -> Path:
    if folder.exists():
        shutil.rmtree(folder)
    folder.mkdir()
    return folder


def _build_databases(read: ReadStudy, work_dir: Path, progress: Progress) -> None:
    study, code = read.context.study, code_fingerprint()
    earlier = take_last_state(work_dir, code, read.parts)
    if earlier is None:
        for leftover in work_dir.glob("*.duckdb*"):
            leftover.unlink()
    else:
        drop_parts(work_dir, set(earlier.parts) - set(read.parts))
    with duckdb.connect() as connection:
        attach_work_database(connection, work_dir, study)
        state = BuildState(code, read.parts, load_inputs(connection, read))
    copy_project(_emptied(work_dir / "project"), read.parts)
    progress("Running dbt build" + (" on what has changed since the last build" if earlier else ""))
    run_dbt_build(study, work_dir, state, state.changes_since(earlier) if earlier else [], progress)
    # Opening the file folds in any write-ahead log, so that a copy of it alone is whole.
    with duckdb.connect(work_dir / FILE_NAME) as connection:
        connection.execute("checkpoint")
    state.save(work_dir)
