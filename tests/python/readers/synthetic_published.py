"""Synthetic counts in the publishers' layouts."""

import json
from itertools import product
from string import ascii_uppercase

from readers.synthetic_files import AGES_22, AGES_23, as_csv

ESTIMATE_PARTS = {"NHWA": 50, "NHBA": 20, "NHIA": 1, "NHAA": 2, "NHNA": 3, "NHTOM": 4, "H": 10}
CELLS = range(1, 50)


def p12(scale=1):
    """Table P12's 49 cells. Each male band holds `scale` people and each female band twice as many."""
    return [69 * scale, 23 * scale, *[scale] * 23, 46 * scale, *[2 * scale] * 23]


def api(variable, counts, cells=CELLS, tracts=("020100",)):
    header = [*(variable.format(cell) for cell in cells), "state", "county", "tract", "block group"]
    rows = [[*(str(counts[cell - 1]) for cell in cells), "01", "001", tract, "1"] for tract in tracts]
    return json.dumps([header, *rows])


def factfinder(counts):
    return as_csv([
        ["GEO.id", "GEO.id2", "GEO.display-label", *(f"D{cell:03}" for cell in CELLS)],
        ["Id", "Id2", "Geography", *["Total:"] * 49],
        ["0500000US01001", "1001", "Synthetic County, Nowhere", *counts],
    ])  # fmt: skip


def p12_labels():
    ends = [*AGES_23[1:], None]
    ages = [f"{age} to {end - 1} years" if end else "85 years and over" for age, end in zip(AGES_23, ends, strict=True)]
    return ["Total", *(label for sex in ("Male", "Female") for label in [sex, *(f"{sex}: {age}" for age in ages)])]


def codebook(**universes):
    lines = []
    for number, (code, universe) in enumerate(universes.items(), 1):
        lines += [f"Table {number}:     Sex by Age", f"Universe:    {universe}", f"NHGIS code:  {code}"]
        lines += [f"    {code}{cell:03}:      {label}" for cell, label in enumerate(p12_labels(), 1)]
    return "\r\n".join(lines)


def series_columns(code, ages=AGES_22):
    letters = ["".join(pair) for pair in product(ascii_uppercase, repeat=2)]
    return [code + pair for pair in letters[: 2 * len(ages)]]


def series_in_columns(years=(2000, 2010), gisjoins=("G01000100201001",), ages=AGES_22, **counts):
    """A time series with each table's count in every cell, and bounds that must be passed over."""
    columns = {
        f"{column}{year}{bound}": 999 if bound else count
        for code, count in counts.items()
        for column, year, bound in product(series_columns(code, ages), years, ("", "L", "U"))
    }
    return [["GISJOIN", "GEOGYEAR", *columns], *([gisjoin, 2010, *columns.values()] for gisjoin in gisjoins)]


def estimates(last_code, intercensal=False, same_day=True, scale=1):
    """One county in which each group holds ESTIMATE_PARTS times the YEAR code in every sex and age."""
    ages = range(0 if intercensal else 1, 19)
    rows = [["SUMLEV", "STATE", "COUNTY", "CTYNAME", "YEAR", "AGEGRP"]]
    rows[0] += [f"{name}_{sex}" for name in ("TOT", "WA", *ESTIMATE_PARTS) for sex in ("MALE", "FEMALE")]
    for code, age in product(range(1, last_code + 1), [99 if intercensal else 0, *ages]):
        times = scale * (2 if code == 1 and same_day else code) * (1 if age in ages else len(ages))
        counts = [times * count for count in (90, 55, *ESTIMATE_PARTS.values()) for _ in range(2)]
        rows.append(["050", "35", "013", "Doña Synthetic", code, age, *counts])
    return as_csv(rows).encode("latin-1")


def dated_estimates(dates, people=lambda geoid, date, group: 1000 + 40 * (date - 2000), geoids=("22001",)):
    """Estimates without race, with a YEAR code for each date. people() gives each sex, or X, in groups 1 to 18."""
    rows = [["STATE", "COUNTY", "CTYNAME", "YEAR", "AGEGRP", "TOT_MALE", "TOT_FEMALE"]]
    for geoid, (code, date) in product(geoids, enumerate(dates, 1)):
        counts = [people(geoid, date, group) for group in range(1, 19)]
        for group, count in enumerate(["X" if "X" in counts else sum(counts), *counts]):
            rows.append([geoid[:2], geoid[2:], f"Synthetic {geoid}", code, group, count, count])
    return rows


def dates_of(first, last, aprils):
    """The dates of a vintage: 1 April of its census, once or twice, and then each 1 July."""
    return [first - 0.25] * aprils + list(range(first, last + 1))


def county_totals(census, last, counties, births=30, spelling=str.upper):
    """co-estYYYY-alldata with a state row. `counties` gives each one's people, and its group quarters by year."""
    years = range(census, last + 1)
    names = [f"{name}{year}" for name in ("popestimate", "births", "deaths", "gqestimates") for year in years]
    rows = [[*map(spelling, ["sumlev", "state", "county", "ctyname", f"estimatesbase{census}", *names])]]
    for geoid, (size, quarters) in {f"{next(iter(counties))[:2]}000": (10**6, lambda year: 9999), **counties}.items():
        events = [births // 4, *[births] * (last - census), 5, *[20] * (last - census)]
        counts = [size, *[size] * len(years), *events, *map(quarters, years)]
        rows.append([50, int(geoid[:2]), int(geoid[2:]), f"Synthetic {geoid}", *counts])
    return rows


def seer(ages=range(19), origins=(0, 1), races=(1, 2, 3, 4), years=(2000,)):
    keys = product(years, races, origins, (1, 2), ages)
    return "".join(f"{year}AL01001  {race}{origin}{sex}{age:02}{race:08}\r\n" for year, race, origin, sex, age in keys)


def ssp_asrc(years=(2020,)):
    keys = product(years, (1, 2), (1, 2, 3, 4), range(1, 19))
    header = ["YEAR", "SEX", "STATE", "COUNTY", "GEOID", "RACE", "AGE", "SSP1", "SSP2"]
    return [header, *([year, sex, 1, 1, 1001, race, age, race * sex, age] for year, sex, race, age in keys)]


def crosswalk(links):
    return [["bg2020ge", "bg2010ge", "wt_pop", "parea"], *([*link, 0.5] for link in links)]


EXAMPLES = {
    "api": ("sf1_2010.json", api("P012{:03}", p12(37))),
    "factfinder": ("DEC_10_SF1_P12.csv", factfinder(p12(37))),
    "estimates": ("cc-est2021.csv", estimates(3, same_day=False)),
    "seer": ("seer.txt", seer(races=[1])),
    "series": ("series.csv", as_csv(series_in_columns(years=[2010], CW5=3))),
    "crosswalk": ("walk.csv", as_csv(crosswalk([("220010001001", f"22001000200{n}", 0.25) for n in range(1, 5)]))),
    "ssp": ("SSP_asrc.csv", as_csv(ssp_asrc())),
}
