"""Write the files that a build publishes, and put each in place with one rename, so that no reader sees half of one."""

import os
import shutil
from pathlib import Path

from cohortcast.problems import CohortcastError
from cohortcast.study import Study
from cohortcast.warehouse import open_warehouse

REPORT = "report.html"
BOUNDARIES = "urbanized_area_boundaries.gpkg"
OPTIONAL_FILES = (BOUNDARIES,)


def write_outputs(study: Study, work_dir: Path, folder: Path) -> list[Path]:
    """Write the study's other files from the work folder's warehouse into a folder, and return them."""
    from cohortcast.report import write_report

    with open_warehouse(work_dir) as marts:
        files = [write_report(marts, folder / REPORT)]
    if study.names("blocks"):
        from cohortcast.pipeline.urban_boundaries import write_urban_boundaries

        files.append(write_urban_boundaries(study, work_dir, folder / BOUNDARIES))
    return files


def flushed_copy(source: Path, copy: Path) -> Path:
    """Copy a file, and wait until it is on the disk."""
    _flush(Path(shutil.copyfile(source, copy)))
    return copy


def _flush(file: Path) -> None:
    with file.open("rb+") as handle:
        os.fsync(handle.fileno())


def publish(finished: list[Path], out_dir: Path) -> list[Path]:
    """Move files into the output folder in order, and remove those of an earlier study that this one does not write.

    If one cannot replace its namesake, it and those after it are kept beside theirs: a new report never describes
    an old warehouse.
    """
    published = []
    for position, file in enumerate(finished):
        _flush(file)
        target = out_dir / file.name
        try:
            _refuse_unfinished_writes(target)
            published.append(file.replace(target))
        except PermissionError as error:
            kept = [each.replace(out_dir / f"{each.stem}.new{each.suffix}") for each in finished[position:]]
            raise CohortcastError(
                f"{target} could not be replaced ({error.strerror or error}); another program probably has it open. "
                f"The new files are {', '.join(map(str, kept))}. Close that program and rename them, or build again."
            ) from error
    for name in set(OPTIONAL_FILES) - {file.name for file in published}:
        (out_dir / name).unlink(missing_ok=True)
    return published


def _refuse_unfinished_writes(target: Path) -> None:
    """DuckDB would replay the old file's write-ahead log into the new one."""
    log = target.with_name(f"{target.name}.wal")
    if log.exists() and log.stat().st_size:
        raise PermissionError(f"{log.name} holds changes that were made to it")
