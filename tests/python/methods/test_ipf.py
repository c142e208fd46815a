import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.optimize import minimize

from cohortcast.methods.ipf import fit_tables

NAN = np.nan
seeds = st.integers(0, 2**32 - 1)


def fit_one(seed, rows, columns, caps=np.inf, **options):
    seed = np.array(seed, dtype=float)
    return fit_tables(seed, np.broadcast_to(caps, seed.shape), np.zeros(len(seed), int), rows, [columns], **options)


def tracts(seed, n_tables=8, n_columns=12):
    """Margins of a known table. Some rows are empty, and some fill or nearly fill their caps."""
    random = np.random.default_rng(seed)
    table_of_row = np.repeat(np.arange(n_tables), random.integers(1, 7, n_tables))
    shape = len(table_of_row), n_columns
    truth = random.poisson(random.choice([0, 1, 50], (shape[0], 1)) * random.exponential(size=shape))
    caps = truth + random.poisson(random.choice([0, 0.1, 20], (shape[0], 1)), shape)
    columns = np.zeros((n_tables, n_columns))
    np.add.at(columns, table_of_row, truth)
    return caps.astype(float), table_of_row, truth.sum(axis=1).astype(float), columns


def test_a_flat_seed_gives_the_product_of_the_margins():
    assert_allclose(fit_one([[1, 1], [1, 1]], [30, 70], [40, 60]).values, [[12, 18], [28, 42]], atol=1e-5)


def test_the_odds_ratio_of_the_seed_is_kept():
    assert_allclose(fit_one([[4, 1], [1, 1]], [30, 30], [30, 30]).values, [[20, 10], [10, 20]], atol=1e-5)


def test_a_capped_cell_passes_its_excess_on():
    fit = fit_one([[1, 1], [1, 1]], [30, 70], [40, 60], caps=[[5, 99], [99, 99]])
    assert_allclose(fit.values, [[5, 25], [35, 35]], atol=1e-5)
    assert fit.converged.all()


@pytest.mark.parametrize("shape", [(4, 9), (40, 5)])
def test_without_caps_it_is_classic_ipf(shape):
    seed, truth = np.random.default_rng(1).exponential(10, (2, *shape))
    classic = seed.copy()
    for _ in range(300):
        classic *= (truth.sum(axis=1) / classic.sum(axis=1))[:, None]
        classic *= truth.sum(axis=0) / classic.sum(axis=0)
    assert_allclose(fit_one(seed, truth.sum(axis=1), truth.sum(axis=0)).values, classic, atol=1e-5)


def test_with_caps_it_minimises_relative_entropy():
    random = np.random.default_rng(2)
    seed, truth = random.uniform(1, 9, (2, 3, 4))
    caps = truth + random.uniform(0, 2, truth.shape)

    def margins(table):
        return np.concatenate([table.reshape(3, 4).sum(axis=1), table.reshape(3, 4).sum(axis=0)[1:]])

    best = minimize(
        lambda x: x @ np.log(x / seed.ravel()),
        truth.ravel(),
        method="SLSQP",
        bounds=[(1e-9, cap) for cap in caps.ravel()],
        constraints={"type": "eq", "fun": lambda x: margins(x) - margins(truth)},
        tol=1e-13,
    )
    values = fit_one(seed, truth.sum(axis=1), truth.sum(axis=0), caps).values
    assert (values == caps).any()
    assert_allclose(values.ravel(), best.x, atol=1e-4)


def test_without_row_totals_columns_are_shared_pro_rata_in_one_round():
    fit = fit_one([[1, 1], [3, 1]], [NAN, NAN], [8, 10], caps=[[9, 2], [9, 9]])
    assert_allclose(fit.values, [[2, 2], [6, 8]])
    assert fit.rounds[0] == 1


def test_without_column_totals_rows_are_shared_pro_rata():
    fit = fit_one([[1, 3], [1, 1]], [800, 10], [NAN, NAN], caps=[[900, 900], [2, 9]])
    assert_allclose(fit.values, [[200, 600], [2, 8]], atol=1e-5)


def test_rows_without_a_total_take_what_is_left():
    fit = fit_one([[1, 1], [1, 1], [3, 3]], [60, NAN, NAN], [50, 50])
    assert_allclose(fit.values, [[30, 30], [5, 5], [15, 15]], atol=1e-5)


