"""The multi-regional projection on synthetic arrays."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

from cohortcast.methods import survival
from cohortcast.methods.displacement import AgeModel
from cohortcast.methods.migration import Baseline, Network, project_migration

ALIKE = AgeModel(np.ones((2, 18)), np.zeros((2, 18)), np.full((2, 18), -1.0))
VARIED = ALIKE._replace(b=np.tile(np.linspace(2, 0.3, 18), (2, 1)))
COUNTY_OF_AREA = np.array([0, 0, 0, 1, 1, 2])
seeds = st.integers(0, 9999)


def run(
    cells, cumulative, flows, county_of_area=COUNTY_OF_AREA, same_county=0.0, model=VARIED, exposed=None, avoid=False
):
    """Each step, with every area's cells put together as the published view does."""
    exposed = np.arange(cells.shape[1]) if exposed is None else exposed
    counties = np.stack([cells[:, county_of_area == county].sum(axis=1) for county in range(len(flows))], axis=1)
    baseline = Baseline(cells.sum(axis=(2, 3, 4)), counties, exposed, cells[:, exposed], flows.shape[1])
    state_flows = flows.sum(axis=0) * (1 - np.eye(*flows.shape))
    network = Network(county_of_area, sparse.csr_array(flows), sparse.csr_array(state_flows), same_county)
    avoided = cumulative[-1, exposed] if avoid else None
    for year, step in enumerate(project_migration(baseline, cumulative[:, exposed], network, model, avoided)):
        people = cells[year].copy()
        people[exposed] *= step.retained
        yield step, people + step.newcomer_shares[:, None, None, None] * step.newcomers[county_of_area]


def rough_case(seed):
    """A baseline with empty, tiny and huge cells, shares that reach 1, and missing flows."""
    random = np.random.default_rng(seed)
    shape = (6, 6, 2, 2, 18)
    cells = random.lognormal(1, 3, shape) * (random.random(shape) < random.choice([0, 0.3, 1, 1], (1, 6, 1, 1, 1)))
    cumulative = np.minimum(random.choice([0, 0, 0.1, 0.7], (6, 6)).cumsum(axis=0), 1)
    cumulative[0] = 0
    flows = random.choice([0, 0, 1.0, 5], (3, 5)) * (1 - np.eye(3, 5)) * [1, 1, 1, 1, 0]
    return cells, cumulative, flows


def test_the_reports_leslie_example_gives_40_62_70():
    matrix = survival.leslie_matrix(np.array([[0, 0.62, 0.35]]), np.array([[0, 0.2, 0.2]]))
    assert matrix.toarray().tolist() == [[0, 0.2, 0.2], [0.62, 0, 0], [0, 0.35, 0.35]]
    assert matrix @ np.full(3, 100) == pytest.approx([40, 62, 70])


def test_implied_rates_carry_a_baseline_to_its_next_step():
    earlier, later = np.random.default_rng(0).uniform(80, 120, (2, 3, 2, 2, 18))
    rates = survival.implied_rates(earlier, later, outside=0).rates
    assert survival.survival_matrix(rates) @ earlier.ravel() == pytest.approx(later.ravel())


def test_thin_cohorts_borrow_and_huge_rates_are_capped():
    earlier, later = np.full((2, 2, 1, 2, 18), 100.0)
    earlier[0, 0, 1, 3], later[0, 0, 1, 4] = 0.01, 20
    later[1, 0, 1, 6], later[..., -1] = 900, 190
    rates, is_borrowed, is_capped = survival.implied_rates(earlier, later, outside=1)
    assert rates[0, 0, 1, 4] == pytest.approx(120 / 100.01)
    assert np.argwhere(is_borrowed).tolist() == [[0, 0, 1, 4]]
    assert (rates[1, 0, 1, 6], is_capped[1, 0, 1, 6]) == (2, True)
    assert rates[:, 0, 0, -1].tolist() == [0.95, 0.95, 0.7]


@given(seeds)
def test_no_hazard_equals_the_baseline(seed):
    cells, cumulative, flows = rough_case(seed)
    assert np.array_equal([people for _, people in run(cells, 0 * cumulative, flows)], cells)


@given(seeds, st.sampled_from([0, 0.4, 1]), st.booleans())
def test_migration_conserves_people_and_nothing_is_negative(seed, same_county, avoid):
    for step, people in run(*rough_case(seed), same_county=same_county, avoid=avoid):
        assert (people >= 0).all()
        assert (step.newcomers >= 0).all()
        assert people.sum(axis=(1, 2, 3)) == pytest.approx(step.areas.households)
        assert step.areas.households == pytest.approx(
            step.areas.survivors - step.areas.leavers + step.areas.arrivals, abs=1e-7
        )
        after = people.sum() + step.newcomers[3:].sum()
        assert after == pytest.approx(step.areas.survivors.sum() + step.pools.survivors[3:].sum())


@given(seeds)
def test_the_first_moves_conserve_every_sex_race_and_age(seed):
    cells, cumulative, flows = rough_case(seed)
    step, people = list(run(cells, cumulative, flows))[1]
    assert people.sum(axis=0) + step.newcomers[3:].sum(axis=0) == pytest.approx(cells[1].sum(axis=0))


@given(seeds, st.sampled_from([0, 1]))
def test_a_share_of_1_empties_an_area_for_good(seed, same_county):
    cells, cumulative, flows = rough_case(seed)
    people = np.array([people for _, people in run(cells, cumulative, flows, same_county=same_county)])
    assert not people[cumulative == 1].any()


