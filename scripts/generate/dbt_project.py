"""dbt_project.yml, which cannot loop over the parts by itself."""

from typing import Any

import yaml

from cohortcast import __version__
from cohortcast.parts import PARTS
from cohortcast.project import PART_OF_FOLDER, part_of, project_files

INTRODUCTION = """\
# `cohortcast build` lists the study's parts in the `parts` variable. Without the variable every part runs, and
# those that have no inputs give empty tables.
"""
ALWAYS_BUILT = "run"
LAYERS: dict[str, dict[str, Any]] = {
    "staging": {"+schema": "staging", "+materialized": "view"},
    "intermediate": {},
    "marts": {
        "+database": "warehouse",
        "+schema": "main",
        "+contract": {"enforced": True},
        "+persist_docs": {"relation": True, "columns": True},
    },
    "warnings": {"+materialized": "ephemeral"},
}
SWITCHES = {
    name: {"+tags": name, "+enabled": f"{{{{ ('{name}' in var('parts', ['{name}'])) | as_bool }}}}"}
    for name in (part.name for part in PARTS)
}


class _Dumper(yaml.SafeDumper):
    """Names the anchor of each switch after its part, and keeps the quotes in Jinja readable."""

    def generate_anchor(self, node: yaml.Node) -> str:
        return str(node.value[0][1].value)

    def choose_scalar_style(self) -> str:
        return '"' if "{{" in self.event.value else super().choose_scalar_style()


def dbt_project() -> str:
    """Each folder is tagged with its part, and switched on and off with it."""
    layers = {
        layer: config | _folders(f"models/{layer}") for layer, config in LAYERS.items() if _folders(f"models/{layer}")
    }
    models = {"+database": "work", "+schema": "intermediate", "+materialized": "table"}
    project = {
        "name": "cohortcast",
        "version": __version__,
        "profile": "cohortcast",
        "model-paths": ["models", "python_models"],
        "clean-targets": ["target", "logs"],
        "flags": {"send_anonymous_usage_stats": False},
        "on-run-start": ["{{ load_study() }}"],
        "vars": {"warning_models": _warning_models()},
        "models": {"cohortcast": models | layers | _folders("python_models")},
        "seeds": {"cohortcast": {"+database": "work", "+schema": "seeds"} | _folders("seeds")},
        "data_tests": {"cohortcast": {"singular": _folders("tests/singular")}},
    }
    return INTRODUCTION + yaml.dump(project, Dumper=_Dumper, sort_keys=False, width=120)


def _folders(parent: str) -> dict[str, Any]:
    within = (file.relative_to(parent).parts for file in project_files() if file.is_relative_to(parent))
    folders = {path[0] for path in within if len(path) > 1} - {ALWAYS_BUILT}
    if unknown := sorted(folders - set(PART_OF_FOLDER)):
        raise SystemExit(f"{parent}/{unknown[0]} belongs to no part. Register it in src/cohortcast/parts.py.")
    return {folder: SWITCHES[part] for folder, part in PART_OF_FOLDER.items() if folder in folders}


def _warning_models() -> dict[str, list[str]]:
    files = [file for file in project_files() if file.is_relative_to("models/warnings") and file.match("wrn_*.sql")]
    if strays := [file for file in files if part_of(file) is None]:
        raise SystemExit(f"{strays[0]} would be left out of run_warnings. Move it into the folder of a part.")
    by_part = {part.name: sorted(file.stem for file in files if part_of(file) == part.name) for part in PARTS}
    return {part: names for part, names in by_part.items() if names}
