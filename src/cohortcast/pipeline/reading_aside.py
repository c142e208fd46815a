"""Read a study in a process of its own, while this one starts dbt. Its memory is all given back when it ends."""

import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from typing import TYPE_CHECKING

from cohortcast.parts import parts_of
from cohortcast.pipeline.dbt_isolation import import_dbt
from cohortcast.pipeline.dbt_manifests import Manifests
from cohortcast.problems import CohortcastError, explaining_os_errors
from cohortcast.study import Study

if TYPE_CHECKING:
    from cohortcast.pipeline.reading import ReadStudy


def read_while_dbt_starts(study: Study, manifests: Manifests) -> "ReadStudy":
    """What `read_study` returns or raises."""
    # -P keeps the user's own files, such as an export.py in the current folder, from being imported.
    command = [sys.executable, "-P", "-m", __name__]
    with (
        ThreadPoolExecutor(1) as pool,
        subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as reader,
    ):
        replying = pool.submit(reader.communicate, pickle.dumps(study))
        try:
            import_dbt()
            if reader.poll() is None:
                import_module("cohortcast.pipeline.databases")
            if reader.poll() is None:
                manifests.prepare(parts_of(study))
            reply, _ = replying.result()
        finally:
            reader.kill()
    if reader.returncode:
        remedy = "If it ran out of memory, split the study by state with reading.areas"
        raise CohortcastError(f"Reading the inputs stopped with status {reader.returncode}. {remedy}.")
    outcome = pickle.loads(reply)
    if isinstance(outcome, CohortcastError):
        raise outcome
    return outcome


def _reply() -> None:
    from cohortcast.pipeline.reading import read_study

    pipe, sys.stdout = sys.stdout.fileno(), sys.stderr
    outcome: ReadStudy | CohortcastError
    try:
        with explaining_os_errors():
            outcome = read_study(pickle.load(sys.stdin.buffer))
    except CohortcastError as error:
        outcome = error
    # Under PYTHONUNBUFFERED, sys.stdout would write only a part when the build is paused, and pickle would not notice.
    with open(pipe, "wb", closefd=False) as replies:
        pickle.dump(outcome, replies, pickle.HIGHEST_PROTOCOL)


if __name__ == "__main__":
    try:
        _reply()
    except (KeyboardInterrupt, BrokenPipeError):
        # The build that asked has been stopped, and says so itself.
        sys.exit(1)
