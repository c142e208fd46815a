"""The ids of urban areas and blocks: the Census Bureau's codes, or a study's own labels."""

import re

from cohortcast.readers.table import BadValueError
from cohortcast.readers.table.geoids import bare_digits, parse_geoid

NOT_URBAN = {"", "99999", "00000", "-9999", "-9998", "na", "n/a", "nan", "null", "none"}
URBAN_CLUSTER = re.compile(r"(?i)urban cluster")


def parse_urban_area_id(text: str) -> str | None:
    """An urban area's code with its zeros, or a label as it is. None for what lies outside any area."""
    if match := re.fullmatch(r"400\w{2,4}US(\d{5})", text):
        return match[1]
    digits = bare_digits(text)
    area_id = digits.zfill(5) if digits else text
    return None if area_id.lower() in NOT_URBAN else area_id


def parse_block_id(text: str) -> str:
    """A block's 15 digits, or a label as it is."""
    if not text:
        raise BadValueError("is empty", "Give every block its geoid")
    is_census_id = re.fullmatch(r"'?\d{14,15}(\.0)?|\d{7}US\d{15}|G\d{17}|\d[.,]\d+[eE]\+?\d+", text)
    return parse_geoid(text) if is_census_id else text
