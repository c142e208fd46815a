"""Hashes of everything that a build's results depend on. Nothing here imports pandas or dbt."""

import hashlib
import os
from collections.abc import Iterable, Sequence
from importlib.metadata import version
from pathlib import Path

from cohortcast.problems import InputError
from cohortcast.project import PACKAGE_DIR, PROJECT_DIR, project_files
from cohortcast.study import Study

# dbt, and those that read a file, compute a figure, know a name or draw the report.
LIBRARIES = (
    *("dbt-core", "dbt-common", "dbt-adapters", "dbt-duckdb"),
    *("duckdb", "numpy", "pandas", "pyarrow", "scipy", "statsmodels", "shapely", "pyproj", "pyogrio"),
    *("python-calamine", "charset-normalizer", "us", "plotly"),
)


def checksum(path: Path) -> str:
    """A file's SHA-256."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def code_fingerprint() -> str:
    """Of the dbt project, the package and its libraries."""
    files = [path.relative_to(PACKAGE_DIR) for path in sorted(PACKAGE_DIR.rglob("*.*")) if path.suffix != ".pyc"]
    project = _named_checksums(PROJECT_DIR, project_files())
    return _hash([*map(version, LIBRARIES), *project, *_named_checksums(PACKAGE_DIR, files)])


def request_fingerprint(study: Study) -> str | None:
    """Of a study's settings and files. None if a file is missing, which reading the study reports."""
    try:
        files = [file for name, _ in study.inputs for file in study.files(name)]
    except InputError:
        return None
    # Readers take years from the names of files and folders, and warnings quote paths as they were given.
    facts = [study.model_dump_json(), str(study.path), *(f"{file} {file.resolve()} {checksum(file)}" for file in files)]
    return _hash([*facts, *_named_checksums(Path(), _companions(files))])


def _companions(files: Sequence[Path]) -> list[Path]:
    """Files that are read without being named: a shapefile's other parts, and an NHGIS extract's codebook."""
    listings = {folder: os.listdir(folder) for folder in {file.parent for file in files}}  # noqa: PTH208
    found = set()
    for file in files:
        stem = file.name.partition(".")[0].lower()
        start = f"{stem}." if file.suffix.lower() == ".shp" else f"{stem}_codebook."
        found |= {file.parent / name for name in listings[file.parent] if name.lower().startswith(start)}
    return sorted(path for path in found if path.is_file())


def _named_checksums(folder: Path, files: Iterable[Path]) -> list[str]:
    return [f"{file.as_posix()} {checksum(folder / file)}" for file in files if (folder / file).is_file()]


def _hash(facts: Iterable[str]) -> str:
    return hashlib.sha256("\n".join(facts).encode(errors="backslashreplace")).hexdigest()