def test_margins_that_disagree_end_early_on_the_column_totals():
    fit = fit_one([[1, 1], [1, 1]], [60, 140], [40, 60])
    assert_allclose(fit.values, [[12, 18], [28, 42]], atol=1e-5)
    assert fit.margin_error[0] == pytest.approx(70)
    assert not fit.converged[0]
    assert fit.rounds[0] < 10


def test_a_table_that_has_stopped_moving_has_not_converged():
    fit = fit_one([[1, 0], [0, 1]], [10, 90], [50, 50], max_rounds=2000)
    assert_allclose(fit.values, [[50, 0], [0, 50]])
    assert (fit.margin_error[0], fit.converged[0], fit.rounds[0]) == (pytest.approx(40), False, 2000)


def test_a_gap_that_cannot_be_closed_is_shared_pro_rata():
    fit = fit_one([[1, 0], [1, 0], [0, 1]], [5, 20, 75], [50, 50])
    assert_allclose(fit.values, [[10, 0], [40, 0], [0, 50]], atol=1e-5)


def test_a_column_total_above_its_caps_fills_them():
    fit = fit_one([[1], [1]], [NAN, NAN], [10], caps=3)
    assert fit.values.tolist() == [[3], [3]]
    assert fit.margin_error[0] == 4


def test_a_row_with_a_zero_total_takes_only_what_fits_nowhere_else():
    fit = fit_one([[1, 1], [1, 1]], [0, 12], [4, 8], caps=5)
    assert_allclose(fit.values, [[0, 3], [4, 5]])
    assert fit.margin_error[0] == pytest.approx(3)


def test_a_table_without_rows_reports_its_totals_as_unmet():
    fit = fit_tables(np.empty((0, 2)), np.empty((0, 2)), np.empty(0, int), [], [[0, 0], [0, 7]])
    assert fit.margin_error.tolist() == [0, 7]


@given(seeds, st.sampled_from([0, 0.3]))
def test_margins_that_can_be_met_are_met(seed, share_missing):
    caps, table_of_row, rows, columns = tracts(seed)
    missing = np.random.default_rng(seed).random(len(rows)) < share_missing
    fit = fit_tables(caps, caps, table_of_row, np.where(missing, NAN, rows), columns)
    assert fit.converged.all()
    assert ((fit.values >= 0) & (fit.values <= caps)).all()
    assert_allclose(fit.values.sum(axis=1)[~missing], rows[~missing], atol=1e-6)


@given(seeds)
def test_any_row_totals_end_within_the_caps_on_the_column_totals(seed):
    caps, table_of_row, rows, columns = tracts(seed)
    rows = np.random.default_rng(seed).permutation(rows)
    fit = fit_tables(caps, caps, table_of_row, rows, columns)
    assert ((fit.values >= 0) & (fit.values <= caps)).all()
    for table, totals in enumerate(columns):
        values = fit.values[table_of_row == table]
        assert_allclose(values.sum(axis=0), totals, atol=1e-8)
        row_error = np.abs(values.sum(axis=1) - rows[table_of_row == table]).max()
        assert fit.margin_error[table] == pytest.approx(row_error, abs=1e-8)


def test_a_table_does_not_depend_on_its_batch():
    caps, table_of_row, rows, columns = tracts(3, n_tables=30)
    together = fit_tables(caps, caps, table_of_row, rows, columns)
    for table, totals in enumerate(columns):
        own = table_of_row == table
        alone = fit_one(caps[own], rows[own], totals, caps[own])
        assert_allclose(alone.values, together.values[own], rtol=0, atol=1e-12)
        assert alone.rounds[0] == together.rounds[table]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"seed": [[-1], [1]]}, "negative"),
        ({"caps": [[NAN], [1]]}, "NaN"),
        ({"caps": [[1, 1]]}, "n_rows, n_columns"),
        ({"table_of_row": [1, 0]}, "sorted"),
        ({"table_of_row": [0, 2]}, "indexes"),
        ({"row_totals": [1]}, "one value per row"),
        ({"column_totals": [[-1], [1]]}, "negative"),
        ({"max_rounds": 0}, "at least 1"),
    ],
)
def test_bad_arguments_are_refused(change, message):
    ones = [[1], [1]]
    good = {"seed": ones, "caps": ones, "table_of_row": [0, 1], "row_totals": [1, 1], "column_totals": ones}
    with pytest.raises(ValueError, match=message):
        fit_tables(**good | change)
