"""Parse or compile each Jinja template once."""

from collections.abc import Callable
from typing import Any

from jinja2 import Environment


def once_for_each_text(method: Callable[..., Any]) -> Callable[..., Any]:
    """A Jinja environment's `parse` or `compile`, whose result depends only on its class and the template."""
    results: dict[tuple[Any, ...], Any] = {}

    def remembered(environment: Environment, *arguments: Any) -> Any:
        if (key := (type(environment), *arguments)) not in results:
            results[key] = method(environment, *arguments)
        return results[key]

    return remembered
