"""Years and the labels of totals as people write them, and the error of a cell that cannot be parsed."""

import re

TOTAL_WORDS = re.compile(
    r"(?i)((grand |sub-?)?totals?( population| persons)?|all( ages| races| sexes| persons| years)?|both( sexes)?):?"
)


class BadValueError(Exception):
    """Raised by the parser of one cell. `fault` follows the cell's text: "'x' is not a year"."""

    def __init__(self, fault: str, remedy: str) -> None:
        super().__init__(fault)
        self.fault = fault
        self.remedy = remedy


def is_total(text: str) -> bool:
    """Whether a label marks a total row."""
    return bool(TOTAL_WORDS.fullmatch(text))


def parse_year(text: str) -> int:
    """A year, also from `2010.0`, `2,010` or a date."""
    match = re.fullmatch(
        r"'?([12])[,. ']?(\d{3})(?:[.,]0+|-\d\d-\d\d(?:[ T][\d:.]+)?)?|\d\d?[/.]\d\d?[/.]([12]\d{3})",
        text,
        re.ASCII,
    )
    year = int("".join(filter(None, match.groups()))) if match else 0
    if not 1790 <= year <= 2500:
        raise BadValueError("is not a year", "Write the year in four digits")
    return year
