"""CPU time per ARIMA(0,1,1) fit and forecast, beside each installed peer, on synthetic series."""

import io
import json
import shutil
import subprocess
import time
import warnings
from collections.abc import Callable
from importlib.util import find_spec
from typing import Any

import numpy as np

from cohortcast.methods.arima import Floats, forecast_next

N_TIMES = 27
N_SERIES = 50_000
N_PEER_SERIES = 200

# R times itself, so that its start-up is not counted. Its clock is coarse, hence the repeats.
R_PROGRAM = """
series <- as.matrix(read.table(file("stdin")))
forecast <- function(y) predict(arima(y, order = c(0, 1, 1), method = "ML"), n.ahead = 1)$pred[1]
invisible(apply(series[1:3, ], 1, forecast))
used <- system.time(for (pass in 1:3) forecasts <- apply(series, 1, forecast))
write(format(c(sum(used[1:2]) / 3, forecasts), digits = 15), stdout())
"""


def run() -> dict[str, Any]:
    """Milliseconds per series, each peer's ratio to ours, and how often its forecast is the same."""
    series = _cohort_ratios()
    seconds, forecasts = _timed(forecast_next, series)
    ms_per_series = 1000 * seconds / N_SERIES
    installed = {
        "statsmodels": (find_spec("statsmodels"), _statsmodels),
        "statsforecast": (find_spec("statsforecast"), _statsforecast),
        "R arima": (shutil.which("Rscript"), _r_arima),
    }
    peers = {}
    for name, (found, measure) in installed.items():
        if found:
            seconds, theirs = measure(series[:N_PEER_SERIES])
            peers[name] = {
                "ms_per_series": 1000 * seconds / N_PEER_SERIES,
                "ratio": 1000 * seconds / N_PEER_SERIES / ms_per_series,
                "share_within_1e-4": float(np.mean(np.abs(theirs - forecasts[:N_PEER_SERIES]) < 1e-4)),
            }
    return {
        "points_per_series": N_TIMES,
        "ms_per_series": ms_per_series,
        "peers": peers,
        "not_installed": [name for name in installed if name not in peers],
        "ratio_to_fastest_peer": min((peer["ratio"] for peer in peers.values()), default=None),
    }


def _cohort_ratios() -> Floats:
    random = np.random.default_rng(0)
    shocks = random.normal(0, 0.02, (N_SERIES, N_TIMES + 1))
    return 1 + np.cumsum(shocks[:, 1:] + random.uniform(-1, 1, (N_SERIES, 1)) * shocks[:, :-1], axis=1)


def _timed(forecast: Callable[[Floats], Floats], series: Floats) -> tuple[float, Floats]:
    forecast(series[:3])  # Lazy imports and compilation are not counted.
    start = time.process_time()
    forecasts = forecast(series)
    return time.process_time() - start, forecasts


def _one_by_one(forecast: Callable[[Floats], float], series: Floats) -> tuple[float, Floats]:
    # Peers warn of optima on the boundary, which are common and valid here.
    with warnings.catch_warnings(action="ignore"):
        return _timed(lambda rows: np.array([forecast(row) for row in rows]), series)


def _statsmodels(series: Floats) -> tuple[float, Floats]:
    from statsmodels.tsa.arima.model import ARIMA

    return _one_by_one(lambda y: ARIMA(y, order=(0, 1, 1)).fit(cov_type="none").forecast()[0], series)


def _statsforecast(series: Floats) -> tuple[float, Floats]:
    from statsforecast.models import ARIMA

    # Its default method: with method="ML", version 2.1.1 leaves theta at its starting value.
    return _one_by_one(lambda y: ARIMA(order=(0, 1, 1)).forecast(y, h=1)["mean"][0], series)


def _r_arima(series: Floats) -> tuple[float, Floats]:
    table = io.StringIO()
    np.savetxt(table, series)
    output = subprocess.check_output(["Rscript", "-e", R_PROGRAM], input=table.getvalue(), text=True)
    seconds, *forecasts = map(float, output.split())
    return seconds, np.array(forecasts)


if __name__ == "__main__":
    print(json.dumps(run(), indent=2))
