"""A reader who follows the tutorial, on its synthetic data, gets what it says."""

import re

import pandas as pd
import pytest
from followed_page import follow

from cohortcast.project import PROJECT_DIR

pytestmark = pytest.mark.xdist_group("tutorial")

TUTORIAL = (PROJECT_DIR / "docs" / "tutorial.md").read_text(encoding="utf-8")
COLUMNS = ["population", "lower_80", "upper_80"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """An empty folder, after every block of the tutorial has been saved or run in it."""
    folder = tmp_path_factory.mktemp("tutorial")
    follow(TUTORIAL, folder)
    return folder


@pytest.fixture(scope="module")
def county(folder):
    return pd.read_csv(folder / "county.csv", index_col="scenario")[COLUMNS]


def numbers(text):
    return [int(number.replace(",", "")) for number in re.findall(r"\d{1,3}(?:,\d{3})+", text)]


def test_the_table_is_the_exported_one(county):
    quoted = {name: numbers(cells) for name, cells in re.findall(r"^\| (\w+) \|([ \d,|]+)$", TUTORIAL, re.MULTILINE)}
    assert quoted == {scenario: row.tolist() for scenario, row in county.iterrows()}


def test_the_plans_sentence_rounds_the_uncontrolled_row(county):
    (sentence,) = re.findall(r'a plan would say: "(.+?)"', TUTORIAL, re.DOTALL)
    assert numbers(sentence) == county.loc["uncontrolled"].round(-3).tolist()


def test_the_controlled_rows_are_the_controls(folder, county):
    controls = pd.read_csv(folder / "coast/synthetic_controls.csv", index_col="scenario")
    for scenario, people in controls.query("geoid == 90005 and year == 2050")["population"].items():
        assert county.loc[scenario, "population"] == pytest.approx(people, abs=1)


def test_every_file_that_it_names_is_there(folder):
    present = {path.name for path in folder.rglob("*")}
    named = re.findall(r"`(?:\w+/)?(\w+\.(?:csv|yml|html|duckdb))`", TUTORIAL)
    assert named
    assert set(named) <= present
    assert pd.read_csv(folder / "errors.csv", index_col="method").loc["no_change", "percent_error"] != 0
