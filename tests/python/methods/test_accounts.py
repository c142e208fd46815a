import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cohortcast.methods.accounts import MigrationPattern, VitalRates, project_accounts, vary_accounts
from cohortcast.methods.ensemble import share_out

SHAPE = (1, 1, 2, 18)
NO_MIGRATION = MigrationPattern(np.ones(SHAPE), np.ones(SHAPE), np.zeros(1, int))


def rates(survival=0.9, children=1.0, periods=12):
    """Only women aged 25-29 have children, and 99% of them are alive at the end of the period."""
    fertility = np.zeros((periods, *SHAPE))
    fertility[..., 0, 5] = children
    return VitalRates(np.full((periods, *SHAPE), survival), np.full((periods, 1, 1, 2), 0.495), fertility)


def level_rates():
    level = rates(survival=1, children=1 / 0.495)
    level.survival[..., -1] = 0
    return level


def closed_step(people, survival=0.9, children=1.0):
    """One sex, as a textbook Leslie matrix, when both sexes are alike."""
    matrix = np.diag(np.full(17, survival), -1)
    matrix[17, 17] = survival
    matrix[0, 4:6] = 0.495 * children * np.array([survival, 1]) / 2
    return matrix @ people


@pytest.mark.parametrize("step_years", [5, 10])
def test_with_no_migration_a_step_is_the_leslie_product(step_years):
    people = np.full(18, 1e6)
    expected = closed_step(people)
    if step_years == 10:
        # Mothers of each half decade are interpolated between the two ends: 0.9525 and 0.8575 million.
        expected = closed_step(expected)
        expected[:2] = 0.495e6 * np.array([0.8575, 0.9525 * 0.9])
    launch, totals = np.broadcast_to(people, SHAPE), np.array([[36e6, 2 * expected.sum()]])
    later = project_accounts(launch, rates(), NO_MIGRATION, totals, step_years)[1]
    assert later[0, 0, 1] == pytest.approx(expected, rel=1e-5)


def test_migration_meets_the_trend_for_twenty_years_and_then_fades():
    trend = 36e6 * 1.02 ** np.arange(9)[None]
    path = [people[0, 0, 0] for people in project_accounts(np.full(SHAPE, 1e6), rates(), NO_MIGRATION, trend, 5)]
    assert [2 * people.sum() for people in path[:5]] == pytest.approx(trend[0, :5])
    migration = np.log([path[step + 1].sum() / closed_step(path[step]).sum() for step in range(3, 8)])
    assert migration[2::2] / migration[0] == pytest.approx([0.85, 0.85**2])


def test_students_are_replaced_and_do_not_age():
    launch, ratios = np.full((2, 1, 2, 18), [[[[1e3]]], [[[1e6]]]]), np.ones((2, 1, 2, 18))
    launch[0, ..., 4], ratios[0, ..., 4], ratios[0, ..., 5] = 4e3, 4, 0.25
    level = level_rates()
    pattern = MigrationPattern(ratios, np.ones_like(ratios), np.zeros(2, int))
    last = project_accounts(launch, level, pattern, launch.sum(axis=(1, 2, 3))[:, None] * np.ones(11), 5)[-1]
    assert last[0, 0, 1, 4] / last[0, 0, 1, 3] == pytest.approx(4, rel=0.1)
    assert last[0, 0, 1, 5] / last[0, 0, 1, 3] == pytest.approx(1, rel=0.1)


def test_a_prison_that_no_history_shows_keeps_its_ages():
    launch, level = np.full((2, 1, 2, 18), [[[[1e3]]], [[[1e6]]]]), level_rates()
    launch[0, 0, 1, 5:8] = 5e3
    pattern = MigrationPattern(np.ones_like(launch), np.ones_like(launch), np.zeros(2, int))
    last = project_accounts(launch, level, pattern, launch.sum(axis=(1, 2, 3))[:, None] * np.ones(11), 5)[-1]
    assert (last[0, 0, 1, 5:8] > 3e3).all()


@pytest.fixture(scope="module")
def baseline():
    return project_accounts(np.full(SHAPE, 1e3), rates(), NO_MIGRATION, np.full((1, 3), 36e3), 5)


