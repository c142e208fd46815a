"""The YAML of a study file, within limits that no real study comes near."""

from pathlib import Path
from typing import Any

import yaml

from cohortcast.problems import InputError, Problem

MAX_BYTES = 2**23
MAX_DEPTH = 30
# Room for a list of every block group in the country.
MAX_VALUES = 300_000
MAX_REPEATED_CHARACTERS = 1_000_000
MAX_NUMBER_DIGITS = 100
TOO_DEEP = f"it is nested more than {MAX_DEPTH} levels deep", "Write each setting as `key: value` under its section"


class _LimitError(yaml.MarkedYAMLError):
    """Sound YAML that is past a limit. Its note is the remedy."""


class _StudyLoader(yaml.SafeLoader):
    """YAML in which a repeated key is an error, and digits after a leading zero stay text, as ids must."""

    def __init__(self, stream: bytes | str) -> None:
        super().__init__(stream)
        self._depth = self._repeated = 0
        # Of each finished node, with its aliases written out: about how many characters, and how many levels.
        self._extents: dict[yaml.Node, tuple[int, int]] = {}

    def compose_node(self, parent: yaml.Node | None, index: int) -> yaml.Node | None:
        mark, is_alias = self.peek_event().start_mark, self.check_event(yaml.AliasEvent)

        def refuse_if(is_past: bool, fault: str, remedy: str) -> None:
            if is_past:
                raise _LimitError(problem=fault, problem_mark=mark, note=remedy)

        refuse_if(self._depth > MAX_DEPTH, *TOO_DEEP)
        refuse_if(len(self._extents) > MAX_VALUES, f"it has over {MAX_VALUES:,} values", "Name data under `inputs`")
        self._depth += 1
        node: Any = super().compose_node(parent, index)
        self._depth -= 1
        if not is_alias:
            self._extents[node] = self._extent(node)
            return node
        remedy = "Write the values out, without aliases (*name) of other aliases"
        refuse_if(node not in self._extents, "an alias refers to the value that holds it", remedy)
        characters, levels = self._extents[node]
        self._repeated += characters
        refuse_if(self._repeated > MAX_REPEATED_CHARACTERS, "its aliases expand to more than a study can hold", remedy)
        refuse_if(self._depth + levels > MAX_DEPTH, *TOO_DEEP)
        return node

    def _extent(self, node: yaml.Node) -> tuple[int, int]:
        if isinstance(node, yaml.ScalarNode):
            return len(node.value) + 2, 0
        children = [each for pair in node.value for each in pair] if isinstance(node, yaml.MappingNode) else node.value
        extents = [self._extents[child] for child in children]
        return 2 + sum(size for size, _ in extents), 1 + max((levels for _, levels in extents), default=0)

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode):
                if key.value in seen:
                    raise yaml.MarkedYAMLError(problem=f"{key.value} is given twice", problem_mark=key.start_mark)
                seen.add(key.value)
        return super().construct_mapping(node, deep)

    def construct_whole_number(self, node: yaml.ScalarNode) -> int | str:
        is_padded = len(node.value) > 1 and node.value.startswith("0")
        return node.value if is_padded or len(node.value) > MAX_NUMBER_DIGITS else self.construct_yaml_int(node)


_StudyLoader.add_constructor("tag:yaml.org,2002:int", _StudyLoader.construct_whole_number)
_StudyLoader.add_constructor("tag:yaml.org,2002:timestamp", lambda _, node: node.value)


def parse_yaml(content: bytes | str, source: Path | str) -> Any:
    """The value of a study file, or of one override."""
    if len(content) > MAX_BYTES:
        fault = f"it is over {MAX_BYTES // 2**20} MiB, too large for a study file"
        raise InputError(Problem(source, "", fault, "Give the study's YAML file, and name data under its `inputs`"))
    try:
        return yaml.load(content, Loader=_StudyLoader)
    except yaml.MarkedYAMLError as error:
        place = f"line {error.problem_mark.line + 1}" if error.problem_mark else ""
        fault = (error.problem or "is not YAML")[:200]
        remedy = error.note or "Correct the YAML; text that holds a colon or starts with a symbol needs quotes"
        if "'\\t'" in fault:
            fault, remedy = "it has a tab, which YAML does not allow there", "Replace each tab with spaces"
        raise InputError(Problem(source, place, fault, remedy)) from error
    except yaml.YAMLError as error:
        raise InputError(Problem(source, "", "is not UTF-8 text", "Save the study file as UTF-8")) from error
    except (ValueError, KeyError) as error:
        fault = f"a value does not fit its type ({str(error)[:80]})"
        raise InputError(Problem(source, "", fault, "Remove its !!tag, or put it in quotes")) from error
