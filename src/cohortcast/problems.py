"""Failures that the user can put right. The command prints them without a traceback."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any


class CohortcastError(Exception):
    """A failure whose message is all that the user needs."""


@dataclass(frozen=True)
class Problem:
    """One fault in a study or an input. `place` is a row, column or key, and may be empty."""

    file: Path | str
    place: str
    fault: str
    remedy: str

    def __str__(self) -> str:
        where = f"{self.file}, {self.place}" if self.place else str(self.file)
        return f"{where}: {self.fault.rstrip('.')}. {self.remedy.rstrip('.')}."


class InputError(CohortcastError):
    """One or more problems, reported together."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__("\n".join(str(problem) for problem in problems))
        self.problems = problems

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self.problems


@contextmanager
def explaining_os_errors() -> Iterator[None]:
    """Raise a failure of the file system as a CohortcastError."""
    try:
        yield
    except OSError as error:
        raise CohortcastError(f"{error}. Check the path, its permissions and the free disk space.") from error


def some(names: Sequence[Any], shown: int = 5) -> str:
    """The first few of a list, for a message."""
    listed = ", ".join(str(name) for name in names[:shown])
    return listed if len(names) <= shown else f"{listed} and {len(names) - shown:,} more"


def refuse(problems: Sequence[Problem]) -> None:
    """Raise the problems together, if there are any."""
    if problems:
        raise InputError(*problems)
