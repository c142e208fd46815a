import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cohortcast.methods.stand_out import household_profiles, take_standing_out


def test_the_cell_that_stands_out_gives_first():
    people, one_group = np.array([10.0, 100, 30]), np.zeros(3, dtype=int)
    np.testing.assert_allclose(take_standing_out(people, np.ones(3), one_group, np.array([60.0])), [0, 60, 0])
    np.testing.assert_allclose(take_standing_out(people, np.ones(3), one_group, np.array([90.0])), [0, 80, 10])


@given(st.integers(0, 10_000))
def test_totals_are_met_up_to_the_population_and_no_cell_is_overdrawn(seed):
    random = np.random.default_rng(seed)
    people = random.integers(0, 20, 60).astype(float)
    groups, totals = random.integers(0, 6, 60), random.uniform(-20, 150, 6)
    taken = take_standing_out(people, random.uniform(0.01, 5, 60), groups, totals)
    assert ((taken >= 0) & (taken <= people)).all()
    np.testing.assert_allclose(np.bincount(groups, taken, 6), np.clip(totals, 0, np.bincount(groups, people, 6)))


def test_a_prison_does_not_set_its_countys_profile():
    people = np.array([[[100.0, 100]], [[100, 5000]]])
    county = np.zeros(2, dtype=int)
    profiles = household_profiles(people, np.array([0, 4900.0]), county, county)
    np.testing.assert_allclose(profiles, 0.5, atol=0.01)


def placed_in_first(people, total, counties):
    totals = np.zeros(len(people))
    totals[0] = total
    profiles = household_profiles(people, totals, np.array(counties), np.zeros(len(people), dtype=int))
    expected = profiles * people.sum(axis=2, keepdims=True)
    places = np.repeat(np.arange(len(people)), people[0].size)
    return take_standing_out(people.ravel(), expected.ravel(), places, totals).reshape(people.shape)[0]


@pytest.mark.parametrize("counties", [[0, 0], [0, 1]])
def test_a_small_dormitory_is_not_part_of_its_own_profile(counties):
    people = np.full((2, 1, 36), 100.0)
    people[0, 0, 4] += 300
    assert placed_in_first(people, 300, counties)[0, 4] == pytest.approx(300)


def test_a_race_found_only_in_a_prison_stands_out_against_all_races():
    people = np.zeros((2, 2, 36))
    people[:, 0], people[0, 1, 22] = 100, 500
    assert placed_in_first(people, 400, [0, 0])[1, 22] == pytest.approx(400)


def test_a_place_with_no_others_gives_from_every_cell_alike():
    people = np.arange(72.0).reshape(1, 2, 36)
    np.testing.assert_allclose(placed_in_first(people, people.sum() / 10, [0]), people[0] / 10)
