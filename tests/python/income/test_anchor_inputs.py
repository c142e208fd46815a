"""Reading income anchors, and matching them to the study's areas."""

import json

import numpy as np
import pytest
from harness import population_table
from income.synthetic_survey import TRACTS, b17001, flat_rate, read_survey, warnings_of
from readers.synthetic_files import as_csv

from cohortcast.problems import InputError
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.income_anchors import read_income_anchors
from cohortcast.study import Study

A, B, C = TRACTS
BLOCK_GROUPS = [tract + number for tract in TRACTS for number in "12"]
TIDY = ["geoid", "median_household_income", "poverty_rate"]
FIGURES = [("41,000", "9000"), ("250,000+", "***"), ("2,500-", "***"), ("-", "**")]
API_FIGURES = [(41_000, 9000), (250_001, -333333333), (2499, -333333333), (-666666666, -222222222)]
NO_PUMS = dict.fromkeys(["pums_persons", "pums_households", "tract_puma"])


def read(folder, files):
    for name, content in files.items():
        (folder / name).write_text(content if isinstance(content, str) else as_csv(content))
    return read_income_anchors([folder / name for name in files], ReadContext(Study()))


def rows(header, places, figures=API_FIGURES):
    return [header, *([*places(geoid), *pair] for geoid, pair in zip(BLOCK_GROUPS, figures, strict=False))]


def pieces(geoid):
    return geoid[:2], geoid[2:5], geoid[5:11], geoid[11]


PUBLISHED = {
    "tidy": {"a.csv": rows(["geoid", TIDY[1], f"{TIDY[1]}_moe"], lambda geoid: [geoid], FIGURES)},
    "data.census.gov": {
        "ACSDT5Y2020.B19013-Data.csv": rows(
            ["GEO_ID", "B19013_001E", "B19013_001M"], lambda geoid: [f"1500000US{geoid}"], FIGURES
        ),
        "ACSDT5Y2020.B19013-Column-Metadata.csv": [["Column Name", "Label"], ["B19013_001E", "Estimate"]],
    },
    "api": {
        "a.json": json.dumps(rows(["state", "county", "tract", "block group", "B19013_001E", "B19013_001M"], pieces))
    },
    "factfinder": {
        "ACS_15_5YR_B19013.csv": rows(["GEO.id2", "HD01_VD01", "HD02_VD01"], lambda geoid: [geoid], FIGURES)
    },
    "nhgis": {
        "nhgis0001_ds1_blck_grp.csv": rows(
            ["GISJOIN", "ABCDE001", "ABCDM001"], lambda geoid: ["G{}0{}0{}{}".format(*pieces(geoid))]
        ),
        "nhgis0001_ds1_blck_grp_codebook.txt": "Synthetic\nSource code: B19013\nNHGIS code:  ABCD\n",
    },
    "tidycensus": {
        "a.csv": [
            *rows(["GEOID", "variable", "estimate", "moe"], lambda geoid: [geoid, "B19013_001"]),
            [BLOCK_GROUPS[0], "B01003_001", 900, 70],
        ]
    },
}


@pytest.mark.parametrize("publisher", PUBLISHED)
def test_every_layout_gives_medians_margins_codes_and_gaps(tmp_path, publisher):
    anchors = read(tmp_path, PUBLISHED[publisher])
    assert anchors["geoid"].tolist() == BLOCK_GROUPS[:4]
    np.testing.assert_allclose(anchors["anchor"], [41_000, 250_000, 2500, np.nan], atol=1)
    np.testing.assert_array_equal(anchors["margin"], [9000, np.nan, np.nan, np.nan])
    assert anchors["bound"].tolist() == [0, 1, -1, 0]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ([TIDY, [A, 41_000, 0.9], [B, 52_000, 12.5]], "row 3, column poverty_rate: '12.5' is outside 0 to 1"),
        ([TIDY, [A, 41_000, "0.5%"]], "column poverty_rate: '0.5%' is not a number"),
        ([TIDY, [A, 41.5, 0.2]], "not thousands"),
        ([TIDY, [A, 0, 0.2]], "leave a missing median empty"),
        ([TIDY, [A, 9_999_999, 0.2]], "may be a code for no data"),
        ([[*TIDY, "poverty_rate_moe"], [A, 41_000, 0.2, 6.5]], "column poverty_rate_moe: '6.5' is outside 0 to 1"),
        ([[*TIDY, "poverty_rate_moe"], [A, 41_000, 0.2, -0.1]], "is negative"),
        ([TIDY, [A, 41_000, 0.2], [A, 43_000, 0.2]], "is a duplicate of row 2"),
        ([["GEO_ID", "B19013B_001E"], [f"1400000US{A}", 41_000]], "nor B19013_001E"),
        ([["state", "tract", "B19013_001E"], ["22", "000100", 41_000]], "no column county"),
        ([TIDY], "no rows"),
    ],
)
def test_what_could_be_misread_is_refused(tmp_path, table, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, {"anchors.csv": table})


