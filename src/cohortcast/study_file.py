"""Read a study file, with overrides from the command line or from Python."""

import difflib
from collections.abc import Iterator, Mapping, Sequence
from os import PathLike, fspath
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError
from pydantic_core import ErrorDetails

from cohortcast.problems import InputError, Problem
from cohortcast.settings.section import Section, keys_of
from cohortcast.study import Study


class _StudyLoader(yaml.SafeLoader):
    """YAML in which a repeated key is an error, and digits after a leading zero stay text, as ids must."""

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
        return node.value if is_padded else self.construct_yaml_int(node)


_StudyLoader.add_constructor("tag:yaml.org,2002:int", _StudyLoader.construct_whole_number)
_StudyLoader.add_constructor("tag:yaml.org,2002:timestamp", lambda _, node: node.value)


def load_study(path: Path, overrides: Sequence[str] = ()) -> Study:
    """The study in a file. Each override is KEY=VALUE, with dots between levels and the value in YAML."""
    return study_with(path, overrides, {})


def study_with(path: Path, overrides: Sequence[str], values: Mapping[str, Any]) -> Study:
    """The study in a file, with overrides as text and then as Python values."""
    try:
        content = path.read_bytes()
    except OSError as error:
        remedy = "Give the path of a study file; `cohortcast init` writes one"
        raise InputError(Problem(path, "", f"cannot be read ({error.strerror})", remedy)) from error
    settings = _parse(content, path) or {}
    if not isinstance(settings, dict):
        raise InputError(Problem(path, "", "is not a study file", "Write it as lines of `key: value`"))
    for override in overrides:
        _apply(override, settings)
    for key, value in _as_yaml_gives(values).items():
        is_section = key in Study.model_fields and isinstance(Study.model_fields[key].default, Section)
        is_merged = is_section and isinstance(value, dict) and isinstance(settings.get(key), dict)
        settings[key] = settings[key] | value if is_merged else value
    try:
        return Study.model_validate(_without_blanks(settings)).located_at(path)
    except ValidationError as error:
        raise InputError(*(_explain(detail, path) for detail in error.errors())) from error


def _parse(content: bytes | str, source: Path | str) -> Any:
    try:
        return yaml.load(content, Loader=_StudyLoader)
    except yaml.MarkedYAMLError as error:
        place = f"line {error.problem_mark.line + 1}" if error.problem_mark else ""
        remedy = "Correct the YAML; text that holds a colon or starts with a symbol needs quotes"
        raise InputError(Problem(source, place, error.problem or "is not YAML", remedy)) from error
    except yaml.YAMLError as error:
        raise InputError(Problem(source, "", "is not UTF-8 text", "Save the study file as UTF-8")) from error


def _as_yaml_gives(value: Any) -> Any:
    """A Python value in plain dicts, lists and scalars. NumPy's and pandas' types have `tolist`."""
    if isinstance(value, Mapping):
        return {key: _as_yaml_gives(each) for key, each in value.items()}
    if isinstance(value, list | tuple | set | range | Iterator):
        return [_as_yaml_gives(each) for each in value]
    if hasattr(value, "tolist"):
        return _as_yaml_gives(value.tolist())
    return fspath(value) if isinstance(value, PathLike) else value


def _without_blanks(settings: dict[Any, Any]) -> dict[Any, Any]:
    """A key left blank takes its default, as when every line under it is commented out."""
    return {
        key: _without_blanks(value) if isinstance(value, dict) else value
        for key, value in settings.items()
        if value is not None
    }


def _apply(override: str, settings: dict[str, Any]) -> None:
    key, has_value, text = override.partition("=")
    source = f"--set {override}"
    if not has_value or not key:
        raise InputError(Problem(source, "", "has no key and value", "Write it as KEY=VALUE"))
    *sections, name = key.strip().split(".")
    for section in sections:
        if settings.get(section) is None:
            settings[section] = {}
        settings = settings[section]
        if not isinstance(settings, dict):
            raise InputError(Problem(source, "", f"{section} has no keys under it", f"Set {section} itself"))
    settings[name] = text if key == "name" else _parse(text, source)


def _nearest_key(key: str) -> str:
    """The most similar key, matching on the last word too so that a key at the wrong level is found."""

    def similarity(known: str) -> float:
        whole = difflib.SequenceMatcher(None, key, known).ratio()
        last = difflib.SequenceMatcher(None, key.split(".")[-1], known.split(".")[-1]).ratio()
        return last + whole / 4

    return max(dict(keys_of(Study)), key=similarity)


def _explain(detail: ErrorDetails, path: Path) -> Problem:
    key = ".".join(str(part) for part in detail["loc"])
    if detail["type"] == "extra_forbidden":
        return Problem(path, key, "unknown key", f"The nearest known key is {_nearest_key(key)}")
    if detail["type"] == "model_type":
        return Problem(path, key, f"{detail['input']!r} is not a section", "Indent `key: value` lines under it")
    remedy = detail["msg"].removeprefix("Value error, ").replace("Input should", "It should")
    return Problem(path, key, f"{detail['input']!r} is not allowed", remedy)
