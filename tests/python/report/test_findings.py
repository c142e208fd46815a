"""Findings, from the checks to the warnings and the page. Each check has a dbt unit test beside its model."""

import shutil

import duckdb
import pytest

from cohortcast.pipeline.summary import summarise
from cohortcast.report import write_report
from cohortcast.warehouse import open_warehouse

AREAS = 25
# The first areas run away, each further than the last, and furthest under high_growth. So does one county.
RUN_AWAY = f"""
    update work.intermediate.int_scenario_totals
    set household_population = 1e7 + 1e5 * place_id + (scenario = 'high_growth')::integer * 1e4
    where place_id < {AREAS} and year = 2080
        and (scenario = 'high_growth' or scenario = 'uncontrolled' and place_id > 20);
    update work.intermediate.int_scenario_totals set household_population = 1e6
    where year = 2080 and place_id = (select county_id from compact.int_places where geoid = '90007')
"""
PILE_UP = """
    update compact.int_county_cells
    set household_population = 20 * household_population, published_household_population = 20 * household_population
    where year = 2080 and cell_id in (select cell_id from compact.int_cells where age = 85)
"""
STRAIN_A_CONTROL = """
    update work.intermediate.int_control_targets set control_population = 2 * control_population
    where scenario = 'low_growth' and geoid = '90007'
"""


@pytest.fixture(scope="module")
def warehouse(sample, tmp_path_factory):
    """The sample, with its findings made again after the damage."""
    folder = tmp_path_factory.mktemp("implausible")
    for name in ("warehouse.duckdb", "work.duckdb"):
        shutil.copy(sample.work_dir / name, folder)
    with duckdb.connect(folder / "warehouse.duckdb") as connection:
        connection.execute(f"attach '{folder / 'work.duckdb'}' as work")
        for damage in (RUN_AWAY, PILE_UP, STRAIN_A_CONTROL):
            connection.execute(damage)
        for table in ("work.intermediate.int_growth_findings", "main.fct_plausibility_findings", "main.run_warnings"):
            (compiled,) = (sample.work_dir / "target" / "compiled").rglob(f"{table.split('.')[-1]}.sql")
            connection.execute(f"create or replace table {table} as {compiled.read_text()}")
    with open_warehouse(folder) as warehouse:
        yield warehouse


def test_the_gravest_places_lead_the_warnings_and_one_row_counts_the_rest(warehouse):
    places = warehouse.records(f"from dim_areas order by geoid limit {AREAS}")[::-1]
    warnings = warehouse.records("from run_warnings")
    assert [(row["rank"], row["subject"]) for row in warnings[:20]] == [
        (rank, place["geoid"]) for rank, place in enumerate(places[:20], start=1)
    ]
    (failing,) = warehouse.values(
        "select count(distinct geoid) from fct_plausibility_findings where code = 'growth_outside_history'"
    )
    assert failing >= AREAS
    assert (warnings[20]["subject"], warnings[20]["rank"]) == ("other places", 21)
    assert f": {failing - 20}." in warnings[20]["message"]
    assert warnings[-1]["rank"] is None


def test_a_message_names_the_place_its_worst_scenario_the_numbers_and_the_cause(warehouse):
    first, tenth = warehouse.records(
        "from fct_plausibility_findings inner join dim_places using (geoid) where rank in (1, 10) order by rank"
    )
    figures = f"from {first['at_launch']:,.0f} in 2020 to {first['projected']:,.0f} in 2080"
    assert first["message"].startswith(
        f"{first['place_label']} (scenario high_growth): people, {figures}, where at most"
    )
    assert "2 scenarios fail" in first["message"]
    assert "Look in its history" in first["message"]
    assert "The uncontrolled projection passes" in tenth["message"]


def test_the_summary_opens_its_warnings_with_the_gravest(warehouse):
    (gravest,) = warehouse.values("select message from run_warnings where rank = 1")
    _, warnings = " ".join(summarise(warehouse, []).split()).split("in the table run_warnings ")
    assert warnings.startswith(f"21 growth_outside_history {gravest}")


def test_the_page_leads_from_the_gravest_warning_to_its_place(warehouse, opened, tmp_path):
    ((geoid, message),) = warehouse.rows("select subject, message from run_warnings where rank = 1")
    (county,) = warehouse.records(
        "from fct_plausibility_findings where geo_level = 'county' and rank is not null order by rank limit 1"
    )
    with opened(write_report(warehouse, tmp_path / "report.html")) as page:
        page.select_option("#scenario", "high_growth")
        assert "Places within it that fail" in page.inner_text("#place-findings")
        assert page.locator(".warning li").first.inner_text() == f"{geoid} {message}"
        page.locator(".warning button").first.click()
        assert message in page.inner_text("#area-findings")
        assert "passes this check" not in page.inner_text("#area-findings")
        page.select_option("#scenario", "low_growth")
        assert "Low growth, passes this check" in page.inner_text("#area-findings")
        page.select_option("#place", county["geoid"])
        assert county["message"] in page.inner_text("#place-findings")


def test_the_page_cautions_of_a_pile_up_and_a_strained_control_where_they_apply(warehouse, opened, tmp_path):
    with opened(write_report(warehouse, tmp_path / "report.html")) as page:
        page.select_option("#place", "90007")
        page.select_option("#scenario", "low_growth")
        assert page.locator("#pile-up").is_visible()
        assert page.inner_text("#place-warnings").startswith("The low_growth control for 90007")
        page.select_option("#scenario", "high_growth")
        page.select_option("#year", "2050")
        assert page.locator("#pile-up").is_hidden()
        assert page.locator("#place-warnings").is_hidden()


def test_the_sample_is_sound(sample):
    assert sample.query("from fct_plausibility_findings").empty


def test_only_the_published_equations_give_centre_countys_students_babies(real_study):
    settings = ("reading.areas=42027", "inputs.controls=[]", "horizon_year=2020")
    (message,) = real_study("us_counties", *settings, "as_published=true").warnings("births_jump")["message"]
    assert message.startswith("Centre County, Pennsylvania")
    assert "people aged 0-4, from 6,427 in 2015" in message
    assert real_study("us_counties", *settings).query("from fct_plausibility_findings").empty
