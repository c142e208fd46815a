"""Parse the dbt project once a process. Parsing is a third of a small build, and a notebook makes many.

dbt's own partial parsing starts again in each new folder. A parse depends only on the code and the parts.
"""

from pathlib import Path
from typing import Any

# Kept as the bytes that dbt saves before it runs anything, because a run changes the manifest that it is given.
_parses: dict[str, bytes] = {}


def remember_manifest(key: str, work_dir: Path) -> None:
    """Keep the parse that a successful run left in `work_dir`."""
    if key not in _parses:
        _parses[key] = (work_dir / "target" / "partial_parse.msgpack").read_bytes()


def recall_manifest(key: str, work_dir: Path) -> Any:
    """A fresh manifest for the project in `work_dir`, or None if this process has not parsed one like it."""
    if key not in _parses:
        return None
    from dbt.contracts.graph.manifest import Manifest
    from dbt.contracts.graph.nodes import SeedNode
    from dbt.parser.manifest import extended_mashumuro_decoder

    manifest = Manifest.from_msgpack(_parses[key], decoder=extended_mashumuro_decoder)
    for node in manifest.nodes.values():
        if isinstance(node, SeedNode):
            node.root_path = str(work_dir / "project")
    manifest.build_flat_graph()
    return manifest
