"""Time and peak memory of a command in a process of its own.

A child inherits its parent's peak memory, so callers stay small and do heavy work through `in_new_process`.
"""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor, wait
from dataclasses import dataclass
from multiprocessing import get_context
from pathlib import Path
from typing import Any, TypeVar

import psutil

Result = TypeVar("Result")


@dataclass(frozen=True)
class Usage:
    """What one run of a command took, and what it printed."""

    seconds: float
    cpu_seconds: float
    peak_gib: float
    output: str

    def figures(self) -> dict[str, float]:
        """The measurements without the output."""
        return {"seconds": self.seconds, "cpu_seconds": self.cpu_seconds, "peak_gib": self.peak_gib}


def measure(command: Sequence[str | Path], folder: Path | None = None) -> Usage:
    """Run a command to its end. Raises if it fails."""
    start = time.perf_counter()
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout is not None
        with ThreadPoolExecutor(1) as pool:
            reading, together = pool.submit(process.stdout.read), 0
            while not wait([reading], timeout=0.2).done:
                together = max(together, _bytes_held(process.pid))
        output = reading.result()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"{' '.join(map(str, command))} failed:\n{output}")
    peak_gib = max(together / 2**30, usage.ru_maxrss / (2**30 if sys.platform == "darwin" else 2**20))
    return Usage(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, peak_gib, output)


def _bytes_held(pid: int) -> int:
    """The memory of a process and its children together. The system's own peak is only that of the largest."""
    parent = psutil.Process(pid)
    try:
        return sum(process.memory_info().rss for process in [parent, *parent.children(recursive=True)])
    except psutil.NoSuchProcess:
        # One has just ended, and the next sample counts the rest.
        return 0


def measure_build(study: Path | None, out: Path, *options: str) -> Usage:
    """Run `cohortcast build` on a study, or on the sample."""
    return measure([sys.executable, "-m", "cohortcast", "build", *([study] if study else []), "--out", out, *options])


def in_new_process(function: Callable[..., Result], *arguments: Any) -> Result:
    """Call a function in a process of its own."""
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()
