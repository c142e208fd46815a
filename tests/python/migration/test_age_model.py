import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cohortcast.methods.displacement import AgeModel, fit_log_quadratic, leaving_probabilities

YOUNG_LEAVE = AgeModel(np.tile(np.linspace(2, 0.5, 18), (2, 1)), np.full((2, 18), 0.1), np.full((2, 18), -1.5))


def test_leave_one_out_error_is_that_of_refitting():
    random = np.random.default_rng(0)
    h = -random.uniform(0, 1, 12)
    change = 0.01 + 1.3 * h + 0.2 * h**2 + random.normal(0, 0.02, 12)
    errors = [change[i] - np.polyval(np.polyfit(np.delete(h, i), np.delete(change, i), 2), h[i]) for i in range(12)]
    fit = fit_log_quadratic(h, change)
    assert (fit.c, fit.b, fit.a) == pytest.approx(np.polyfit(h, change, 2))
    assert fit.leave_one_out_rmse == pytest.approx(np.sqrt(np.mean(np.square(errors))))


def test_too_few_distinct_events_give_no_fit():
    assert fit_log_quadratic(np.array([-0.1, -0.1, -0.2, -0.3, -0.4]), np.arange(5.0)) is None


def test_hauers_table_gives_his_adjusted_r_squared(real_data):
    folder = real_data / "data/reference/hauer"
    published = pd.read_csv(folder / "modelcoeffs.csv").set_index(["groups", "sex"])["rsq"]
    fits = {
        key: fit_log_quadratic(np.log(rows["perdrop"].to_numpy()), np.log(rows["testval"].to_numpy()))
        for key, rows in pd.read_csv(folder / "CCRs.csv").groupby(["groups", "SEX"])
    }
    assert {key: fit.adjusted_r_squared for key, fit in fits.items()} == pytest.approx(published.to_dict(), abs=5e-7)
    assert fits["ccr1", 1][:3] == pytest.approx((0.008, 1.389, 0.224), abs=5e-4)


@given(seed=st.integers(0, 999), share=st.floats(0, 1) | st.sampled_from([0, 1, 1e-300, 1 - 1e-16]))
def test_probabilities_lie_in_0_to_1_and_meet_the_total_whatever_the_fit(seed, share):
    random = np.random.default_rng(seed)
    people = random.lognormal(0, 4, (5, 2, 2, 18)) * (random.random((5, 2, 2, 18)) < random.random((5, 1, 1, 1)))
    people[0] = 0
    model = AgeModel(random.normal(1, 3, (2, 18)), random.normal(0, 3, (2, 18)), np.full((2, 18), -1.5))
    leaving = leaving_probabilities(people, np.full(5, share), model)
    assert ((leaving >= 0) & (leaving <= 1)).all()
    assert (leaving * people).sum(axis=(1, 2, 3)) == pytest.approx(share * people.sum(axis=(1, 2, 3)), abs=1e-7)


def test_the_shares_that_stay_keep_the_models_proportions_on_a_log_scale():
    staying = 1 - leaving_probabilities(np.ones((1, 1, 2, 18)), np.array([0.3]), YOUNG_LEAVE)[0, 0]
    h = np.log(0.7)
    assert np.ptp(np.log(staying) / (YOUNG_LEAVE.b * h + YOUNG_LEAVE.c * h**2)) < 1e-12
    assert (np.diff(staying) > 0).all()
