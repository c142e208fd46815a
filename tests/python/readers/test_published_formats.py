"""Each publisher's layout gives the counts that were put into it."""

import pytest
from readers import synthetic_published as published
from readers.synthetic_files import AGES_23, as_csv, people, records, refusal, totals, zipped
from readers.synthetic_published import api, estimates, p12, seer, series_in_columns

from cohortcast.inputs.people import read_totals

# How many of P12's bands fall in each five-year group.
BANDS = {age: {15: 2, 20: 3, 60: 2, 65: 2}.get(age, 1) for age in range(0, 90, 5)}


def test_api_calls_split_by_column_and_place_are_joined_and_white_is_taken_from_the_total(read):
    table = read.one({
        "a.json": api("P12_{:03}N", p12(10), range(1, 26), ["020100", "020200"]),
        "b.json": api("P12_{:03}N", p12(10), range(26, 50), ["020100"]),
        "c.json": api("P12_{:03}N", p12(10), range(26, 50), ["020200"]),
        "d.json": api("P12I_{:03}N", p12(3), tracts=["020200", "020100"]),
    })  # fmt: skip
    assert {row[:5]: row[5] for row in records(table)} == {
        (geoid, 2020, sex, race, age): bands * by_sex * by_race
        for geoid in ("010010201001", "010010202001")
        for sex, by_sex in (("male", 1), ("female", 2))
        for race, by_race in (("white", 3), ("non_white", 7))
        for age, bands in BANDS.items()
    }


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"a.json": api("P12_{:03}N", p12(), range(1, 26))}, "no counts by age for females aged 0"),
        ({"a.json": api("P12_{:03}N", [5, *p12()[1:]])}, "do not add up"),
        ({"a.json": api("P12_{:03}N", p12()), "b.json": api("P12_{:03}N", p12(2))}, "different counts"),
        ({"a.json": api("P12_{:03}N", p12()), "b.json": api("P12I_{:03}N", p12(2))}, "more people than the total"),
        ({"a.json": api("P12I_{:03}N", p12())}, "non_white cannot be had"),
        ({"a.json": api("P012{:03}", p12())}, "which year"),
        ({"a.json": api("PCT13_{:03}N", p12())}, "no table of people by sex and age"),
        ({"a.json": api("P12_{:03}N", [-666666666] * 49)}, "is negative"),
        ({"county.csv": published.factfinder(p12())}, "which census table"),
        (
            {"a.json": api("P12_{:03}N", p12()), "b.json": api("P12I_{:03}N", p12(), tracts=["020200"])},
            "one race group and not of another",
        ),
        (
            {"a.json": api("P12_{:03}N", p12()), "b.csv": people(["010010201001"], [2020], ["all"])},
            "duplicate",
        ),
    ],
)
def test_an_unusable_census_table_is_refused(read, files, cause):
    assert cause in refusal(read.one, files)


def test_the_year_comes_from_the_name_or_the_study_and_tracts_of_2000_are_padded_on_the_right(read):
    content = api("P012{:03}", p12(), tracts=["0201"])
    for table in read.one({"p12_2000.json": content}), read.one({"a.json": content}, files={"a.*": {"year": 2000}}):
        assert totals(table, "geoid", "year") == {("010010201001", 2000): 69}


def test_data_census_gov_with_its_state_row_and_annotations(read):
    names = [f"PCT013{cell:03}{note}" for cell in range(1, 50) for note in ("", "ERR")]
    rows = [["GEO_ID", "NAME", *names, ""], ["Geography", "Geographic Area Name", *names, ""]]
    for geoid in ("0400000US01", "0500000US01001", "1400000US01001020100"):
        rows.append([geoid, "Tract 201; Synthetic County; Nowhere", *(x for n in p12() for x in (n, "null")), ""])
    table = read.one({"DECENNIALSF12010.PCT13-Data.csv": rows}, "household_population")
    assert totals(table, "geoid", "year") == {("01001020100", 2010): 69}


def test_factfinder_takes_its_table_and_year_from_its_name(read):
    files = {f"DEC_10_SF1_{table}_with_ann.csv": published.factfinder(p12(n)) for table, n in (("P12", 5), ("P12I", 1))}
    assert totals(read.one(files), "year", "race") == {(2010, "white"): 69, (2010, "non_white"): 276}


