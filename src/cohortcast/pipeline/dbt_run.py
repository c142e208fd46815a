"""Run `dbt build` in this process, and pass on its progress."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TextIO

from cohortcast.pipeline.dbt_isolation import invoke_dbt
from cohortcast.pipeline.dbt_manifests import manifest_of
from cohortcast.pipeline.progress import Progress, stage_of
from cohortcast.problems import CohortcastError
from cohortcast.project import PROJECT_DIR
from cohortcast.study import Study


def run_dbt_build(
    study: Study, work_dir: Path, parts: Sequence[str], selectors: Sequence[str], progress: Progress
) -> None:
    """Build the selected models, or all of them, and run their data tests. Raises if any fails."""
    manifest = manifest_of(parts, progress)
    from cohortcast.pipeline.dbt_plugin import Plugin

    command = ["build", "--fail-fast", *(["--select", *selectors] if selectors else [])]
    with (work_dir / "dbt.log").open("w", encoding="utf-8", buffering=1) as log:
        Plugin.loaded_study = study
        try:
            outcome = invoke_dbt(command, PROJECT_DIR, work_dir, parts, manifest, _event_callback(progress, log))
        finally:
            Plugin.loaded_study = None
    if not outcome.success:
        raise CohortcastError(_describe_failure(outcome, work_dir))
    tests = sum(result.status == "pass" for result in outcome.result)
    progress.line(f"{tests} data tests passed")


def _event_callback(progress: Progress, log: TextIO) -> Callable[[Any], None]:
    def report(event: Any) -> None:
        if event.info.level == "debug":
            return
        log.write(f"{event.info.ts.ToDatetime():%H:%M:%S} [{event.info.level}] {event.info.msg}\n")
        node = event.data
        if event.info.name == "LogStartLine" and (stage := stage_of(node.node_info.node_path)):
            progress.stage(stage)
        elif event.info.name == "LogModelResult":
            progress.line(f"  [{node.index:>3}/{node.total}] {node.node_info.node_name} ({node.execution_time:.1f} s)")
            progress.share_done(node.index / node.total)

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
