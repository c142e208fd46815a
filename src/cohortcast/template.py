"""The commented study that `cohortcast init` writes."""

import json
import textwrap

from cohortcast.settings.section import Section, keys_of
from cohortcast.study import Study

WIDTH = 110
INTRODUCTION = """\
# A cohortcast study. Lines that start with ## explain the key below them; take the # from a key to set it.
# After a #, the value shown is the default, unless the explanation ends with "For example".
# `cohortcast check` lists any problems, and `cohortcast build` runs the study.
"""
SET_FROM_THE_START = {"method": "ensemble", "inputs.population": "population.csv", "migration.avoid_hazard": "true"}


def study_template() -> str:
    """A study with every key, commented out but for those that a new study should set."""
    lines = [INTRODUCTION]
    for key, field in keys_of(Study):
        indent, name, default = "  " * key.count("."), key.rpartition(".")[2], field.default
        if isinstance(default, Section):
            lines += ["", *_explanation(default.__doc__ or "", indent), f"{indent}{name}:"]
            continue
        value = field.examples[0] if field.examples else default if isinstance(default, str) else json.dumps(default)
        lines += _explanation(f"{field.description}." + " For example:" * bool(field.examples), indent)
        is_set = key in SET_FROM_THE_START
        lines.append(f"{indent}{name}: {SET_FROM_THE_START[key]}" if is_set else f"{indent}# {name}: {value}")
    return "\n".join([*lines, ""])


def _explanation(text: str, indent: str) -> list[str]:
    return textwrap.wrap(text, WIDTH, initial_indent=f"{indent}## ", subsequent_indent=f"{indent}## ")
