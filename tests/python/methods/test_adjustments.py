import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cohortcast.methods.accounts import VitalRates
from cohortcast.methods.adjustments import MOVERS, newcomers, settle

NO_LIMIT = np.inf


def totals_after(people, total, room, held=()):
    wanted = np.array(people, float)[:, None]
    settled = settle(wanted, np.array([total]), np.array(room), [np.isin(range(len(people)), held)])
    return settled and (wanted * settled.scales).ravel().tolist()


def test_overflow_is_shared_in_proportion_and_may_fill_another_area():
    assert totals_after([500, 100, 300], 900, [300, NO_LIMIT, NO_LIMIT]) == pytest.approx([300, 150, 450])
    assert totals_after([500, 100, 300], 900, [300, 120, NO_LIMIT]) == pytest.approx([300, 120, 480])


def test_a_held_area_keeps_its_people_while_the_others_give_way():
    assert totals_after([700, 100, 300], 900, [NO_LIMIT] * 3, held=[0]) == pytest.approx([700, 50, 150])


def test_a_capacity_that_giving_way_clears_holds_nobody():
    assert totals_after([700, 100, 300], 900, [NO_LIMIT, 90, NO_LIMIT], held=[0]) == pytest.approx([700, 50, 150])


@pytest.mark.parametrize(
    ("people", "room", "held"),
    [([500, 400], [300, 500], []), ([900, 0], [300, NO_LIMIT], []), ([1000, 400], [NO_LIMIT] * 2, [0])],
    ids=["no room", "nobody to join", "too few to give way"],
)
def test_what_cannot_be_met_has_no_answer(people, room, held):
    assert totals_after(people, 900, room, held) is None


@given(st.integers(0, 10_000))
def test_every_group_keeps_its_total_and_no_area_passes_its_room(seed):
    random = np.random.default_rng(seed)
    before = random.gamma(1, 30, (6, 8)) * (random.random((6, 8)) > 0.2)
    before[-1] += 20
    wanted, is_held = before.copy(), np.arange(6) == 0
    wanted[0] += random.gamma(1, 8, 8)
    room = np.r_[NO_LIMIT, before[1:5].sum(axis=1) * random.uniform(0.5, 1.2, 4), NO_LIMIT]
    after = wanted * settle(wanted, before.sum(axis=0), room, [is_held]).scales
    assert after.min() >= 0
    assert after.sum(axis=0) == pytest.approx(before.sum(axis=0), abs=1e-6)
    assert after[0].sum() == pytest.approx(wanted[0].sum(), abs=1e-6)
    assert (after.sum(axis=1) <= room + 1e-6).all()


def test_newcomers_age_and_have_children():
    fertility = np.zeros((1, 2, 18))
    fertility[0, 0, 5] = 2
    rates = VitalRates(np.full((1, 2, 18), 0.9), np.array([[0.5, 0.5]]), fertility)
    arrived, later = newcomers(np.array([0.25, 0.75]), rates, 2)
    assert arrived.sum(axis=(1, 2)) == pytest.approx([0.25, 0.75])
    assert later[..., 1:-1] == pytest.approx(0.9 * arrived[..., :-2])
    women = (MOVERS[5] + 0.9 * MOVERS[4]) / 2 / (2 * MOVERS.sum())
    assert later[..., 0].sum() == pytest.approx(2 * women)
