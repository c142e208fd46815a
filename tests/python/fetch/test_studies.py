"""What fetch writes can be read and built, and holds the people that were served."""

import gzip
import re
from pathlib import Path

import pytest
from fetch import synthetic_country as country
from fetch.loopback import CENSUS_KEY, IPUMS_KEY, Reply
from harness import build

from cohortcast.fetch.states import STATES, find_states
from cohortcast.pipeline.reading import read_study
from cohortcast.study_file import load_study

EXAMPLES = Path(__file__).resolve().parents[3] / "examples"
POPULATION_ONLY = "--skip households income poverty boundaries"


def read(path):
    return read_study(load_study(Path(path)))


def totals(table, by="year"):
    return table.groupby(by, observed=True)["population"].sum().round(6).to_dict()


def test_counties_need_no_key(fetch, server):
    printed = fetch("--state LA")
    study = read("louisiana/county.yml")
    people = totals(study.tables["population"])
    assert list(people) == list(range(2000, 2026))
    assert people[2025] == 2 * 2 * 18 * (89 + 7)
    assert {"population", "income", "poverty"} <= set(study.parts)
    assert "B17001 needs CENSUS_API_KEY" in printed
    assert printed.rstrip().endswith("Next: cohortcast build louisiana/county.yml")
    assert not server.asked("^/(api|ipums|irs)")


def test_counties_get_the_ensemble_with_group_quarters_and_components_of_both_decades(fetch, server):
    fetch(f"--state LA {POPULATION_ONLY}")
    study = read("louisiana/county.yml")
    assert study.context.study.method == "ensemble"
    assert totals(study.tables["group_quarters"]) == dict.fromkeys(range(2010, 2026), 120)
    assert set(study.tables["components"]["year"]) == set(range(2011, 2026))
    assert len(server.asked("cc-est2020int")) == 1 and not server.asked("CC-EST2020")
    fetch(f"--state LA --out bare {POPULATION_ONLY} components")
    assert not {"group_quarters", "components"} & set(read("bare/county.yml").tables)


def test_vintage_2020_stands_in_for_the_intercensal_file_until_a_refresh(fetch, server):
    command = f"--state LA {POPULATION_ONLY}"
    server.answer("cc-est2020int", Reply("", 404), times=1)
    assert "CC-EST2020-ALLDATA-22.csv stands in for cc-est2020int" in fetch(command)
    assert "superseded_population" in read("louisiana/county.yml").tables
    server.requests.clear()
    assert "left as it is" not in fetch(command) and not server.requests
    fetch(f"{command} --refresh")
    assert "superseded_population" not in read("louisiana/county.fetched.yml").tables


def test_county_totals_that_have_moved_are_done_without_and_said_so(fetch, server):
    server.answer("co-est2025", Reply("", 404))
    assert "lacks its group quarters, births and deaths of 2020-2025" in fetch(f"--state LA {POPULATION_ONLY}")
    assert "co-est2025-alldata.csv is not at its usual address" in Path("louisiana/county.yml").read_text()


def test_several_states_make_one_study(fetch, census_key):
    fetch("--state mississippi,22 --state LA")
    study = read("la-ms/county.yml")
    assert study.context.study.name == "Louisiana and Mississippi by county"
    counties = {"22001", "22003", "28001", "28003"}
    assert set(study.tables["population"]["geoid"]) == set(study.tables["poverty"]["geoid"]) == counties


def test_connecticut_stops_before_its_planning_regions(fetch, server, census_key):
    assert "planning regions" in fetch("--state CT LA --out both")
    population = read("both/county.yml").tables["population"]
    assert population["year"].max() == 2021
    assert {"09001", "22001"} <= set(population["geoid"])
    assert {request.path for request in server.asked("acs5")} == {"/api/data/2021/acs/acs5"}


