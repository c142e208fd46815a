"""Read a study file, with overrides from the command line or from Python."""

import difflib
import reprlib
from collections.abc import Iterator, Mapping, Sequence
from os import PathLike, fspath
from pathlib import Path
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from cohortcast.problems import InputError, Problem
from cohortcast.settings.section import Section, keys_of
from cohortcast.settings.variants import Variant
from cohortcast.study import Study
from cohortcast.study_yaml import MAX_BYTES, MAX_DEPTH, TOO_DEEP, parse_yaml

MOST_PROBLEMS = 20
LONGEST_QUOTE = 100


def load_study(path: Path, overrides: Sequence[str] = ()) -> Study:
    """The study in a file. Each override is KEY=VALUE, with dots between levels and the value in YAML."""
    return study_with(path, overrides, {})


def study_with(path: Path, overrides: Sequence[str], values: Mapping[str, Any]) -> Study:
    """The study in a file, with overrides as text and then as Python values."""
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        remedy = "Give the path of a study file; `cohortcast init` writes one"
        raise InputError(Problem(path, "", f"cannot be read ({error.strerror})", remedy)) from error
    settings = parse_yaml(content, path) or {}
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
        raise InputError(*(_explain(detail, path) for detail in error.errors()[:MOST_PROBLEMS])) from error


def _as_yaml_gives(value: Any, depth: int = 0) -> Any:
    """A Python value in plain dicts, lists and scalars. NumPy's and pandas' types have `tolist`."""
    if depth > MAX_DEPTH:
        raise InputError(Problem("a setting given in Python", "", *TOO_DEEP))
    if isinstance(value, Mapping):
        return {key: _as_yaml_gives(each, depth + 1) for key, each in value.items()}
    if isinstance(value, list | tuple | set | range | Iterator):
        return [_as_yaml_gives(each, depth + 1) for each in value]
    if hasattr(value, "tolist"):
        return _as_yaml_gives(value.tolist(), depth + 1)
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
    source = f"--set {override[:LONGEST_QUOTE]}"
    if not has_value or not key:
        raise InputError(Problem(source, "", "has no key and value", "Write it as KEY=VALUE"))
    *sections, name = key.strip().split(".")
    if len(sections) > MAX_DEPTH:
        raise InputError(Problem(source, "", *TOO_DEEP))
    for section in sections:
        if settings.get(section) is None:
            settings[section] = {}
        settings = settings[section]
        if not isinstance(settings, dict):
            raise InputError(Problem(source, "", f"{section} has no keys under it", f"Set {section} itself"))
    settings[name] = text if key == "name" else parse_yaml(text, source)


def _nearest_key(key: str) -> str:
    """The most similar key, matching on the last word too so that a key at the wrong level is found."""

    def similarity(known: str) -> float:
        whole = difflib.SequenceMatcher(None, key, known).ratio()
        last = difflib.SequenceMatcher(None, key.split(".")[-1], known.split(".")[-1]).ratio()
        return last + whole / 4

    of_variant = keys_of(Variant, key.rpartition(".")[0] + ".")
    return max(dict(of_variant if key.startswith("variants.") else keys_of(Study)), key=similarity)


def _explain(detail: ErrorDetails, path: Path) -> Problem:
    key = ".".join(str(part) for part in detail["loc"])[:LONGEST_QUOTE]
    quoter = reprlib.Repr()
    quoter.maxlevel, quoter.maxstring = 2, LONGEST_QUOTE
    given = quoter.repr(detail["input"])
    if detail["type"] == "extra_forbidden":
        return Problem(path, key, "unknown key", f"The nearest known key is {_nearest_key(key)}")
    if detail["type"] == "model_type":
        return Problem(path, key, f"{given} is not a section", "Indent `key: value` lines under it")
    remedy = detail["msg"].removeprefix("Value error, ").replace("Input should", "It should")
    return Problem(path, key, f"{given} is not allowed", remedy[: 3 * LONGEST_QUOTE])
