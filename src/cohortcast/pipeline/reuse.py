"""The work folder: its databases, and how much of the last build there still holds."""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

from pydantic import TypeAdapter, ValidationError

from cohortcast.project import models_asking_for
from cohortcast.study import Study
from cohortcast.warehouse import FILE_NAME, quoted_text, without_progress_bar

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

WORK_DATABASE = "work.duckdb"
DATABASES = (WORK_DATABASE, FILE_NAME)
_STATE_FILE = "built.json"


@dataclass(frozen=True)
class BuildState:
    """What the databases in a work folder were made from, and what was published from them."""

    code: str
    parts: list[str]
    tables: dict[str, str]
    request: str | None = None
    published: dict[str, list[int]] = field(default_factory=dict)
    databases: dict[str, list[int]] = field(default_factory=dict)

    def save(self, work_dir: Path) -> None:
        """Mark the work folder as holding this build."""
        unfinished = work_dir / f"{_STATE_FILE}.new"
        state = replace(self, databases=stamps_of([work_dir / name for name in DATABASES]))
        unfinished.write_text(json.dumps(asdict(state)), encoding="utf-8")
        unfinished.replace(work_dir / _STATE_FILE)

    def changes_since(self, earlier: "BuildState") -> list[str]:
        """dbt selectors for what depends on a changed input, or on a part that has come or gone."""
        changed = [name for name, fingerprint in self.tables.items() if earlier.tables.get(name) != fingerprint]
        added = [part for part in self.parts if part not in earlier.parts]
        rewired = models_asking_for(set(self.parts) ^ set(earlier.parts), among=self.parts)
        return [
            *(f"source:*.{name}+" for name in changed),
            *(f"tag:{part}+" for part in added),
            *(f"{name}+" for name in rewired),
        ]

    def files_answering(self, request: str | None, out_dir: Path) -> list[Path]:
        """The published files, if they were made for this request and nothing has touched them since."""
        files = [out_dir / name for name in self.published]
        is_same = request is not None and request == self.request and all(file.is_file() for file in files)
        has_unfinished_writes = (out_dir / f"{FILE_NAME}.wal").exists()
        return files if is_same and stamps_of(files) == self.published and not has_unfinished_writes else []


def attach_work_database(connection: "DuckDBPyConnection", work_dir: Path, study: Study) -> None:
    """Attach the work database and apply the study's limits. Past the memory limit, DuckDB spills to disk."""
    connection.execute(f"attach if not exists {quoted_text(work_dir / WORK_DATABASE)} as work")
    without_progress_bar(connection)
    # It would scan a nation's cells some thirty times to sum them by area.
    connection.execute("set disabled_optimizers = 'partitioned_execution'")
    connection.execute("set memory_limit = ?", [study.memory_limit])
    connection.execute("set temp_directory = ?", [str(work_dir / "spill")])
    if study.threads:
        connection.execute("set threads = ?", [study.threads])


def stamps_of(files: Sequence[Path]) -> dict[str, list[int]]:
    """Each file's size and time of last change, by name."""
    return {file.name: [(status := file.stat()).st_size, status.st_mtime_ns] for file in files}


def last_state(work_dir: Path, code: str) -> BuildState | None:
    """The state of the last build that finished, if this code made it and nothing has touched its databases since."""
    try:
        state = TypeAdapter(BuildState).validate_json((work_dir / _STATE_FILE).read_bytes())
        is_untouched = stamps_of([work_dir / name for name in DATABASES]) == state.databases
    except (FileNotFoundError, NotADirectoryError, ValidationError):
        # The work folder holds nothing that a clean build cannot make again.
        return None
    return state if state.code == code and is_untouched and not any(work_dir.glob("*.wal")) else None


def forget_state(work_dir: Path) -> None:
    """Remove the mark until a build finishes, so that nothing that a failed or killed build left is reused."""
    (work_dir / _STATE_FILE).unlink(missing_ok=True)
