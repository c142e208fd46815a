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


def one_step(launch, new_share=0.0):
    """The first of two places in a county that never changes, ten years on, in millions of men."""
    level = np.full((1, 1, 2, 18), 1e6)
    ratios = np.ones((2, 1, 2, 18))
    ratios[..., :2], ratios[..., -1] = 1 / 7, 1 / 3
    places = np.concatenate([launch, 1e6 * level])
    totals = places.sum(axis=(1, 2, 3))[:, None] * np.ones(2)
    parents = Parents([level, level], ratios[:1], np.zeros(2, int))
    return project_to_totals(places, ratios, totals, 10, 0.85, parents, new_share)[1][0, 0, 1] / 1e6


def with_more(age, people):
    launch = np.full((1, 1, 2, 18), 1e6)
    launch[0, 0, 1, age // 5] += people
    return launch


@pytest.mark.parametrize(("age", "staying", "aging"), [(10, 0.5, 0.15), (30, 0.7, 0.5667), (60, 0.1, 0.9)])
def test_a_cohort_partly_ages_and_is_partly_replaced(age, staying, aging):
    """Each age takes its own weight of either forecast, and 7% of the difference from the county goes."""
    extra = one_step(with_more(age, 1e4)) - 1
    extra -= extra[-2]
    # Five of its 18 age groups are 65 or over, which makes it a little of a retirement town.
    replaced = 0.5 * (5 / 18 - 0.25) / 0.3
    expected = replaced * np.array([1, 0]) + (1 - replaced) * 0.93 * np.array([staying, aging])
    assert extra[[age // 5, age // 5 + 2]] == pytest.approx(0.01 * expected, rel=0.01)


def test_students_are_all_replaced():
    assert one_step(with_more(20, 40e6))[3:8] == pytest.approx([1, 41, 1, 1, 1], rel=1e-4)


def test_the_children_of_new_homes_grow_up_and_are_not_replaced():
    old, new = (one_step(with_more(5, 1e6), share) for share in (0.0, 1.0))
    assert old[1] > 1.3
    assert new[1] == pytest.approx(1, abs=0.05)
    assert new[3] > old[3]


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
