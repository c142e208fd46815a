"""Sexes and ages as people write them."""

import re

from cohortcast.readers.table import BadValueError

OPEN_ENDED = 999
OLDEST_GROUP = 85
SPLIT_THE_OPEN_GROUP = "Split the oldest group into five-year groups up to 85 and over, by the shares of a fuller table"
SPLIT_EACH_GROUP = "Give five-year groups up to 85 and over, or split each group by the shares of a fuller table"
MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
SEXES = {
    **dict.fromkeys(["male", "males", "m", "1", "1.0", "man", "men"], "male"),
    **dict.fromkeys(["female", "females", "f", "2", "2.0", "woman", "women"], "female"),
}


def parse_sex(text: str) -> str:
    """`male` or `female`."""
    if text.casefold() not in SEXES:
        raise BadValueError("is not a sex", "Write each row's sex as male or female, or `total` for both")
    return SEXES[text.casefold()]


def band_from_date(text: str) -> tuple[int, int] | None:
    """The age band that a spreadsheet turned into this date: `9-May` was `5-9`."""
    text = text.casefold()
    if match := re.fullmatch(r"(\d{4})-(\d\d)-(\d\d)(?:[ t][0:.]+)?", text):
        year, *parts = map(int, match.groups())
    elif match := re.fullmatch(r"(\d\d?)[/.](\d\d?)[/.](\d\d|\d{4})", text):
        *parts, year = map(int, match.groups())
    else:
        words = re.split(r"[-/. ]+", text)
        months = [MONTHS.index(word[:3]) + 1 for word in words if word[:3] in MONTHS]
        numbers = [int(word) for word in words if word.isdecimal() and len(word) <= 4]
        if len(months) != 1 or not numbers or len(numbers) + 1 != len(words):
            return None
        parts, year = [months[0], numbers[0]], numbers[-1]
    if sorted(parts) == [1, 10] and year % 100 == 14:
        return 10, 14
    band = min(parts), max(parts)
    return band if band in {(1, 4), (5, 9), (10, 14)} else None


def age_band(text: str) -> tuple[int, int]:
    """The first and last age that a label names. A bare number is its own first and last."""
    if band := band_from_date(text):
        return band
    words = re.sub(r"[\u2010-\u2015\u2212_]", "-", text.casefold())
    words = re.sub(r"^'|age[ds]?|years?( old| of age)?|yrs?\.?|(?<=\d)y\b|^y(?=\d)|:|\s", "", words).strip("-")
    number = r"([0-9]{1,3})"
    if (match := re.fullmatch(rf"{number}(?:[.,]0+)?", words)) and not text.startswith(("-", "\u2212")):
        return int(match[1]), int(match[1])
    if match := re.fullmatch(rf"{number}(?:-|to|-to-|and|through|thru){number}", words):
        return int(match[1]), int(match[2])
    if match := re.fullmatch(rf"(?:under|lessthan|<)-?{number}", words):
        return 0, int(match[1]) - 1
    over = r"\+|-?plus|(?:and|or|&)(?:over|older|above|up|more)"
    if match := re.fullmatch(rf"{number}(?:{over})|(?:>=|\u2265){number}", words):
        return int(match[1] or match[2]), OPEN_ENDED
    raise BadValueError("is not an age", "Write a band such as 0-4 or 85+, or `total` for all ages")


def parse_age_band(text: str) -> tuple[int, int]:
    """An age band that lies within one five-year group."""
    first, last = age_band(text)
    if first > last or first > 125:
        raise BadValueError("is not an age", "Write the lower bound (0, 5 ... 85), or `total` for all ages")
    if age_group(first) != age_group(last):
        if last == OPEN_ENDED:
            raise BadValueError("spans several five-year age groups", SPLIT_THE_OPEN_GROUP)
        raise BadValueError("spans several five-year age groups", SPLIT_EACH_GROUP)
    return first, last


def age_group(age: int) -> int:
    """The lower bound of an age's five-year group."""
    return min(age // 5 * 5, OLDEST_GROUP)
