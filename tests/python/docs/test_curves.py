"""The fits return the curves that made synthetic places."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

from benchmarks.curves import design, fit_margin, fit_shares, shared_out

RANDOM = np.random.default_rng(0)
TERMS = pd.DataFrame({"term": "x", "value": RANDOM.uniform(-1.2, 1.2, 20_000), "multiplier": 1.0})
COLUMNS = design(TERMS, TERMS.index, {"x": [-1, 0, 1]})


def test_shares_give_back_their_curve_up_to_a_constant():
    places = pd.DataFrame(
        {"parent": TERMS.index // 20, "base": 1000.0, "parent_households": 22_000.0, "group_quarters": 50, "weight": 1}
    )
    places["observed"] = shared_out(places, COLUMNS @ [-0.1, 0, 0.3] + RANDOM.normal(0, 0.03, len(places)))
    heights = fit_shares(places, COLUMNS)
    assert heights - heights[1] == pytest.approx([-0.1, 0, 0.3], abs=0.005)


def test_a_margin_is_the_errors_ninetieth_percentile():
    spreads = np.array([0.05, 0.1, 0.3])
    errors = RANDOM.normal(0, np.exp(COLUMNS @ np.log(spreads)))
    margins = np.exp(fit_margin(errors, COLUMNS, np.ones(len(errors))))
    assert margins == pytest.approx(norm.ppf(0.9) * spreads, rel=0.06)