@pytest.mark.parametrize("source", ["nhgis", "census"])
@pytest.mark.parametrize("geography", [2010, 2020])
def test_block_groups_and_every_other_file_are_of_one_vintage(fetch, census_key, ipums_key, source, geography):
    fetch(f"--state LA MS --level block-group --source {source} --geography {geography}")
    study = read("la-ms/block-group.yml")
    tables = study.tables
    years = [2000, 2010, 2020] if source == "nhgis" else [2010, 2020]
    assert totals(tables["population"]) == {year: country.people(year, states=2) for year in years}
    assert len(set(totals(tables["population"], "race").values())) == 1
    assert totals(tables["group_quarters"]) == dict.fromkeys(years, 4 * 69 * 2)
    assert totals(tables["household_population"]) == {
        year: country.people(year, states=2) - 4 * 69 * 2 for year in (2010, 2020)
    }
    areas = {*country.block_groups(geography, "22"), *country.block_groups(geography, "28")}
    assert set(tables["population"]["geoid"]) == set(tables["areas"]["geoid"]) == areas
    assert tables["areas"][["land_km2", "latitude"]].round(2).drop_duplicates().to_numpy().tolist() == [[100, 30.02]]
    for name in ("tract_puma", "poverty", "household_population"):
        assert set(tables[name]["geoid"]) == {geoid[:11] for geoid in areas}, name
    anchors = tables["income_anchors"]
    assert set(anchors.loc[anchors["is_on_study_area"], "geoid"]) == areas
    assert anchors[["anchor", "margin"]].dropna().drop_duplicates().to_numpy().tolist() == [[41_000, 3000]]
    assert study.context.study.migration.avoid_hazard


def test_anchors_can_be_skipped_and_need_a_key(fetch, server, ipums_key, request):
    assert "B19013 needs CENSUS_API_KEY" in fetch("--state LA --level block-group")
    request.getfixturevalue("census_key")
    fetch("--state LA --level block-group --out bare --skip anchors")
    assert "anchors" not in read("bare/block-group.yml").parts


def test_a_fetched_study_builds_and_no_key_is_kept(fetch, census_key, ipums_key, tmp_path):
    printed = fetch("--state LA --level block-group")
    built = build(Path("louisiana/block-group.yml"), tmp_path / "output")
    in_state = "select population from fct_population_totals where geoid = '22' and year = ?"
    assert built.value(in_state, 2020) == pytest.approx(country.people(2020))
    assert built.value(in_state, 2080) > 0
    assert built.value("select count(*) from dim_areas") == 8
    incomes = built.query("select median_household_income from fct_income")["median_household_income"]
    assert len(incomes) and incomes.between(50_000, 60_000).all()
    assert set(built.query("from fct_income_anchors where anchor is not null")["basis"]) == {"own", "block_groups"}
    rates = built.query("select poverty_rate from fct_poverty")["poverty_rate"]
    assert len(rates) and rates.to_numpy() == pytest.approx(0.2)
    published = "".join(
        built.query(f"from {table}").to_csv() for table in ("run_inputs", "run_settings", "run_warnings")
    )
    files = [path for path in tmp_path.rglob("*") if path.is_file()]
    for key in (CENSUS_KEY[-8:], IPUMS_KEY[-8:]):
        assert key not in printed + published + str(files)
        assert not [path for path in files if key.encode() in path.read_bytes()]


def test_a_census_key_and_a_crosswalk_placed_as_told(fetch, server, census_key):
    command = f"--state LA --level block-group {POPULATION_ONLY}"
    printed = fetch(command, status=1)
    assert "1 of 7 files" in printed
    assert "from 2010 block groups to 2020 block groups for Louisiana" in printed
    assert not Path("louisiana/block-group.yml").exists()
    Path(re.search(r"- (\S+\.zip): ", printed)[1]).write_bytes(country.crosswalk(2010, 2020, "22"))
    server.requests.clear()
    fetch(command)
    assert not server.requests
    population = read("louisiana/block-group.yml").tables["population"]
    assert totals(population[population["year"] == 2010], "geoid")["220010001011"] == 69 * 24 * 0.75


