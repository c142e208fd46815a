"""Print the scores of ages, races and mid-decade years in docs/method/accuracy.md, from backtests on real data.

python -m benchmarks.ages_and_races DATA OUT
"""

from pathlib import Path
from typing import Any

import duckdb
import pandas as pd
import yaml

from benchmarks.accuracy import METHODS
from benchmarks.accuracy_studies import COUNTIES, TRACT_AREAS, build, build_all, folder_arguments, open_build

TRACT_AGES, NEW_YORK_2020 = "tidy/us_tract_ages.parquet", "reference/new_york_tract_ages_2020.parquet"
ADULTS_2020, STATES_WITH_ADULTS = "reference/tract_race_and_adults.parquet", ["06", "41", "54"]
PARISH_FILES = ("co-est00int-alldata-22", "CC-EST2020-ALLDATA-22", "cc-est2023-alldata-22")
FOUR_RACES = {"white": ["white"], "black": ["black"], "hispanic": ["hispanic"], "other": ["rest"]}
# Study, measure, level, launch year and scored year.
TESTS = [
    ("new_york_tracts", "age_shares", "tract", 2010, 2020),
    ("louisiana_block_groups", "age_shares", "block_group", 2000, 2010),
    ("counties_mid_decade", "age_shares", "county", 2000, 2005),
    ("counties_mid_decade", "age_shares", "county", 2000, 2015),
    ("counties_mid_decade", "age_shares", "county", 2010, 2015),
    ("louisiana_block_groups", "race_shares", "block_group", 2000, 2010),
    ("parishes_by_race", "race_shares", "county", 2008, 2023),
    ("parishes_by_race", "race_shares", "county", 2013, 2023),
]
SCORES = """
    select method, areas, wape from fct_backtest
    where size_class = '100_or_more' and (measure, geo_level, launch_year, year) = (?, ?, ?, ?)
"""
STUDENT_TRACTS = """
    select method, count(*) as areas, weighted_avg(wrong_age_share, observed_population) as wape
    from fct_backtest_errors
    where observed_population >= 100 and geoid in (
        select geoid from fct_population where year = 2010
        group by geoid having weighted_avg((age in (15, 20))::integer, population) >= 0.35
    )
    group by method
"""
# Ages 15 to 17 are taken as three fifths of their group.
CHILDREN = """
    with projected as (
        select method, geoid, sum(people) as people, sum(people * case when age < 15 then 1 when age = 15 then 0.6 end)
            as children
        from (select *, household_population + group_quarters_population as people from compact.int_projected_cells)
        inner join work.inputs.runs using (run_id) inner join compact.int_cells using (cell_id)
        where run_id > 0 and year = 2020 group by all
    ),
    observed as (
        select geoid, sum(population) as people, sum(population) filter (age = 0) as children
        from read_parquet($file) where year = 2020 group by geoid having people >= 100
    ),
    growth as (
        select geoid, max(population) filter (year = 2010) > 1.4 * max(population) filter (year = 2000) as is_new
        from fct_population_history group by geoid
    )
    select
        method, unnest(if(is_new, ['all tracts', 'new suburbs'], ['all tracts'])) as places,
        100 * (projected.children / nullif(observed.children, 0) - 1) as "number, percent",
        100 * (projected.children / nullif(projected.people, 0) - observed.children / observed.people)
            as "share, points"
    from projected inner join observed using (geoid) inner join growth using (geoid)
"""


def write_studies(data: Path, out: Path) -> dict[str, Path]:
    """Write the study files into `out`, with the inputs that are derived from `data`."""
    data, out = data.resolve(), out.resolve()
    out.mkdir(parents=True, exist_ok=True)
    censuses, between = out / "county_censuses.parquet", out / "county_mid_decades.parquet"
    for file, years in ((censuses, [1990, 2000, 2010]), (between, [2005, 2015])):
        duckdb.read_parquet(str(data / COUNTIES)).filter(f"year in {years}").write_parquet(str(file))
    adults = out / "tracts_2020.parquet"
    counted = duckdb.read_parquet(str(data / ADULTS_2020)).filter("year = 2020")
    counted.aggregate("geoid, year, sum(population) as population").write_parquet(str(adults))
    tracts = {"population": [data / TRACT_AGES], "areas": [data / TRACT_AREAS]}
    parishes = [data / f"published/census_estimates/{name}.csv.gz" for name in PARISH_FILES]
    studies: dict[str, tuple[list[int], dict[str, Any], dict[str, list[Path]]]] = {
        "new_york_tracts": ([2010], {"areas": ["36"]}, tracts | {"observed_totals": [data / NEW_YORK_2020]}),
        "western_tracts": ([2010], {"areas": STATES_WITH_ADULTS}, tracts | {"observed_totals": [adults]}),
        "counties_mid_decade": ([2000, 2010], {}, {"population": [censuses], "observed_totals": [between]}),
        "parishes_by_race": ([2008, 2013], {"races": FOUR_RACES}, {"population": parishes}),
    }
    for name, (launch_years, reading, inputs) in studies.items():
        files = {key: list(map(str, paths)) for key, paths in inputs.items()}
        study = {"horizon_year": 2030, "backtest": {"launch_years": launch_years}, "reading": reading, "inputs": files}
        (out / f"{name}.yml").write_text(yaml.safe_dump(study), encoding="utf-8")
    return {name: out / f"{name}.yml" for name in studies}


def wrong_shares(folder: Path, query: str = SCORES, *key: str | int) -> pd.Series:
    """The percent of people in the wrong group by method, and the number of areas."""
    with open_build(folder) as connection:
        scores = connection.execute(query, key).df().set_index("method")
    if scores.empty:
        raise SystemExit(f"{folder} has no scores for {key}. Check that DATA holds those years.")
    return pd.concat([scores[["areas"]].max(), scores["wape"].reindex(METHODS)])


def errors_in_children(folder: Path, counts: Path) -> pd.DataFrame:
    """The median error, signed and absolute, in people under 18 in 2020."""
    with open_build(folder) as connection:
        errors = connection.execute(CHILDREN, {"file": str(counts)}).df().set_index(["places", "method"])
    both = pd.concat({"signed": errors, "absolute": errors.abs()}, axis="columns").groupby(["places", "method"])
    return both.median().set_index(both.size().rename("tracts"), append=True)


if __name__ == "__main__":
    arguments = folder_arguments(__doc__).parse_args()
    folders = {name: build(study) for name, study in write_studies(arguments.data, arguments.out).items()}
    folders |= build_all(arguments.data, arguments.out, ["louisiana_block_groups"])
    rows = {" ".join(map(str, test)): wrong_shares(folders[test[0]], SCORES, *test[1:]) for test in TESTS}
    rows["new_york_tracts, students"] = wrong_shares(folders["new_york_tracts"], STUDENT_TRACTS)
    print(pd.DataFrame(rows).T.round(2).to_string())
    print(errors_in_children(folders["western_tracts"], arguments.data / ADULTS_2020).round(1).to_string())
