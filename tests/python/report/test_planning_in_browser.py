import re

import pytest

pytestmark = pytest.mark.xdist_group("browser")


def look_up(page, text):
    page.fill("#search", text)
    page.press("#search", "Enter")


def test_a_zone_is_found_mapped_and_answered_for_any_year_and_ages(sample, opened):
    where = "where scenario = 'uncontrolled' and zone = 'Meadows' and year ="
    zone = sample.query(f"from fct_zone_totals {where} 2050").iloc[0]
    in_2029 = sample.value(f"select population from fct_zone_annual_totals {where} 2029")
    pupils = sample.value(f"select sum(population) from fct_zone_annual_ages {where} 2029 and age between 6 and 11")
    with opened(sample.out / "report.html") as page:
        page.select_option("#scenario", "uncontrolled")
        page.select_option("#year", "2050")
        look_up(page, "meadows")
        assert page.inner_text("#area-name") == "Meadows, Schools"
        facts = page.inner_text("#area-facts")
        assert f"{zone.lower_80:,.0f} to {zone.upper_80:,.0f}" in facts
        assert f"{zone.households:,.0f}" in facts
        page.fill("#any-year", "2029")
        note = page.inner_text("#any-year-note")
        total, aged = (int(each.replace(",", "")) for each in re.findall(r"([\d,]+) (?:people|aged)", note))
        assert (total, aged) == pytest.approx((in_2029, pupils), abs=1)
        page.select_option("#map-level", label="Water")
        page.locator("#map").click()
        assert page.inner_text("#area-name").endswith("district, Water")


def test_the_look_up_says_what_adjustments_changed(sample, opened):
    added = sample.query("from fct_adjustments where scenario = 'uncontrolled' and kind = 'add' and year = 2050").iloc[
        0
    ]
    with opened(sample.out / "report.html") as page:
        page.select_option("#scenario", "uncontrolled")
        page.select_option("#year", "2050")
        look_up(page, added.geoid)
        assert f"400 who arrive by 2029, and their descendants\n+{added.change:,.0f}" in page.inner_text("#area-facts")


def test_a_users_own_ids_are_found_as_typed_and_stay_text(own_areas, opened):
    with opened(own_areas.out / "report.html") as page:
        for typed in ("007", "7", "O'Neil's <b>Bend</b>"):
            look_up(page, typed)
            assert page.inner_text("#area-name").startswith(f"{typed}, County")
        assert not page.locator("#areas b").count()
        assert page.locator("#map-level option").all_inner_texts()[0] == "Area"
