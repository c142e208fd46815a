"""Work the report's controls, and compare what it shows with the marts."""

import numpy as np
import pytest
from awkward_study import COUNTY_NAME, NAME, RACES, SCENARIO

from cohortcast.report import FOLDER, cubes, shapes, write_report
from cohortcast.report.packing import Numbers, pack
from cohortcast.warehouse import open_warehouse

pytestmark = pytest.mark.xdist_group("browser")
CHOICE = "scenario = 'high_growth' and geoid = ? and year = 2050"


def choose(page, **choices):
    for name, value in choices.items():
        page.select_option(f"#{name.replace('_', '-')}", value)


def drawn(page, chart, name, axis="y"):
    traces = page.evaluate(f"document.getElementById('{chart}').data")
    return next(trace[axis] for trace in traces if trace.get("meta", {}).get("label") == name)


def section_ids(page):
    return [section.get_attribute("id") for section in page.locator("section").all()]


def use_every_control(page):
    for select in page.locator("select:enabled").all():
        for index in {0, select.locator("option").count() - 1}:
            select.select_option(index=index)


def test_the_controls_show_the_marts_figures(sample, opened):
    with opened(sample.out / "report.html") as page:
        assert "Synthetic data" in page.inner_text("header")
        choose(page, place="90003", scenario="high_growth", year="2050")
        total = sample.query(f"from fct_population_totals where {CHOICE}", "90003").iloc[0]
        ages = sample.query(f"from fct_indicators where {CHOICE}", "90003").iloc[0]
        headline = page.inner_text("#headline")
        assert f"{total.population:,.0f}\nSet by the scenario's control" in headline
        assert f"{ages.median_age:.1f}" in headline
        assert f"{ages.share_65_and_over:.1%}" in headline

        women = f"select sum(population) from fct_county_population where {CHOICE} and sex = 'female' group by age"
        expected = sample.query(f"{women} order by age", "90003").iloc[:, 0]
        assert drawn(page, "pyramid", "Female", "x") == pytest.approx(expected.tolist(), abs=0.501)
        history = sample.query("from fct_population_history where geoid = '90003' order by year")
        assert drawn(page, "trend", "Observed") == history["population"].tolist()

        income = sample.value(f"select median_household_income from fct_income where {CHOICE}", "90003")
        assert f"${round(income, -2):,.0f}" in page.inner_text("#income-note")
        rate = sample.value(f"select poverty_rate from fct_poverty where {CHOICE}", "90003")
        assert f"{rate:.1%}" in page.inner_text("#poverty-note")
        moves = sample.query(
            "select destination_geoid, sum(persons) as people from fct_migration_flows where hazard = ? "
            "and scenario = 'high_growth' and origin_county_geoid = '90003' group by all order by people desc",
            page.input_value("#hazard"),
        )["people"]
        assert f"{moves.sum():,.0f}" in page.inner_text("#displaced-cards")
        assert page.evaluate("document.getElementById('destinations').data[0].x[0]") == round(moves[0])

        choose(page, scenario="uncontrolled")
        total = sample.query(
            f"from fct_population_totals where {CHOICE.replace('high_growth', 'uncontrolled')}", "90003"
        )
        interval = f"80% interval: {total.lower_80[0]:,.0f} to {total.upper_80[0]:,.0f}"
        assert interval in page.inner_text("#headline")

        page.locator("#year-slider").press("ArrowLeft")
        assert page.input_value("#year") == "2045"
        assert "assuming no change" in page.inner_text("#verdict")
        use_every_control(page)


