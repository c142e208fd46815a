"""The dbt project's own rules, which no linter holds."""

import re

import pytest

from cohortcast.project import PROJECT_DIR, project_files

CODE = {file: (PROJECT_DIR / file).read_text() for file in project_files() if file.suffix in (".sql", ".py")}
LAYERS = ("staging", "intermediate", "marts", "warnings")
LONGEST_MODEL = 100
GEOID_SLICE = re.compile(r"\b(left|right|substr|substring|length|starts_with)\(\s*[\w.]*(geoid|area_id)|geoid\[\d")


def layer_of(file):
    """Python models are intermediate, and run_warnings gathers the warnings."""
    if file.stem == "run_warnings":
        return LAYERS.index("warnings")
    return LAYERS.index(file.parts[1] if file.parts[0] == "models" else "intermediate")


MODELS = {file.stem: file for file in CODE if file.parts[0] in ("models", "python_models")}


@pytest.mark.parametrize("layer", LAYERS[:-1])
def test_no_model_reads_a_later_layer(layer):
    reads = [
        (name, other)
        for name, file in MODELS.items()
        if layer_of(file) == LAYERS.index(layer)
        for other in re.findall(r"ref\(['\"](\w+)", CODE[file])
        if other in MODELS and layer_of(MODELS[other]) > layer_of(file)
    ]
    assert reads == []


def test_only_one_macro_file_reads_the_digits_of_a_geoid():
    assert GEOID_SLICE.search("left(areas.county_geoid, 2)")
    assert [file.name for file, code in CODE.items() if GEOID_SLICE.search(code)] == []


def test_every_model_is_short_and_says_what_one_row_is():
    for name, file in MODELS.items():
        assert len(CODE[file].splitlines()) <= LONGEST_MODEL, name
        assert "One row" in CODE[file], name
