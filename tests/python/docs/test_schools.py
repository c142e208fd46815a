import re

import pandas as pd
import pytest
from followed_page import follow
from harness import Built

from cohortcast.project import PROJECT_DIR

PAGE = (PROJECT_DIR / "docs" / "how-to" / "schools.md").read_text(encoding="utf-8")


def test_a_reader_who_follows_the_school_example_gets_its_table(tmp_path):
    zones, changes = map(Built(tmp_path / "output").query, follow(PAGE, tmp_path))
    quoted = re.findall(r"^\| ([\w ]+) \|([ \d,|]+)\|$", PAGE, re.MULTILINE)
    assert [[zone, *map(int, cells.replace(",", "").split("|"))] for zone, cells in quoted] == zones.to_numpy().tolist()
    exported = pd.read_csv(tmp_path / "pupils.csv").groupby("zone")["population"].sum()
    assert exported.tolist() == pytest.approx(zones["pupils"].tolist(), abs=2)
    assert (changes["people"] > 0).tolist() == [True, False, False]
