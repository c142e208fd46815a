"""Telling within a second or two that a gzip file unpacks to more than the limit.

Its trailer is no help: that gives the size modulo 4 GiB, and of the last member only.
"""

import gzip
from collections import deque
from typing import IO, Any

from cohortcast.problems import InputError, Problem
from cohortcast.readers.table import limits

MAX_DEFLATE_RATIO = 1032
STEP_BYTES = 2**23
# The sample is this many steps. Its second half gives the rate at which the rest is taken to unpack.
FEWEST_STEPS, MOST_STEPS = 4, 64
# The estimate is good to a few per cent.
NEAR_ENOUGH = 0.95


class _Metered:
    """A stream that gives little at a time, so that what was taken from it is what has been unpacked."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream = stream
        self.taken = 0

    def read(self, size: int) -> bytes:
        data = self._stream.read(min(size, 2**12))
        self.taken += len(data)
        return data


def refuse_oversized_gzip(packed: IO[bytes], size: int, name: str) -> None:
    """Unpack the start of a gzip stream of `size` bytes, and refuse one that is on course to pass the limit."""
    limit = limits.MAX_UNPACKED_BYTES
    if size * MAX_DEFLATE_RATIO <= limit:
        return
    metered: Any = _Metered(packed)
    taken, unpacked = deque([0], maxlen=MOST_STEPS // 2 + 1), 0

    def expected(steps: int) -> float:
        return unpacked + (size - taken[-1]) * steps * STEP_BYTES / max(taken[-1] - taken[-1 - steps], 1)

    with gzip.GzipFile(fileobj=metered, mode="rb") as stream:
        for step in range(1, MOST_STEPS + 1):
            if not (chunk := stream.read(STEP_BYTES)):
                return
            unpacked += len(chunk)
            limits.refuse_past(limit, unpacked, name, "its unpacked size")
            taken.append(metered.taken)
            if step >= FEWEST_STEPS and expected(1) < limit / 3:
                return
    if (estimate := expected(MOST_STEPS // 2)) > NEAR_ENOUGH * limit:
        fault = (
            f"to judge by its start, its unpacked size is about {estimate / limits.GIB:,.0f} GiB, "
            f"at or past the limit of {limit / limits.GIB:g} GiB"
        )
        raise InputError(Problem(name, "", fault, f"{limits.SMALLER}; if it is under the limit, unpack it first"))
