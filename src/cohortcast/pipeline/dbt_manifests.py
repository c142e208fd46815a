"""Parse the dbt project once a machine. Parsing is a quarter of a state's build.

dbt's own partial parsing starts again in each new folder. A parse depends only on the code and the parts, and holds
nothing of any study, so it is kept in the user's cache folder.
"""

import os
import tempfile
import zlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from platformdirs import user_cache_path

from cohortcast.pipeline.dbt_isolation import import_dbt, invoke_dbt
from cohortcast.pipeline.progress import Progress
from cohortcast.problems import CohortcastError
from cohortcast.project import PROJECT_DIR, copy_project

MOST_PARSES_KEPT = 40
# The bytes that dbt saves, because a run changes the manifest that it is given.
_parses: dict[Path, bytes] = {}


class Manifests:
    """The manifests of one build, whose code has this fingerprint."""

    def __init__(self, code: str, progress: Progress) -> None:
        self._code, self._progress = code, progress
        self._unused: dict[Path, Any] = {}

    def take(self, parts: Sequence[str]) -> Any:
        """A manifest of these parts of the project that no run has been given."""
        return self._unused.pop(self.prepare(parts))

    def prepare(self, parts: Sequence[str]) -> Path:
        """Have a manifest ready, from this process's parse, the cache's or dbt's. Returns its place in the cache."""
        folder = Path(os.environ.get("COHORTCAST_CACHE_DIR") or user_cache_path("cohortcast", appauthor=False))
        path = folder / f"{self._code[:24]}-{zlib.crc32(' '.join(parts).encode()):08x}.parse"
        if path not in _parses:
            try:
                _parses[path] = zlib.decompress(path.read_bytes())
            except (OSError, zlib.error):
                self._progress.line("Parsing the dbt project")
                _parses[path], manifest = _parse(parts)
                self._unused[path] = _with_seeds_found(manifest)
                _keep(_parses[path], path, self._progress)
        if path not in self._unused:
            self._unused[path] = _with_seeds_found(_decoded(_parses[path]))
        return path


def _parse(parts: Sequence[str]) -> tuple[bytes, Any]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        copy_project(folder / "project", parts)
        outcome = invoke_dbt(["parse"], folder, parts)
        if not outcome.success:
            raise CohortcastError(f"The dbt project in {PROJECT_DIR} cannot be parsed: {outcome.exception}")
        return (folder / "target" / "partial_parse.msgpack").read_bytes(), outcome.result


def _decoded(parse: bytes) -> Any:
    import_dbt()
    from dbt.contracts.graph.manifest import Manifest
    from dbt.parser.manifest import extended_mashumuro_decoder

    return Manifest.from_msgpack(parse, decoder=extended_mashumuro_decoder)


def _with_seeds_found(manifest: Any) -> Any:
    """The copy of the project that was parsed is gone."""
    for node in manifest.nodes.values():
        if node.resource_type == "seed":
            node.root_path = str(PROJECT_DIR)
    manifest.build_flat_graph()
    return manifest


def _keep(parse: bytes, path: Path, progress: Progress) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        unfinished = path.with_suffix(f".{os.getpid()}")
        unfinished.write_bytes(zlib.compress(parse, 1))
        unfinished.replace(path)
        for old in sorted(path.parent.glob("*.parse"), key=os.path.getmtime)[:-MOST_PARSES_KEPT]:
            old.unlink()
    except OSError as error:
        progress.line(f"The parse could not be kept ({error}). Set COHORTCAST_CACHE_DIR to start builds sooner.")
