"""sqlfluff's own command, in under half the time."""

import gc

from jinja2 import Environment
from sqlfluff.cli.commands import cli

from cohortcast.pipeline.jinja_cache import once_for_each_text

# Outside the guard, so that sqlfluff's worker processes do it too. It would compile every macro again, twice, for each
# file, and sweep the file's syntax tree again and again while it is in use.
Environment.compile = once_for_each_text(Environment.compile)
gc.set_threshold(1_000_000, 50, 100)

if __name__ == "__main__":
    cli()
