"""Paths in the commands that are printed for the user to paste."""

import re
import shlex
import sys
from pathlib import PurePath


def as_typed(path: PurePath) -> str:
    """A path as one argument. On Windows, cmd and PowerShell agree on double quotes and forward slashes."""
    text = path.as_posix()
    if sys.platform != "win32":
        return shlex.quote(text)
    return text if re.fullmatch(r"[\w./:-]+", text) else f'"{text}"'
