"""Programs written against each release keep working. Additions are free."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from cohortcast.study import Study
from scripts import released_interface as today
from scripts.record_release import RELEASES

pytestmark = pytest.mark.xdist_group("released_interface")


def accepts_the_same_calls(old, new):
    """Old parameters keep their names, places and defaults, though one may gain a default. New ones are optional."""

    def split(words):
        cut = words.index("*") if "*" in words else len(words)
        return words[:cut], words[cut + 1 :]

    def keeps(word, now):
        return now == word or now.startswith(f"{word}=")

    (old_placed, old_named), (new_placed, new_named) = split(old), split(new)
    rest = new_placed[len(old_placed) :] + new_named
    return (
        len(new_placed) >= len(old_placed)
        and all(map(keeps, old_placed, new_placed))
        and all(any(keeps(word, now) for now in rest) for word in old_named)
        and all("=" in now or now.startswith("*") or now in old_named for now in rest)
    )


def narrowed(old, new):
    """The traits of an argument or study key that now refuse, or change the meaning of, what they took."""
    rules = {
        "types": lambda was, now: set(was) <= set(now),
        "choices": lambda was, now: now is None or (was is not None and set(was) <= set(now)),
        "minimum": lambda was, now: now is None or (was is not None and now <= was),
        "maximum": lambda was, now: now is None or (was is not None and now >= was),
        "required": lambda was, now: was or not now,
    }
    return [
        trait
        for trait in sorted(old.keys() | new.keys())
        if not rules.get(trait, lambda was, now: was == now)(old.get(trait), new.get(trait))
    ]


def broken(recorded, current):
    faults = {name: narrowed(old, current[name]) if name in current else ["gone"] for name, old in recorded.items()}
    return {name: traits for name, traits in faults.items() if traits}


def test_imports_take_the_same_calls(release):
    for name, old in release.interface["imports"].items():
        new = today.describe_import(name)
        assert accepts_the_same_calls(old.get("parameters", []), new.get("parameters", [])), name
        assert set(old.get("bases", [])) <= set(new.get("bases", [])), name
        for member, parameters in old.get("members", {}).items():
            assert accepts_the_same_calls(parameters, new["members"][member]), f"{name}.{member}"
        if "tuple" in old.get("bases", []) and name.startswith("cohortcast.methods."):
            assert len(new["parameters"]) == len(old["parameters"]), f"callers unpack {name}"


def test_commands_take_the_same_arguments(release):
    commands = today.commands()
    for command, arguments in release.interface["commands"].items():
        assert broken(arguments, commands[command]) == {}, command
        assert [name for name, new in commands[command].items() if new["required"] and name not in arguments] == []


def test_study_keys_keep_their_defaults_and_take_the_same_values(release):
    assert broken(release.interface["study_keys"], today.study_keys()) == {}
    assert not [name for name, field in Study.model_fields.items() if field.is_required()]


def test_environment_variables_are_still_read(release):
    assert set(release.interface["environment"]["variables"]) <= set(today.environment_variables())


@pytest.fixture(scope="module")
def selected():
    """Today's models for the selectors of every release."""
    records = [json.loads(file.read_text()) for file in RELEASES.glob("*/interface.json")]
    # Each dbt command searches its caller's stack, which takes over a second under pytest's.
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(today.selected_models, {name for record in records for name in record["selectors"]}).result()


@pytest.mark.slow
def test_selectors_build_the_same_tables_and_spare_the_forecasts(release, selected):
    for selector, marts in release.interface["selectors"].items():
        models = {file.rpartition("/")[2].removesuffix(".sql") for file in selected[selector]}
        assert set(marts) <= models, selector

    def projects(selector):
        return any(file.startswith("python_models/cohorts/") for file in selected[selector])

    assert projects("+fct_population_totals")
    assert not projects("source:inputs.controls+")
    assert not projects("tag:migration")


@pytest.mark.parametrize(
    ("new", "is_kept"),
    [
        ("a b=1 * c=2", True),
        ("a=0 b=1 d=3 * e=4 c=2", True),
        ("a b=1 c=2", True),
        ("x b=1 * c=2", False),
        ("a b=2 * c=2", False),
        ("a b * c=2", False),
        ("a * b=1 c=2", False),
        ("a d=3 b=1 * c=2", False),
        ("a b=1", False),
        ("a b=1 * c=2 d", False),
    ],
)
def test_a_changed_signature_is_told_from_an_extended_one(new, is_kept):
    assert accepts_the_same_calls(["a", "b=1", "*", "c=2"], new.split()) == is_kept


def test_a_narrowed_key_is_told_from_a_widened_one():
    old = {"default": 1, "types": ["integer", "null"], "choices": [1, 2], "minimum": 1}
    assert broken({"key": old}, {"key": {"default": 1, "types": ["integer", "null", "string"], "minimum": 0}}) == {}
    assert broken({"key": old}, {}) == {"key": ["gone"]}
    new = {"default": 2, "types": ["integer"], "choices": [2], "minimum": 2, "maximum": 9}
    assert narrowed(old, new) == ["choices", "default", "maximum", "minimum", "types"]
