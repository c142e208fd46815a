"""Show a build's progress: a bar on a terminal, a line for each stage elsewhere, or every line of detail."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from cohortcast.pipeline.progress import Progress

BAR = "{percentage:3.0f}% |{bar:24}| {elapsed} {desc}"
# The parts of the bar, in percent, before dbt's steps and for them. The rest is for the report.
BEFORE_STEPS, FOR_STEPS = 10, 85


@contextmanager
def shown_progress(is_verbose: bool) -> Iterator[Progress]:
    """The progress to give a build."""
    if is_verbose:
        yield Progress(line=show)
    elif sys.stdout.isatty():
        with _bar() as progress:
            yield progress
    else:
        seen: set[str] = set()

        def show_once(stage: str) -> None:
            if stage not in seen:
                seen.add(stage)
                show(stage)

        yield Progress(stage=show_once)


@contextmanager
def _bar() -> Iterator[Progress]:
    from tqdm import tqdm

    with tqdm(total=100, file=sys.stdout, bar_format=BAR, leave=False, dynamic_ncols=True, miniters=0) as bar:

        def advance(share: float) -> None:
            # dbt's threads finish their steps out of order.
            bar.update(max(BEFORE_STEPS + FOR_STEPS * share - bar.n, 0))

        yield Progress(stage=bar.set_description_str, share_done=advance)


def show(line: str) -> None:
    """Print a line. If its reader has gone, as `head` does, the rest is dropped and the build goes on."""
    try:
        print(line, flush=True)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
