"""A synthetic country in the publishers' layouts. Every state has two counties, whose first tract splits in 2020."""

import io
import tempfile
import zipfile
from itertools import product
from pathlib import Path

import numpy as np
import shapely
from pyogrio.raw import write
from readers.synthetic_files import AGES_23, as_csv
from readers.synthetic_published import ESTIMATE_PARTS, codebook, county_totals, p12, series_columns

STATES = {"09": "ct", "22": "la", "28": "ms"}
COUNTIES = ("001", "003")
PLANNING_REGIONS = ("110", "120")
# People in each male age band. A female band has twice as many, so an area has 69 times this.
SCALES = {
    2000: {"0001001": 20, "0001002": 12, "0002001": 8},
    2010: {"0001001": 24, "0001002": 12, "0002001": 8},
    2020: {"0001011": 16, "0001021": 12, "0001022": 12, "0002001": 8},
}
# A 2010 block group, a 2020 one, and the share of each that lies in the other.
LINKS = [
    ("0001001", "0001011", 0.75, 1),
    ("0001001", "0001021", 0.25, 1),
    ("0001002", "0001022", 1, 1),
    ("0002001", "0002001", 1, 1),
]
# A median and its margin, by the block group's number. The API writes these codes where it has none.
B19013 = {"1": [41_000, 3000], "2": [-666666666, -222222222]}
DIGITS = {"state": 2, "county": 5, "tract": 11, "block group": 12}


def people(year, states=1):
    return 69 * sum(SCALES[year].values()) * len(COUNTIES) * states


def block_groups(year, state):
    return {state + county + code: scale for county in COUNTIES for code, scale in SCALES[year].items()}


def census_table(table, year, level, state):
    """Cells by geoid. Half are White non-Hispanic, and a quarter of each second tract are in group quarters."""
    if table == "B19013":
        return {geoid: B19013[geoid[-1]] for geoid in block_groups(year, state)}
    scales = {}
    for geoid, scale in block_groups(year, state).items():
        in_quarters = scale // 4 if geoid[5:11] == "000200" else 0
        count = {"P12": scale, "PCT13": scale - in_quarters, "GQ": in_quarters, "B17001": scale}[table.rstrip("I")]
        area = geoid[: DIGITS[level]]
        scales[area] = scales.get(area, 0) + (count // 2 if table.endswith("I") else count)
    cells = b17001 if table == "B17001" else p12
    return {area: cells(scale) for area, scale in scales.items()}


def b17001(scale):
    """A fifth of every age are poor."""
    halves = [[26 * each, *[13 * each, *[each] * 13] * 2] for each in (scale, 4 * scale)]
    return [130 * scale, *halves[0], *halves[1]]


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content)
    return buffer.getvalue()


def gisjoin(geoid):
    return f"G{geoid[:2]}0{geoid[2:5]}0{geoid[5:]}"


def estimates(state, vintage, last_code=13):
    """The intercensal file is vintage 2010. Each cell holds 89 + its YEAR code, whose excess is White."""
    counties = PLANNING_REGIONS if state == "09" and vintage >= 2022 else COUNTIES
    ages, total = (range(19), 99) if vintage == 2010 else (range(1, 19), 0)
    rows = [["SUMLEV", "STATE", "COUNTY", "CTYNAME", "YEAR", "AGEGRP"]]
    rows[0] += [f"{name}_{sex}" for name in ("TOT", *ESTIMATE_PARTS) for sex in ("MALE", "FEMALE")]
    codes = range(1, last_code + 1 if vintage <= 2020 else vintage - 2017)
    for county, code, age in product(counties, codes, [total, *ages]):
        parts = list((ESTIMATE_PARTS | {"NHWA": 49 + code}).values())
        counts = [count * (len(ages) if age == total else 1) for count in [sum(parts), *parts] for _ in range(2)]
        rows.append(["050", state, county, "Doña Synthetic", code, age, *counts])
    return as_csv(rows).encode("latin-1")


def totals_of_counties(census, vintage):
    counties = {state + county: (3400, lambda year: 60) for state, county in product(STATES, COUNTIES)}
    return as_csv(county_totals(int(census), int(vintage), counties))


def crosswalk(source, target, state):
    rows = [[f"bg{source}gj", f"bg{source}ge", f"bg{target}gj", f"bg{target}ge", "wt_pop"]]
    for county, (old, new, forward, back) in product(COUNTIES, LINKS):
        geoids = {2010: state + county + old, 2020: state + county + new}
        ids = [form for year in (source, target) for form in (gisjoin(geoids[year]), geoids[year])]
        rows.append([*ids, forward if source == 2010 else back])
    return zipped({f"nhgis_bg{source}_bg{target}_{state}.csv": as_csv(rows), "README.txt": "Synthetic."})


