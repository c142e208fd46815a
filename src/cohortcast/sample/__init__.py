"""The synthetic sample study. It describes no real place or person.

Each subject has a module whose `write(region, folder)` writes its files and returns its part of study.yml.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import yaml

from cohortcast.sample import backtest, boundaries, census, controls, income, migration, urban
from cohortcast.sample.region import Region, make_region

Writer = Callable[[Region, Path], dict[str, Any]]

WRITERS: list[Writer] = [
    census.write,
    controls.write,
    boundaries.write,
    backtest.write,
    income.write,
    migration.write,
    urban.write,
]


def write_sample(folder: Path) -> Path:
    """Write the sample into `folder`, the same bytes every time, and return its study file."""
    folder.mkdir(parents=True, exist_ok=True)
    region = make_region()
    study: dict[str, Any] = {"name": "Sample coast (synthetic data)", "synthetic": True}
    for write in WRITERS:
        study = _merged(study, write(region, folder))
    path = folder / "study.yml"
    path.write_text(yaml.safe_dump(study, sort_keys=False), encoding="utf-8", newline="\n")
    return path


def _merged(study: dict[str, Any], fragment: dict[str, Any]) -> dict[str, Any]:
    merged = dict(study)
    for key, value in fragment.items():
        if isinstance(merged.get(key), dict) and isinstance(value, dict):
            merged[key] = _merged(merged[key], value)
        elif merged.setdefault(key, value) != value:
            raise ValueError(f"Two sample writers disagree on {key}: {merged[key]!r} and {value!r}")
    return merged
