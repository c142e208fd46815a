"""Shifts towards anchors, on synthetic areas with lognormal incomes."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special, stats

from cohortcast.methods import anchors
from cohortcast.methods.anchors import INCOME, POVERTY, Anchors, Stage, fit_shifts
from cohortcast.methods.shifted_rates import Incomes, Poverty

BOUNDS = 1000.0 * np.array([0, 10, 15, 20, 25, 30, 35, 40, 45, 50, 60, 75, 100, 125, 150, 200])
EACH, WHOLE, NONE = np.arange(4), np.zeros(4, int), [np.nan] * 4


def lognormal_bands(median):
    return np.diff(stats.lognorm(0.9, scale=median).cdf([*BOUNDS, np.inf]))


def measures_of(medians=(55_000,) * 4):
    """Areas of 4,000 people, in two cells whose poverty rates average 20%."""
    incomes = Incomes(1500 * np.array([lognormal_bands(median) for median in medians]), BOUNDS)
    return {INCOME: incomes, POVERTY: Poverty(np.full((4, 2), 2000.0), np.tile([0.1, 0.3], (4, 1)))}


def stage(medians=None, rates=None, noise=0.0, bounds=0, places=EACH, wider=WHOLE, is_measured=False):
    count = places.max() + 1

    def given(values):
        values = np.full(count, np.nan) if values is None else np.array(values, float)
        return Anchors(values, np.broadcast_to(noise, count), np.broadcast_to(bounds, count), np.zeros(count))

    by_measure = {INCOME: given(medians), POVERTY: given(rates)}
    return Stage(places, by_measure, dict.fromkeys(by_measure, wider), anchors.TRACT_SPREADS, np.full(4, is_measured))


def fitted(*stages, measures=None, places=EACH):
    """The medians, the rates and the fits."""
    measures = measures or measures_of()
    fits = fit_shifts(measures, stages, np.full(4, 4000.0))
    return *(fit.measure.value_of(fit.measure.levels(fit.shifts, places)) for fit in fits.values()), fits


@pytest.mark.parametrize("factor", [0.4, 1, 1.7])
def test_shifted_bands_are_those_of_multiplied_incomes(factor):
    incomes = Incomes(lognormal_bands(55_000)[None], BOUNDS)
    (edges,) = incomes.edges(np.log([factor]))
    shifted = np.diff(np.interp(edges, np.arange(17), np.cumsum([0, *incomes.households[0]])))
    assert shifted.sum() == pytest.approx(1)
    # A lognormal does not fill its lowest band evenly.
    assert shifted == pytest.approx(lognormal_bands(55_000 * factor), abs=0.015)
    median = np.exp(incomes.levels(np.log([factor]), np.zeros(1, int)))
    assert median == pytest.approx(np.interp(0.5, np.cumsum([0, *shifted[:-1]]), BOUNDS))


def test_exact_anchors_that_agree_with_the_wider_place_are_met():
    _, rates, _ = fitted(stage(rates=[0.05, 0.1, 0.2, 0.45]))
    assert rates == pytest.approx([0.05, 0.1, 0.2, 0.45], rel=0.02)


@pytest.mark.parametrize("dollars", [0.5, 1.3])
def test_medians_in_other_dollars_set_only_the_standing(dollars):
    standing = np.array([20_000, 45_000, 60_000, 110_000])
    medians, *_ = fitted(stage(dollars * standing))
    assert medians / medians[0] == pytest.approx(standing / standing[0], rel=0.01)
    assert medians == pytest.approx(fitted(stage(standing))[0])


def test_unstretched_moves_are_the_normal_posterior_mean(monkeypatch):
    monkeypatch.setattr(anchors, "LARGEST_STRETCH", 1)
    gaps, noise = np.array([[0.2, -0.2, 0.1, -0.1], [0.3, -0.3, -0.5, 0.5]]), 0.01
    model = measures_of()
    before = np.array([each.levels(np.zeros(4), EACH) for each in model.values()])
    given = [each.value_of(levels) for each, levels in zip(model.values(), before + gaps, strict=True)]
    medians, rates, _ = fitted(stage(*given, noise=noise))

    spreads = np.array(list(anchors.TRACT_SPREADS.values()))
    prior = np.outer(spreads, spreads) * [[1, anchors.CORRELATION], [anchors.CORRELATION, 1]]
    errors = [np.diag([noise, noise / (middle * (1 - middle))]) for middle in (given[1] + 0.2) / 2]
    expected = np.array(
        [prior @ np.linalg.solve(prior + error, gap) for error, gap in zip(errors, gaps.T, strict=True)]
    )
    moves = (np.array([np.log(medians), special.logit(rates)]) - before).T
    assert moves - moves.mean(axis=0) == pytest.approx(expected - expected.mean(axis=0), abs=0.005)


def test_noisy_anchors_give_areas_their_true_spread_and_less_error():
    random, count = np.random.default_rng(0), 1500
    truth = random.normal(0, anchors.TRACT_SPREADS[INCOME], count)
    surveyed = truth + random.normal(0, 0.15, count)
    incomes, none = Incomes(np.tile(lognormal_bands(55_000), (count, 1)), BOUNDS), np.zeros(count)
    given, places = Anchors(40_000 * np.exp(surveyed), none + 0.15**2, none, none), np.arange(count)
    only = Stage(places, {INCOME: given}, {INCOME: 0 * places}, anchors.TRACT_SPREADS, none > 0)
    (fit,) = fit_shifts({INCOME: incomes}, [only], none + 1).values()
    levels = fit.measure.levels(fit.shifts, places)
    assert levels.std() == pytest.approx(truth.std(), rel=0.05)
    assert (levels - truth).std() < 0.92 * (surveyed - truth).std()
    below = [
        np.interp(edges, np.arange(17), np.cumsum([0, *incomes.households[0]]))
        for edges in fit.measure.edges(fit.shifts)
    ]
    assert np.diff(np.mean(below, axis=0)) == pytest.approx(incomes.households[0], rel=0.03)


def test_anchors_are_met_even_if_the_survey_has_one_band():
    measures = measures_of() | {INCOME: Incomes(1500 * np.eye(16)[[9] * 4], BOUNDS)}
    medians, _, fits = fitted(stage([30_000, 50_000, 60_000, 90_000]), measures=measures)
    assert medians[3] / medians[0] == pytest.approx(3, rel=0.15)
    assert (np.diff(fits[INCOME].measure.edges(fits[INCOME].shifts)) >= 0).all()


def test_a_noisier_anchor_counts_for_less():
    medians, _, fits = fitted(stage([30_000, 30_000, 90_000, 90_000], noise=[0.001, 0.2, 0.001, 0.2]))
    assert medians[0] < medians[1] < 55_000 < medians[3] < medians[2]
    spread = anchors.TRACT_SPREADS[INCOME]
    assert fits[INCOME].weights[1] == pytest.approx(anchors.LARGEST_STRETCH * spread**2 / (spread**2 + 0.2))


def test_either_anchor_moves_the_other_measure_unless_the_survey_measured_it():
    rising = [25_000, 45_000, 65_000, 100_000]
    assert (np.diff(fitted(stage(rising))[1]) < -0.02).all()
    assert (np.diff(fitted(stage(rates=[0.05, 0.1, 0.2, 0.45]))[0]) < -2000).all()
    assert fitted(stage(rising, is_measured=True))[1] == pytest.approx(0.2)


def test_an_area_without_an_anchor_keeps_its_schedule():
    *_, fits = fitted(stage([30_000, np.nan, 50_000, 90_000]))
    assert [fit.shifts[1] for fit in fits.values()] == [0, 0]
    assert not fits[INCOME].is_sparse.any()


def test_a_lone_rate_stands_as_given_and_its_neighbours_make_room():
    _, rates, fits = fitted(stage(rates=[0.5, *NONE[1:]]))
    assert rates[0] > 0.38 and rates.mean() == pytest.approx(0.2)
    assert fits[POVERTY].is_sparse.tolist() == [True, False, False, False]


def test_a_code_pulls_an_area_up_to_it_but_never_back():
    measures, given = measures_of([55_000, 55_000, 55_000, 190_000]), [100_000, 100_000, 250_000, 250_000]
    coded, exact = (
        fitted(stage(given, bounds=[0, 0, top, top]), measures=measures)[2][INCOME].shifts for top in (1, 0)
    )
    assert coded[2] - coded[0] == pytest.approx(np.log(2.5), abs=0.15)
    assert coded[3] - coded[0] > exact[3] - exact[0] + 0.2


def test_block_groups_move_within_the_level_of_their_tract():
    tracts = np.array([0, 0, 1, 1])
    stages = stage(rates=[0.1, 0.3], places=tracts), stage(rates=[0.1, 0.5, 0.2, 0.2], wider=tracts)
    _, rates, _ = fitted(*stages)
    assert rates[:2].mean() == pytest.approx(0.1, rel=0.02)
    assert rates[0] < 0.03 and rates[2:] == pytest.approx(0.3, rel=0.02)


def test_a_schedule_with_no_poor_cannot_move_and_says_so():
    measures = measures_of()
    measures[POVERTY].rates[0] = 0
    _, rates, fits = fitted(stage(rates=[0.3, 0.1, 0.2, 0.3]), measures=measures)
    assert rates == pytest.approx([0, 0.1, 0.2, 0.3], rel=0.02)
    assert fits[POVERTY].is_capped.tolist() == [True, False, False, False]


@settings(max_examples=15)
@given(st.integers(0, 9999))
def test_the_wider_place_keeps_its_level_whatever_the_anchors(seed):
    random = np.random.default_rng(seed)
    measures = measures_of(random.uniform(20_000, 150_000, 4))
    if seed % 2:
        measures[INCOME].households[0] = measures[POVERTY].universe[0] = 0

    def drawn(places, wider):
        medians, rates = random.uniform([[2500], [0.005]], [[250_000], [0.995]], (2, places.max() + 1))
        gaps = np.where(random.random((2, len(rates))) < 0.3, np.nan, 1)
        return stage(*gaps * [medians, rates], random.choice([0, 0.05]), places=places, wider=wider)

    tracts = np.array([0, 0, 1, 1])
    *after, fits = fitted(drawn(tracts, WHOLE), drawn(EACH, tracts), measures=measures, places=WHOLE)
    assert np.ravel(after) == pytest.approx(np.ravel(fitted(stage(), measures=measures, places=WHOLE)[:2]))
    assert all(np.isfinite(fit.shifts).all() for fit in fits.values())