def nhgis_extract(definition):
    """Time series cover the whole country, as they did before they took an extent."""
    members = {}
    if series := definition.get("timeSeriesTables"):
        rows = {}
        for (code, spec), state in product(series.items(), STATES):
            assert spec["geogLevels"] == ["blck_grp"]
            for year in spec["years"]:
                table = {"CN7": "P12", "CV1": "P12I", "CQ1": "GQ"}[code]
                for geoid, cells in census_table(table, int(year), "block group", state).items():
                    counts = [cells[0], 0] if code == "CQ1" else cells[2:25] + cells[26:]
                    row = rows.setdefault(geoid, {"GISJOIN": gisjoin(geoid), "GEOGYEAR": 2010})
                    row |= {name + year: n for name, n in zip(series_columns(code, AGES_23), counts, strict=False)}
        members["nhgis0001_csv/nhgis0001_ts_geog2010_blck_grp.csv"] = _records(rows)
    states = [extent[:2] for extent in definition["geographicExtents"]]
    for name, spec in definition["datasets"].items():
        stem = f"nhgis0001_csv/nhgis0001_{name}_{spec['geogLevels'][0]}"
        members[f"{stem}.csv"], members[f"{stem}_codebook.txt"] = _nhgis_dataset(int(name[:4]), spec, states)
    return zipped(members)


def _nhgis_dataset(year, spec, states):
    level = {"blck_grp": "block group", "tract": "tract"}[spec["geogLevels"][0]]
    known = {
        "P12": ("U7S", "Total population"),
        "P12I": ("U8A", "People who are White alone, not Hispanic or Latino"),
        "P18": ("U8B", "Population in group quarters"),
        "PCT13": ("U8C", "Population in households"),
        "PCT13I": ("U8D", "People in households who are White alone, not Hispanic or Latino"),
    }
    rows = {}
    for table, state in product(spec["dataTables"], states):
        for geoid, cells in census_table(table.replace("P18", "GQ"), year, level, state).items():
            row = rows.setdefault(geoid, {"GISJOIN": gisjoin(geoid), "YEAR": year})
            row |= {f"{known[table][0]}{number:03}": count for number, count in enumerate(cells, 1)}
    return _records(rows), codebook(**dict(known[table] for table in spec["dataTables"]))


def _records(rows):
    return as_csv([list(next(iter(rows.values()))), *(list(row.values()) for row in rows.values())])


def _puma(census, county):
    return f"{census % 100}{county}"


def tract_to_puma(census):
    tracts = sorted({geoid[:11] for state in STATES for geoid in block_groups(census, state)})
    rows = [[tract[:2], tract[2:5], tract[5:], _puma(census, tract[2:5])] for tract in tracts]
    return "\ufeff" + as_csv([["STATEFP", "COUNTYFP", "TRACTCE", "PUMA5CE"], *rows])


def pums(year, kind, state):
    """Households of a householder and a child, each with $55,000."""
    place = ["SERIALNO", "STATE" if year > 2022 else "ST", "PUMA", "ADJINC"]
    persons = [[*place, "SPORDER", "PWGTP", "AGEP", "SEX", "RAC1P", "HISP", "POVPIP"]]
    homes = [[*place, "WGTP", "HINCP"]]
    keys = product(COUNTIES, range(17, 90, 5), (1, 2), (1, 2))
    for serial, (county, age, sex, race) in enumerate(keys):
        home = [f"{year}HU{state}{serial:05}", state, _puma(2020 if year > 2021 else 2010, county), 1_000_000]
        homes.append([*home, 10, 55_000])
        persons += [[*home, order, 10, years, sex, race, "01", 250] for order, years in [(1, age), (2, age % 15)]]
    return zipped({f"psam_{kind}{state}.csv": as_csv(persons if kind == "p" else homes), "README.pdf": b"%PDF-\0"})


def boundaries(stem, geoids):
    field, prefix = ("GEO_ID", "1500000US") if stem.startswith("gz") else ("GEOID", "")
    squares = shapely.to_wkb([shapely.box(-91 + n / 10, 30, -91 + (n + 1) / 10, 30.1) for n in range(len(geoids))])
    ids = np.array([prefix + geoid for geoid in geoids], object)
    # 100 square kilometres, in square miles or in square metres.
    land_field, land = ("CENSUSAREA", 38.61) if stem.startswith("gz") else ("ALAND", 10**8)
    fields = [ids, np.full(len(ids), land)]
    with tempfile.TemporaryDirectory() as folder:
        write(f"{folder}/{stem}.shp", squares, fields, [field, land_field], geometry_type="Polygon", crs="EPSG:4269")
        return zipped({path.name: path.read_bytes() for path in Path(folder).iterdir()})


def centres(geoids):
    rows = [[g[:2], g[2:5], g[5:11], g[11], 1, "+30.020000", f"-0{90.98 - n / 10:.6f}"] for n, g in enumerate(geoids)]
    return "\ufeff" + as_csv(
        [["STATEFP", "COUNTYFP", "TRACTCE", "BLKGRPCE", "POPULATION", "LATITUDE", "LONGITUDE"], *rows]
    )


def outflows():
    rows = [["y1_statefips", "y1_countyfips", "y2_statefips", "y2_countyfips", "y2_state", "y2_countyname", "n1", "n2"]]
    counties = list(product(STATES, COUNTIES))
    for origin in counties:
        rows.append([*origin, "96", "000", "XX", "Synthetic Total Migration-US and Foreign", 100, 250])
        rows += [[*origin, *other, "XX", "Doña Synthetic", 20, 50] for other in counties]
    return as_csv(rows).encode("latin-1")
