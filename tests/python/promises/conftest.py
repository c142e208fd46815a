import json
import tarfile
from dataclasses import dataclass
from pathlib import Path

import pytest
from harness import Built, build

from scripts.record_release import RELEASES


@dataclass(frozen=True)
class Release:
    """What scripts/record_release.py kept of a release."""

    folder: Path

    @property
    def interface(self):
        return json.loads((self.folder / "interface.json").read_text())

    @property
    def is_first(self):
        """Release 1 had only the source's equations, and its ensemble and controlled intervals have been corrected."""
        return self.folder.name == "1"

    def unpack(self, folder):
        """Its synthetic study.yml, beside the `output` that it built."""
        with tarfile.open(self.folder / "synthetic_study.tar.xz") as archive:
            # Python 3.11.2, which Debian 12 ships, has no filters.
            archive.extraction_filter = getattr(tarfile, "data_filter", None)
            archive.extractall(folder)
        return Built(folder / "output")


@pytest.fixture(scope="session", params=sorted(RELEASES.iterdir()), ids=lambda folder: f"release_{folder.name}")
def release(request):
    return Release(request.param)


@pytest.fixture(scope="session")
def stored(release, tmp_path_factory):
    """The warehouse as the release wrote it."""
    return release.unpack(tmp_path_factory.mktemp("stored"))


@pytest.fixture(scope="session")
def rebuilt(release, tmp_path_factory):
    """The release's study, built by today's code over the release's output."""
    folder = tmp_path_factory.mktemp("rebuilt")
    return build(folder / "study.yml", release.unpack(folder).out, *["as_published=true"] * release.is_first)
