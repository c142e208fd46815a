"""Decide how much of the last build in a folder still holds."""

import hashlib
import json
from dataclasses import asdict, dataclass
from importlib.metadata import version
from pathlib import Path

from cohortcast.project import PACKAGE_DIR, PROJECT_DIR, project_files

_STATE_FILE = "built.json"


@dataclass(frozen=True)
class BuildState:
    """What a finished build was made from."""

    code: str
    parts: list[str]
    tables: dict[str, str]

    def save(self, work_dir: Path) -> None:
        """Mark the work folder as holding this build."""
        unfinished = work_dir / f"{_STATE_FILE}.new"
        unfinished.write_text(json.dumps(asdict(self)))
        unfinished.replace(work_dir / _STATE_FILE)

    def changes_since(self, earlier: "BuildState") -> list[str]:
        """dbt selectors for what depends on a changed input or a new part, and for the run's record."""
        changed = [name for name, fingerprint in self.tables.items() if earlier.tables[name] != fingerprint]
        added = [part for part in self.parts if part not in earlier.parts]
        return [f"source:*.{name}+" for name in changed] + [f"tag:{part}+" for part in added] + ["source:run+"]


def take_last_state(work_dir: Path, code: str, parts: list[str]) -> BuildState | None:
    """The last build's state, if this one can build on it.

    The mark is removed until a build finishes, so nothing that a failed or killed build left is reused.
    A build that drops a part starts afresh, so that the part's tables go too.
    """
    path = work_dir / _STATE_FILE
    if not path.exists():
        return None
    saved = json.loads(path.read_text())
    path.unlink()
    is_whole = all((work_dir / name).exists() for name in ("work.duckdb", "warehouse.duckdb"))
    if saved["code"] != code or not is_whole or not set(saved["parts"]) <= set(parts):
        return None
    return BuildState(**saved)


def code_fingerprint() -> str:
    """A hash of everything besides the inputs that results depend on."""
    files = [*sorted(PACKAGE_DIR.rglob("*.py")), *(PROJECT_DIR / file for file in project_files())]
    digest = hashlib.sha256(version("duckdb").encode())
    for path in files:
        digest.update(path.name.encode() + path.read_bytes())
    return digest.hexdigest()