def test_the_displaced_are_counted_by_poverty_and_age_and_any_two_hazards_compare(sample, opened):
    where = "scenario = 'high_growth' and origin_county_geoid = '90001'"
    counts = "sum(persons) as moves, sum(population_in_poverty) as poor, sum(persons) filter (age >= 65) as old"
    moved = sample.query(f"select hazard, {counts} from fct_migrants where {where} group by all").set_index("hazard")
    saved = moved.loc["without_levees"] - moved.loc["with_levees"]
    with opened(sample.out / "report.html") as page:
        choose(page, place="90001", scenario="high_growth", hazard="with_levees")
        for row, text in zip(
            moved.sort_index().itertuples(), page.locator("#hazards tbody tr").all_inner_texts(), strict=True
        ):
            assert f"{row.moves:,.0f}\t{row.poor:,.0f} ({row.poor / row.moves:.1%})\t{row.old:,.0f}" in text
        assert f"With levees instead of Without levees\t\u2212{saved.moves:,.0f}" in page.inner_text("#hazard-pairs")
        change = page.inner_text("#hazard-change")
        for phrase in (
            "{moves:,.0f} fewer moves",
            "{poor:,.0f} fewer moves of people in",
            "{old:,.0f} fewer moves of people aged",
        ):
            assert phrase.format(**saved) in change
        arrivals = [row.split("\t")[1:] for row in page.locator("#arrivals tbody tr").all_inner_texts()]
        sums = np.array(
            [[float(cell.split()[0].replace(",", "").replace("\u2212", "-")) for cell in row] for row in arrivals]
        ).sum(axis=0)
        assert sums == pytest.approx([*moved.loc["with_levees"], -saved["moves"]], abs=5)
        choose(page, hazard="without_levees")
        assert f"{saved.moves:,.0f} more moves" in page.inner_text("#hazard-change")


def test_the_poorest_tracts_are_listed_and_a_study_without_anchors_is_cautioned(sample, opened, tmp_path):
    tracts = "from fct_poverty where geo_level = 'tract' and scenario = 'high_growth' and year = 2050"
    highest = sample.value(f"select max(poverty_rate) {tracts} and population_in_poverty >= 25")
    with opened(sample.out / "report.html") as page:
        choose(page, scenario="high_growth", year="2050")
        assert f"{highest:.1%}" in page.locator("#poorest tbody tr").first.inner_text()
        assert "80 of 80 populated areas are anchored" in page.inner_text("#income")
        assert page.locator("#unanchored").count() == 0
    with open_warehouse(sample.out) as warehouse:
        del warehouse.marts["fct_income_anchors"]
        page = write_report(warehouse, tmp_path / "report.html").read_text(encoding="utf-8")
    assert "show little of the differences between neighbourhoods" in page


def test_the_map_and_the_look_up_work_on_a_phone(sample, opened):
    with opened(sample.out / "report.html", width=360) as page:
        choose(page, scenario="high_growth", year="2050")
        page.fill("#search", "900030008002")
        people = sample.value(f"select population from fct_population_totals where {CHOICE}", "900030008002")
        assert f"{people:,.0f}" in page.inner_text("#area-facts")
        page.fill("#search", "900019900000")
        assert "Tract 9900" in page.inner_text("#area-name")
        page.fill("#search", "nowhere")
        assert "No place" in page.inner_text("#matches")

        choose(page, place="90007", map_level="county")
        page.click("#map")
        assert "Geoid 90007." in page.inner_text("#area-note")
        choose(page, map_level="block_group")
        before = page.evaluate("document.getElementById('map').toDataURL()")
        page.click("#zoom-in")
        assert page.evaluate("document.getElementById('map').toDataURL()") != before
        page.click("#zoom-reset")
        assert page.evaluate("document.getElementById('map').toDataURL()") == before
        use_every_control(page)


def test_markup_and_quotes_appear_as_text(awkward, opened):
    with opened(awkward.out / "report.html") as page:
        assert page.title() == page.inner_text("h1") == NAME
        assert set(page.locator("#races-legend li").all_inner_texts()) == set(RACES)
        assert SCENARIO in page.inner_text("#trend-legend")
        page.hover("#races .nsewdrag", force=True)
        assert RACES[1] in page.locator("#races .hoverlayer").filter(has_text="=1+1").text_content()
        page.fill("#search", "<r>oak")
        page.press("#search", "Enter")
        assert page.inner_text("#area-name") == f"{COUNTY_NAME}, Alabama"
        assert page.locator("#injected, i, r, main a").count() == 0
        use_every_control(page)


