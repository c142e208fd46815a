"""CPU time per IPF table, beside the ipfn package at equal margin error, on synthetic tracts.

ipfn has no caps, so the tables are made such that none binds and both solve the same problem.
"""

import json
import time
from importlib.util import find_spec
from typing import Any

import numpy as np

from cohortcast.methods.ipf import Floats, fit_tables

N_TABLES, N_ROWS, N_COLUMNS = 20_000, 3, 72
N_PEER_TABLES = 200
TOLERANCE = 1e-3


def run() -> dict[str, Any]:
    """Milliseconds per table, the largest margin error in people, and ipfn's ratio to ours."""
    random = np.random.default_rng(0)
    people = random.lognormal(2.5, 0.8, (N_TABLES, N_ROWS, N_COLUMNS))
    shares = random.uniform(0.01, 0.3, (N_TABLES, N_ROWS, 1)) * random.uniform(0.1, 1, people.shape)
    row_totals, column_totals = (people * shares).sum(axis=2), (people * shares).sum(axis=1)

    seed, table_of_row = people.reshape(-1, N_COLUMNS), np.arange(N_TABLES).repeat(N_ROWS)
    start = time.process_time()
    fit = fit_tables(seed, seed, table_of_row, row_totals.ravel(), column_totals, tolerance=TOLERANCE)
    ms_per_table = 1000 * (time.process_time() - start) / N_TABLES

    peers = {}
    if find_spec("ipfn"):
        few = slice(N_PEER_TABLES)
        seconds, theirs = _ipfn(people[few], row_totals[few], column_totals[few])
        gaps = np.hstack([theirs.sum(axis=2) - row_totals[few], theirs.sum(axis=1) - column_totals[few]])
        peers["ipfn"] = {
            "ms_per_table": 1000 * seconds / N_PEER_TABLES,
            "ratio": 1000 * seconds / N_PEER_TABLES / ms_per_table,
            "margin_error": float(np.abs(gaps).max()),
            "largest_cell_difference": float(np.abs(theirs - fit.values.reshape(people.shape)[few]).max()),
        }
    return {
        "table_shape": [N_ROWS, N_COLUMNS],
        "ms_per_table": ms_per_table,
        "margin_error": float(fit.margin_error.max()),
        "peers": peers,
        "not_installed": [] if peers else ["ipfn"],
        "ratio_to_fastest_peer": peers["ipfn"]["ratio"] if peers else None,
    }


def _ipfn(seeds: Floats, row_totals: Floats, column_totals: Floats) -> tuple[float, Floats]:
    from ipfn.ipfn import ipfn

    start = time.process_time()
    tables = [
        # ipfn's tolerance is relative, and by default it also stops when it moves slowly.
        ipfn(
            seed.copy(),
            [rows, columns],
            [[0], [1]],
            convergence_rate=TOLERANCE / rows.max(),
            rate_tolerance=0,
        ).iteration()
        for seed, rows, columns in zip(seeds, row_totals, column_totals, strict=True)
    ]
    return time.process_time() - start, np.array(tables)


if __name__ == "__main__":
    print(json.dumps(run(), indent=2))
