"""Where the dbt project is: inside an installed package, or at the top of a checkout."""

from pathlib import Path

PACKAGE_DIR = Path(__file__).resolve().parent
_PACKAGED = PACKAGE_DIR / "dbt_project"
PROJECT_DIR = _PACKAGED if _PACKAGED.is_dir() else PACKAGE_DIR.parents[1]
