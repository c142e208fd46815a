import itertools

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from statsmodels.tsa.arima.model import ARIMA

from cohortcast.methods.arima import fit, forecast_next

NAN = np.nan
seeds = st.integers(0, 2**32 - 1)


def simulate(seed, n_series, n_times, share_missing=0.0):
    random = np.random.default_rng(seed)
    shocks = random.normal(size=(n_series, n_times + 1))
    series = np.cumsum(shocks[:, 1:] + random.uniform(-1, 1, (n_series, 1)) * shocks[:, :-1], axis=1)
    return np.where(random.random(series.shape) < share_missing, NAN, series)


def dense_log_likelihoods(series, thetas):
    """The likelihood from the whole covariance matrix of the observed changes, with no recurrence."""
    times = np.flatnonzero(~np.isnan(series))
    changes = np.diff(series[times])
    periods = np.arange(len(series))
    within = ((periods > times[:-1, None]) & (periods <= times[1:, None])).astype(float)
    loadings = np.pad(within, ((0, 0), (1, 0))) + thetas[:, None, None] * np.pad(within, ((0, 0), (0, 1)))
    covariance = loadings @ loadings.mT
    variance = np.linalg.solve(covariance, changes) @ changes / len(changes)
    return -(len(changes) * (np.log(2 * np.pi * variance) + 1) + np.linalg.slogdet(covariance)[1]) / 2


def assert_as_good_as_statsmodels(many_series):
    same_optimum = 0
    for series, forecast, theta, log_likelihood in zip(many_series, *fit(many_series), strict=True):
        # statsmodels' prior on the first level has a variance of a million: diffuse only at unit scale.
        series = series[np.argmax(~np.isnan(series)) :]
        changes = np.diff(series[~np.isnan(series)])
        scale = np.abs(changes).max()
        oracle = ARIMA((series - series[0]) / scale, order=(0, 1, 1)).fit(cov_type="none")
        log_likelihood += len(changes) * np.log(scale)
        assert log_likelihood >= oracle.llf - 1e-4
        if abs(theta - oracle.params[0]) < 0.01:
            same_optimum += 1
            assert log_likelihood == pytest.approx(oracle.llf, abs=0.01)
            assert (forecast - series[0]) / scale == pytest.approx(oracle.forecast()[0], abs=2e-3)
    assert same_optimum > len(many_series) / 2


@pytest.mark.parametrize(
    ("series", "expected"),
    [
        ([], NAN),
        ([NAN, NAN], NAN),
        ([NAN] * 4, NAN),
        ([3], 3),
        ([1, 2], 1.5),
        ([NAN, 2], 2),
        ([NAN, 1, NAN, 4], 2.5),
        ([0.1, 0.1, NAN, 0.1], 0.1),
        ([0, 0, 0, 0], 0),
    ],
)
def test_short_and_constant_series_give_their_mean(series, expected):
    assert_array_equal(forecast_next(np.array([series])), [expected])
    assert_array_equal(np.ravel(fit(np.array([series]))), [expected, NAN, NAN])


def test_three_points_by_hand():
    # Two changes give rho = 2 d1 d2 / (d1^2 + d2^2) within +-1/2.
    # The next change is then rho (d2 - rho d1) / (1 - rho^2).
    result = fit(np.array([[0, 7, 8], [0, 3, 1], [0, 1, 2], [0, 5, 5]]))
    assert_allclose(result.theta, [(1 - np.sqrt(1 - 4 * 0.28**2)) / (2 * 0.28), -1, 1, 0])
    assert_allclose(result.forecast, [8 + 0.28 * (1 - 0.28 * 7) / (1 - 0.28**2), 4 / 3, 2 + 1 / 3, 5])


def test_a_tie_between_the_boundaries_goes_to_the_mean():
    series = np.array([0.0, 1, 1, 0])
    at_lowest, at_highest = dense_log_likelihoods(series, np.array([-1.0, 1.0]))
    assert at_lowest == pytest.approx(at_highest)
    assert_allclose(np.ravel(fit(series[None])), [0.5, -1, at_lowest])


@given(seeds, st.integers(3, 30), st.sampled_from([0, 0.3]))
def test_no_theta_is_more_likely(seed, n_times, share_missing):
    many_series = simulate(seed, 3, n_times, share_missing)
    for series, _, theta, log_likelihood in zip(many_series, *fit(many_series), strict=True):
        if np.count_nonzero(~np.isnan(series)) >= 3:
            own, *others = dense_log_likelihoods(series, np.append(theta, np.linspace(-1, 1, 101)))
            assert log_likelihood == pytest.approx(own, abs=1e-8)
            assert log_likelihood >= max(others) - 1e-8


@pytest.mark.filterwarnings("ignore:::statsmodels")
@pytest.mark.parametrize("share_missing", [0, 0.25])
def test_simulated_series_match_statsmodels(share_missing):
    assert_as_good_as_statsmodels(simulate(1, 15, 27, share_missing))


@pytest.mark.filterwarnings("ignore:::statsmodels")
def test_real_cohort_series_match_statsmodels(real_data):
    people = pd.read_parquet(real_data / "data/tidy/us_county_population.parquet", filters=[("age", "in", [20, 25])])
    by_year = people.pivot(index=["geoid", "sex"], columns=["age", "year"], values="population").fillna(0)
    chosen = by_year.sort_index(axis=1).sample(40, random_state=1)
    before, after = chosen[20].to_numpy()[:, :-5], chosen[25].to_numpy()[:, 5:]
    assert_as_good_as_statsmodels(np.vstack([after - before, after / np.where(before > 0, before, NAN)]))


def test_a_series_gives_the_same_bits_in_any_batch():
    series = simulate(2, 17_000, 7, share_missing=0.2)
    together = np.array(fit(series))
    assert_array_equal(np.array(fit(series[::-3])), together[:, ::-3])
    for row in range(30):
        assert_array_equal(np.ravel(fit(series[[row]])), together[:, row])


def test_many_short_series_keep_their_order():
    series = simulate(3, 40_000, 2)
    assert_array_equal(forecast_next(series), series.mean(axis=1))


def test_rounding_noise_does_not_move_a_forecast():
    # Small whole numbers give exact ties and flat optima.
    whole = np.array(list(itertools.product([1, 2, 3, 4, NAN], repeat=6)))
    for series in (whole, simulate(4, 2000, 27, share_missing=0.05)):
        noisy = series * np.random.default_rng(5).normal(1, 1e-15, series.shape)
        assert_allclose(forecast_next(noisy), forecast_next(series), rtol=0, atol=1e-10)


@given(seeds, st.sampled_from([-3, 1e-200, 1e200]))
def test_forecasts_follow_a_change_of_units(seed, scale):
    series = simulate(seed, 10, 9, share_missing=0.1)
    assert_allclose(forecast_next((series + 100) * scale) / scale - 100, forecast_next(series), atol=1e-9)


def test_missing_values_at_either_end_change_nothing():
    series = simulate(6, 20, 10)
    padded = np.pad(series, ((0, 0), (2, 3)), constant_values=NAN)
    assert_array_equal(fit(padded), fit(series))


@pytest.mark.parametrize("series", [[[1, np.inf]], [[1, 2, -np.inf]], [1, 2, 3]])
def test_infinite_values_and_wrong_shapes_are_refused(series):
    with pytest.raises(ValueError, match="series must"):
        forecast_next(np.array(series))