def test_a_variant_changes_only_the_rate_that_it_names(baseline):
    def varied(changed, migration=0):
        return vary_accounts(baseline, rates(), changed, migration, np.array([4e3]), 5)[1] / baseline[1]

    assert varied(rates()) == pytest.approx(np.ones(SHAPE))
    assert varied(rates(children=0.5))[0, 0, 0] == pytest.approx([0.5] + [1] * 17)
    assert varied(rates(survival=0.99))[0, 0, 0, 1:] == pytest.approx(1.1)
    gained = (varied(rates(), 0.002) - 1) * baseline[1]
    assert gained.sum() == pytest.approx(0.002 * 5 * 40e3, rel=0.03)
    assert gained[0, 0, 0, 5] > 3 * gained[0, 0, 0, 14]


@given(st.integers(0, 2**32 - 1), st.sampled_from([5, 10]), st.floats(0.01, 1))
def test_sparse_counties_stay_finite_and_an_empty_one_stays_empty(seed, step_years, filled):
    random, shape = np.random.default_rng(seed), (4, 2, 2, 18)
    launch = random.exponential(20, shape) * (random.random(shape) < filled)
    launch[0], launch[1, 0, 1, 17] = 0, 1
    pattern = MigrationPattern(random.uniform(0.1, 5, shape), random.uniform(0.5, 2, shape), np.array([0, 0, 1, 1]))
    trend = launch.sum(axis=(1, 2, 3))[:, None] * np.c_[np.ones(4), random.uniform(0.3, 3, (4, 6))]
    path = project_accounts(launch, rates(), pattern, trend, step_years)
    varied = vary_accounts(path, rates(), rates(0.8, 2), -0.03, np.full(4, 1e3), step_years)
    for people in np.array(path), np.array(varied):
        assert np.isfinite(people).all()
        assert people.min() == people[:, 0].max() == 0
    assert path[2].sum(axis=(1, 2, 3)) == pytest.approx(trend[:, 2])


def test_areas_keep_their_totals_and_add_up_to_their_counties_cells():
    random, rows = np.random.default_rng(0), np.array([0, 0, 0, 1])
    areas, wanted = random.exponential(20, (2, 4, 1, 2, 18))
    wanted *= (areas.sum(axis=(1, 2, 3)) / wanted.sum(axis=(1, 2, 3)))[:, None, None, None]
    fitted = share_out(areas, np.stack([wanted[:3].sum(axis=0), wanted[3]]), rows)
    assert fitted.sum(axis=(1, 2, 3)) == pytest.approx(areas.sum(axis=(1, 2, 3)))
    assert fitted[:3].sum(axis=0) == pytest.approx(wanted[:3].sum(axis=0), abs=1e-5)
    assert fitted[3] == pytest.approx(wanted[3], abs=1e-5)


def test_a_race_that_has_been_arriving_gains_less_each_decade():
    launch = np.full((1, 2, 2, 18), [[[[1e3]], [[19e3]]]])
    ratios = np.ones_like(launch)
    ratios[:, 0, :, 1:] = 1.2
    trend = np.full((1, 11), launch.sum())
    path = project_accounts(launch, level_rates(), MigrationPattern(ratios, ratios, np.zeros(1, int)), trend, 5)
    gains = np.diff([people[0, 0].sum() / people.sum() for people in path[::2]])
    assert gains.min() > 0
    assert (np.diff(gains) < 0).all()


@pytest.mark.parametrize("men_arriving", [1, 1.3])
def test_men_do_not_stay_or_go_on_arriving_while_women_leave(men_arriving):
    launch, ratios = np.full((2, 1, 2, 18), [[[[1e3]]], [[[1e6]]]]), np.ones((2, 1, 2, 18))
    launch[0, 0, 1, 4:13], ratios[0, 0, 1, 4:13] = 1.5e3, men_arriving
    trend = launch.sum(axis=(1, 2, 3))[:, None] * np.array([[0.9], [1]]) ** np.arange(7)
    pattern = MigrationPattern(ratios, np.ones_like(ratios), np.zeros(2, int))
    women, men = project_accounts(launch, level_rates(), pattern, trend, 5)[-1][0, 0, :, 4:13].sum(axis=1)
    assert women < 6e3
    assert men / women == pytest.approx(1.5, rel=0.05)