def test_group_quarters_tables_are_told_by_their_census(read):
    files = {f"{name[:4]}.json": api(name, [7], [1]) for name in ("P037{:03}", "P042{:03}", "P18_{:03}N")}
    assert totals(read.one(files, "group_quarters"), "year") == {2000: 7, 2010: 7, 2020: 7}
    for name, variable in (("family_size_2010.json", "P037{:03}"), ("dhc.json", "P5_{:03}N")):
        assert "no table of people in group" in refusal(read.one, {name: api(variable, [3], [1])}, "group_quarters")


def test_nhgis_time_series_read_alike_in_columns_and_in_rows(read):
    in_columns = read.one(series_in_columns(ages=AGES_23, CN7=10.5, CV1=4))
    names = [*published.series_columns("CN7", AGES_23), *published.series_columns("CV1", AGES_23)]
    rows = [["GISJOIN", "DATAYEAR", *names], ["GIS Join Match Code", "Data Measurement Year", *names]]
    rows += [["G01000100201001", year, *[10.5] * 46, *[4] * 46] for year in (2000, 2010)]
    assert records(read.one({"extract.zip": zipped({"x/series.csv": as_csv(rows)})})) == records(in_columns)
    assert totals(in_columns, "race") == {"white": 4 * 92, "non_white": 6.5 * 92}
    assert totals(in_columns, "age") == {age: 10.5 * 4 * bands for age, bands in BANDS.items()}


def test_without_origin_white_includes_hispanics_and_non_white_is_the_rest_of_the_total(read):
    table = read.one(series_in_columns(CW5=10, CX4=6, CX5=3))
    assert totals(table, "race") == {"white": 6 * 88, "non_white": 4 * 88}
    assert "white_includes_hispanic" in read.warnings


def test_race_tables_after_the_launch_do_not_change_the_groups(read):
    files = {"a.csv": series_in_columns(CW5=10), "b.csv": series_in_columns([2020], CW5=10, CX4=6)}
    assert totals(read.study({"launch_year": 2010}, population=files)["population"], "race") == {"all": 1320}


def test_nhgis_group_quarters_types_are_added_and_blank_years_are_absent(read):
    rows = [["GISJOIN", "AU9AA2000", "AU9AB2000", "AU9AA2010", "AU9AB2010"], ["G0100010", 1, 2, 3, 4]]
    table = read.one([*rows, ["G0100030", "", "", 5, 6]], "group_quarters")
    assert totals(table, "geoid", "year") == {("01001", 2000): 3, ("01001", 2010): 7, ("01003", 2010): 11}


def source_csv(descriptive=False, **scales):
    names = [f"{code}{cell:03}" for code in scales for cell in range(1, 50)]
    labels = [["GIS Join Match Code", "Data File Year", *published.p12_labels() * len(scales)]] * descriptive
    return as_csv(
        [["GISJOIN", "YEAR", *names], *labels, ["G0100010", 2010, *(n for s in scales.values() for n in p12(s))]]
    )


def test_nhgis_source_tables_are_told_by_the_codebook(read):
    book = published.codebook(
        AAA="Total population", AAB="People who are White alone, not Hispanic or Latino", AAC="Population in households"
    )
    files = {"a.csv": source_csv(AAA=5, AAB=1, AAC=4), "a_codebook.txt": book}
    for given in (files, {"a.zip": zipped(files)}):
        assert totals(read.one(given), "race") == {"white": 69, "non_white": 276}
        assert totals(read.one(given, "household_population"), "year") == {2010: 276}


def test_a_source_table_without_a_codebook_is_read_only_if_it_can_be_told(read):
    assert totals(read.one(source_csv(H76=1)), "race") == {"all": 69}
    assert totals(read.one(source_csv(True, AAA=1)), "race") == {"all": 69}
    assert "codebook_absent" in read.warnings
    assert "without the codebook" in refusal(read.one, source_csv(True, AAA=2, AAB=1))
    assert "without the codebook" in refusal(read.one, source_csv(AAA=1))


