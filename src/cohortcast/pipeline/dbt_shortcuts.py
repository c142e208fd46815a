"""Work that dbt does for a project's developers, and that a study's build can do without. A bare dbt does it all."""

import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from dbt import compilation
from dbt.compilation import inject_ctes_into_sql
from dbt.context import base as base_context
from dbt.parser import read_files
from dbt_common.behavior_flags import BehaviorFlagRendered
from dbt_common.clients import agate_helper
from dbt_common.clients.jinja import MacroFuzzEnvironment
from dbt_common.dataclass_schema import dbtClassMixin
from dbt_common.events.base_types import BaseEvent, DebugLevel, EventLevel
from dbt_common.events.event_manager import EventManager
from pathspec import GitIgnoreSpec

from cohortcast.pipeline.jinja_cache import once_for_each_text

# dbt's own macro files for features that the project does not use. Each macro is parsed, and then bound to every model
# three times. A model that needs one of them fails, and names the macro.
UNUSED_MACROS = (
    *("snapshot*", "materialized_view*", "clone", "functions", "unit*", "freshness.sql", "flights.sql"),
    *("external.sql", "table_function.sql", "datetime.sql", "replace.sql", "rename*"),
    *("**/incremental*/*", "incremental.sql", "!is_incremental.sql"),
    *("**/utils/*", "!cast.sql", "!data_types.sql"),
    # The project has its own.
    *("**/materializations/**/table.sql", "**/materializations/**/view.sql"),
)


class QuietEvents(EventManager):
    """Drops debug events at once. dbt would format some twenty a model before it asked who was listening."""

    def fire_event(self, e: BaseEvent, level: EventLevel | None = None, *others: Any, **options: Any) -> None:
        if (level or e.level_tag()) != EventLevel.DEBUG:
            if isinstance(e, DebugLevel):
                BaseEvent.__init__(e, *e.arguments, **e.fields)
            super().fire_event(e, level, *others, **options)


def _left_unfilled(event: DebugLevel, *arguments: Any, **fields: Any) -> None:
    vars(event).update(arguments=arguments, fields=fields)


def _unused_files(project_root: str) -> GitIgnoreSpec | None:
    """What a .dbtignore would say, had dbt's own packages one."""
    is_dbts_own = Path(project_root).parts[-3:-1] == ("dbt", "include")
    return GitIgnoreSpec.from_lines(UNUSED_MACROS) if is_dbts_own else None


def _with_ephemeral_models(sql: str, ctes: list[Any]) -> str:
    """They go at a query's opening words, so dbt's slow SQL parser need see no more than those."""
    opening = re.match(r"(\s|--.*)*+(with|select)\b(\s+recursive\b)?\s", sql)
    end = opening.end() if opening else len(sql)
    return inject_ctes_into_sql(sql[:end], ctes) + sql[end:]


_REPLACEMENTS = (
    # Half of a parse goes to building JSON schemas for the project's own YAML.
    (dbtClassMixin, "validate", classmethod(lambda *_: None)),
    # Each macro is parsed twice, and each model and shared description is compiled again and again.
    (MacroFuzzEnvironment, "parse", once_for_each_text(MacroFuzzEnvironment.parse)),
    (MacroFuzzEnvironment, "compile", once_for_each_text(MacroFuzzEnvironment.compile)),
    (DebugLevel, "__init__", _left_unfilled),
    (compilation, "inject_ctes_into_sql", _with_ephemeral_models),
    # Constants that are made afresh for each statement.
    (agate_helper, "empty_table", cache(agate_helper.empty_table)),
    (base_context, "get_context_modules", cache(base_context.get_context_modules)),
    # Each flag searches every loaded module for every frame of the caller's stack, only to name the adapter.
    (BehaviorFlagRendered, "_default_source", staticmethod(lambda: "dbt.adapters.base.impl")),
    (read_files, "generate_dbt_ignore_spec", _unused_files),
)


@contextmanager
def with_shortcuts() -> Iterator[None]:
    """dbt is as it was afterwards, for a program that uses it too."""
    with ExitStack() as undo:
        for owner, name, replacement in _REPLACEMENTS:
            if name in vars(owner):
                undo.callback(setattr, owner, name, vars(owner)[name])
            else:
                undo.callback(delattr, owner, name)
            setattr(owner, name, replacement)
        yield