@given(seeds)
def test_leaving_out_the_cells_of_unexposed_areas_changes_nothing(seed):
    cells, cumulative, flows = rough_case(seed)
    cumulative[:, [1, 3, 4]] = 0
    whole, brief = (list(run(cells, cumulative, flows, exposed=exposed)) for exposed in (None, np.array([0, 2, 5])))
    assert brief[-1][1] == pytest.approx(whole[-1][1])


def test_counties_match_the_product_of_the_full_matrices():
    random = np.random.default_rng(3)
    leslie = np.zeros((72, 72))
    for start in range(0, 72, 18):
        ratios = random.uniform(0.8, 1.2, 17)
        leslie[start + np.arange(1, 18), start + np.arange(17)] = ratios
        leslie[start + 17, start + 17] = ratios[-1]
    for start in range(0, 72, 18):
        women = start // 36 * 36
        leslie[start] = random.uniform(0.1, 0.2) * leslie[women + 3 : women + 10].sum(axis=0)
    launch = random.uniform(500, 900, 72)
    cells = np.array([np.linalg.matrix_power(leslie, power) @ launch for power in range(4)]).reshape(4, 2, 1, 2, 18)
    cumulative = np.array([[0, 0], [0.2, 0], [0.6, 0.1], [0.6, 0.55]])

    expected = launch
    for first, second in [(0.2, 0), (0.5, 0.1), (0, 0.5)]:
        expected = np.kron([[1 - first, second], [first, 1 - second]], np.eye(36)) @ leslie @ expected
    *_, (_, people) = run(cells, cumulative, np.array([[0, 1.0, 0], [1, 0, 0]]), np.arange(2), model=ALIKE)
    assert people.ravel() == pytest.approx(expected)


def test_growth_that_the_baseline_adds_to_an_empty_cohort_shrinks_with_the_area():
    cells = np.zeros((3, 2, 1, 2, 18))
    cells[:, 1], cells[2, 0, 0, :, 6] = 100, 40
    cumulative = np.array([[0, 0], [0.75, 0], [0.75, 0]])
    *_, (_, people) = run(cells, cumulative, np.array([[0, 1.0, 0], [0, 0, 0]]), np.arange(2))
    assert people[0].sum() == pytest.approx(20)


def test_closed_destinations_give_way_to_the_others_then_the_states_then_unknown():
    own = sparse.csr_array(np.array([[0, 3.0, 1, 0], [0, 0, 0, 0], [0, 1, 0, 0]]))
    state = sparse.csr_array(np.array([[0, 4.0, 1, 0], [0, 0, 1, 0], [0, 4, 0, 0]]))
    matrix = Network(np.arange(3), own, state, 0.2).migration_matrix(np.array([True, False, True]))
    assert matrix.toarray().tolist() == [[0.2, 0, 0.8, 0], [0, 0, 1, 0], [0, 0, 0.2, 0.8]]


def first_arrivals(final_shares, flows):
    """Where 1,800 people go who leave area 0 at once, when every area has 3,600 and loses its share later."""
    cumulative = np.array([np.zeros(6), [0.5, 0, 0, 0, 0, 0], final_shares])
    steps = list(run(np.full((3, 6, 1, 2, 18), 100.0), cumulative, np.array(flows, float), same_county=0.2, avoid=True))
    for step, people in steps:
        assert people.sum() + step.newcomers[3:].sum() == pytest.approx(6 * 3600, rel=0.001)
    step, people = steps[1]
    assert people.sum() + step.newcomers[3:].sum() == pytest.approx(6 * 3600)
    return [*step.areas.arrivals, *step.pools.arrivals[3:]]


def test_the_displaced_weigh_areas_and_counties_by_the_square_of_what_will_remain():
    arrivals = first_arrivals([0.5, 1, 0, 0.5, 0, 0.75], [[0, 8, 16, 2, 0], [1, 0, 0, 0, 0], [1, 0, 0, 0, 0]])
    # 360 stay, shared as 1,800 x 1/4 to 0 to 3,600. The flows become 8 x 5/8, 16 x 1/16 and 2 for the other 1,440.
    assert arrivals == pytest.approx([40, 0, 320, 180, 720, 180, 360, 0])


def test_a_county_whose_every_area_will_be_emptied_takes_nobody_not_even_its_own():
    arrivals = first_arrivals([1, 1, 1, 1, 1, 0], [[0, 9, 1, 1, 0], [1, 0, 0, 0, 0], [1, 0, 0, 0, 0]])
    assert arrivals == pytest.approx([0, 0, 0, 0, 0, 900, 900, 0])


def test_when_every_destination_will_be_emptied_people_are_kept_as_unknown():
    arrivals = first_arrivals(np.ones(6), [[0, 9, 1, 0, 0], [1, 0, 0, 0, 0], [1, 0, 0, 0, 0]])
    assert arrivals == pytest.approx([0, 0, 0, 0, 0, 0, 0, 1800])


def test_a_hazard_that_takes_as_much_from_every_destination_is_not_avoided():
    arrivals = first_arrivals(np.full(6, 0.5), [[0, 3, 1, 0, 0], [1, 0, 0, 0, 0], [1, 0, 0, 0, 0]])
    assert arrivals == pytest.approx([72, 144, 144, 540, 540, 360, 0, 0])
