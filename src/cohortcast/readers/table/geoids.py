"""Census geographic identifiers, and the leading zeros that spreadsheets take from them."""

import re
from collections.abc import Callable, Collection, Mapping

from cohortcast.counties import county_exists
from cohortcast.geography import DIGITS, LEVEL_OF_DIGITS, NATION, code_within, county_of, level_of, parents_of, state_of
from cohortcast.readers.table.values import BadValueError

SUMMARY_LEVELS = {"040": "state", "050": "county", "140": "tract", "150": "block_group"}
SUMMARY_LEVELS |= dict.fromkeys(["100", "101", "750"], "block")
# The county codes of the states whose own code starts with a zero.
COUNTIES_OF_LOW_STATES = {
    "1": set(range(1, 134, 2)),
    "2": {13, 16, 63, 66, 68, 105, 122, 158, 164, 185, 188, 195, 198, 201, 231, 232, 261, 275, 282}
    | {20, 50, 60, 70, 90, 100, 110, 130, 150, 170, 180, 220, 230, 240, 270, 280, 290},
    "4": {12, *range(1, 28, 2)},
    "5": set(range(1, 150, 2)),
    "6": set(range(1, 116, 2)),
    "8": {14, *range(1, 126, 2)},
    "9": {*range(1, 16, 2), *range(110, 191, 10)},
}
NOT_STATES = {"52", "60", "61", "80", "81", "90", "91"}
NAMES_OF_NATION = ("US", "USA", "U.S.", "UNITED STATES", "0100000US", "01000US", "G1")
CENSUS_AREAS_ONLY = (
    "A study's areas must be census counties, tracts or block groups, unless inputs.areas lists them. For towns or "
    "zones, give it the columns geoid and county"
)
# Of the states that are divided into towns, only Vermont has town ids that a zero turns into tracts of real counties.
VERMONT = "50"
# A national file may have a few codes that its publisher made up.
MOST_UNKNOWN_SHARE = 0.1


def bare_digits(text: str) -> str | None:
    """The digits of an identifier that a spreadsheet may have treated as a number."""
    if text.isascii() and text.isdigit():
        return text
    # Scientific notation is safe only with every digit shown, and not as zeros that stand for lost ones.
    match = re.fullmatch(r"(\d)[.,](\d+)[eE]\+?(\d\d?)", text, re.ASCII)
    if match and len(match[2]) == int(match[3]) and not match[2].endswith("00000"):
        return match[1] + match[2]
    match = re.fullmatch(r"'?(\d+|\d{1,3}(?:[, ]\d{3})+|\d{1,3}(?:\.\d{3}){2,})(?:[.,]00?)?", text, re.ASCII)
    return re.sub(r"\D", "", match[1]) if match else None


def parse_geoid(text: str, eleven_digits_lost_a_zero: bool = False) -> str:
    """A geoid from its digits, a GISJOIN or a `1500000US...` id."""
    if digits := bare_digits(text):
        lost_zero = eleven_digits_lost_a_zero if len(digits) == 11 else len(digits) + 1 in LEVEL_OF_DIGITS
        geoid = "0" + digits if lost_zero else digits
        if len(geoid) in LEVEL_OF_DIGITS and not geoid.startswith("00"):
            return geoid
    text = text.upper()
    if text in NAMES_OF_NATION:
        return NATION
    match = re.fullmatch(r"(\d{3})\d\d(?:\d\d)?US(\d+)", text, re.ASCII)
    if match and match[1] in SUMMARY_LEVELS and DIGITS[SUMMARY_LEVELS[match[1]]] == len(match[2]):
        return match[2]
    if match := re.fullmatch(r"G(\d\d)0(?:(\d{3})0(\d{6}|\d{7}|\d{10})?)?", text, re.ASCII):
        return "".join(filter(None, match.groups()))
    if re.fullmatch(r"\d([.,]\d+)?E\+?\d+", text):
        remedy = "Export it again from the source, with the column formatted as text"
        raise BadValueError("is in scientific notation, in which a spreadsheet drops digits", remedy)
    remedy = f"Give 5 digits for a county, 11 for a tract or 12 for a block group. {CENSUS_AREAS_ONLY}"
    raise BadValueError("is not a census geoid", remedy)


def own_geoid_parser(own_areas: Mapping[str, str], levels: Collection[str]) -> Callable[[str], str]:
    """A parser for a study of the user's own areas: an id as listed, or else a county, state or nation of `levels`."""
    wider = {place for geoid in own_areas.values() for place in parents_of(geoid)}
    remedy = "List it there with its county, or correct it. Ids must match as typed, with any leading zeros"
    unlisted = BadValueError("is not an area that inputs.areas lists", remedy)

    def parser(text: str) -> str:
        if text in own_areas:
            return own_areas[text]
        try:
            geoid = parse_geoid(text)
        except BadValueError:
            raise unlisted from None
        if geoid in wider and level_of(geoid) in levels:
            return geoid
        raise unlisted

    return parser


def wrongly_padded(padded: Collection[str], geoids: Collection[str]) -> list[str]:
    """The padded geoids that show a column's ids to be of other places, such as towns or zones."""
    counties = {county_of(geoid) for geoid in geoids if geoid != state_of(geoid)}
    if padded and all(
        len(geoid) == DIGITS["tract"] and state_of(geoid[1:]) == VERMONT and county_exists(county_of(geoid[1:]))
        for geoid in padded
    ):
        return list(padded)
    unknown = {county for county in counties & {*map(county_of, padded)} if not county_exists(county)}
    if any(map(county_exists, counties)) or len(padded) < len(geoids):
        # Publishers give states' totals and groups of counties these codes.
        unknown = {county for county in unknown if not re.fullmatch(r"000|9\d\d", code_within(county, "state"))}
    if len(unknown) <= MOST_UNKNOWN_SHARE * len(counties):
        return []
    return [geoid for geoid in padded if county_of(geoid) in unknown]


def eleven_digit_level(digits: Collection[str], levels: Collection[str]) -> str | None:
    """Whether a column's 11-digit ids are tracts, or block groups without their zero. None if either fits."""
    eleven = [each for each in digits if len(each) == 11]
    if "block_group" not in levels or not eleven:
        return "tract"
    if not all(int(each[1:4]) in COUNTIES_OF_LOW_STATES.get(each[0], ()) for each in eleven):
        return "tract"
    if any(each.startswith("0") or len(each) == 10 for each in digits):
        return "tract"
    # Read as tracts, these would lie in states or counties that do not exist.
    if "tract" not in levels or any(state_of(each) in NOT_STATES or int(each[4]) % 2 == 0 for each in eleven):
        return "block_group"
    # Most tract codes end in 00, and block group 0 is only water.
    return "tract" if 2 * sum(each.endswith("00") for each in eleven) >= len(eleven) else None
