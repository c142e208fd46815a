"""The commented study that `cohortcast init` writes."""

import json
import textwrap

from cohortcast.settings.section import Section, keys_of
from cohortcast.study import Study

WIDTH = 110
INTRODUCTION = """\
# A cohortcast study. Lines that start with ## explain the key below them; take the # from a key to set it.
# The value shown is the default, unless the explanation ends with "For example".
# `cohortcast check` lists any problems, and `cohortcast build` runs the study.
"""
SET_FROM_THE_START = ("inputs.population",)


def study_template() -> str:
    """A study with every key, all but the population commented out."""
    lines = [INTRODUCTION]
    for key, field in keys_of(Study):
        indent, name, default = "  " * key.count("."), key.rpartition(".")[2], field.default
        if isinstance(default, Section):
            lines += ["", *_explanation(default.__doc__ or "", indent), f"{indent}{name}:"]
            continue
        value = field.examples[0] if field.examples else default if isinstance(default, str) else json.dumps(default)
        lines += _explanation(f"{field.description}." + " For example:" * bool(field.examples), indent)
        lines.append(f"{indent}{'' if key in SET_FROM_THE_START else '# '}{name}: {value}")
    return "\n".join([*lines, ""])


def _explanation(text: str, indent: str) -> list[str]:
    return textwrap.wrap(text, WIDTH, initial_indent=f"{indent}## ", subsequent_indent=f"{indent}## ")
