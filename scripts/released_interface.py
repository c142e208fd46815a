"""Describe what programs can depend on in the importable cohortcast, as data that JSON can hold."""

import argparse
import ast
import inspect
import json
import pkgutil
import re
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any
from unittest.mock import patch

from cohortcast import cli, methods
from cohortcast.fetch.services import SERVICES
from cohortcast.project import PROJECT_DIR
from cohortcast.study import Study
from cohortcast.warehouse import open_warehouse

# Filters and Warehouse are here because `export` takes one and `open_warehouse` gives the other.
RELEASED_NAMES = (
    "cohortcast.cli.main",
    "cohortcast.export.export",
    "cohortcast.export.list_tables",
    "cohortcast.export.selection.Filters",
    "cohortcast.pipeline.build.build",
    "cohortcast.report.write_report",
    "cohortcast.sample.write_sample",
    "cohortcast.study.Study",
    "cohortcast.study_file.load_study",
    "cohortcast.warehouse.Warehouse",
    "cohortcast.warehouse.open_warehouse",
)
SCHEMA_LIMITS = ("minimum", "exclusiveMinimum", "maximum", "exclusiveMaximum", "pattern")


def released_names() -> list[str]:
    """The names above, the package's own `__all__`, and what `problems` and `methods.*` define in public."""
    names = [*RELEASED_NAMES, *(f"cohortcast.{name}" for name in getattr(import_module("cohortcast"), "__all__", ()))]
    for module in ["problems", *(f"methods.{found.name}" for found in pkgutil.iter_modules(methods.__path__))]:
        for node in ast.parse(inspect.getsource(import_module(f"cohortcast.{module}"))).body:
            targets = getattr(node, "targets", [getattr(node, "target", node)])
            defined = [getattr(target, "id", getattr(target, "name", "_")) for target in targets]
            names += [f"cohortcast.{module}.{name}" for name in defined if not name.startswith("_")]
    return names


def describe_import(name: str) -> dict[str, Any]:
    """A function's parameters, or a class's with its bases and members. A constant need only exist."""
    module, _, attribute = name.rpartition(".")
    found = getattr(import_module(module), attribute)
    if not (inspect.isfunction(found) or inspect.isclass(found)):
        return {}
    # A Study's parameters are the study keys, and a plain exception has Exception's.
    is_plain = inspect.isclass(found) and (found is Study or found.__init__ is Exception.__init__)
    described: dict[str, Any] = {} if is_plain else {"parameters": _parameters(found)}
    if inspect.isclass(found):
        members = {key: value for key, value in vars(found).items() if not key.startswith(("_", "model_"))}
        described["bases"] = [base.__name__ for base in found.__mro__[1:-1] if issubclass(base, (Exception, tuple))]
        described["members"] = {
            key: _parameters(value) if inspect.isfunction(value) else [] for key, value in members.items()
        }
    return described


def _parameters(function: Any) -> list[str]:
    """Each as `name`, `name=default`, `*name` or `**name`, with `*` before those that are keyword-only."""
    signature = inspect.signature(function)
    bare = [each.replace(annotation=each.empty) for each in signature.parameters.values()]
    words = [str(each) for each in bare]
    keyword_only = [index for index, each in enumerate(bare) if each.kind is each.KEYWORD_ONLY]
    if keyword_only and not any(each.kind is each.VAR_POSITIONAL for each in bare):
        words.insert(keyword_only[0], "*")
    return words


def commands() -> dict[str, dict[str, Any]]:
    """Each command's arguments, by flag or by position."""
    with patch.object(argparse.ArgumentParser, "parse_args", autospec=True, side_effect=SystemExit) as parse:
        with suppress(SystemExit):
            cli.main([])
        top = parse.call_args.args[0]
    (subparsers,) = (action for action in top._actions if isinstance(action, argparse._SubParsersAction))
    parsers = {"cohortcast": top} | {f"cohortcast {name}": parser for name, parser in subparsers.choices.items()}
    return {name: dict(_arguments(parser)) for name, parser in parsers.items()}


