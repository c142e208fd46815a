"""The counties that exist or once did, and their names. The `us` package supplies those of the 2020 census."""

import re
import unicodedata
from functools import cache

from cohortcast.geography import state_of

# The codes that came after the 2020 census, and those that were gone by then.
NEWER = {
    f"09{code}": f"{name} Planning Region"
    for code, name in {
        110: "Capitol",
        120: "Greater Bridgeport",
        130: "Lower Connecticut River Valley",
        140: "Naugatuck Valley",
        150: "Northeastern Connecticut",
        160: "Northwest Hills",
        170: "South Central Connecticut",
        180: "Southeastern Connecticut",
        190: "Western Connecticut",
    }.items()
}
RETIRED = {
    "02010": "Aleutian Islands Census Area",
    "02140": "Kobuk Census Area",
    "02201": "Prince of Wales-Outer Ketchikan Census Area",
    "02231": "Skagway-Yakutat-Angoon Census Area",
    "02232": "Skagway-Hoonah-Angoon Census Area",
    "02261": "Valdez-Cordova Census Area",
    "02270": "Wade Hampton Census Area",
    "02280": "Wrangell-Petersburg Census Area",
    "12025": "Dade County",
    "30113": "Yellowstone National Park",
    "46113": "Shannon County",
    "46131": "Washabaugh County",
    "51123": "Nansemond County",
    "51515": "Bedford city",
    "51560": "Clifton Forge city",
    "51780": "South Boston city",
}
KIND_OF_COUNTY = re.compile(
    r"(?i) (county|parish|city and borough|borough|census area|municipality|municipio|planning region|city)$"
)


@cache
def county_names() -> dict[str, str]:
    """Each county's name by its geoid, such as `Orleans Parish` for 22071."""
    import us

    # The package writes Virginia's Charles City and James City counties with a small c.
    names = {
        county.fips: county.name.replace(" city County", " City County")
        for state in (*us.STATES_AND_TERRITORIES, us.states.DC)
        for county in state.counties
    }
    return RETIRED | NEWER | names


def county_exists(geoid: str) -> bool:
    """Whether a county has this geoid, or has had it since 1970."""
    return geoid in county_names()


def state_named(text: str) -> str | None:
    """The geoid of the state with this name or postal code."""
    return _states().get(_key(text))


def counties_named(name: str, state: str | None = None) -> list[str]:
    """The geoids that a name can mean, within a state's geoid if given. `Baltimore` is two, `Baltimore city` one.

    Case, accents, spaces and punctuation do not count. A retired code is given only if no present one fits.
    """
    whole, bare = _indexes()
    for index, spelling in ((whole, name), (bare, name), (bare, re.sub(r"(?i) (county|co\.?)$", "", name.strip()))):
        if found := [geoid for geoid in index.get(_key(spelling), []) if state in (None, state_of(geoid))]:
            return [geoid for geoid in found if geoid not in RETIRED] or found
    return []


def _key(name: str) -> str:
    words = re.sub(r"\bsaint(e?)\b", r"st\1", unicodedata.normalize("NFKD", name).casefold().replace("&", "and"))
    return re.sub(r"[^a-z\d]", "", words)


@cache
def _states() -> dict[str, str]:
    import us

    states = (*us.STATES_AND_TERRITORIES, us.states.DC)
    return {_key(text): state.fips for state in states for text in (state.name, state.abbr) if state.fips}


@cache
def _indexes() -> tuple[dict[str, list[str]], dict[str, list[str]]]:
    """Geoids by whole name, and by the name without `County` and the like."""
    whole: dict[str, list[str]] = {}
    bare: dict[str, list[str]] = {}
    for geoid, name in sorted(county_names().items()):
        whole.setdefault(_key(name), []).append(geoid)
        bare.setdefault(_key(KIND_OF_COUNTY.sub("", name)), []).append(geoid)
    return whole, bare
