import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cohortcast.methods.age_prior import place_totals

FLAT = np.full((1, 2, 18), 1 / 36)


def placed(population, total):
    return place_totals(population, FLAT, np.zeros(36, int), np.array([float(total)]))[0]


def test_a_young_neighbourhood_is_not_an_orphanage():
    population = np.full((1, 2, 18), 100.0)
    population[..., :3] = 200
    assert placed(population, 300)[:, :3].sum() == 0


def test_a_small_total_takes_the_ordinary_ages():
    quarters = placed(np.full((1, 2, 18), 100.0), 20)
    assert quarters[0, 17] == pytest.approx(50 * quarters[0, 6])
    assert quarters[1, 6] == pytest.approx(4 * quarters[0, 6])


def test_a_prison_is_the_men_beyond_the_women_of_their_age():
    population = np.full((1, 2, 18), 1000.0)
    population[..., 5] = 600
    population[0, 1, 5:9] += 2000
    assert placed(population, 8400)[1, 5:9] == pytest.approx([2000] * 4, rel=0.02)


@given(st.integers(0, 2**32 - 1), st.floats(0, 1.2))
def test_a_total_is_met_within_its_cells_and_children_come_last(seed, share):
    random = np.random.default_rng(seed)
    population = random.exponential(30, (1, 2, 18)) * (random.random((1, 2, 18)) < 0.7)
    quarters, total = placed(population, share * population.sum()), min(share, 1) * population.sum()
    assert quarters.sum() == pytest.approx(total)
    assert ((quarters >= 0) & (quarters <= population[0] + 1e-9)).all()
    assert quarters[:, :3].sum() == pytest.approx(max(total - population[..., 3:].sum(), 0), abs=0.05)
