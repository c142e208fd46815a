import numpy as np
import pytest
from statsmodels.tsa.arima.model import ARIMA

from cohortcast.methods.outliers import KINDS, find_outliers

YEARS = np.arange(48)


def synthetic_series(count, seed=1):
    """Steady growth whose changes are AR(1), with a standard deviation of 100."""
    changes = np.random.default_rng(seed).normal(0, 100, (count, len(YEARS)))
    for year in YEARS[1:]:
        changes[:, year] += 0.4 * changes[:, year - 1]
    return 50_000 + np.cumsum(changes + 200, axis=1)


def effect(kind, start=30):
    decay = {"level_shift": 1, "temporary_change": 0.7, "additive": 0}[kind]
    return np.where(start <= YEARS, decay ** np.maximum(YEARS - start, 0), 0)


@pytest.mark.parametrize("kind", KINDS)
def test_a_planted_outlier_is_found_with_its_kind_and_size(kind):
    found = find_outliers(synthetic_series(20) - 5000 * effect(kind), 5)
    assert found.series.tolist() == list(range(20))
    assert set(found.time) == {30}
    assert {KINDS[index] for index in found.kind} == {kind}
    assert found.effect == pytest.approx(-5000, abs=300)


def test_noise_and_perfect_lines_have_no_outliers():
    series = np.vstack([synthetic_series(500), np.full(48, 100), 100 + 7 * YEARS, np.round(900 + 0.3 * YEARS)])
    assert len(find_outliers(series, 5).series) == 0


def test_a_large_outlier_does_not_hide_a_smaller_one():
    series = synthetic_series(1) - 30_000 * effect("level_shift", 20) - 1500 * effect("level_shift", 40)
    assert sorted(find_outliers(series, 5).time) == [20, 40]


def test_the_effect_and_its_error_agree_with_statsmodels():
    series = synthetic_series(1) - 2000 * effect("temporary_change")
    found = find_outliers(series, 5)
    regressor = np.diff(effect("temporary_change"))
    oracle = ARIMA(np.diff(series[0]) / 100, regressor, order=(1, 0, 0), trend="c").fit(cov_type="oim")
    assert found.effect[0] == pytest.approx(100 * oracle.params[1], rel=0.005)
    assert found.t_statistic[0] == pytest.approx(oracle.tvalues[1], rel=0.06)
