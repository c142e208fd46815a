"""Put finished files in place, each with one rename, so that a reader sees the old file or the new."""

import os
import shutil
from pathlib import Path

from cohortcast.problems import CohortcastError


def flushed_copy(source: Path, copy: Path) -> Path:
    """Copy a file, and wait until it is on the disk."""
    _flush(Path(shutil.copyfile(source, copy)))
    return copy


def _flush(file: Path) -> None:
    with file.open("rb+") as handle:
        os.fsync(handle.fileno())


def publish(finished: list[Path], out_dir: Path) -> list[Path]:
    """Move files into the output folder. One that cannot replace its namesake is kept beside it."""
    published, refusals = [], []
    for file in finished:
        _flush(file)
        target = out_dir / file.name
        try:
            _refuse_unfinished_writes(target)
            published.append(file.replace(target))
        except PermissionError as error:
            kept = file.replace(target.with_suffix(f".new{target.suffix}"))
            refusals.append(
                f"{target} could not be replaced ({error.strerror or error}); another program probably has it "
                f"open. The new file is {kept}. Close that program and rename the file, or build again."
            )
    if refusals:
        raise CohortcastError("\n".join(refusals))
    return published


def _refuse_unfinished_writes(target: Path) -> None:
    """DuckDB would replay the old file's write-ahead log into the new one."""
    log = target.with_name(f"{target.name}.wal")
    if log.exists() and log.stat().st_size:
        raise PermissionError(f"{log.name} holds changes that were made to it")
