import re

import yaml
from harness import population_table, run_command
from pydantic import BaseModel

from cohortcast.settings.section import keys_of
from cohortcast.study import Study
from cohortcast.study_file import load_study
from cohortcast.template import study_template


def defaults(section, prefix=""):
    """Every key of a study, sections included, with its value."""
    for name, value in section:
        yield prefix + name, value
        if isinstance(value, BaseModel):
            yield from defaults(value, f"{prefix}{name}.")


def test_every_key_is_explained():
    for key, field in keys_of(Study):
        assert field.default.__doc__ if isinstance(field.default, BaseModel) else field.description, key


def test_every_key_can_be_switched_on_and_shows_its_default_or_an_example(tmp_path):
    text = re.sub(r"(?m)^( *)# (?=[a-z_]+: )", r"\1", study_template())
    (tmp_path / "study.yml").write_text(text)
    given, written = dict(defaults(load_study(tmp_path / "study.yml"))), yaml.safe_load(text)
    for key, field in keys_of(Study):
        section, _, name = key.rpartition(".")
        assert name in written.get(section, written)
        if key == "method":
            assert (given[key], field.default) == ("ensemble", "blend")
        elif key == "migration.avoid_hazard":
            assert (given[key], field.default) == (True, False)
        elif not isinstance(field.default, BaseModel):
            assert (given[key] == field.default) == (not field.examples), key
            assert (field.default in (None, "", [], {})) == bool(field.examples), key


def test_a_new_study_needs_only_its_population(tmp_path):
    folder = tmp_path / "new" / "folder"
    assert run_command("init", folder)[0] == 0
    assert "no file matches population.csv" in run_command("check", folder / "study.yml")[2]
    population_table(["22001"], [2010, 2020], lambda *_: 10).to_csv(folder / "population.csv", index=False)
    assert run_command("check", folder / "study.yml")[0] == 0
    assert load_study(folder / "study.yml").migration.avoid_hazard


def test_init_never_overwrites(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "study.yml").write_text("name: mine\n")
    status, _, errors = run_command("init")
    assert status == 1 and "study.yml exists" in errors
    assert (tmp_path / "study.yml").read_text() == "name: mine\n"
    assert run_command("init", "other.yaml")[0] == 0
    assert (tmp_path / "other.yaml").read_text() == study_template()
