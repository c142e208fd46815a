import json

import numpy as np
import pandas as pd
import pytest
import shapely
import yaml

from cohortcast import sample
from cohortcast.methods.ipf import fit_tables
from cohortcast.sample.geography import Kind
from cohortcast.sample.region import make_region
from cohortcast.sample.simulation import AGES, SEXES
from cohortcast.study import Study


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    path = sample.write_sample(tmp_path_factory.mktemp("sample"))
    return Study.model_validate(yaml.safe_load(path.read_text())).located_at(path)


def read(study, input_name):
    return pd.read_csv(study.files(input_name)[0], dtype={"geoid": str})


def people(kind):
    region = make_region()
    return region.population[[area.kind == kind for area in region.areas]].sum(axis=0)


def test_it_is_labelled_synthetic(study):
    assert study.synthetic
    assert "synthetic" in study.name


def test_it_is_the_same_bytes_every_time(study, tmp_path):
    def contents(folder):
        return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*.*")}

    assert contents(sample.write_sample(tmp_path / "again").parent) == contents(study.path.parent)


def test_each_kind_of_area_has_its_character():
    suburb, coast = (people(kind).sum(axis=(1, 2, 3)) for kind in (Kind.BOOM_SUBURB, Kind.COAST))
    assert suburb[-1] > 2 * suburb[0]
    assert (np.diff(coast) < 0).all()
    assert not people(Kind.WATER).any()
    assert AGES[people(Kind.DORMITORY).sum(axis=(0, 1, 2)).argmax()] == 20
    assert people(Kind.PRISON)[:, SEXES.index("male")].sum() > 0.8 * people(Kind.PRISON).sum()
    assert people(Kind.NURSING_HOME)[..., -1].sum() > 0.03 * people(Kind.NURSING_HOME).sum()


def test_ipf_meets_both_group_quarters_margins(study):
    cells, households = (
        read(study, name).pivot(index=["year", "geoid"], columns=["sex", "race", "age"], values="population")
        for name in ("population", "household_population")
    )
    totals = read(study, "group_quarters").set_index(["year", "geoid"]).population.loc[cells.index]
    tract_of_row = households.index.get_indexer([(year, geoid[:11]) for year, geoid in cells.index])
    in_tracts = cells.groupby(tract_of_row).sum().to_numpy() - households.to_numpy()
    fit = fit_tables(cells.to_numpy(), cells.to_numpy(), tract_of_row, totals.to_numpy(), in_tracts)
    assert fit.converged.all()
    assert fit.rounds.max() > 1


def test_controls_cover_every_county_and_start_near_the_last_census(study):
    launch = read(study, "population").query("year == 2020")
    counties = launch.groupby(launch.geoid.str[:5]).population.sum()
    first = read(study, "controls").query("year == 2025").pivot(index="geoid", columns="scenario", values="population")
    assert first.shape == (4, 2)
    assert (np.abs(first.div(counties, axis=0).to_numpy() - 1) < 0.1).all()


def test_boundaries_tile_the_region(study):
    features = json.loads(study.files("boundaries")[0].read_text())["features"]
    shapes = [shapely.geometry.shape(feature["geometry"]) for feature in features]
    assert sorted(f["properties"]["geoid"] for f in features) == sorted(set(read(study, "population").geoid))
    whole = shapely.union_all(shapes)
    assert whole.geom_type == "Polygon"
    assert whole.area == pytest.approx(sum(shape.area for shape in shapes))


def test_writers_fragments_are_merged(monkeypatch, tmp_path):
    writers = [lambda *_: {"inputs": {"hazard": "a.csv"}}, lambda *_: {"inputs": {"blocks": "b.json"}}]
    monkeypatch.setattr(sample, "WRITERS", writers)
    study = yaml.safe_load(sample.write_sample(tmp_path).read_text())
    assert study["inputs"] == {"hazard": "a.csv", "blocks": "b.json"}


def test_writers_may_not_overwrite_each_other(monkeypatch, tmp_path):
    monkeypatch.setattr(sample, "WRITERS", [lambda *_: {"method": "ccr"}, lambda *_: {"method": "ccd"}])
    with pytest.raises(ValueError, match="disagree on method"):
        sample.write_sample(tmp_path)
