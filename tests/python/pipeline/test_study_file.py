import pytest

from cohortcast.problems import InputError
from cohortcast.study_file import load_study


def load(tmp_path, text, *overrides):
    path = tmp_path / "coast.yml"
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return load_study(path, overrides)


def test_defaults_fill_a_blank_study(tmp_path):
    study = load(tmp_path, "inputs:\nbacktest:\n")
    assert (study.name, study.method, study.backtest.launch_years) == ("coast", "blend", [])


def test_overrides_reach_nested_keys(tmp_path):
    study = load(tmp_path, "method: ccd", "method=ccr", "backtest.launch_years=[2000]", "name=a: b")
    assert (study.method, study.backtest.launch_years, study.name) == ("ccr", [2000], "a: b")


def test_globs_and_lists_give_each_file_once(tmp_path):
    folder = tmp_path / "odd [name]"
    folder.mkdir()
    for name in ("b.csv", "a.csv"):
        (folder / name).touch()
    study = load(folder, "inputs: {population: ['*.csv', a.csv]}")
    assert [path.name for path in study.files("population")] == ["a.csv", "b.csv"]


@pytest.mark.parametrize(
    ("text", "overrides", "expected"),
    [
        ("horizon: 2050", [], "horizon: unknown key. The nearest known key is horizon_year"),
        ("inputs: {populaton: a.csv}", [], "nearest known key is inputs.population"),
        ("controls: a.csv", [], "nearest known key is inputs.controls"),
        ("method: best", [], "method: 'best' is not allowed. It should be 'ccr', 'ccd'"),
        ("method: ccr\nmethod: ccd", [], "line 2: method is given twice"),
        ("name: a: b", [], "line 1"),
        ("- a", [], "is not a study file"),
        ("inputs: a.csv", [], "is not a section"),
        (b"name: Do\xf1a Ana", [], "Save the study file as UTF-8"),
        ("", ["method"], "KEY=VALUE"),
        ("", ["metod=ccr"], "nearest known key is method"),
    ],
)
def test_a_bad_study_names_the_place_and_the_remedy(tmp_path, text, overrides, expected):
    with pytest.raises(InputError, match=expected):
        load(tmp_path, text, *overrides)
