import pandas as pd
import pytest
from harness import build, write_study

from benchmarks.zones import OBSERVED, scores

ZONES = f"select * from fct_zone_totals inner join ({OBSERVED}) using (zone_set, zone) where year = 2020"


@pytest.mark.xdist_group("real_small_areas")
def test_compact_zones_of_tracts_are_calibrated_and_beat_no_change(real_tracts):
    by_size = real_tracts.query(ZONES).groupby("zone_set").apply(scores)
    assert len(by_size) == 3
    assert by_size["covered"].between(72, 88).all()
    assert (by_size["error"] < by_size["no_change"]).all()


@pytest.mark.xdist_group("real_accuracy")
def test_pumas_add_up_to_their_states_and_are_calibrated(louisiana_to_2020):
    built = louisiana_to_2020("ensemble")
    sums = "select sum(population) as people from {} group by scenario, year order by scenario, year"
    state = built.query(sums.format("fct_population_totals where geo_level = 'state'"))
    pd.testing.assert_frame_equal(built.query(sums.format("fct_zone_totals")), state)
    assert built.warnings("people_outside_zones").empty
    score = scores(built.query(f"{ZONES} and scenario = 'uncontrolled' and state = '22'"))
    print(score)
    assert 72 <= score["covered"] <= 88
    assert score["error"] < score["no_change"]


def test_single_ages_are_near_the_census_bureaus(real_data, real_study):
    rows = real_study("us_counties_2024").query(
        """select geoid, age, sum(ours.population) as ours, sum(theirs.population) as theirs
        from fct_annual_ages as ours inner join read_parquet(?) as theirs using (geoid, year, sex, age)
        where scenario = 'uncontrolled' and year = 2024 group by all""",
        str(real_data / "data/reference/county_single_ages_2024.parquet"),
    )
    rows["even"] = rows.groupby(["geoid", rows["age"] // 5])["ours"].transform("mean")
    people = rows.groupby("geoid")["theirs"].sum().loc[lambda people: people >= 10_000]
    missed = rows[["ours", "even"]].sub(rows["theirs"], axis="index").abs().groupby(rows["geoid"]).sum()
    medians = missed.div(people, axis="index").median()
    print(medians, len(people))
    assert medians["ours"] <= 0.046
    assert medians["even"] == pytest.approx(0.059, abs=0.002)


def test_louisianas_tracts_give_the_same_numbers_under_other_names(real_data, tmp_path):
    tidy = real_data / "data" / "tidy"
    people, quarters = (
        pd.read_csv(tidy / name, dtype={"geoid": str})
        for name in ("louisiana_population.csv.gz", "louisiana_group_quarters.csv")
    )
    people = people.assign(geoid=people["geoid"].str[:11]).groupby(list(people.columns[:-1]), as_index=False).sum()
    areas = pd.read_parquet(tidy / "us_tract_areas.parquet").merge(people[["geoid"]].drop_duplicates(), "right")
    tables = {"population": people, "group_quarters": quarters, "areas": areas.assign(county=areas["geoid"].str[:5])}
    names = {
        geoid: f"00{number}" if number % 2 else f"zone {number}" for number, geoid in enumerate(areas["geoid"][::-1])
    }
    totals = []
    for ids in ({geoid: geoid for geoid in names}, names):
        folder = tmp_path / str(len(totals))
        renamed = {
            name: rows.assign(geoid=rows["geoid"].map(ids)).dropna(subset="geoid") for name, rows in tables.items()
        }
        inputs = {"controls": str(tidy / "ssp_county_totals.csv.gz")}
        built = build(write_study(folder, renamed, inputs=inputs, method="ensemble", horizon_year=2040), folder / "out")
        rows = built.query("select * exclude (geo_level) from fct_population_totals")
        rows["geoid"] = rows["geoid"].map({own: geoid for geoid, own in ids.items()}).fillna(rows["geoid"])
        totals.append(rows.sort_values(["scenario", "geoid", "year"], ignore_index=True))
    pd.testing.assert_frame_equal(*totals, rtol=1e-7)
