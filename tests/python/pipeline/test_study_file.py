import pytest

from cohortcast.problems import InputError
from cohortcast.study_file import load_study, study_with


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


def doubling(first, wrap, times=40):
    lines = [f"a0: &a0 {first}", *(f"a{n}: &a{n} {wrap.replace('@', f'*a{n - 1}')}" for n in range(1, times))]
    return "{" + ", ".join(lines) + "}"


PAST_A_LIMIT = {
    "lists of aliases": (doubling("[x]", "[@, @]"), "aliases expand"),
    "mappings of aliases": (doubling("{k: 1}", "{a: @, b: @}"), "aliases expand"),
    "merges": (doubling("{k: 1}", "{<<: [@, @, @, @]}"), "aliases expand"),
    "a long text repeated": (f"[&a {'x' * 20_000}{', *a' * 99}]", "aliases expand"),
    "a chain of aliases": (doubling("[x]", "[@]", 2000), "levels deep"),
    "brackets": ("[" * 5000 + "]" * 5000, "levels deep"),
    "self-reference": ("&a {population: *a}", "refers to the value that holds it"),
    "many faults": (f"{{population: [&a [x]{', *a' * 5000}]}}", "is not allowed"),
    "a false tag": ("!!int many", "does not fit its type"),
}


@pytest.mark.parametrize("kind", PAST_A_LIMIT)
def test_yaml_past_a_limit_gets_a_short_refusal(tmp_path, kind):
    value, cause = PAST_A_LIMIT[kind]
    for arguments in ([f"inputs: {value}"], ["", f"inputs={value}"]):
        with pytest.raises(InputError, match=cause) as caught:
            load(tmp_path, *arguments)
        assert len(str(caught.value)) < 5000


def test_a_deep_key_or_python_value_is_refused(tmp_path):
    with pytest.raises(InputError, match="levels deep"):
        load(tmp_path, "", "a." * 5000 + "a=1")
    endless = []
    endless.append(endless)
    with pytest.raises(InputError, match="levels deep"):
        study_with(tmp_path / "coast.yml", [], {"name": endless})


def test_ordinary_anchors_work(tmp_path):
    study = load(
        tmp_path,
        "inputs: {population: &files [a.csv], county_history: *files}\n"
        "reading: {files: {a.csv: &facts {year: 2010}, b.csv: {<<: *facts, table: P12}}}",
    )
    assert (study.inputs.county_history, study.reading.files["b.csv"].year) == (["a.csv"], 2010)


@pytest.mark.parametrize("text", ["inputs:\n\tpopulation: a.csv", "inputs:\n  controls: b.csv\n \tpopulation: a.csv"])
def test_a_tab_in_the_indent_advises_spaces(tmp_path, text):
    with pytest.raises(InputError, match="tab with spaces"):
        load(tmp_path, text)
