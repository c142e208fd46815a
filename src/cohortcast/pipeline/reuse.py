"""Decide how much of the last build in a folder still holds."""

import hashlib
import json
from dataclasses import asdict, dataclass
from importlib.metadata import version
from pathlib import Path

import duckdb

from cohortcast.parts import PARTS
from cohortcast.pipeline.loading import WORK_DATABASE
from cohortcast.project import PACKAGE_DIR, PROJECT_DIR, model_names, project_files
from cohortcast.warehouse import FILE_NAME

_STATE_FILE = "built.json"
_DATABASES = (WORK_DATABASE, FILE_NAME)
_DETACHABLE = {part.name for part in PARTS if part.is_detachable}


@dataclass(frozen=True)
class BuildState:
    """What a finished build was made from."""

    code: str
    parts: list[str]
    tables: dict[str, str]

    def save(self, work_dir: Path) -> None:
        """Mark the work folder as holding this build."""
        unfinished = work_dir / f"{_STATE_FILE}.new"
        unfinished.write_text(json.dumps(asdict(self)), encoding="utf-8")
        unfinished.replace(work_dir / _STATE_FILE)

    def changes_since(self, earlier: "BuildState") -> list[str]:
        """dbt selectors for what depends on a changed input or a new part, and for the run's record."""
        changed = [name for name, fingerprint in self.tables.items() if earlier.tables[name] != fingerprint]
        added = [part for part in self.parts if part not in earlier.parts]
        return [f"source:*.{name}+" for name in changed] + [f"tag:{part}+" for part in added] + ["source:run+"]


def take_last_state(work_dir: Path, code: str, parts: list[str]) -> BuildState | None:
    """The last build's state, if this one can build on it.

    The mark is removed until a build finishes, so nothing that a failed or killed build left is reused.
    """
    path = work_dir / _STATE_FILE
    if not path.exists():
        return None
    saved = json.loads(path.read_text(encoding="utf-8"))
    path.unlink()
    is_whole = all((work_dir / name).exists() for name in _DATABASES)
    dropped = set(saved["parts"]) - set(parts)
    if saved["code"] != code or not is_whole or not dropped <= _DETACHABLE:
        return None
    return BuildState(**saved)


def drop_parts(work_dir: Path, parts: set[str]) -> None:
    """Remove the tables and views of parts that the study no longer has."""
    names = model_names(parts)
    for database in _DATABASES if names else ():
        with duckdb.connect(work_dir / database) as connection:
            relations = "select table_schema, table_name, table_type from information_schema.tables"
            for schema, name, kind in connection.execute(relations).fetchall():
                if name in names:
                    connection.execute(f"drop {kind.removeprefix('BASE ')} {schema}.{name}")


def code_fingerprint() -> str:
    """A hash of everything besides the inputs that results depend on."""
    files = [*sorted(PACKAGE_DIR.rglob("*.py")), *(PROJECT_DIR / file for file in project_files())]
    digest = hashlib.sha256(version("duckdb").encode())
    for path in files:
        digest.update(path.name.encode() + path.read_bytes())
    return digest.hexdigest()
