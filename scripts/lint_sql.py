"""sqlfluff's own command, in under half the time."""

from functools import lru_cache

from jinja2 import Environment
from sqlfluff.cli.commands import cli
from sqlfluff.utils.reflow import ReflowSequence

from cohortcast.cli import sweep_rarely
from cohortcast.pipeline.jinja_cache import once_for_each_text

# Outside the guard, so that sqlfluff's worker processes do it too. It would compile every macro again, twice, for each
# file, and sweep the file's syntax tree again and again while it is in use.
Environment.compile = once_for_each_text(Environment.compile)
sweep_rarely()
# Four layout rules start from the same map of a file, and none changes it.
_map_of = lru_cache(1)(ReflowSequence.from_root)
ReflowSequence.from_root = lambda root, config: _map_of(root, config)

if __name__ == "__main__":
    cli()
