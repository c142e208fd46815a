"""Decide how much of the last build in a folder still holds."""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path

from cohortcast.project import models_asking_for
from cohortcast.warehouse import FILE_NAME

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

    def save(self, work_dir: Path) -> None:
        """Mark the work folder as holding this build."""
        unfinished = work_dir / f"{_STATE_FILE}.new"
        unfinished.write_text(json.dumps(asdict(self)), encoding="utf-8")
        unfinished.replace(work_dir / _STATE_FILE)

    def changes_since(self, earlier: "BuildState") -> list[str]:
        """dbt selectors for what depends on a changed input, or on a part that has come or gone."""
        changed = [name for name, fingerprint in self.tables.items() if earlier.tables[name] != fingerprint]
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


def stamps_of(files: Sequence[Path]) -> dict[str, list[int]]:
    """Each file's size and time of last change, by name."""
    return {file.name: [(status := file.stat()).st_size, status.st_mtime_ns] for file in files}


def last_state(work_dir: Path, code: str) -> BuildState | None:
    """The state of the last build that finished, if this code made it and its databases are there."""
    try:
        saved = json.loads((work_dir / _STATE_FILE).read_text(encoding="utf-8"))
    except (FileNotFoundError, NotADirectoryError):
        return None
    is_whole = all((work_dir / name).exists() for name in DATABASES)
    return BuildState(**saved) if saved["code"] == code and is_whole else None


def forget_state(work_dir: Path) -> None:
    """Remove the mark until a build finishes, so that nothing that a failed or killed build left is reused."""
    (work_dir / _STATE_FILE).unlink(missing_ok=True)
