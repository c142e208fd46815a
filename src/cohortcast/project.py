"""The dbt project: where it is, in an installed package or a checkout, and which part each file belongs to."""

import re
from collections.abc import Collection
from pathlib import Path

from cohortcast.parts import PARTS

PACKAGE_DIR = Path(__file__).resolve().parent
_PACKAGED = PACKAGE_DIR / "dbt_project"
PROJECT_DIR = _PACKAGED if _PACKAGED.is_dir() else PACKAGE_DIR.parents[1]

SETTINGS = Path("dbt_project.yml")
DBT_FOLDERS = ("macros", "models", "profiles", "python_models", "seeds", "tests/generic", "tests/singular")
PART_OF_FOLDER = {folder: part.name for part in PARTS for folder in (part.name, *part.other_folders)}


def project_files() -> list[Path]:
    """The files of the dbt project, relative to its root."""
    found = (path for folder in DBT_FOLDERS for path in (PROJECT_DIR / folder).rglob("*.*") if path.suffix != ".pyc")
    return [SETTINGS, *sorted(path.relative_to(PROJECT_DIR) for path in found)]


def part_of(file: Path) -> str | None:
    """The part that a project file belongs to, or None if every build has it."""
    folders = () if file.is_relative_to("macros") else file.parent.parts
    return next((PART_OF_FOLDER[folder] for folder in folders if folder in PART_OF_FOLDER), None)


def model_names(parts: Collection[str]) -> set[str]:
    """The models and seeds of these parts."""
    return {file.stem for file in project_files() if part_of(file) in parts and file.suffix in (".sql", ".py", ".csv")}


def models_asking_for(parts: Collection[str], among: Collection[str]) -> list[str]:
    """The models of the parts `among` whose SQL depends on whether one of `parts` runs."""
    models = [file for file in project_files() if file.is_relative_to("models") and file.suffix == ".sql"]
    # Without a quoted name, a model may be asking about any part.
    asking = re.compile(rf"has_part\((?:[^']|'(?:{'|'.join(parts)})')")
    return [
        file.stem
        for file in (models if parts else [])
        if part_of(file) in (None, *among) and asking.search((PROJECT_DIR / file).read_text(encoding="utf-8"))
    ]
