"""Work that dbt does for a project's developers, and that a study's build can do without. A bare dbt does it all."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from dbt_common.clients.jinja import MacroFuzzEnvironment
from dbt_common.dataclass_schema import dbtClassMixin
from dbt_common.events.base_types import BaseEvent, EventLevel
from dbt_common.events.event_manager import EventManager
from jinja2 import Environment


class QuietEvents(EventManager):
    """Drops debug events at once. dbt would format some twenty a model before it asked who was listening."""

    def fire_event(self, e: BaseEvent, level: EventLevel | None = None, *others: Any, **options: Any) -> None:
        if (level or e.level_tag()) != EventLevel.DEBUG:
            super().fire_event(e, level, *others, **options)


def once_for_each_text(method: Callable[..., Any]) -> Callable[..., Any]:
    """A Jinja environment's `parse` or `compile`, whose result depends only on its class and the template."""
    results: dict[tuple[Any, ...], Any] = {}

    def remembered(environment: Environment, *arguments: Any) -> Any:
        if (key := (type(environment), *arguments)) not in results:
            results[key] = method(environment, *arguments)
        return results[key]

    return remembered


_REPLACEMENTS = (
    # Half of a parse goes to building JSON schemas for the project's own YAML.
    (dbtClassMixin, "validate", classmethod(lambda *_: None)),
    # Each macro is parsed twice, and each model and shared description is compiled again and again.
    (MacroFuzzEnvironment, "parse", once_for_each_text(MacroFuzzEnvironment.parse)),
    (MacroFuzzEnvironment, "compile", once_for_each_text(MacroFuzzEnvironment.compile)),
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
