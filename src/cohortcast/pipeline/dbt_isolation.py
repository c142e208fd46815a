"""Keep dbt and the calling program apart. dbt expects to own the process, and leaves its state behind."""

import contextvars
import logging
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from cohortcast.pipeline.dbt_manifests import recall_manifest
from cohortcast.study import Study

DBT_LOGGERS = ("stdout_log", "file_log")


def invoke_dbt(
    arguments: Sequence[str], study: Study, work_dir: Path, parse_key: str, on_event: Callable[[Any], None]
) -> Any:
    """Run dbt on a study whose inputs are loaded, and return its outcome."""
    handlers = {logger: list(logger.handlers) for logger in map(logging.getLogger, DBT_LOGGERS)}
    # dbt takes seconds to import, which a study with bad inputs need not wait for.
    with _root_logger_left_alone():
        from dbt.adapters.duckdb.connections import DuckDBConnectionManager
        from dbt.adapters.factory import reset_adapters
        from dbt.cli.main import dbtRunner
        from dbt.flags import get_flags, set_flags
        from dbt_common.events.event_manager_client import cleanup_event_logger

        from cohortcast.pipeline.dbt_plugin import Plugin

    flags, Plugin.loaded_study = get_flags(), study
    try:
        with _only_dbt_variables({"COHORTCAST_WORK_DIR": str(work_dir)}):
            runner = dbtRunner(manifest=recall_manifest(parse_key, work_dir), callbacks=[on_event])
            return contextvars.copy_context().run(runner.invoke, list(arguments))
    finally:
        Plugin.loaded_study = None
        reset_adapters()
        DuckDBConnectionManager.close_all_connections()
        set_flags(flags)
        cleanup_event_logger()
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
