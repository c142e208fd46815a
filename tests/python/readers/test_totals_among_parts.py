"""A total beside its parts is never counted as one of them. All tables are synthetic."""

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from readers.made_up_tables import COUNTIES, TRACTS, as_controls, scaled, table, total_of, with_total
from readers.synthetic_files import records, refusal, totals
from readers.test_saved_inputs import CLEAN, READERS

from cohortcast.problems import InputError

PLACE_TOTALS = [
    *((COUNTIES, label) for label in (22000, 22, 0, "00000", "US", 22999, 99999, 22998)),
    *((COUNTIES, label) for label in ("Louisiana", "LA", "State total", "Statewide", "State of Louisiana")),
    *((TRACTS, lambda geoid, end=end: geoid[:5] + end) for end in ("", "000000", "999999")),
    *((TRACTS, label) for label in (22, "22000000000")),
]
OTHER_TOTALS = [
    *(("race", label) for label in ("Total, all races", "Everybody", "Todos", "T", 0, 4, 99)),
    *(("sex", label) for label in ("Persons", "Both sexes combined", "T", 3, 9)),
    *(("age", label) for label in ("All ages (total)", "0+", -1, 99, 100, 999)),
]
TOTALS = [*((geoids, "geoid", label) for geoids, label in PLACE_TOTALS), *((COUNTIES, *each) for each in OTHER_TOTALS)]


@pytest.mark.parametrize(("geoids", "column", "label"), TOTALS)
def test_a_total_is_left_out_with_a_warning(read, geoids, column, label):
    cells = table(geoids)
    assert records(read.one(cells)) == records(read.one(with_total(cells, column, label)))
    assert "total_rows_skipped" in read.warnings


@given(
    added=st.lists(st.sampled_from(TOTALS), min_size=1, max_size=2),
    name=st.sampled_from(["population", "group_quarters", "controls", "observed_totals", "county_history"]),
    seed=st.integers(0, 99),
    rounding=st.sampled_from([0, 1, 5]),
)
def test_adding_totals_never_changes_a_result_without_a_refusal(read, added, name, seed, rounding):
    geoids = added[0][0]
    cells = damaged = table(geoids, seed=seed)
    for _, column, label in [each for each in added if each[0] == geoids]:
        total = total_of(damaged if column != added[0][1] else cells, column, label)
        damaged = pd.concat([damaged, total.assign(population=total["population"] + rounding * (total.index % 3 - 1))])

    def result(rows):
        if name == "controls":
            return records(read.study(population=cells, controls=as_controls(rows))[name])
        return records(read.one(rows, name, READERS[name]))

    clean = result(cells)
    try:
        assert result(damaged) == clean
    except InputError as error:
        assert all(problem.remedy for problem in error.problems)


def test_a_nation_above_states_above_counties(read):
    cells = table([*COUNTIES, "28001", "28003"], races=None)
    states = total_of(cells, "geoid", lambda geoid: f"{geoid[:2]}000")
    assert records(read.one(pd.concat([total_of(cells, "geoid", 0), states, cells]))) == records(read.one(cells))


def test_a_state_beside_some_of_its_counties_is_left_out_but_a_county_beside_some_tracts_is_refused(read):
    some_counties = with_total(table(), "geoid", 22000).query("geoid != '22005'")
    assert set(read.one(some_counties)["geoid"]) == set(COUNTIES[:2])
    some_tracts = with_total(table(TRACTS[:2]), "geoid", "22001").query("geoid != @TRACTS[0]")
    assert "mixes levels" in refusal(read.study, population=some_tracts)


def test_a_state_control_that_is_not_its_counties_sum_is_refused(read):
    controls = as_controls(with_total(table(), "geoid", "22").query("geoid != '22005'"))
    assert "22001 and 22 overlap" in refusal(read.study, population=table(), controls=controls)


def test_a_total_under_a_real_countys_code_is_refused_where_it_cannot_be_chance(read):
    assert "22127 has as many people as" in refusal(read.one, with_total(table(), "geoid", "22127"))


@pytest.mark.parametrize(
    ("column", "factors", "warning"),
    [
        ("geoid", {"22001": 1, "22003": 1}, None),
        ("geoid", {"22001": 1, "22003": 2, "22005": 3}, "place_equals_others"),
        ("geoid", {"22001": 1, "22003": 2, "22005": 3, "22007": 6}, "place_equals_others"),
        ("geoid", {"22000": 1, "22001": 2}, "counties_unknown"),
        ("geoid", {"22000": 1}, "counties_unknown"),
        ("race", {"a": 1, "b": 1}, None),
        ("race", {"a": 1, "b": 2, "c": 3}, "race_equals_others"),
        ("race", {"white": 5, "black": 3, "other": 2}, None),
        ("race", {"White, not Hispanic": 3, "Black": 1, "Hispanic (any race)": 1, "All other races": 1}, None),
        ("race", {"1": 1, "2": 1, "3": 0.002}, None),
        ("race", {"White alone": 4, "Black alone": 2, "Hispanic": 1}, "races_may_overlap"),
    ],
)
def test_parts_that_happen_to_add_up_are_kept(read, column, factors, warning):
    cells = scaled(column, factors)
    assert totals(read.one(cells), column) == pytest.approx(totals(cells, column))
    assert set(read.warnings) == {warning} - {None}


@pytest.mark.parametrize(
    "races",
    [
        ("White", "White non-Hispanic", "Black"),
        ("NH White", "Hispanic White", "Hispanic"),
        ("White", "Non-white", "Black"),
        ("White", "Black", "Hispanic", "Not Hispanic or Latino"),
        ("White alone or in combination", "Black alone or in combination"),
        ("Asian", "Asian or Pacific Islander"),
    ],
)
def test_races_that_overlap_by_name_are_refused(read, races):
    assert "overlap" in refusal(read.one, table(races=races))
    assert "overlap" in refusal(read.one, table(races=races), races="none")


def test_a_race_that_totals_only_some_others_is_refused(read):
    cells = table(races=[1, 2, 3])
    assert "counted twice" in refusal(read.one, pd.concat([cells, total_of(cells.query("race > 1"), "race", 7)]))


def test_a_file_of_everyone_beside_a_file_by_race_is_refused(read):
    files = {"races.csv": table(), "all.csv": total_of(table(), "race", "Total")}
    assert "both as a total and in detail" in refusal(read.one, files)


def test_broad_ages_are_left_out_only_beside_the_ages_that_they_total(read):
    cells = table()
    seniors = total_of(cells.query("age >= 65"), "age", "65+")
    assert records(read.one(pd.concat([cells, seniors]))) == records(read.one(cells))
    assert "spans several" in refusal(read.one, pd.concat([cells.query("age < 80"), seniors]))


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("group_counts", [["county", "01000", 2010, "total", 54000], ["county", "US", 2010, "total", 54000]]),
        ("migration_flows", [["01001", "99999", 2010, 2400]]),
    ],
)
def test_totals_among_the_places_of_other_inputs(read, name, rows):
    clean = records(read.one(CLEAN[name], name, READERS[name]))
    assert records(read.one(CLEAN[name] + rows, name, READERS[name])) == clean


def test_a_total_beside_only_some_races_is_not_taken_for_a_race(read):
    cells = with_total(table(), "race", "0").query("race != 'Other'")
    assert "looks like a total" in refusal(read.one, cells)
    read.one(cells.replace({"race": {"White": "1", "Black": "2"}}))
    assert "looks like a total" in read.warnings["race_equals_others"]
