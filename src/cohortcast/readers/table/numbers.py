"""Numbers with thousands separators and either decimal mark."""

import re
from collections.abc import Iterable

from cohortcast.readers.table.values import BadValueError

SPACES = r"[ '\u2019\u202f\u2009]"
PATTERNS = {
    mark: re.compile(
        rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}({group}|{SPACES})\d{{3}}(?:\1\d{{3}})*)(?:{decimal}\d*)?|{decimal}\d+)"
        r"(?:[eE][+-]?\d+)?",
        re.ASCII,
    )
    for mark, decimal, group in [("point", r"\.", ","), ("comma", ",", r"\.")]
}


def _signed(text: str) -> str:
    # FactFinder marks a count that was later revised as 4822(r38234).
    text = re.sub(r"\(r\d+\)$", "", text).removeprefix("'").removeprefix("$").replace("\u2212", "-")
    return f"-{text[1:-1]}" if text.startswith("(") and text.endswith(")") else text


def read_with(mark: str, text: str) -> float | None:
    """The number that a text is with this decimal mark, `point` or `comma`, if it is one."""
    text = _signed(text)
    if not PATTERNS[mark].fullmatch(text):
        return None
    text = re.sub(SPACES, "", text)
    return float(text.replace(",", "") if mark == "point" else text.replace(".", "").replace(",", "."))


def marks_shown(texts: Iterable[str]) -> set[str]:
    """The decimal marks that some text can only be read with."""
    shown = set()
    for text in texts:
        fitting = [mark for mark, pattern in PATTERNS.items() if pattern.fullmatch(_signed(text))]
        if len(fitting) == 1:
            shown.add(fitting[0])
    return shown


def parse_number(text: str, mark: str | None) -> float:
    """A number. With no known decimal mark, only one that reads the same with either."""
    point, comma = read_with("point", text), read_with("comma", text)
    if point is None and comma is None:
        raise BadValueError("is not a number", "Write a number, and 0 for none")
    if mark is None and (point is None or comma is None):
        mark = "comma" if point is None else "point"
    if mark is None and point != comma:
        remedy = "Set reading.decimal_mark to point or comma, or save the file without thousands separators"
        raise BadValueError(f"may be {point:.15g} or {comma:.15g}", remedy)
    number = comma if mark == "comma" else point
    if number is None:
        fault = f"does not use the decimal {mark}, as other numbers in the column do"
        raise BadValueError(fault, "Use one decimal mark throughout")
    return number
