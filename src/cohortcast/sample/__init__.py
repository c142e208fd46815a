"""The synthetic sample study. It describes no real place or person.

A part names modules here whose `write(region, folder)` writes its files and returns its keys of study.yml.
"""

from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

import yaml

from cohortcast.parts import PARTS
from cohortcast.sample.region import Region, make_region

Writer = Callable[[Region, Path], dict[str, Any]]

WRITERS: list[Writer] = [import_module(f"{__name__}.{name}").write for part in PARTS for name in part.sample]


def write_sample(folder: Path) -> Path:
    """Write the sample into `folder`, the same bytes every time, and return its study file."""
    folder.mkdir(parents=True, exist_ok=True)
    region = make_region()
    study: dict[str, Any] = {"name": "Sample coast (synthetic data)", "synthetic": True, "method": "ensemble"}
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
