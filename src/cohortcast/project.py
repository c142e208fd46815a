"""Where the dbt project is: inside an installed package, or at the top of a checkout."""

import shutil
from collections.abc import Collection
from pathlib import Path

PACKAGE_DIR = Path(__file__).resolve().parent
_PACKAGED = PACKAGE_DIR / "dbt_project"
PROJECT_DIR = _PACKAGED if _PACKAGED.is_dir() else PACKAGE_DIR.parents[1]

DBT_FOLDERS = ("macros", "models", "profiles", "python_models", "seeds", "tests/generic", "tests/singular")
OPTIONAL_PARTS = (
    "backtest",
    "blocks",
    "boundaries",
    "displacement",
    "ensemble",
    "groups",
    "income",
    "migration",
    "poverty",
)


def project_files() -> list[Path]:
    """The files of the dbt project, relative to its root."""
    found = (path for folder in DBT_FOLDERS for path in (PROJECT_DIR / folder).rglob("*.*") if path.suffix != ".pyc")
    return [Path("dbt_project.yml"), *sorted(path.relative_to(PROJECT_DIR) for path in found)]


def model_names(parts: Collection[str]) -> set[str]:
    """The models and seeds in the folders of these optional parts."""
    return {
        file.stem for file in project_files() if file.parent.name in parts and file.suffix in (".sql", ".py", ".csv")
    }


def copy_project(destination: Path, parts: Collection[str]) -> None:
    """Copy what a build of these parts runs. dbt parses every file that it finds, switched off or not.

    Exposures and unit tests do not concern a study, so they are left to a bare `dbt build`. Doc blocks stay,
    because parts share them.
    """
    unused_parts = set(OPTIONAL_PARTS) - set(parts)
    for file in project_files():
        is_needed = file.parent.name not in unused_parts or file.suffix == ".md"
        if is_needed and not file.name.endswith(("_unit_tests.yml", "_exposures.yml")):
            (destination / file).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(PROJECT_DIR / file, destination / file)
