"""The scripts behind the docs' accuracy figures run, and restate the models rightly. One synthetic build serves all."""

import numpy as np
import pandas as pd
import pytest
from docs.synthetic_accuracy_data import write_data
from harness import build, run_command

from benchmarks import accuracy, ensemble_constants, income_agreement, intervals, small_areas
from benchmarks.accuracy_studies import open_build, write_studies

pytestmark = pytest.mark.xdist_group("accuracy_scripts")

STUDY = "louisiana_block_groups"


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    return write_data(tmp_path_factory.mktemp("synthetic_data"))


@pytest.fixture(scope="module")
def studies(data):
    return write_studies(data, data / "out")


@pytest.fixture(scope="module")
def built(studies):
    return build(studies[STUDY], studies[STUDY].with_suffix(""), "synthetic=true")


def test_every_study_that_is_scored_is_sound(studies):
    assert {test[0] for test in accuracy.TESTS} == set(studies)
    for study in studies.values():
        status, _, errors = run_command("check", study)
        assert status == 0, errors


def test_accuracy_prints_each_methods_median_error(built, capsys):
    accuracy.print_tables({STUDY: built.out}, [test for test in accuracy.TESTS if test[0] == STUDY])
    tables = capsys.readouterr().out.split("\n\n")
    assert len(tables) == len(accuracy.FIGURES)
    medians = built.query(
        """select method, median(abs(percent_error)) from fct_backtest_errors
        where launch_year = 2010 and geo_level = 'block_group' and observed_population >= 100 group by method"""
    ).set_index("method")
    first_row = next(line for line in tables[0].splitlines() if line.startswith(STUDY)).split()
    assert list(map(float, first_row[-5:])) == medians.loc[accuracy.METHODS].iloc[:, 0].round(1).tolist()


def test_accuracy_refuses_to_leave_out_a_row(built):
    with pytest.raises(SystemExit, match="no scores for"):
        accuracy.print_tables({STUDY: built.out}, [(STUDY, "block_group", 1990, 2020)])


def test_the_interval_fit_inverts_the_published_intervals(built):
    published = built.query(
        """select method, launch_year, year, geoid, observed_population between lower_80 and upper_80 as is_held
        from fct_backtest_errors"""
    )
    errors = (
        intervals.read_errors(built.out).merge(published).merge(pd.read_csv(intervals.SEED)).query("not is_modelled")
    )
    assert 0 < errors["is_held"].mean() < 1
    assert ((intervals.least_scales(errors, errors["drift"]) <= errors["scale"]) == errors["is_held"]).all()


def test_the_interval_fit_writes_every_row_of_the_seed(built, tmp_path, monkeypatch):
    monkeypatch.setattr(intervals, "DRIFTS", np.array([0, 0.5]))
    errors = intervals.read_errors(built.out)
    # The one build's wider places stand in for the studies of tracts and of counties.
    studies = [errors.assign(area_level=level) for level in ("block_group", "tract", "county")]
    intervals.write_seed(pd.concat(studies, ignore_index=True), tmp_path / "seed.csv")
    written, shipped = pd.read_csv(tmp_path / "seed.csv"), pd.read_csv(intervals.SEED)
    assert list(written) == list(shipped)
    assert written.iloc[:, :3].equals(shipped.iloc[:, :3])
    assert (written["scale"] > 0).all()


@pytest.mark.parametrize("launch_year", [2000, 2010])
def test_the_restated_ensemble_gives_the_warehouses_counties(built, launch_year):
    with open_build(built.out) as connection:
        history = connection.sql(
            f"""select county_geoid, year, sum(household_population) as people,
            sum(household_population * age) as years_lived
            from work.intermediate.int_household_history join compact.int_areas using (area_id)
            join compact.int_cells using (cell_id) where launch_year = {launch_year} group by all"""
        ).df()
    totals, lived = (history.pivot(index="county_geoid", columns="year", values=name) for name in history.columns[2:])
    trial = ensemble_constants.trial(totals.reindex(columns=[*totals, 2020]), lived, range(1990, launch_year + 1, 10))
    projected = built.query(
        """select projected_population as households from fct_backtest_errors
        where method = 'ensemble' and geo_level = 'county' and launch_year = ? and year = 2020 order by geoid""",
        launch_year,
    )
    assert ensemble_constants.project(trial, ensemble_constants.SHIPPED)[-1] == pytest.approx(projected["households"])


