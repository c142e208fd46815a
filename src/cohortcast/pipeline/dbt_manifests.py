"""Parse the dbt project once a machine. Parsing is a quarter of a state's build.

dbt's own partial parsing starts again in each new folder. A parse depends only on the project and the parts, and holds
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
from cohortcast.pipeline.fingerprints import project_fingerprint
from cohortcast.pipeline.progress import Progress
from cohortcast.problems import CohortcastError
from cohortcast.project import PROJECT_DIR, copy_project

MOST_PARSES_KEPT = 40
# The bytes that dbt saves, because a run changes the manifest that it is given.
_parses: dict[Path, bytes] = {}
# By their bytes, the manifests that dbt has just made and no run has been given.
_unused: dict[bytes, Any] = {}


def manifest_of(parts: Sequence[str], progress: Progress) -> Any:
    """A fresh manifest of these parts of the project."""
    import_dbt()
    from dbt.contracts.graph.manifest import Manifest
    from dbt.contracts.graph.nodes import SeedNode
    from dbt.parser.manifest import extended_mashumuro_decoder

    parse = parse_of(parts, progress)
    manifest = _unused.pop(parse, None) or Manifest.from_msgpack(parse, decoder=extended_mashumuro_decoder)
    for node in manifest.nodes.values():
        if isinstance(node, SeedNode):
            node.root_path = str(PROJECT_DIR)
    manifest.build_flat_graph()
    return manifest


def parse_of(parts: Sequence[str], progress: Progress) -> bytes:
    """The parse from this process, from the cache, or from dbt."""
    folder = Path(os.environ.get("COHORTCAST_CACHE_DIR") or user_cache_path("cohortcast", appauthor=False))
    path = folder / f"{project_fingerprint()[:24]}-{zlib.crc32(' '.join(parts).encode()):08x}.parse"
    if path not in _parses:
        try:
            _parses[path] = zlib.decompress(path.read_bytes())
        except (OSError, zlib.error):
            progress.line("Parsing the dbt project")
            _parses[path] = _parse(parts)
            _keep(_parses[path], path, progress)
    return _parses[path]


def _parse(parts: Sequence[str]) -> bytes:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        copy_project(folder / "project", parts)
        outcome = invoke_dbt(["parse"], folder, parts)
        if not outcome.success:
            raise CohortcastError(f"The dbt project in {PROJECT_DIR} cannot be parsed: {outcome.exception}")
        parse = (folder / "target" / "partial_parse.msgpack").read_bytes()
    _unused[parse] = outcome.result
    return parse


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
