"""Run `dbt build` in this process, and pass on its progress."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TextIO

import duckdb

from cohortcast.pipeline.dbt_isolation import invoke_dbt
from cohortcast.pipeline.dbt_manifests import Manifests
from cohortcast.pipeline.progress import Progress, stage_of
from cohortcast.pipeline.reuse import WORK_DATABASE
from cohortcast.problems import CohortcastError, Problem, refuse
from cohortcast.project import copy_settings
from cohortcast.study import Study

OUT_OF_MEMORY = "Out of Memory"


def run_dbt_build(
    study: Study,
    work_dir: Path,
    parts: Sequence[str],
    selectors: Sequence[str],
    manifests: Manifests,
    progress: Progress,
    models_at_once: int,
) -> None:
    """Build the selected models, or all of them, and run their data tests. Raises if any fails."""
    command = ["build", "--fail-fast", "--use-fast-test-edges", *(["--select", *selectors] if selectors else [])]

    def run(threads: int) -> Any:
        return _invoke([*command, "--threads", str(threads)], study, work_dir, parts, manifests.take(parts), progress)

    outcome = run(models_at_once)
    if models_at_once > 1 and not outcome.success and OUT_OF_MEMORY in _describe_failure(outcome, work_dir):
        progress.announce("Starting again with one model at a time, for want of memory")
        outcome = run(1)
    if not outcome.success:
        refuse(_faults_of_inputs(outcome, work_dir))
        raise CohortcastError(_describe_failure(outcome, work_dir))
    tests = sum(result.status == "pass" for result in outcome.result)
    progress.line(f"{tests} data tests passed")


def _invoke(
    command: list[str], study: Study, work_dir: Path, parts: Sequence[str], manifest: Any, progress: Progress
) -> Any:
    from cohortcast.pipeline.dbt_plugin import Plugin

    copy_settings(work_dir / "project")
    with (work_dir / "dbt.log").open("w", encoding="utf-8", buffering=1) as log:
        Plugin.loaded_study = study
        try:
            return invoke_dbt(command, work_dir, parts, manifest, _event_callback(progress, log))
        finally:
            Plugin.loaded_study = None


def _event_callback(progress: Progress, log: TextIO) -> Callable[[Any], None]:
    def report(event: Any) -> None:
        log.write(f"{event.info.ts.ToDatetime():%H:%M:%S} [{event.info.level}] {event.info.msg}\n")
        node = event.data
        if event.info.name == "LogStartLine" and (stage := stage_of(node.node_info.node_path)):
            progress.stage(stage)
        elif event.info.name == "LogModelResult":
            progress.line(f"  [{node.index:>3}/{node.total}] {node.node_info.node_name} ({node.execution_time:.1f} s)")
            progress.share_done(node.index / node.total)

    return report


def _faults_of_inputs(outcome: Any, work_dir: Path) -> list[Problem]:
    """The rows of failed data tests that blame an input. Such a test selects a Problem's fields from `work`."""
    failed = [result.node for result in outcome.result or [] if result.status == "fail"]
    problems = []
    for test in (node for node in failed if node.config.meta.get("blames_input")):
        with duckdb.connect(work_dir / WORK_DATABASE, read_only=True) as connection:
            problems += [Problem(*row) for row in connection.execute(test.compiled_code).fetchall()]
    return problems


def _describe_failure(outcome: Any, work_dir: Path) -> str:
    lines = [str(outcome.exception)] if outcome.exception else []
    for result in outcome.result or []:
        if result.status == "fail":
            lines.append(f"The data test {result.node.name} found {result.failures} wrong rows.")
        elif result.status == "error":
            lines.append(f"{result.node.name} failed: {_without_traceback(result.message or '')}")
    if any(OUT_OF_MEMORY in line for line in lines):
        lines.append("Raise the study's memory_limit, or lower its threads.")
    lines.append(f"Nothing was published. The full log is {work_dir / 'dbt.log'}")
    return "\n".join(lines)


def _without_traceback(message: str) -> str:
    if "Traceback" not in message and 'File "' not in message:
        return message.strip()
    errors = re.findall(r"^\s*([\w.]*(?:Error|Exception)\b.*)$", message, flags=re.MULTILINE)
    return errors[-1] if errors else "see the log"
