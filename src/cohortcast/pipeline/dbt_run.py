"""Run `dbt build` in this process, with one line of progress a model."""

import json
import os
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any
from unittest.mock import patch

from dbt.adapters.duckdb.connections import DuckDBConnectionManager
from dbt.cli.main import dbtRunner

from cohortcast.pipeline.dbt_plugin import Plugin
from cohortcast.problems import CohortcastError
from cohortcast.study import Study


def run_dbt_build(
    study: Study, work_dir: Path, parts: list[str], selectors: Sequence[str], progress: Callable[[str], None]
) -> None:
    """Build the selected models, or all of them, and run their data tests. Raises if any fails."""
    options = {
        "--project-dir": work_dir / "project",
        "--profiles-dir": work_dir / "project" / "profiles",
        "--target-path": work_dir / "target",
        "--log-path": work_dir,
        "--log-level": "none",
        "--log-level-file": "info",
        "--vars": json.dumps({"parts": parts}),
    }
    arguments = ["build", "--fail-fast", "--no-write-json", "--no-use-colors"]
    arguments += [str(word) for option in options.items() for word in option]
    arguments += ["--select", *selectors] if selectors else []

    # The user's settings for other dbt projects must not redirect or thin out this build.
    environment = {name: value for name, value in os.environ.items() if not name.startswith("DBT_")}
    environment["COHORTCAST_WORK_DIR"] = str(work_dir)
    with patch.dict(os.environ, environment, clear=True):
        Plugin.loaded_study = study
        try:
            outcome = dbtRunner(callbacks=[_progress_callback(progress)]).invoke(arguments)
        finally:
            Plugin.loaded_study = None
            DuckDBConnectionManager.close_all_connections()
    if isinstance(outcome.exception, KeyboardInterrupt):
        raise outcome.exception
    if not outcome.success:
        raise CohortcastError(_describe_failure(outcome, work_dir))
    tests = sum(result.status == "pass" for result in outcome.result)  # type: ignore[union-attr]
    progress(f"{tests} data tests passed")


def _progress_callback(progress: Callable[[str], None]) -> Callable[[Any], None]:
    def report(event: Any) -> None:
        if event.info.name == "LogModelResult":
            done = event.data
            progress(f"  [{done.index:>3}/{done.total}] {done.node_info.node_name} ({done.execution_time:.1f} s)")

    return report


def _describe_failure(outcome: Any, work_dir: Path) -> str:
    lines = [str(outcome.exception)] if outcome.exception else []
    for result in outcome.result or []:
        if result.status == "fail":
            lines.append(f"The data test {result.node.name} found {result.failures} wrong rows.")
        elif result.status == "error":
            lines.append(f"{result.node.name} failed: {_without_traceback(result.message or '')}")
    if any("Out of Memory" in line for line in lines):
        lines.append("Raise the study's memory_limit, or lower its threads.")
    lines.append(f"Nothing was published. The full log is {work_dir / 'dbt.log'}")
    return "\n".join(lines)


def _without_traceback(message: str) -> str:
    if "Traceback" not in message and 'File "' not in message:
        return message.strip()
    errors = re.findall(r"^\s*([\w.]*(?:Error|Exception)\b.*)$", message, flags=re.MULTILINE)
    return errors[-1] if errors else "see the log"
