"""Each vintage of the county estimates gives its own years, whatever the file is called."""

import pytest
from readers.synthetic_files import refusal, totals
from readers.synthetic_published import dated_estimates, dates_of

from cohortcast.problems import InputError

DATES = {
    "cc-est2009": dates_of(2000, 2009, 2),
    "cc-est2019": dates_of(2010, 2019, 2),
    "CC-EST2020-ALLDATA": dates_of(2010, 2020, 2),
    "CC-EST2020-ALLDATA6": [*dates_of(2010, 2019, 2), 2019.75, 2020],
    "cc-est2020int": [*dates_of(2010, 2019, 1), 2019.75],
    "cc-est2023": dates_of(2020, 2023, 1),
}


def with_baby_boom(geoid, date, group):
    """Ages 50-54 swell in the 2000s, and 70-74 in the 2010s."""
    boom = {11: min(date - 2000, 10), 15: max(date - 2010, 0)}.get(group, 0)
    return 1000 + 40 * (date - 2000) + 120 * boom


def true_totals(dates):
    july = [date for date in dates if isinstance(date, int)]
    return {year: 2 * sum(with_baby_boom("", year, group) for group in range(1, 19)) for year in july}


@pytest.mark.parametrize("vintage", DATES)
def test_under_any_name_a_file_gives_its_own_years_or_is_refused(read, vintage):
    rows = dated_estimates(DATES[vintage], with_baby_boom)
    for name in (vintage, "renamed"):
        assert totals(read.one({f"{name}.csv": rows}), "year") == true_totals(DATES[vintage])
    for name in sorted(set(DATES) - {vintage}):
        try:
            found = totals(read.one({f"{name}.csv": rows}), "year")
        except InputError as error:
            assert "under the name that the Census Bureau gave it" in str(error)
        else:
            assert found.items() <= true_totals(DATES[vintage]).items(), name


def test_the_decade_of_a_nameless_file_is_asked_for_if_its_ages_do_not_show_it(read):
    given = {"renamed.csv": dated_estimates(DATES["cc-est2009"], lambda *cell: 100 + 4 * (cell[1] - 2000))}
    assert "{renamed.csv: {year: 2009}} or 2019" in refusal(read.one, given)
    assert min(totals(read.one(given, files={"renamed.csv": {"year": 2009}}), "year")) == 2000


@pytest.mark.parametrize("name", ["cc-est2020int.csv", "renamed.csv"])
def test_stating_a_year_never_shifts_the_intercensal_file(read, name):
    given = {name: dated_estimates(DATES["cc-est2020int"], with_baby_boom)}
    assert totals(read.one(given, files={name: {"year": 2020}}), "year") == true_totals(DATES["cc-est2020int"])
    assert "remove its year from reading.files" in refusal(read.one, given, files={name: {"year": 2019}})


def test_a_new_county_may_lack_its_census_count_and_nothing_else(read):
    def rows(absent):
        found = dated_estimates(DATES["CC-EST2020-ALLDATA"], geoids=["02020", "02063"])
        return [[*row[:5], "X", "X"] if (row[1], row[3]) == ("063", absent) else row for row in found]

    assert totals(read.one({"CC-EST2020.csv": rows(1)}), "year")[2020] == 2 * 36 * 1800
    assert "'X' is not a number" in refusal(read.one, {"CC-EST2020.csv": rows(5)})


def joined(*older, geoids=("22001",), newer_geoids=("22001",)):
    files = {f"{name}.csv": dated_estimates(DATES[name], geoids=geoids) for name in older}
    return files | {"cc-est2023.csv": dated_estimates(DATES["cc-est2023"], lambda *cell: 2500, newer_geoids)}


@pytest.mark.parametrize("older", ["CC-EST2020-ALLDATA", "cc-est2019"])
def test_what_the_older_vintage_said_of_the_census_year_is_kept(read, older):
    tables = read.study(population=joined(older))
    assert totals(tables["superseded_population"], "year", "race") == {(2020, "all"): 36 * 1800}
    assert totals(tables["population"], "year")[2020] == 36 * 2500


def test_it_is_kept_under_the_studys_county_codes(read):
    tables = read.study(population=joined("cc-est2019", geoids=["02261"], newer_geoids=["02063", "02066"]))
    assert totals(tables["superseded_population"], "geoid") == {"02261": 36 * 1800}


def test_the_intercensal_series_replaces_its_decade_and_needs_no_correction(read):
    files = joined("CC-EST2020-ALLDATA") | {"cc-est2020int.csv": dated_estimates(DATES["cc-est2020int"], lambda *_: 7)}
    tables = read.study(population=files)
    assert "superseded_population" not in tables
    assert totals(tables["population"], "year")[2015] == 36 * 7
    del files["cc-est2023.csv"]
    assert max(totals(read.one(files), "year")) == 2019