def test_block_groups_with_no_key_at_all(fetch, server):
    command = f"--state LA --level block-group {POPULATION_ONLY}"
    printed = fetch(command, status=1)
    assert "IPUMS_API_KEY" in printed and "CENSUS_API_KEY" in printed
    assert "CN7, CV1, CQ1 (2000 and 2010) and tables P12, P12I, P18" in fetch(f"{command} --source nhgis", status=1)
    series = {code: {"geogLevels": ["blck_grp"], "years": ["2000", "2010"]} for code in ("CN7", "CV1", "CQ1")}
    dataset = {"dataTables": ["P12", "P12I", "P18"], "geogLevels": ["blck_grp"]}
    order = {"timeSeriesTables": series, "datasets": {"2020_DHCa": dataset}, "geographicExtents": ["220"]}
    Path("louisiana/data/nhgis_population_22.zip").write_bytes(country.nhgis_extract(order))
    Path("louisiana/data/nhgis_bg2010_bg2020_22.zip").write_bytes(country.crosswalk(2010, 2020, "22"))
    assert "No problems found" in fetch(command)
    assert not server.requests


def test_a_second_key_does_not_change_the_source(fetch, server, census_key, monkeypatch):
    command = f"--state LA --level block-group {POPULATION_ONLY}"
    fetch(command, status=1)
    monkeypatch.setenv("IPUMS_API_KEY", IPUMS_KEY)
    assert "from the Census Data API" in fetch(command)
    assert not server.extracts


def test_flows_wait_for_a_hazard(fetch):
    fetch(f"--state LA --flows {POPULATION_ONLY}")
    path = Path("louisiana/county.yml")
    assert "migration" not in read(path).parts
    path.write_text(re.sub(r"# (hazard:|migration_flows:|  - data)", r"\1", path.read_text()))
    Path("louisiana/hazard.csv").write_text("hazard,geoid,year,share\nsynthetic flood,22001,2050,0.1\n")
    study = read(path)
    assert "migration" in study.parts
    assert set(study.tables["migration_flows"]["year"]) == {2022, 2023, 2024}


def test_an_edited_study_is_not_overwritten(fetch):
    command, path = f"--state LA {POPULATION_ONLY}", Path("louisiana/county.yml")
    fetch(command)
    written = path.read_text()
    assert "left as it is" not in fetch(command)
    path.write_text("".join(sorted(written.splitlines(keepends=True), key=lambda line: not line.startswith("name:"))))
    assert "left as it is" not in fetch(command)
    path.write_text(written + "horizon_year: 2050\n")
    assert "left as it is" in fetch(command)
    assert path.read_text().endswith("horizon_year: 2050\n")
    assert Path("louisiana/county.fetched.yml").read_text() == written


@pytest.mark.parametrize("level", ["county", "block-group"])
def test_the_examples_are_what_fetch_writes(fetch, request, level):
    if level == "block-group":
        request.getfixturevalue("census_key")
        request.getfixturevalue("ipums_key")
    fetch(f"--state LA --level {level}")
    assert Path(f"louisiana/{level}.yml").read_text() == (EXAMPLES / "louisiana" / f"{level}.yml").read_text()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--state Lousiana", "Did you mean Louisiana (LA)?"),
        ("--state 03", "03 is not a state"),
        ("--state ,", "No state is named"),
        ("--state PR", "Puerto Rico is not in the county estimates"),
        ("--state CT --vintage 2024", "Give --vintage 2021"),
        ("--state LA --vintage 2019", "set launch_year"),
        ("--state LA --geography 2010", "Add --level block-group"),
        ("--state LA --level block-group --vintage 2024", "--vintage is for counties"),
    ],
)
def test_bad_options_are_refused_before_any_work(fetch, server, tmp_path, words, message):
    assert message in fetch(words, status=1)
    assert not server.requests and not list(tmp_path.iterdir())


