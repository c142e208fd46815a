"""The sample's tracts as a study, under their geoids or under ids that are awkward in every way."""

import json

import pandas as pd
import yaml
from harness import build_once, write_study

from cohortcast.sample import write_sample
from cohortcast.sample.region import make_region
from cohortcast.sample.towns import town_names

TRACTS = sorted({area.tract for area in make_region().areas})
AWKWARD = ["7", "007", "O'Neil's <b>Bend</b>", "=1+1", "22071", "22", "1", "10", "NA", "{{ x }}", "Saint-Rémy, est"]
TOWNS = town_names(TRACTS)
OWN_IDS = TOWNS | dict(zip(TRACTS[3::3], AWKWARD, strict=False))


def build_tracts(tmp_path_factory, is_renamed):
    folder = write_sample(tmp_path_factory.mktemp("own")).parent
    ids = {town: OWN_IDS[tract] if is_renamed else tract for tract, town in TOWNS.items()}
    named = {tract: ids[town] for tract, town in TOWNS.items()}

    def table(name):
        rows = pd.read_csv(folder / f"synthetic_{name}.csv")
        return rows.assign(geoid=rows["geoid"].map(ids))

    shapes = json.loads((folder / "synthetic_town_boundaries.geojson").read_text())
    for feature in shapes["features"]:
        feature["properties"]["geoid"] = ids[feature["properties"]["geoid"]]
    (folder / "shapes.geojson").write_text(json.dumps(shapes))
    county, first, second = "90003", named[TRACTS[3]], named[TRACTS[6]]
    tables = {
        "population": table("town_population"),
        "group_quarters": table("town_group_quarters").groupby(["geoid", "year"], as_index=False)["population"].sum(),
        "areas": table("towns"),
        "hazard": pd.DataFrame({"hazard": "flood", "geoid": [first, county], "year": 2040, "share": [0.3, 0.1]}),
        "zones": pd.DataFrame({"zone_set": ["whole", "one"], "zone": "7", "geoid": [county, first]}),
        "adjustments": pd.DataFrame({"geoid": [second], "year": 2027, "kind": "add", "population": 50}),
    }
    of_sample = yaml.safe_load((folder / "study.yml").read_text())["inputs"]
    kept = ("controls", "pums_persons", "pums_households", "tract_puma", "migration_flows")
    inputs = {name: of_sample[name] for name in kept} | {"boundaries": "shapes.geojson"}
    settings = {"method": "ensemble", "horizon_year": 2040, "backtest": {"launch_years": [2010]}, "synthetic": True}
    return build_once(tmp_path_factory, f"tracts-{is_renamed}", write_study(folder, tables, inputs=inputs, **settings))
