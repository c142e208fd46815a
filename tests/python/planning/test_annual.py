import numpy as np
import pandas as pd
import pytest
from harness import build_once, population_table, write_study
from scipy.interpolate import PchipInterpolator

pytestmark = pytest.mark.xdist_group("annual")
BULGE, CAMPUS = "01001", "01003"


def people(geoid, year, sex, race, age):
    return 100 + 400 * (age == (20 if geoid == CAMPUS else year - 1980))


@pytest.fixture(scope="module")
def ages(tmp_path_factory):
    tables = {"population": population_table([BULGE, CAMPUS], [2005, 2010], people)}
    # A control by age keeps each county's bulge just as it is, moving in one and still in the other.
    controls = population_table([BULGE, CAMPUS], [2015, 2020], people).assign(scenario="kept").drop(columns="race")
    study = write_study(tmp_path_factory.mktemp("annual"), tables | {"controls": controls}, horizon_year=2020)
    rows = build_once(tmp_path_factory, "annual", study).query("from fct_annual_ages where scenario = 'kept'")
    return rows[rows["sex"] == "female"].pivot(index=["geoid", "year"], columns="age", values="population")


def test_a_large_cohort_is_a_year_older_every_year(ages):
    assert ages.loc[BULGE].loc[:, :84].idxmax(axis="columns").tolist() == list(range(32, 43))
    assert ages.loc[(BULGE, 2013), 33:37].sum() == pytest.approx(500, rel=0.01)


def test_students_stay_at_their_age_and_make_no_children_of_fourteen(ages):
    assert ages.loc[CAMPUS].to_numpy() == pytest.approx(np.tile(ages.loc[(CAMPUS, 2010)], (11, 1)))


def test_a_step_is_split_as_scipys_monotone_spline_splits_it(sample):
    where = "where scenario = 'uncontrolled' and geoid = '900030005001' and year = 2030 and sex = 'male'"
    kinds = "sum(household_population), sum(group_quarters_population)"
    groups = sample.query(f"select {kinds} from fct_population {where} group by age order by age").to_numpy()
    spline = PchipInterpolator(range(0, 90, 5), np.vstack([[0, 0], groups[:-1].cumsum(axis=0)]))
    singles = sample.query(f"select population from fct_annual_ages {where} order by age")["population"]
    # The two differ by choice in the first and last groups.
    assert singles[5:80].tolist() == pytest.approx(np.diff(spline(range(5, 81)).sum(axis=1)))


def test_every_area_and_year_adds_up_and_is_never_negative(sample):
    rows = sample.query(
        """select sum(ages.population) as people, min(ages.population) as least, count(*) as cells, totals.population
        from fct_annual_ages as ages inner join fct_annual_totals as totals using (scenario, geoid, year)
        where scenario = 'low_growth' and year <= 2036 group by geoid, year, totals.population"""
    )
    assert (len(rows), set(rows["cells"]), rows["least"].min()) == (81 * 17, {2 * 86}, 0)
    assert rows["people"].tolist() == pytest.approx(rows["population"].tolist())


def test_the_years_pass_through_the_steps_and_say_which_are_interpolated(sample):
    key, columns = ["scenario", "geoid", "year"], ["population", "lower_80", "upper_80", "is_interpolated"]
    years, steps = (sample.query(f"from fct_{name}_totals").set_index(key) for name in ("annual", "population"))
    pd.testing.assert_frame_equal(years.loc[steps.index, columns], steps[columns])
    assert years.drop(steps.index)["is_interpolated"].all()
    assert years["population"].between(years["lower_80"], years["upper_80"]).all()
    levels = years.groupby(["scenario", "year", "geo_level"])["population"].sum().unstack()
    assert levels.sub(levels["state"], axis="index").abs().max(axis=None) < 1e-6


def test_they_take_no_room(sample):
    kinds = sample.query("from information_schema.tables where table_name like 'fct%annual%'")["table_type"]
    assert kinds.tolist() == ["VIEW"] * 4


@pytest.mark.parametrize(
    "damage",
    [
        "update warehouse.compact.int_single_age_weights set of_people = 0 where age = 7",
        "update warehouse.main.fct_population_totals set population = population + 1",
    ],
)
def test_the_data_test_finds_damage(data_test, damage):
    assert data_test("single_ages_and_years_add_up") == 0
    assert data_test("single_ages_and_years_add_up", damage) > 0
