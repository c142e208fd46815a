"""Surveys that do not fit each other or the study are refused, or repaired on the record."""

from functools import partial

import pytest
from income.synthetic_survey import (
    TRACTS,
    b17001,
    flat_rate,
    pums,
    read_survey,
    tract_pumas,
    warnings_of,
    with_cell,
    without,
)
from readers.synthetic_files import changed, refusal

PERSONS, HOUSING = pums()
SPLIT_TRACTS = ("22001000101", *TRACTS[1:])
NO_PUMS = {"pums_persons": None, "pums_households": None, "tract_puma": None}


@pytest.fixture
def read(tmp_path):
    return partial(read_survey, tmp_path)


def renumbered(serial):
    return {
        "pums_persons": changed(PERSONS, "SERIALNO", serial),
        "pums_households": changed(HOUSING, "SERIALNO", serial),
    }


def poverty(*geoids):
    return b17001(dict.fromkeys(geoids, flat_rate(0.2)))


REFUSED = {
    "cannot be used without pums_households": {"pums_households": None},
    "cannot be used without pums_persons": {"pums_persons": None},
    "80 of 80 person records have no housing record": {"pums_households": pums(year=2019)[1]},
    "20 of 40 occupied housing records have no householder": {"pums_persons": PERSONS[:41]},
    "missing-value code for HINCP": {"pums_households": changed(HOUSING, "HINCP", lambda _: -666666666)},
    "no housing record is in state 22": {"pums_households": changed(HOUSING, "ST", lambda _: 28)},
    "PUMAs are of another vintage": {"tract_puma": tract_pumas(pumas=["00100", "00201", "00202"])},
    "says 2020 PUMAs, but the PUMS has 2010": {"tract_puma": {"2020_Census_Tract_to_2020_PUMA.txt": tract_pumas()}},
    "tract_puma.csv, state 22: its tracts are of another census": {"tract_puma": tract_pumas(SPLIT_TRACTS)},
    "poverty.csv, state 22: its tracts are of another census": {"poverty": poverty(*SPLIT_TRACTS)},
    "tract_puma.csv: it has nothing for": {"tract_puma": tract_pumas(["28001000100"], ["00100"])},
    "poverty.csv: it has nothing for": {"poverty": poverty("29510")},
    "67% of the people": {"poverty": poverty(TRACTS[2]), **NO_PUMS},
    "no column HISP": {"pums_persons": without(PERSONS, "HISP")},
    "blak is not a PUMS race": {"settings": {"income": {"races": {"white": "blak"}}}},
    "the population has no such race": {"settings": {"income": {"races": {"black": "black"}}}},
    "not converted to 2024": {"settings": {"income": {"dollar_year": 2024}}},
    "is in 2021 dollars": {
        "pums_persons": {"p1.csv": PERSONS, "p2.csv": pums(year=2019)[0]},
        "pums_households": {"h1.csv": HOUSING, "h2.csv": pums(year=2019)[1]},
    },
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_misfit_is_refused_with_its_cause(read, cause):
    assert cause in refusal(read, **REFUSED[cause])


WARNED = {
    "pums_persons_without_housing": {"pums_households": HOUSING[:-1]},
    "pums_housing_without_persons": {"pums_persons": PERSONS[:-2]},
    "pums_income_missing": {"pums_households": with_cell(HOUSING, 1, "HINCP", -666666666)},
    "pums_poverty_missing": {"pums_persons": with_cell(PERSONS, 1, "POVPIP", -666666666)},
    "income_not_adjusted": {"pums_households": without(HOUSING, "ADJINC")},
    "poverty_not_available": {"pums_persons": without(PERSONS, "POVPIP")},
    "poverty_universe_small": {"poverty": b17001({"22001": flat_rate(0, per_year=1)})},
    "tract_puma_absent": {"tract_puma": None},
    "puma_without_records": {"tract_puma": tract_pumas(pumas=["00100", "00200", "00300"])},
    "income_race_unknown": {"races": ["white", "creole"]},
    "dollar_year_unknown": renumbered(lambda serial: serial[-7:]),
}


@pytest.mark.parametrize("code", WARNED)
def test_a_repair_is_recorded(read, code):
    assert set(warnings_of(read(**WARNED[code]))) - set(warnings_of(read())) == {code}


def test_group_quarters_and_vacant_units_are_left_out_without_a_warning(read):
    housing = [*HOUSING, ["2021GQ1", "22", "00100", 1_100_000, 0, ""], ["2021HU9", "22", "00100", 1_100_000, 30, ""]]
    study = read(pums_households=housing, pums_persons=[*PERSONS, ["2021GQ1", "22", 1, 50, 20, 1, 1, 1, ""]])
    assert (len(study.tables["pums_households"]), len(study.tables["pums_persons"])) == (40, 80)
    assert warnings_of(study) == warnings_of(read())


def test_adjinc_may_come_with_the_persons(read):
    persons = [[*PERSONS[0], "ADJINC"], *([*row, 1_200_000] for row in PERSONS[1:])]
    study = read(pums_persons=persons, pums_households=without(HOUSING, "ADJINC"))
    assert set(study.tables["pums_households"]["adjustment"]) == {1.2}


def test_the_dollar_year_is_the_last_of_a_five_year_file_or_in_an_old_files_name(read):
    def dollar_year(**inputs):
        return read(**inputs).tables["pums_settings"]["dollar_year"].item()

    assert dollar_year(**renumbered(lambda serial: f"{2013 + int(serial[-2:]) % 5}00{serial[-7:]}")) == 2017
    old = renumbered(lambda serial: serial[-7:])
    assert dollar_year(**old | {"pums_households": {"ss15hla.csv": old["pums_households"]}}) == 2015
    assert dollar_year(**old, settings={"income": {"dollar_year": 2016}}) == 2016


@pytest.mark.parametrize(("pumas", "located"), [(["00100", "00200", "00200"], 30), (["00101", "00201", "00201"], 10)])
def test_a_file_of_two_puma_vintages_is_located_by_the_one_that_tract_puma_has(read, pumas, located):
    housing = [[*without(HOUSING, "PUMA")[0], "PUMA10", "PUMA20"]]
    for number, (serial, state, puma, *rest) in enumerate(HOUSING[1:]):
        housing.append([serial, state, *rest, *([puma, "-0009"] if number < 30 else [-9, int(puma) + 1])])
    study = read(pums_households=housing, tract_puma=tract_pumas(pumas=pumas))
    homes = study.tables["pums_households"]
    assert (len(homes), homes["puma"].count()) == (40, located)
    assert "pums_of_two_vintages" in warnings_of(study)


def test_race_labels_map_by_default_and_by_setting(read):
    def members(label, **options):
        races = read(**options).tables["pums_races"]
        return set(races.loc[races["race"] == label, ["rac1p", "is_hispanic"]].itertuples(index=False, name=None))

    assert members("white") == {(1, False)}
    assert len(members("non_white")) == 17
    assert len(members("all", races=["all"], pums_persons=without(PERSONS, "RAC1P", "HISP"))) == 18
    assert len(members("Other", races=["White", "Black", "Hispanic", "Other"])) == 7
    setting = {"income": {"races": {"white": ["white", "hispanic_white"]}}}
    assert members("white", settings=setting) == {(1, False), (1, True)}
    assert len(members("non_white", settings=setting)) == 16


def test_years_are_every_tenth_and_the_horizon(read):
    assert read(settings={"horizon_year": 2045}).tables["income_years"]["year"].tolist() == [2020, 2030, 2040, 2045]
    every_fifth = {"horizon_year": 2030, "income": {"step_years": 5}}
    assert read(settings=every_fifth).tables["income_years"]["year"].tolist() == [2020, 2025, 2030]


def test_surveys_that_are_read_beside_the_population_are_recorded_in_their_turn(read):
    study = read(poverty=with_cell(poverty(*TRACTS), 1, "B17001_004E", ""))
    inputs = [file.input_name for file in study.context.files]
    assert inputs == ["population", "pums_persons", "pums_households", "tract_puma", "poverty"]
    assert "poverty_estimates_missing" in warnings_of(study)

    message = refusal(read, population=[["geoid", "year"], ["22001", 2020]], pums_persons=without(PERSONS, "AGEP"))
    assert message.index("population.csv") < message.index("pums_persons.csv")