def test_several_states_add_up_to_the_whole_study_and_absent_parts_are_left_out(awkward, opened):
    with opened(awkward.out / "report.html") as page:
        choose(page, place="", year="2010")
        assert [card.split("\n")[0] for card in page.locator("#headline dd").all_inner_texts()] == [
            "3,600",
            "0.0%",
            "45.0",
            "27.8%",
        ]
        assert page.locator("#income, #displaced, #urban, #backtest, #events, #coarsened, .synthetic").count() == 0
        assert "did not test its own accuracy" in page.inner_text("#limits")


def test_past_a_budget_the_page_says_what_it_shows(sample, opened, tmp_path, monkeypatch):
    within_budget = cubes.within_budget
    monkeypatch.setattr(cubes, "within_budget", lambda slots, *rest: within_budget(slots // 2500, *rest))
    monkeypatch.setattr(shapes, "MAX_POLYGONS", 40)
    monkeypatch.setattr(shapes, "MAX_POINTS", 20)
    with open_warehouse(sample.out) as warehouse:
        path = write_report(warehouse, tmp_path / "report.html")
    with opened(path) as page:
        notes = page.locator("#coarsened li").all_text_contents()
        assert "Totals of block groups: only low_growth in 2020, 2050, 2080." in notes
        assert {"Income of block groups: left out.", "Outlines of counties: simplified."} <= set(notes)
        choose(page, scenario="high_growth", year="2045")
        assert "2050, Low growth (the nearest that this report holds)" in page.inner_text("#area-note")
        use_every_control(page)


@pytest.mark.parametrize(
    ("absent", "sections"),
    [
        (("fct_population", "fct_group", "fct_displace", "fct_backtest", "dim_places"), ["urban"]),
        (
            ("fct_income", "dim_shapes", "fct_urban", "fct_displace"),
            ["population", "components", "areas", "income", "urban", "backtest"],
        ),
        (("fct_", "dim_places"), []),
    ],
)
def test_any_mix_of_parts_makes_a_page(sample, opened, tmp_path, absent, sections):
    with open_warehouse(sample.out) as warehouse:
        warehouse.marts = {name: columns for name, columns in warehouse.marts.items() if not name.startswith(absent)}
        path = write_report(warehouse, tmp_path / "report.html")
    with opened(path) as page:
        assert section_ids(page) == [*sections, "limits", "record"]


def test_packed_numbers_come_back_as_they_went(awkward, opened):
    arrays = {
        "signed": Numbers(np.array([-3.26, np.nan, 0, 4e9]), 1),
        "hundreds": Numbers(np.array([61_449.0]), -2),
        "zeros": Numbers(np.zeros(3)),
        "huge": Numbers(np.array([1e30, 1])),
    }
    script = (FOLDER / "scripts" / "unpack.js").read_text()
    with opened(awkward.out / "report.html") as page:
        unpacked = page.evaluate(
            f"async (text) => {{ {script}; return Object.values(await unpack(text)).map(String); }}", pack(arrays)
        )
    assert unpacked == ["-3.3,NaN,0,4000000000", "61400", "0,0,0", "1e+30,1"]


@pytest.mark.parametrize(
    ("study", "sections"),
    [
        ("louisiana_full", ["population", "areas", "income", "displaced", "backtest"]),
        ("urbanized_areas", ["urban"]),
        ("displacement_model", ["events"]),
    ],
)
def test_real_studies_have_small_reports_of_their_own_parts(real_study, opened, study, sections):
    path = real_study(study).out / "report.html"
    assert path.stat().st_size < 15e6
    with opened(path) as page:
        assert section_ids(page) == [*sections, "limits", "record"]
        use_every_control(page)


def test_a_study_of_totals_alone_says_so_and_draws_no_ages(sample_of_totals, opened):
    with opened(sample_of_totals.out / "report.html") as page:
        assert "totals alone" in page.inner_text("header").lower()
        assert not page.locator("#pyramid, #races, #components").count()
        assert "Median age" not in page.inner_text("#headline")
        assert "missed the typical block group" in page.inner_text("#verdict")
        use_every_control(page)
