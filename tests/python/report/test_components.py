"""The sections on births, deaths and migration and on variants, beside the marts."""

import pytest

from cohortcast.report import cubes, write_report
from cohortcast.warehouse import open_warehouse

pytestmark = pytest.mark.xdist_group("browser")
COUNTY, LABEL = "90003", "O'Neil's <influx>"


def rows_of(page, table):
    """A table's cells by their row's heading, with plain minus signs."""
    rows = [row.replace("\N{MINUS SIGN}", "-").split("\t") for row in page.locator(f"#{table} tr").all_inner_texts()]
    return {heading: cells for heading, *cells in rows}


@pytest.fixture(scope="module")
def variants(varied_sample):
    return varied_sample.query("from dim_scenarios where is_variant order by sort_order")


def test_components_are_the_marts_and_add_up_to_the_change(varied_sample, opened):
    periods = varied_sample.query(
        "from fct_components where scenario = 'high_growth' and geoid = ? order by year", COUNTY
    )
    with opened(varied_sample.out / "report.html") as page:
        page.select_option("#place", COUNTY)
        page.select_option("#scenario", "high_growth")
        assert list(rows_of(page, "components-table").values())[1:] == [
            [
                f"{row.births:,.0f}",
                f"{row.deaths:,.0f}",
                f"{round(row.net_migration):+,}" if round(row.net_migration) else "0",
                f"{row.total_fertility_rate:.2f}",
                f"{row.life_expectancy:.1f}",
            ]
            for row in periods.itertuples()
        ]
        people = varied_sample.query(
            "from fct_population_totals where scenario = 'high_growth' and geoid = ? order by year", COUNTY
        )["population"]
        change = page.evaluate("document.getElementById('components-chart').data.at(-1).y")
        assert change == pytest.approx(people.diff()[1:].tolist(), abs=1.5)
        page.select_option("#year", "2030")
        assert f"{periods['births'][:2].round().sum():,.0f} births" in page.inner_text("#components-sum")
        assert "counts as migration" in page.inner_text("#components-sum")


def test_variants_stand_beside_the_trend_and_are_not_taken_for_controls(varied_sample, variants, opened):
    compared = varied_sample.query(
        """select * from dim_scenarios
        inner join fct_indicators using (scenario) inner join fct_components using (scenario, geoid, year)
        where not is_controlled and geoid = ? and year = 2080 order by is_variant, sort_order""",
        COUNTY,
    )
    with opened(varied_sample.out / "report.html", width=360) as page:
        assert page.input_value("#scenario") not in set(variants["scenario"])
        trend = varied_sample.value(
            "select population from fct_indicators where (scenario, geoid, year) = ('uncontrolled', '90', 2080)"
        )
        assert f"past trends alone give {trend:,.0f}." in page.inner_text(".lede")
        page.select_option("#place", COUNTY)
        rows = rows_of(page, "variants-table")
        assert rows["People"] == [f"{people:,.0f}" for people in compared["population"]]
        assert rows["Under 15"] == [f"{share:.1%}" for share in compared["share_under_15"]]
        assert rows["Deaths, 2075\N{EN DASH}80"] == [f"{deaths:,.0f}" for deaths in compared["deaths"]]
        assert rows["Assumed change in fertility"][1:] == [
            "none" if factor == 1 else f"{factor - 1:+.0%}" for factor in variants["fertility_factor"]
        ]
        page.select_option("#scenario", variants["scenario"][0])
        assert "80% interval" in page.inner_text("#headline")
        assert "control" not in page.inner_text("#components-sum")


def test_a_variants_name_is_text_and_figures_past_the_budget_are_blank(varied_sample, opened, tmp_path, monkeypatch):
    within_budget = cubes.within_budget
    monkeypatch.setattr(cubes, "within_budget", lambda _, *rest: within_budget(3, *rest))
    with open_warehouse(varied_sample.out) as warehouse:
        path = write_report(warehouse, tmp_path / "report.html")
    with opened(path) as page:
        assert LABEL in page.inner_text(".lede")
        assert LABEL in page.inner_text("#variants-table thead")
        assert page.locator("influx").count() == 0
        assert set(rows_of(page, "variants-table")["People"]) == {"\N{EN DASH}"}
        assert "births" not in page.inner_text("#components-sum")


def test_a_variant_has_the_interval_of_a_trend(varied_sample, variants):
    widths = varied_sample.query(
        """select scenario, ln((upper_80 + 10) / (lower_80 + 10)) as width from fct_population_totals
        where geoid = ? and year = 2050""",
        COUNTY,
    ).set_index("scenario")["width"]
    assert widths[variants["scenario"]].tolist() == pytest.approx([widths["uncontrolled"]] * len(variants))
