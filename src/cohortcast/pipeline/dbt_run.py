"""Run `dbt build` in this process, with one line of progress a model."""

import json
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TextIO

from cohortcast.pipeline.dbt_isolation import invoke_dbt
from cohortcast.pipeline.dbt_manifests import remember_manifest
from cohortcast.pipeline.reuse import BuildState
from cohortcast.problems import CohortcastError
from cohortcast.study import Study


def run_dbt_build(
    study: Study, work_dir: Path, state: BuildState, selectors: Sequence[str], progress: Callable[[str], None]
) -> None:
    """Build the selected models, or all of them, and run their data tests. Raises if any fails."""
    options = {
        "--project-dir": work_dir / "project",
        "--profiles-dir": work_dir / "project" / "profiles",
        "--target-path": work_dir / "target",
        "--log-path": work_dir,
        "--log-level": "none",
        # dbt's file logger formats every debug event before it drops it, so the log is written here.
        "--log-level-file": "none",
        "--vars": json.dumps({"parts": state.parts}),
    }
    arguments = ["build", "--fail-fast", "--no-write-json", "--no-use-colors"]
    arguments += [str(word) for option in options.items() for word in option]
    arguments += ["--select", *selectors] if selectors else []
    parse_key = f"{state.code} {state.parts}"
    with (work_dir / "dbt.log").open("w", encoding="utf-8", buffering=1) as log:
        outcome = invoke_dbt(arguments, study, work_dir, parse_key, _event_callback(progress, log))
    if isinstance(outcome.exception, KeyboardInterrupt):
        raise outcome.exception
    if not outcome.success:
        raise CohortcastError(_describe_failure(outcome, work_dir))
    remember_manifest(parse_key, work_dir)
    tests = sum(result.status == "pass" for result in outcome.result)
    progress(f"{tests} data tests passed")


def _event_callback(progress: Callable[[str], None], log: TextIO) -> Callable[[Any], None]:
    def report(event: Any) -> None:
        if event.info.level != "debug":
            log.write(f"{event.info.ts.ToDatetime():%H:%M:%S} [{event.info.level}] {event.info.msg}\n")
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
