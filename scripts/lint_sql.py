"""sqlfluff's own command, in half the time: it would compile every macro again, twice, for each file that it lints."""

from jinja2 import Environment
from sqlfluff.cli.commands import cli

from cohortcast.pipeline.dbt_shortcuts import once_for_each_text

# Outside the guard, so that sqlfluff's worker processes do it too.
Environment.compile = once_for_each_text(Environment.compile)

if __name__ == "__main__":
    cli()
