"""Build a study into a folder."""

import shutil
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import duckdb
from filelock import FileLock, Timeout

from cohortcast.pipeline.loading import attach_work_database, load_inputs
from cohortcast.pipeline.outputs import remove_stale_outputs, write_outputs
from cohortcast.pipeline.publishing import publish
from cohortcast.pipeline.reading import ReadStudy, read_study
from cohortcast.pipeline.reuse import BuildState, code_fingerprint, drop_parts, take_last_state
from cohortcast.project import copy_project
from cohortcast.sample import write_sample
from cohortcast.study_file import load_study

Progress = Callable[[str], None]

WAREHOUSE = "warehouse.duckdb"
WORK_FOLDER = ".cohortcast"


def build(study_path: Path | None, out_dir: Path, overrides: Sequence[str], progress: Progress) -> list[Path]:
    """Check the study, or the sample, run dbt and publish. Returns the files written, the warehouse first."""
    with tempfile.TemporaryDirectory() as sample_dir:
        study = load_study(study_path or write_sample(Path(sample_dir)), overrides)
        progress(f"Reading the inputs of {study.name}")
        read = read_study(study)
        work_dir = out_dir.resolve() / WORK_FOLDER
        with _sole_use_of(work_dir, progress):
            _build_databases(read, work_dir, progress)
            finished_dir = _emptied(work_dir / "finished")
            warehouse = Path(shutil.copyfile(work_dir / WAREHOUSE, finished_dir / WAREHOUSE))
            finished = [warehouse, *write_outputs(study, warehouse, work_dir)]
            remove_stale_outputs(finished, out_dir)
            return publish(finished, out_dir)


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
    # dbt takes seconds to import, which a study with bad inputs need not wait for.
    from cohortcast.pipeline.dbt_run import run_dbt_build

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
    run_dbt_build(study, work_dir, read.parts, state.changes_since(earlier) if earlier else [], progress)
    # Opening the file folds in any write-ahead log, so that a copy of it alone is whole.
    with duckdb.connect(work_dir / WAREHOUSE) as connection:
        connection.execute("checkpoint")
    state.save(work_dir)
