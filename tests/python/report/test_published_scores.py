"""The line of a `blend` report that sets blend beside the ensemble."""

import re

import pytest

from cohortcast.project import PROJECT_DIR
from cohortcast.report import backtest, write_report
from cohortcast.warehouse import open_warehouse


def line(built, path, **settings):
    with open_warehouse(built.out) as warehouse:
        warehouse.settings |= settings
        page = write_report(warehouse, path / "report.html").read_text(encoding="utf-8")
    found = re.search(r'<p id="comparison".*?>(.*?)</p>', page, re.DOTALL)
    return found and " ".join(found[1].split())


@pytest.mark.parametrize("scores", backtest.PUBLISHED_SCORES.values(), ids=backtest.PUBLISHED_SCORES)
def test_the_published_scores_are_those_of_the_accuracy_page(scores):
    page = (PROJECT_DIR / "docs/method/accuracy.md").read_text(encoding="utf-8")
    headings, row = (
        next([cell.strip(" *") for cell in text.split("|")] for text in page.splitlines() if text.startswith(start))
        for start in ("| totals |", f"| {scores.places}, {scores.launch_year} to {scores.year} |")
    )
    assert [float(row[headings.index(method)]) for method in ("blend", "ensemble")] == [scores.blend, scores.ensemble]


def test_without_a_backtest_it_quotes_the_published_scores(awkward, tmp_path):
    scores, text = backtest.PUBLISHED_SCORES["block_group"], line(awkward, tmp_path)
    assert "own tests on Louisiana block groups, 2010 to 2020" in text
    assert re.findall(r"([\d.]+)%", text) == [str(scores.blend), str(scores.ensemble)]


def test_with_a_backtest_it_quotes_the_studys_own_and_only_for_blend(sample, tmp_path):
    own = sample.query(
        """select median_ape from fct_backtest where method in ('blend', 'ensemble') and geo_level = 'block_group'
        and measure = 'total' and size_class = '100_or_more' order by launch_year desc, year desc, method limit 2"""
    )["median_ape"]
    text = line(sample, tmp_path, method="blend")
    assert "backtest of its block groups" in text
    assert re.findall(r"([\d.]+)%", text) == [f"{error:.1f}" for error in own]
    assert line(sample, tmp_path, method="ensemble") is None