def test_states_are_known_by_code_and_name():
    assert [len(set(column)) for column in zip(*STATES, strict=True)] == [51, 51, 51]
    assert [state.postal for state in find_states(["1", "new  york", "District-of-Columbia", "ny"])] == [
        "AL", "DC", "NY",
    ]  # fmt: skip


def test_the_real_estimates_of_louisiana(fetch, server, real_data):
    folder = real_data / "data" / "published" / "census_estimates"
    for name in ("co-est00int-alldata-22", "CC-EST2020-ALLDATA-22", "cc-est2023-alldata-22", "co-est2020-alldata"):
        server.answer(f"/{name}.csv$", Reply(gzip.decompress((folder / f"{name}.csv.gz").read_bytes())))
    server.answer("cc-est2020int|co-est2023", Reply("", 404))
    printed = fetch(f"--state LA --vintage 2023 {POPULATION_ONLY}")
    assert "64 counties in 1 state" in printed and "2000 to 2023, every year" in printed
    population = read("louisiana/county.yml").tables["population"]
    assert totals(population[population["geoid"] == "22087"])[2006] == 16_563


def test_real_survey_files_of_delaware_fit_a_fetched_study(fetch, server, real_data, ipums_key, monkeypatch):
    """Real PUMS and PUMAs, with synthetic people in the real tracts of 2010."""
    folder = real_data / "data" / "published" / "pums"
    for name in ("csv_hde.zip", "csv_pde.zip", "2010_Census_Tract_to_2010_PUMA.txt"):
        server.answer(f"/{name}$", Reply((folder / name).read_bytes()))
    lines = (folder / "2010_Census_Tract_to_2010_PUMA.txt").read_text(encoding="utf-8-sig").splitlines()
    geoids = ["".join(line.split(",")[:3]) + "1" for line in lines if line.startswith("10,")]
    monkeypatch.setattr(country, "STATES", {"10": "de"})
    monkeypatch.setattr(country, "block_groups", lambda *_: dict.fromkeys(geoids, 8))
    links = "bg2020ge,bg2010ge,wt_pop\n" + "".join(f"{geoid},{geoid},1\n" for geoid in geoids)
    server.answer("crosswalks", Reply(country.zipped({"synthetic.csv": links})))
    fetch("--state DE --level block-group --geography 2010 --skip households boundaries")
    tables = read("delaware/block-group.yml").tables
    assert tables["pums_settings"]["dollar_year"].item() == 2021
    assert tables["pums_households"]["puma"].nunique() == tables["tract_puma"]["puma"].nunique() == 6


def test_the_study_can_be_cut_to_a_county(fetch, census_key, ipums_key):
    fetch("--state LA --level block-group")
    study = read_study(load_study(Path("louisiana/block-group.yml"), ["reading.areas=22003"]))
    people = study.tables["population"]
    published = people[~people["geoid"].isin(study.tables["unpublished_areas"]["geoid"])]
    assert totals(published) == {year: country.people(year) / 2 for year in (2000, 2010, 2020)}


def test_a_table_from_data_census_gov_stands_in_for_the_api(fetch, server, census_key, ipums_key):
    command = f"--state LA --level block-group --source census {POPULATION_ONLY}"
    server.answer("P012I001", Reply("", 404))
    assert "download 2010 SF1 table P12I for every block group of Louisiana" in fetch(command, status=1)
    rows = [["GEO_ID", "NAME", *(f"P012I{cell:03}" for cell in range(1, 50))], ["Geography", "Name", *["Total"] * 49]]
    table = country.census_table("P12I", 2010, "block group", "22")
    rows += [[f"1500000US{geoid}", "Synthetic", *cells] for geoid, cells in table.items()]
    Path("louisiana/data/sf1_2010_p12i_22.json").write_text(country.as_csv(rows))
    fetch(command)
    population = read("louisiana/block-group.yml").tables["population"]
    assert totals(population[population["race"] == "white"])[2010] == country.people(2010) / 2
