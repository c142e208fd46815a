"""Keep dbt and the calling program apart. dbt expects to own the process, and leaves its state behind."""

import contextvars
import json
import logging
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import Any

DBT_LOGGERS = ("stdout_log", "file_log")


def import_dbt() -> None:
    """dbt takes seconds to import, so it waits until a build needs it."""
    with _root_logger_left_alone():
        import dbt.adapters.duckdb.connections
        import dbt.cli.main  # noqa: F401


def invoke_dbt(
    command: Sequence[str],
    work_dir: Path,
    parts: Sequence[str],
    manifest: Any = None,
    on_event: Callable[[Any], None] | None = None,
) -> Any:
    """Run a dbt command on these parts of the project in `work_dir`, and return its outcome."""
    handlers = {logger: list(logger.handlers) for logger in map(logging.getLogger, DBT_LOGGERS)}
    import_dbt()
    from dbt.adapters.duckdb.connections import DuckDBConnectionManager
    from dbt.adapters.factory import reset_adapters
    from dbt.cli.main import dbtRunner
    from dbt.flags import get_flags, set_flags
    from dbt_common.events.event_manager_client import cleanup_event_logger, ctx_set_event_manager, get_event_manager

    from cohortcast.pipeline.dbt_shortcuts import QuietEvents, with_shortcuts

    options = {
        "--project-dir": work_dir / "project",
        "--profiles-dir": work_dir / "project" / "profiles",
        "--target-path": work_dir / "target",
        "--log-path": work_dir,
        "--log-level": "none",
        # The caller writes the log.
        "--log-level-file": "none",
        "--vars": json.dumps({"parts": list(parts)}),
    }
    arguments = [*command, "--no-write-json", "--no-use-colors", *map(str, chain(*options.items()))]
    flags, events = get_flags(), get_event_manager()
    ctx_set_event_manager(QuietEvents())
    try:
        with _only_dbt_variables({"COHORTCAST_WORK_DIR": str(work_dir)}), with_shortcuts():
            runner = dbtRunner(manifest=manifest, callbacks=[on_event] if on_event else [])
            outcome = contextvars.copy_context().run(runner.invoke, arguments)
        if isinstance(outcome.exception, KeyboardInterrupt):
            raise outcome.exception
        return outcome
    finally:
        reset_adapters()
        DuckDBConnectionManager.close_all_connections()
        set_flags(flags)
        cleanup_event_logger()
        ctx_set_event_manager(events)
        for logger, theirs in handlers.items():
            for handler in set(logger.handlers) - set(theirs):
                handler.close()
            logger.handlers = theirs


@contextmanager
def _root_logger_left_alone() -> Iterator[None]:
    """One of dbt's imports calls logging.basicConfig, which does nothing while the root has a handler."""
    placeholder = logging.NullHandler()
    logging.root.addHandler(placeholder)
    try:
        yield
    finally:
        logging.root.removeHandler(placeholder)


@contextmanager
def _only_dbt_variables(variables: Mapping[str, str]) -> Iterator[None]:
    """The user's settings for other dbt projects must not redirect or thin out this build."""

    def take_out() -> dict[str, str]:
        return {name: os.environ.pop(name) for name in list(os.environ) if name.startswith("DBT_") or name in variables}

    theirs = take_out()
    os.environ.update(variables)
    try:
        yield
    finally:
        take_out()
        os.environ.update(theirs)