def _arguments(parser: argparse.ArgumentParser) -> Iterator[tuple[str, dict[str, Any]]]:
    positional = [action for action in parser._actions if not action.option_strings]
    for action in parser._actions:
        for flag in action.option_strings or [f"argument {positional.index(action) + 1}"]:
            described = {
                "values": action.nargs,
                "repeats": isinstance(action, argparse._AppendAction),
                "required": action.required,
                "default": json.loads(json.dumps(action.default, default=str)),
            }
            yield flag, described | ({"choices": list(action.choices)} if action.choices else {})


def study_keys() -> dict[str, dict[str, Any]]:
    """Each key's default, types, choices and limits. A key within a list's items follows `[]`."""
    schema = Study.model_json_schema()

    def forms(field: dict[str, Any]) -> list[dict[str, Any]]:
        return [schema["$defs"][f["$ref"].split("/")[-1]] if "$ref" in f else f for f in field.get("anyOf", [field])]

    def walk(key: str, field: dict[str, Any]) -> Iterator[tuple[str, dict[str, Any]]]:
        described: dict[str, Any] = {"default": field["default"]} if "default" in field else {}
        for form in forms(field):
            for name, inner in form.get("properties", {}).items():
                yield from walk(f"{key}.{name}".lstrip("."), inner)
            for suffix, within in (("[]", form.get("items")), (".*", form.get("additionalProperties"))):
                if isinstance(within, dict):
                    yield from walk(key + suffix, within)
            if "properties" in form:
                return
            described.setdefault("types", []).append(form.get("type"))
            described |= {limit: form[limit] for limit in SCHEMA_LIMITS if limit in form}
            described |= {"choices": form["enum"]} if "enum" in form else {}
        yield key, described

    return dict(walk("", schema))


def tables(source: Path) -> dict[str, list[str]]:
    """Each published table's columns in order, as `name TYPE`."""
    with open_warehouse(source) as warehouse:
        marts = warehouse.marts
    return {mart: [f"{name} {column.kind}" for name, column in columns.items()] for mart, columns in marts.items()}


def documented_selectors() -> list[str]:
    """The first column of the docs' table of dbt selectors."""
    pages = "\n".join(page.read_text(encoding="utf-8") for page in sorted((PROJECT_DIR / "docs").rglob("*.md")))
    (table,) = re.findall(r"^\| selector \|.*\n((?:\|.*\n)+)", pages, re.MULTILINE)
    return [name for row in table.splitlines() for name in re.findall(r"`(.+?)`", row.split("|")[1])]


def selected_models(selectors: Iterable[str]) -> dict[str, list[str]]:
    """The files of the models that dbt selects for each selector."""
    from dbt.cli.main import dbtRunner

    with tempfile.TemporaryDirectory() as folder:
        places = ["--project-dir", str(PROJECT_DIR), "--profiles-dir", str(PROJECT_DIR / "profiles")]
        places += ["--target-path", folder, "--log-level", "none", "--log-level-file", "none", "--no-write-json"]

        def run(manifest: Any, *arguments: str) -> Any:
            outcome = dbtRunner(manifest).invoke([*arguments, *places, "--log-path", folder])
            if not outcome.success:
                raise RuntimeError(f"dbt {' '.join(arguments)} failed") from outcome.exception
            return outcome.result

        manifest = run(None, "parse")
        listing = ("ls", "--resource-type", "model", "--output", "path", "--select")
        return {selector: sorted(run(manifest, *listing, selector)) for selector in selectors}


def environment_variables() -> list[str]:
    """The variables that `fetch` and the dbt profile read."""
    profile = (PROJECT_DIR / "profiles" / "profiles.yml").read_text(encoding="utf-8")
    names = {name for service in SERVICES for name in (service.url_variable, service.key_variable) if name}
    return sorted(names | set(re.findall(r"env_var\('(\w+)'", profile)))