def test_the_ensembles_constants_are_refitted_in_every_fold(data, capsys):
    trials = list(ensemble_constants.trials(data))
    ensemble_constants.print_folds([trial for trial in trials if trial.years[1] - trial.years[0] == 10])
    output = capsys.readouterr().out
    assert output.count("Held out:") == len(ensemble_constants.FOLDS)
    assert "nan" not in output.lower()


@pytest.fixture(scope="module")
def evidence(built):
    return small_areas.read_evidence({STUDY: built.out})


def test_the_restated_curves_give_the_warehouses_areas_and_intervals(built, evidence):
    growth, errors = (pd.read_csv(small_areas.SEEDS / f"area_{name}_curves.csv") for name in ("growth", "error"))
    projected = small_areas.project(evidence, {model: rows["height"] for model, rows in growth.groupby("model")})
    with open_build(built.out) as connection:
        published = connection.sql(
            "from work.intermediate.int_backtest_totals where method = 'ensemble' and year = launch_year + 10"
        ).df()
    published = published.set_index(["launch_year", "place_id"])["population"][projected[STUDY].index]
    assert projected.to_numpy() == pytest.approx(published.to_numpy())
    tracts = small_areas.of_level(evidence, "tract", STUDY)
    above = evidence.columns(tracts, small_areas.ERROR_KNOTS, "error ") @ errors.query("model == 'tract'")["above"]
    published = built.query(
        """select ln((upper_80 + 10) / (projected_population + 10)) as above,
        (select count(*) from dim_areas where tract_geoid = errors.geoid) as areas from fct_backtest_errors as errors
        where method = 'ensemble' and geo_level = 'tract' and year = launch_year + 10 order by launch_year, geoid"""
    )
    # A tract of one block group has that block group's interval.
    is_divided = (published["areas"] > 1).to_numpy()
    assert np.exp(above)[is_divided] == pytest.approx(published["above"][is_divided].to_numpy())


def test_the_small_area_fit_writes_every_knot_and_scores_states_left_out(evidence, tmp_path, capsys):
    small_areas.write_seeds(evidence, tmp_path, STUDY, STUDY, STUDY)
    for seed in tmp_path.iterdir():
        written, shipped = pd.read_csv(seed), pd.read_csv(small_areas.SEEDS / seed.name)
        assert written.iloc[:, :3].equals(shipped.iloc[:, :3])
        assert written.notna().all(axis=None)
    # The sample is one state, so its counties stand in.
    tracts = small_areas.of_level(evidence, "tract", STUDY).assign(state_geoid=lambda rows: rows["county_geoid"])
    small_areas.print_scores("tracts", small_areas.left_out(evidence, tracts, small_areas.GROWTH_KNOTS["tract"]))
    assert "of 4 states" in capsys.readouterr().out
    by_county = small_areas.Evidence(
        evidence.places.assign(state_geoid=evidence.places["county_geoid"]), evidence.terms
    )
    groups = small_areas.block_groups_left_out(by_county, STUDY, STUDY)
    assert len(groups) == (evidence.places.query("geo_level == 'block_group'")["weight"] > 0).sum()
    assert groups["projected"].notna().all()


def test_income_agrees_wholly_with_a_multiple_of_itself(built, tmp_path, capsys):
    ours = built.query("from fct_income join fct_poverty using (scenario, geoid, year, geo_level) where persons > 0")
    areas = ours.query("geo_level == 'block_group'").rename(columns={"geoid": "GEOID", "year": "YEAR"})
    areas = areas.assign(MedianIncome=areas["median_income_of_persons"] / 2, povrate=areas["poverty_rate"] / 2)
    (tmp_path / "cpra").mkdir()
    for name in ("income", "poverty"):
        areas.to_csv(tmp_path / f"cpra/projections_{name}.csv.gz")
    tracts = ours.query("geo_level == 'tract' and year == 2020")
    tracts.to_csv(tmp_path / "louisiana_tract_acs_2018.csv")
    income_agreement.main([str(built.warehouse), str(tmp_path)])
    rows = [line.split() for line in capsys.readouterr().out.splitlines()[1:7]]
    assert [float(row[-1]) for row in rows] == [1] * 6
    assert float(rows[0][-6]) == pytest.approx(2 * float(rows[0][-3]))
    assert float(rows[-1][-8]) == len(tracts)
