import pandas as pd
import pytest

from cohortcast.geography import county_of, is_finer, level_of, parent_of, parents_of
from cohortcast.inputs.areas import Areas

LINEAGE = {
    "block": "010010201001007",
    "block_group": "010010201001",
    "tract": "01001020100",
    "county": "01001",
    "state": "01",
    "nation": "US",
}


@pytest.mark.parametrize("level", LINEAGE)
def test_a_geoid_gives_its_level_and_parents(level):
    assert level_of(LINEAGE[level]) == level
    assert parents_of(LINEAGE[level]) == [geoid for above, geoid in LINEAGE.items() if is_finer(level, above)]


def test_a_place_above_the_level_asked_for_stays_as_it_is():
    assert parent_of("01001", "tract") == "01001"
    assert county_of(pd.Series(["01001020100", "01", "US"])).tolist() == ["01001", "01", "US"]


def test_areas_add_up_to_their_parents():
    areas = Areas(pd.Series({"01001020100": 1, "01001020200": 2, "01003010100": 4}))
    assert areas.level == "tract"
    assert areas.places("state", "county") == {"01", "01001", "01003"}
    assert areas.summed_to("county").people.to_dict() == {"01001": 3, "01003": 4}