def study_of(folder, areas, geoids, **inputs):
    people = population_table(areas, [2010, 2020], lambda *cell: 10)
    inputs.setdefault("income_anchors", [TIDY, *([geoid, 40_000, 0.2] for geoid in geoids)])
    study = read_survey(folder, population=[list(people), *people.to_numpy().tolist()], **inputs)
    anchors = study.tables.get("income_anchors")
    matched = None if anchors is None else dict(zip(anchors["geoid"], anchors["is_on_study_area"], strict=True))
    return matched, {code.removeprefix("income_anchors_") for code in warnings_of(study) if "anchors" in code}


def test_tracts_and_block_groups_anchor_a_study_of_either(tmp_path):
    given = [A, *BLOCK_GROUPS, "28001000100"]
    assert study_of(tmp_path, BLOCK_GROUPS, given) == (dict.fromkeys([A, *BLOCK_GROUPS], True), set())
    assert study_of(tmp_path, TRACTS, given) == ({A: True} | dict.fromkeys(BLOCK_GROUPS, False), set())


def test_block_groups_of_another_census_never_join_by_number(tmp_path):
    redrawn = ["220010001011", "220010001021", *BLOCK_GROUPS[2:]]
    matched, warnings = study_of(tmp_path, BLOCK_GROUPS, redrawn)
    assert (matched, warnings) == (dict.fromkeys(BLOCK_GROUPS[2:], False), {"of_other_census", "unmatched"})


def test_a_tract_with_a_block_group_too_many_is_matched_only_as_a_whole(tmp_path):
    matched, warnings = study_of(tmp_path, BLOCK_GROUPS, [*BLOCK_GROUPS, A + "3"])
    assert {geoid for geoid, is_matched in matched.items() if not is_matched} == {A + "1", A + "2", A + "3"}
    assert warnings == {"unmatched"}


def test_tracts_of_another_census_are_recorded_and_none_in_common_is_refused(tmp_path):
    matched, warnings = study_of(tmp_path, TRACTS, ["22001000101", "22001000102", B, C])
    assert (matched, warnings) == ({B: True, C: True}, {"of_other_census", "unmatched"})
    for geoids in (["22001000101"], ["28001000100"], ["22001"]):
        with pytest.raises(InputError, match="no figure for any tract or block group of the study"):
            study_of(tmp_path, TRACTS, geoids)


def test_codes_extreme_rates_and_wider_places_are_recorded(tmp_path):
    table = [TIDY, [A, 250_001, 0], [B, 2499, 1], [C, "", ""], ["22001", 50_000, 0.2]]
    _, warnings = study_of(tmp_path, TRACTS, [], income_anchors=table)
    assert warnings == {"top_coded", "bottom_coded", "rate_limited", "unused"}


def test_anchors_with_nothing_to_shift_are_recorded(tmp_path):
    assert study_of(tmp_path, ["22001", "22003"], TRACTS) == (None, {"unused"})
    assert study_of(tmp_path, TRACTS, TRACTS, **NO_PUMS) == (None, {"unused"})
    poverty = b17001(dict.fromkeys(TRACTS, flat_rate(0.2)))
    assert study_of(tmp_path, TRACTS, TRACTS, poverty=poverty, **NO_PUMS) == (dict.fromkeys(TRACTS, True), {"unused"})


def test_cook_countys_block_groups_read_from_data_census_gov(real_data):
    path = real_data / "data/published/acs/ACSDT5Y2020.B19013-Data.csv"
    anchors = read_income_anchors([path], ReadContext(Study())).set_index("geoid")
    assert anchors.loc["170310101001", ["anchor", "margin"]].tolist() == [125_366, 101_344]
    assert anchors["bound"].value_counts().to_dict() == {0: 3970, 1: 27, -1: 5}
    assert anchors["anchor"].isna().sum() == 283
