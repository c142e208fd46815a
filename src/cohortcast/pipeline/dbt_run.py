"""Run `dbt build` in a process of its own, and pass on its progress and its failures."""

import json
import os
import re
import subprocess
import sys
import tempfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from platformdirs import user_cache_path

from cohortcast.parts import parts_of
from cohortcast.pipeline.progress import Progress, stage_of
from cohortcast.pipeline.reuse import WORK_DATABASE
from cohortcast.problems import CohortcastError, Problem, refuse
from cohortcast.study import Study

OUT_OF_MEMORY = "Out of Memory"
# It tells the plugin that the inputs are loaded already, and what DuckDB's limits are.
LIMITS_VARIABLE = "COHORTCAST_LOADED_WITH_LIMITS"
LOG_FILE = "dbt.log"
Outcome = dict[str, Any]


@dataclass(frozen=True)
class Dbt:
    """A running dbt_worker."""

    process: "subprocess.Popen[str]"
    errors: IO[str]
    progress: Progress

    def build(self, work_dir: Path, selectors: Sequence[str], models_at_once: int) -> None:
        """Build the selected models, or all of them, and run their data tests. Raises if any fails."""
        command = ["build", "--fail-fast", "--exclude-resource-type", "unit_test"]
        command += ["--select", *selectors] if selectors else []
        (work_dir / LOG_FILE).unlink(missing_ok=True)
        outcome = self._invoke([*command, "--threads", str(models_at_once)], work_dir)
        if models_at_once > 1 and not outcome["success"] and OUT_OF_MEMORY in _describe_failure(outcome, work_dir):
            self.progress.announce("Starting again with one model at a time, for want of memory")
            outcome = self._invoke([*command, "--threads", "1"], work_dir)
        self.stop()
        if not outcome["success"]:
            refuse(_faults_of_inputs(outcome, work_dir))
            raise CohortcastError(_describe_failure(outcome, work_dir))
        self.progress.line(f"{sum(step['status'] == 'pass' for step in outcome['steps'])} data tests passed")

    def stop(self) -> None:
        """End the process, which lets go of the databases. What it has written is in them or in their logs."""
        self.process.kill()
        self.process.wait()

    def _invoke(self, command: list[str], work_dir: Path) -> Outcome:
        assert self.process.stdin is not None
        assert self.process.stdout is not None
        if self.process.poll() is None:
            print(json.dumps({"command": command, "work_dir": str(work_dir)}), file=self.process.stdin, flush=True)
        for reply in map(json.loads, self.process.stdout):
            if "outcome" in reply:
                return dict(reply["outcome"])
            if stage := stage_of(reply.get("started", "")):
                self.progress.stage(stage)
            if "line" in reply:
                self.progress.line(reply["line"])
            if "share_done" in reply:
                self.progress.share_done(reply["share_done"])
        status = self.process.wait()
        self.errors.seek(0)
        said = _without_traceback(self.errors.read()) or "If it ran out of memory, lower the study's memory_limit"
        raise CohortcastError(f"dbt stopped with status {status}. {said}. Nothing was published.")


@contextmanager
def started_dbt(study: Study, code: str, progress: Progress) -> Iterator[Dbt]:
    """dbt, parsing a study's parts. A parse depends only on those and the code, so the user's cache keeps it."""
    parts = parts_of(study)
    cache = Path(os.environ.get("COHORTCAST_CACHE_DIR") or user_cache_path("cohortcast", appauthor=False))
    kept_parse = cache / f"{code[:24]}-{zlib.crc32(' '.join(parts).encode()):08x}.parse"
    # The user's settings for other dbt projects must not redirect or thin out this build.
    environment = {name: value for name, value in os.environ.items() if not name.startswith("DBT_")} | {
        # A parse that named the study's folder would serve no other.
        "COHORTCAST_WORK_DIR": str(cache.absolute()),
        LIMITS_VARIABLE: study.model_dump_json(include={"memory_limit", "threads"}),
        # It imports what this process would. -P keeps out the user's own files in the current folder.
        "PYTHONPATH": os.pathsep.join(os.path.abspath(entry) for entry in sys.path if entry),  # noqa: PTH100
    }
    command = [sys.executable, "-P", "-m", "cohortcast.pipeline.dbt_worker", str(kept_parse.absolute()), *parts]
    pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "encoding": "utf-8"}
    with (
        tempfile.TemporaryDirectory() as scratch,
        tempfile.TemporaryFile("w+", errors="replace") as errors,
        subprocess.Popen(command, stderr=errors, env=environment, cwd=scratch, **pipes) as process,
    ):
        try:
            yield Dbt(process, errors, progress)
        finally:
            process.kill()


def _faults_of_inputs(outcome: Outcome, work_dir: Path) -> list[Problem]:
    """The rows of failed data tests that blame an input. Such a test selects a Problem's fields from `work`."""
    import duckdb

    problems = []
    for query in (step["faults_query"] for step in outcome["steps"] if step["status"] == "fail"):
        if query:
            with duckdb.connect(work_dir / WORK_DATABASE, read_only=True) as connection:
                problems += [Problem(*row) for row in connection.execute(query).fetchall()]
    return problems


def _describe_failure(outcome: Outcome, work_dir: Path) -> str:
    lines = [outcome["error"]] if outcome["error"] else []
    for step in outcome["steps"]:
        if step["status"] == "fail":
            lines.append(f"The data test {step['name']} found {step['failures']} wrong rows.")
        elif step["status"] == "error":
            lines.append(f"{step['name']} failed: {_without_traceback(step['message'])}")
    if any(OUT_OF_MEMORY in line for line in lines):
        lines.append("Raise the study's memory_limit, or lower its threads.")
    lines.append(f"Nothing was published. The full log is {work_dir / LOG_FILE}")
    return "\n".join(lines)


def _without_traceback(message: str) -> str:
    if "Traceback" not in message and 'File "' not in message:
        return message.strip()
    errors = re.findall(r"^\s*([\w.]*(?:Error|Exception)\b.*)$", message, flags=re.MULTILINE)
    return errors[-1] if errors else "see the log"
