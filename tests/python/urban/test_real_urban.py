"""The national study and the Census Bureau's own files."""

import pandas as pd
import pytest


@pytest.fixture
def national(real_study):
    return real_study("urbanized_areas")


@pytest.fixture
def published(real_data):
    return real_data / "data" / "published"


def people(national, area_type, group="total"):
    sql = "from fct_group_projections where area_type = ? and population_group = ?"
    return national.query(sql, area_type, group).set_index("area_id").population


def test_counties_come_near_the_2020_census(national, real_data):
    census = pd.read_csv(real_data / "data/reference/county_census_2020.csv", dtype={"geoid": str}, index_col="geoid")
    assert (people(national, "county") / census.population - 1).abs().median() == pytest.approx(0.024, abs=0.001)
    assert people(national, "state")["48"] == pytest.approx(29.74e6, abs=1e4)
    assert people(national, "county", "senior").sum() == pytest.approx(55e6, abs=1e5)


def test_every_urbanized_area_has_a_total_and_no_invented_group(national):
    assert len(people(national, "urbanized_area")) == 497
    assert people(national, "urbanized_area", "senior").empty
    assert "urbanized_area senior" in set(national.warnings("group_left_out").subject)


def test_henrico_s_blocks_add_to_richmond_and_do_not_replace_it(national):
    assert national.value("select count(*) from fct_urban_blocks where merge_round > 0") == 3
    assert national.value("select sum(population - observed_population) from fct_group_history") == 38
    assert people(national, "urbanized_area")["74746"] > 1e6


def test_arlington_s_tiger_blocks_join_their_census_table(read, published):
    files = [published / "census_2010" / name for name in ("tl_2010_51013_tabblock10.shp", "census_api_resp.json")]
    blocks = read(blocks=files).tables["blocks"]
    assert (len(blocks), blocks.population.sum(), set(blocks.urban_area_id)) == (2188, 207_627, {"92242"})
    assert blocks.land_area_sqmi.sum() == pytest.approx(25.97, abs=0.01)


def test_published_tables_give_their_totals(read, published, tmp_path):
    files = ["urban/ua_list_all.xls", "census_2010/DEC_10_SF1_P12.csv.gz", "census_2010/census_api_resp.json"]
    synthetic = "area_type,area_id,year,population_group,population\ncounty,48423,2016,total,220000\n"
    (tmp_path / "later.csv").write_text(synthetic)
    counts = read(group_counts=[*(published / file for file in files), "later.csv"]).tables["group_counts"]
    totals = counts.query("year == 2010 and population_group == 'total'").set_index(["area_type", "area_id"]).population
    assert totals["county"].to_dict() == {"48423": 209_714, "51013": 207_627}
    assert (len(totals["urbanized_area"]), totals["urbanized_area"].sum()) == (497, 223_302_100)
