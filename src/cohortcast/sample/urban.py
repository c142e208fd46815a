"""The sample's synthetic urban inputs."""

from pathlib import Path
from typing import Any

from cohortcast.sample.region import Region


def write(region: Region, folder: Path) -> dict[str, Any]:
    return {}
