"""Do what a page of the docs tells its reader to do."""

import contextlib
import re
import shlex

from harness import run_command


def follow(page, folder):
    """Save each file and run each command in `folder`. Returns the page's queries."""
    queries = []
    with contextlib.chdir(folder):
        for before, language, block in re.findall(r"(.*?)```(\w*)\n(.*?)```", page, re.DOTALL):
            if language == "sql":
                queries.append(block)
            elif language != "sh":
                (folder / re.search(r"Save this as\s`(.+?)`", before)[1]).write_text(block, encoding="utf-8")
            for program, *arguments in map(shlex.split, block.splitlines() if language == "sh" else []):
                assert program == "cohortcast"
                status, _, errors = run_command(*arguments)
                assert status == 0, errors
    return queries
