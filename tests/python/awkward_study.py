"""A small synthetic study with leading zeros, two states, a missing polygon, and labels that look like code."""

import pandas as pd
from harness import build_once, population_table, write_study

from cohortcast.sample.files import write_rectangles

NAME = """</script><b id="injected">Tom's "town"</b> & {{ co }}"""
RACES = ("=1+1", """<a href="x">O'Neil</a> &amp; %{y}""")
SCENARIO = "<i>it's</i> high"
COUNTY_NAME = "<r>Oak & Ash</r>"
AREAS = ["010010201001", "010010201002", "010010202011", "010030101001", "020200001001"]
WITHOUT_POLYGON = AREAS[3]


def people(geoid, year, sex, race, age):
    """In 2010 every cell has 10 people, so each area has 720."""
    return 10 if year == 2010 else 9 + (age // 5 + int(geoid[-1])) % 3


def write_boundaries(path, geoids, **fields):
    squares = [((-87 + step, 32, -86 + step, 33), {"GEOID": geoid, **fields}) for step, geoid in enumerate(geoids)]
    return write_rectangles(path, squares)


def write_awkward_study(folder, **inputs):
    folder.mkdir(parents=True, exist_ok=True)
    counties = ["01001", "01003", "02020"]
    tables = {
        "population": population_table(AREAS, [2005, 2010], people, RACES),
        "controls": pd.DataFrame(
            {"scenario": SCENARIO, "geoid": counties, "year": 2020, "population": [2501, 700, 801]}
        ),
        "observed_totals": pd.DataFrame({"geoid": AREAS[:2], "year": 2015, "population": [700, 750]}),
        "place_names": pd.DataFrame({"geoid": ["01001"], "name": [COUNTY_NAME]}),
    }
    drawn = [area for area in AREAS if area != WITHOUT_POLYGON]
    inputs = {"boundaries": write_boundaries(folder / "map.geojson", drawn, NAMELSADCO="Map County"), **inputs}
    return write_study(folder, tables, name=NAME, horizon_year=2020, inputs=inputs)


def build_awkward_study(tmp_path_factory):
    return build_once(tmp_path_factory, "awkward", write_awkward_study(tmp_path_factory.mktemp("awkward")))