@pytest.mark.parametrize(
    "names", [("co-est00int.csv", "CC-EST2020.csv", "cc-est2023.csv"), ("c.csv", "b.csv", "a.csv")]
)
def test_county_estimates_give_july_counts_and_the_later_vintage_wins(read, names):
    contents = estimates(13, intercensal=True), estimates(13, scale=10), estimates(5, same_day=False, scale=100)
    table = read.one(dict(zip(names, contents, strict=True)))
    assert totals(table, "year") == {
        **{year: (year - 1998) * 90 * 38 for year in range(2000, 2010)},
        **{year: (year - 2007) * 900 * 36 for year in range(2010, 2020)},
        **{year: (year - 2018) * 9000 * 36 for year in range(2020, 2024)},
    }
    assert totals(table[table["year"] == 2000], "race", "age")["white", 0] == 2 * 50 * 4
    assert "2010 from vintage 2020, 2020 from vintage 2023" in read.warnings["estimates_joined"]


def test_estimates_of_an_unknown_vintage_are_refused(read):
    assert "no known vintage" in refusal(read.one, {"renamed.csv": estimates(12, same_day=False)})


def test_races_are_regrouped_by_the_setting(read):
    files = {"cc-est2021.csv": estimates(2, same_day=False)}
    races = {"black": "black", "hispanic": "hispanic", "api": ["asian", "pacific_islander"], "other": "rest"}
    assert totals(read.one(files, races=races), "race") == {"black": 1440, "hispanic": 720, "api": 360, "other": 3960}
    assert totals(read.one(files, races="none"), "race") == {"all": 6480}
    assert "no census category" in refusal(read.one, files, races={"a": "purple", "b": "rest"})


def test_tidy_races_are_regrouped_by_the_setting(read):
    rows = people(["22001"], [2010], ["White", "Black", "Asian"], count=1)
    assert totals(read.one(rows, races={"w": "white", "n": "rest"}), "race") == {"w": 36, "n": 72}
    assert "Asian, Black is in no group" in refusal(read.one, rows, races={"w": "white"})


@pytest.mark.parametrize(("ages", "youngest", "oldest"), [(19, 2, 1), (20, 2, 2), (86, 5, 1), (91, 5, 6)])
def test_seer_age_codes(read, ages, youngest, oldest):
    table = read.one(seer(range(ages)) + "2000KR99999991011000000500\n")
    assert totals(table, "race") == {"white": 2 * ages, "non_white": 38 * ages}
    assert [totals(table, "age")[age] for age in (0, 85)] == [40 * youngest, 40 * oldest]
    assert "500 hurricane evacuees" in read.warnings["evacuees_skipped"]


def test_seer_from_1969_has_no_origin_and_serves_as_county_totals(read):
    content = seer(origins=[9], races=[1, 2, 3])
    assert totals(read.one(content), "race") == {"white": 38, "non_white": 190}
    assert "white_includes_hispanic" in read.warnings
    assert records(read.one(content, "county_totals", read_totals)) == [("01001", 2000, 228)]
    assert "row 114: it is not a SEER record" in refusal(read.one, content[:-6])


def test_hauers_cells(read):
    table = read.one(published.ssp_asrc(), "controls")
    first, second = (table[table["scenario"] == name] for name in ("SSP1", "SSP2"))
    assert totals(first, "sex", "race") == {
        ("male", "white"): 18, ("male", "non_white"): 162, ("female", "white"): 36, ("female", "non_white"): 324
    }  # fmt: skip
    assert totals(second, "age") == {5 * code - 5: 8 * code for code in range(1, 19)}


def test_sedac_totals(read):
    table = read.one([["GEOID10", "NAME10", "ssp12020", "ssp22100"], [1001, "Synthetic", 5, 6.5]], "controls")
    assert records(table) == [
        ("SSP1", "01001", 2020, None, None, None, 5),
        ("SSP2", "01001", 2100, None, None, None, 6.5),
    ]


def test_a_national_file_is_cut_to_the_areas_and_years_asked_for(read):
    series = series_in_columns(gisjoins=["G01000100201001", "G22000100201001"], CW5=1)
    for given in series, people(["010010201001", "220010201001"]):
        assert list(totals(read.one(given, areas=22, first_year=2010), "geoid", "year")) == [("220010201001", 2010)]
        assert "reading.areas" in refusal(read.one, given, areas=["48"])
