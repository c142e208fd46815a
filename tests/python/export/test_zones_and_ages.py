import pandas as pd
import pyogrio
import pytest
from harness import run_command


def test_one_zones_single_ages_are_whole_numbers_that_add_up_to_its_total(sample, tmp_path):
    def exported(table, *options):
        chosen = ("--zone-set", "schools", "--zone", "Harbor", "--year", 2031, "--scenario", "uncontrolled", "--round")
        status, _, errors = run_command("export", sample.out, "--table", table, *chosen, *options, "--out", tmp_path)
        assert status == 0, errors
        return pd.read_csv(tmp_path / f"{table}.csv")

    ages = exported("fct_zone_annual_ages")
    assert ages["population"].sum() == exported("fct_zone_annual_totals")["population"].item()
    pupils = exported("fct_zone_annual_ages", "--age", *range(6, 12))
    pd.testing.assert_frame_equal(pupils, ages[ages["age"].between(6, 11)].reset_index(drop=True))


def test_a_geopackage_has_a_layer_for_each_set(sample, tmp_path):
    path = tmp_path / "zones.gpkg"
    assert run_command("export", sample.out, "--table", "fct_zone_totals", "--year", 2050, "--out", path)[0] == 0
    assert pyogrio.list_layers(path)[:, 0].tolist() == ["schools", "water"]
    drawn = pyogrio.read_arrow(path, layer="water")[1].to_pandas()
    where = "where zone_set = 'water' and year = 2050 and scenario = 'low_growth' order by zone"
    assert drawn["pop_low_growth_2050"].tolist() == pytest.approx(
        sample.query(f"from fct_zone_totals {where}").population
    )
    assert drawn["geom"].notna().all()


def test_all_leaves_out_the_largest_interpolated_tables_and_says_so(sample, tmp_path):
    _, output, _ = run_command("export", sample.out, "--table", "all", "--year", 2030, "--out", tmp_path)
    assert "`all` leaves out fct_annual_totals, fct_annual_ages" in output
    assert (tmp_path / "fct_zone_totals.csv").exists()
    assert not (tmp_path / "fct_annual_ages.csv").exists()
