"""The comparison with agencies' projections, on synthetic data and with no build."""

import pandas as pd
import pytest
from harness import run_command

from benchmarks import official_projections as script

COUNTIES = ["22001", "22003", "22005"]
OFFICIAL = pd.DataFrame({"source": "office", "launch_year": 2015, "geoid": COUNTIES, "official": [110, 80, 999]})


def backtest(launch_year, **methods):
    rows = {"launch_year": launch_year, "year": 2020, "geoid": COUNTIES[:2], "geo_level": "county"}
    return pd.concat(
        pd.DataFrame({**rows, "method": method, "projected_population": people, "observed_population": 100})
        for method, people in methods.items()
    )


def test_each_side_is_scored_on_the_same_counties_from_the_same_launch():
    errors = [backtest(2015, ensemble=[96, 130], no_change=[100, 98]), backtest(2010, ensemble=0, no_change=0)]
    (row,) = script.score(OFFICIAL, pd.concat(errors)).to_numpy()
    assert row == pytest.approx([2, 15, 17, 1, 15, 17, 1, 50])


def test_no_set_is_silently_left_out():
    with pytest.raises(SystemExit, match="office"):
        script.score(OFFICIAL, backtest(2010, ensemble=0, no_change=0))


def test_the_study_knows_nothing_of_2020_and_drops_counties_whose_series_do_not_meet(tmp_path):
    earlier = [(geoid, year, 1000 + 700 * index) for index, geoid in enumerate(COUNTIES) for year in range(2000, 2016)]
    estimates = {f"POPESTIMATE{year}": [1010, 1710, 5000] for year in range(2010, 2021)}
    files = {
        script.COUNTIES: pd.DataFrame(earlier, columns=["geoid", "year", "population"]),
        script.ESTIMATES: pd.DataFrame({"STATE": 22, "COUNTY": [1, 3, 5], **estimates}),
        script.COUNTIES_2020: pd.DataFrame({"geoid": COUNTIES, "year": 2020, "population": [900, 1800, 5000]}),
        script.OFFICIAL: OFFICIAL.rename(columns={"official": "population"}),
    }
    for name, table in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (table.to_parquet if name.endswith("parquet") else table.to_csv)(tmp_path / name, index=False)
    totals = script.county_totals(tmp_path).pivot(index="geoid", columns="year", values="population")
    assert list(totals) == list(range(2000, 2020))
    assert totals[[2009, 2010]].to_numpy().tolist() == [[1000, 1010], [1700, 1710]]
    status, output, errors = run_command("check", script.write_study(tmp_path, tmp_path / "out"))
    assert status == 0 and "totals alone" in output and "from 2015" in output, errors
