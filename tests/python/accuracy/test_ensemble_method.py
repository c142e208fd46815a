import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cohortcast.methods.ensemble import MOBILITY, Parents, every_five_years, project_to_totals, rake


def test_raking_falls_most_on_the_ages_that_move_most():
    raked = rake(np.full((1, 1, 2, 18), 100.0), np.array([4000.0]), MOBILITY)[0, 0, 0]
    assert 2 * raked.sum() == pytest.approx(4000)
    assert np.log(raked[5] / 100) == pytest.approx(4 * np.log(raked[14] / 100), rel=0.05)


def test_without_a_parent_a_large_cohort_moves_up_the_ages():
    launch = np.full((1, 1, 2, 18), 100.0)
    launch[..., 9] = 300
    ratios = np.ones_like(launch)
    ratios[..., 0], ratios[..., -1] = 1 / 7, 0.5
    later = project_to_totals(launch, ratios, np.full((1, 2), 4000.0), 5, 0.85, None)[1]
    assert later[0, 0, 0].tolist() == pytest.approx([100] * 10 + [300] + [100] * 7)


def test_a_young_cohort_half_ages_and_is_half_replaced():
    level = np.full((1, 1, 2, 18), 1e6)
    ratios = np.ones_like(level)
    ratios[..., :2], ratios[..., -1] = 1 / 7, 1 / 3
    launch = level.copy()
    launch[0, 0, 1, 4] = 3e6
    parents = Parents([level, level], ratios, np.array([0]))
    later = project_to_totals(launch, ratios, np.full((1, 2), 38e6), 10, 0.85, parents)[1]
    assert later[0, 0, 1, 3:8] / 1e6 == pytest.approx([1, 2, 1, 2, 1], rel=1e-5)


@given(st.integers(0, 2**32 - 1), st.sampled_from([5, 10]), st.floats(0.01, 1))
def test_sparse_areas_meet_their_totals_and_empty_ones_stay_empty(seed, step_years, filled):
    random = np.random.default_rng(seed)
    launch = random.exponential(20, (4, 2, 2, 18)) * (random.random((4, 2, 2, 18)) < filled)
    launch[0], launch[1, 0, 1, 17] = 0, 1
    ratios = random.uniform(0.05, 2, launch.shape)
    totals = launch.sum(axis=(1, 2, 3))[:, None] * np.c_[np.ones(4), random.uniform(0.3, 3, (4, 5))]
    county = project_to_totals(launch.sum(0)[None], ratios[:1], totals.sum(0)[None], step_years, 0.85, None)
    path = project_to_totals(launch, ratios, totals, step_years, 0.85, Parents(county, ratios[:1], np.zeros(4, int)))
    assert np.stack(path, 1).sum(axis=(2, 3, 4)) == pytest.approx(totals)
    published = np.stack(every_five_years(path, step_years))
    assert len(published) == 1 + step_years
    assert (published >= 0).all()
