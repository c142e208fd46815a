"""Putting the files of one input together."""

import math
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple, TypeVar

import numpy as np
import pandas as pd

from cohortcast.problems import InputError, Problem, refuse
from cohortcast.readers.context import ReadContext
from cohortcast.readers.table.categories import end_to_end
from cohortcast.readers.table.parsed import EXAMPLES

Item = TypeVar("Item")
Result = TypeVar("Result")


class Part(NamedTuple):
    """What one sheet gave. The frame's index is the row number in the file."""

    name: str
    frame: pd.DataFrame


def unnumbered(name: str, frame: pd.DataFrame) -> Part:
    """A part whose rows were put together from several of a file's, and so have no row number."""
    return Part(name, frame.set_axis(pd.RangeIndex(-len(frame), 0)))


def read_each(items: Iterable[Item], read: Callable[[Item], Result]) -> list[Result]:
    """Read every file, and raise the problems of all of them together."""
    results: list[Result] = []
    problems: list[Problem] = []
    for item in items:
        try:
            results.append(read(item))
        except InputError as error:
            problems += error.problems
    refuse(problems)
    return results


def read_parts(paths: list[Path], context: ReadContext, read: Callable[[Path, ReadContext], list[Part]]) -> list[Part]:
    """The parts of every file of an input."""
    return [part for parts in read_each(paths, lambda path: read(path, context)) for part in parts]


def stack(frames: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """Frames with the same columns, end to end. Categoricals stay categorical."""
    if len(frames) == 1:
        return frames[0].reset_index(drop=True)
    columns = {}
    for name in frames[0]:
        pieces = [frame[name] for frame in frames]
        if all(isinstance(piece.dtype, pd.CategoricalDtype) for piece in pieces):
            coded = [(piece.cat.categories.tolist(), piece.cat.codes.to_numpy()) for piece in pieces]
            columns[name] = pd.Series(end_to_end(coded))
        else:
            columns[name] = pd.concat(pieces, ignore_index=True)
    return pd.DataFrame(columns, copy=False)


def row_keys(frame: pd.DataFrame, key: Sequence[str]) -> tuple[np.ndarray, int]:
    """An integer for each row, equal where the key is and in the key's order, and a bound on them."""
    digits = [_codes(frame[name]) for name in key]
    size = math.prod(base for _, base in digits)
    if size >= 2**62:
        numbered = frame.groupby(list(key), dropna=False, observed=True).ngroup().to_numpy()
        return numbered, len(frame)
    keys: np.ndarray = np.zeros(len(frame), np.int32 if size < 2**31 else np.int64)
    for codes, base in digits:
        keys *= base
        keys += codes
    return keys, size


def _codes(column: pd.Series) -> tuple[np.ndarray, int]:
    if isinstance(column.dtype, pd.CategoricalDtype):
        codes, count = column.cat.codes.to_numpy(), len(column.cat.categories)
    elif column.dtype in (np.int8, np.int16):
        present = np.sort(column.unique())
        lookup = np.zeros(2**16, np.int16 if len(present) < 2**15 else np.int32)
        lookup[present] = np.arange(len(present))
        return lookup[column.to_numpy()], max(len(present), 1)
    else:
        codes, distinct = pd.factorize(column, sort=True)
        count = len(distinct)
    return (codes + 1, count + 1) if not len(codes) or codes.min() < 0 else (codes, count)


def refuse_duplicates(
    parts: Sequence[Part], key: Sequence[str], remedy: str = "", stacked: pd.DataFrame | None = None
) -> None:
    """Refuse rows that share a key, within a file or across files, naming both rows. `stacked` saves stacking them."""
    frame = stack([part.frame[list(key)] for part in parts]) if stacked is None else stacked
    keys, _ = row_keys(frame, key)
    ordered = np.sort(keys)
    repeats = ordered[1:][ordered[1:] == ordered[:-1]]
    ends = np.cumsum([len(part.frame) for part in parts])

    def locate(position: int) -> tuple[str, int]:
        index = int(np.searchsorted(ends, position, side="right"))
        return parts[index].name, parts[index].frame.index[position - ends[index]]

    problems = []
    for shown, repeated in enumerate(np.unique(repeats[: 100 * EXAMPLES])[:EXAMPLES], 1):
        first, second = np.flatnonzero(keys == repeated)[:2]
        (first_file, first_row), (file, row) = locate(first), locate(second)
        cell = ", ".join(f"{name} {frame[name].iloc[first]}" for name in key if pd.notna(frame[name].iloc[first]))
        others = [f"row {first_row}"] * int(first_row >= 0) + [first_file] * (first_file != file)
        fault = f"{cell} is a duplicate of {' of '.join(others)}"
        if shown == EXAMPLES and len(repeats) > EXAMPLES:
            fault += f" (and {len(repeats) - EXAMPLES:,} more duplicates)"
        problems.append(
            Problem(file, f"row {row}" if row >= 0 else "", fault, remedy or f"Keep one row for each {', '.join(key)}")
        )
    refuse(problems)
