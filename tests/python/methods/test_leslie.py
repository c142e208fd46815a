from itertools import islice

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cohortcast.methods.leslie import Rates, choose_blend, mid_decade, project, step

SHAPE = (2, 18)


def rates(ratio=1.0, difference=0.0, births=0.0, step_years=5):
    return Rates(*(np.broadcast_to(value, SHAPE) for value in (ratio, difference, births)), step_years)


@pytest.mark.parametrize(("by_ratios", "expected"), [(True, 112.5), (False, 115)])
def test_the_worked_example(by_ratios, expected):
    people = np.zeros(SHAPE)
    people[:, 1] = 90
    assert step(people, rates(1.25, 25).by_ratios(by_ratios))[0, 2] == expected


@given(st.integers(0, 10_000), st.sampled_from([5, 10]))
def test_a_step_equals_the_product_with_its_leslie_matrix(seed, step_years):
    random = np.random.default_rng(seed)
    people, ratios, births = random.uniform(0, 2, (3, *SHAPE))
    shift = step_years // 5
    survival, fertility = np.zeros((36, 36)), np.eye(36)
    for sex in range(2):
        for age in range(18):
            later = min(age + shift, 17)
            survival[18 * sex + later, 18 * sex + age] = ratios[sex, later]
        for child in range(shift):
            fertility[18 * sex + child, 3 + child : 10 + child] = births[sex, child]
    expected = fertility @ survival @ people.ravel()
    np.testing.assert_allclose(step(people, rates(ratios, 0, births, step_years)).ravel(), expected)


def test_differences_stop_at_zero():
    assert (step(np.full(SHAPE, 3.0), rates(difference=-10)) == 0).all()


def test_a_large_cohort_moves_through_every_age_group_between_censuses():
    people = np.full(SHAPE, 100.0)
    people[:, 0] = 500
    years = list(islice(project(people, rates(births=1 / 14, step_years=10)), 9))
    assert [int(year[1, :17].argmax()) for year in years] == list(range(9))


@given(st.integers(0, 10_000))
def test_mid_decade_totals_lie_halfway(seed):
    random = np.random.default_rng(seed)
    earlier, later = random.uniform(0, 50, (2, 8, *SHAPE)) * (random.random((2, 8, *SHAPE)) < random.random())
    middle = mid_decade(earlier, later)
    assert (middle >= 0).all()
    np.testing.assert_allclose(middle.sum(axis=(1, 2)), (earlier + later).sum(axis=(1, 2)) / 2)


@pytest.mark.parametrize(
    ("ratio", "difference", "uses_ratios"),
    [(0.8, -20, True), (1.2, 20, False), (1.2, -20, False), (0.8, 20, False), (1.0, 0, False)],
)
def test_blend_takes_ratios_only_when_both_runs_decline(ratio, difference, uses_ratios):
    assert choose_blend(np.full(SHAPE, 100.0), rates(ratio, difference, births=1 / 7)).uses_ratios == uses_ratios


def test_old_age_ratios_hold_under_ratios_and_differences_alike():
    people, old = np.full((2, 2, 18), 100.0), np.where(np.arange(18) >= 14, 0.6, np.nan)
    rates = Rates(np.full(people.shape, 2.0), np.full(people.shape, -10.0), np.zeros(people.shape), 5, old)
    later = step(people, rates.by_ratios(np.array([True, False])))[:, 0, 13:]
    assert later.ravel() == pytest.approx([200, 60, 60, 60, 120, 90, 60, 60, 60, 120])
