"""The keys of a study: their reference page, and the stub that shows the parts' sections to type checkers."""

import json
from types import UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic.fields import FieldInfo

from cohortcast.parts import PARTS
from cohortcast.settings.section import Section, keys_of
from cohortcast.settings.variants import Variant
from cohortcast.study import Study

INTRODUCTION = """\
# Settings

Every key of a study file. A key that is left out or blank takes its default. An unknown key is an error that names
the nearest known one. `cohortcast init` writes a study with these keys as comments.

`--set` overrides a key, with dots between levels and the value in YAML:
`--set method=ensemble 'backtest.launch_years=[2010]'`. An input is relative to the study file there too. A part
whose inputs the study does not name is skipped.

## General
"""
SETTING_HEADER = "| key | default | allowed | meaning |\n|---|---|---|---|"
INPUT_HEADER = "| key | part | holds |\n|---|---|---|"
KINDS = {
    bool: "`true` or `false`",
    int: "a whole number",
    float: "a number",
    str: "text",
    list: "a list",
    dict: "a mapping",
}


def settings_page() -> str:
    """A table for each section."""
    part_of_input = {f"inputs.{name}": part.name for part in PARTS for name in part.inputs}
    lines = [INTRODUCTION, SETTING_HEADER]
    variant = ("variants.NAME", FieldInfo(default=Variant()))
    for key, field in (*keys_of(Study), variant, *keys_of(Variant, "variants.NAME.")):
        meaning = f"{field.description}." + "".join(f" For example: `{example}`" for example in field.examples or ())
        if isinstance(field.default, Section):
            lines += [f"\n## `{key}`\n\n{field.default.__doc__}\n", INPUT_HEADER if key == "inputs" else SETTING_HEADER]
        elif key in part_of_input:
            lines.append(f"| `{key}` | {part_of_input[key]} | {meaning} |")
        else:
            default = "not set" if field.examples else "`" + json.dumps(field.default).strip('"') + "`"
            lines.append(f"| `{key}` | {default} | {_allowed(field)} | {meaning} |")
    return "\n".join([*lines, ""])


def _allowed(field: FieldInfo) -> str:
    limits = {
        name: getattr(rule, name) for rule in field.metadata for name in ("ge", "le", "pattern") if hasattr(rule, name)
    }
    kind = _kind(field.annotation)
    if "pattern" in limits:
        return f"{kind} like the default"
    if "le" in limits:
        return f"{kind} from {limits['ge']} to {limits['le']}"
    return f"{kind}, {limits['ge']} or more" if limits else kind


def _kind(annotation: Any) -> str:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return _kind(arguments[0])
    if origin is Literal:
        return " or ".join(f"`{value}`" for value in arguments)
    if origin in (Union, UnionType):
        return " or ".join(_kind(argument) for argument in arguments if argument is not type(None))
    return KINDS[origin or annotation]


def type_stub() -> str:
    """The classes that cohortcast.part_keys makes when it is imported."""
    sections = {name: section for part in PARTS for name, section in part.settings.items()}
    imports: dict[str, list[str]] = {}
    for section in (Section, *sections.values()):
        imports.setdefault(section.__module__, []).append(section.__name__)
    lines = [f"from {module} import {', '.join(sorted(names))}" for module, names in sorted(imports.items())]
    lines += ["", "class Inputs(Section):", "    def __getattr__(self, name: str) -> list[str]: ...", ""]
    lines += [
        "class PartSections(Section):",
        *(f"    {name}: {kind.__name__} = ..." for name, kind in sections.items()),
    ]
    return "\n".join([*lines, ""])
