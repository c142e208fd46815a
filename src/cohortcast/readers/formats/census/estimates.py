"""The Census Bureau's county estimates by age, sex, race and Hispanic origin (the `alldata` files)."""

import re

import numpy as np
import pandas as pd

from cohortcast.problems import InputError, Problem, some
from cohortcast.readers.formats.census.places import joined_geoids
from cohortcast.readers.formats.people.counts import SEXES, Block, by_year, sex_by_age
from cohortcast.readers.formats.people.layouts import Layout
from cohortcast.readers.formats.people.races import EVERYONE, HISPANIC, people
from cohortcast.readers.table import Part, Sheet, Table, refuse_duplicates

# These seven add up to the total. The estimates share "some other race" out among the rest.
PARTS = {
    "nhwa": people("white", hispanic=False),
    "nhba": people("black", hispanic=False),
    "nhia": people("american_indian", hispanic=False),
    "nhaa": people("asian", hispanic=False),
    "nhna": people("pacific_islander", hispanic=False),
    "nhtom": people("two_or_more", hispanic=False),
    "h": HISPANIC,
}
HISPANIC_PARTS = {name[1:]: people(min(group)[0], hispanic=True) for name, group in PARTS.items() if name != "h"}
GROUPS = {"tot": EVERYONE, **PARTS, **HISPANIC_PARTS}
CODED = EVERYONE - people("other_race")
INTERCENSAL = 2010
ALL_AGES = 99


def read(sheet: Sheet, layout: Layout, siblings: list[Sheet]) -> list[Block] | None:
    """The July estimates of a file. Its April census and base counts are left out."""
    header = sheet.header("state", "county", "year", "agegrp", "tot_male", "tot_female")
    if header is None or layout.universe != "people":
        return None if header is None else []
    groups = [name for name in GROUPS if all(f"{name}_{sex}" in header for sex in SEXES)]
    columns = [f"{name}_{sex}" for name in groups for sex in SEXES]
    table = header.read(["state", "county", "year", "agegrp"], columns)
    if not len(table):
        return []
    rows = table.frame(
        geoid=pd.Categorical(joined_geoids(table, ["state", "county"])),
        year=table.code("year", 2),
        agegrp=table.code("agegrp", 2),
        **{name: table.count(name) for name in columns},
    )
    refuse_duplicates([Part(table.name, rows)], ["geoid", "year", "agegrp"])
    codes, ages = (rows[name].astype(int).to_numpy() for name in ("year", "agegrp"))
    everyone = (rows["tot_male"] + rows["tot_female"]).to_numpy()
    vintage = _vintage(sheet, rows, codes, ages, everyone)
    if vintage != INTERCENSAL:
        ages = np.where(ages == 0, ALL_AGES, ages)
    table.report("agegrp", (ages > 18) & (ages != ALL_AGES), "is not an age group", "Give the file unchanged")
    _check_sums(table, rows, groups, codes, ages, everyone)
    years = _july_years(vintage)[codes]
    keep = (years > 0) & (ages != ALL_AGES)
    rows, years, ages = rows[keep], years[keep], ages[keep]
    # The intercensal file counts infants apart, as group 0.
    firsts = [0, 1 if vintage == INTERCENSAL else 0, *range(5, 90, 5)]
    bands = sex_by_age(firsts, sexes=[""])
    blocks = []
    for year, geoids, spread in by_year(pd.Categorical(rows["geoid"]), years, ages, bands, np.nan):
        for name in groups:
            counts = {
                band._replace(sex=sex): column
                for sex in SEXES
                for band, column in spread(rows[f"{name}_{sex}"].to_numpy()).items()
                if band.last >= 0
            }
            table_name = f"vintage {vintage}"
            blocks.append(Block(table.name, table_name, year, geoids, counts, GROUPS[name], CODED, vintage=vintage))
    return blocks


def _july_years(vintage: int) -> np.ndarray:
    """The year of each YEAR code, and 0 for the codes of April counts."""
    codes = np.arange(100)
    if vintage == INTERCENSAL:
        return np.select([codes == 13, (codes >= 2) & (codes <= 11)], [2010, 1998 + codes])
    return np.where(codes >= 3, 2007 + codes, 0) if vintage <= 2020 else np.where(codes >= 2, 2018 + codes, 0)


def _vintage(sheet: Sheet, rows: pd.DataFrame, codes: np.ndarray, ages: np.ndarray, everyone: np.ndarray) -> int:
    last = int(codes.max())
    stated = sheet.facts.year
    named = re.search(r"(?i)est(20\d\d)(int)?", sheet.part or sheet.path.name)
    vintage = None
    if (ages == ALL_AGES).any() or 0 < everyone[ages == 0].sum() < everyone[ages > 0].sum() / 2:
        vintage = INTERCENSAL
    elif stated or named:
        vintage = stated or (int(named[1]) if named and not named[2] else None)
    elif (codes == 1).any() and (codes == 1).sum() == (codes == 2).sum():
        # Codes 1 and 2 are the same day in the 2010s, and three months apart in the 2020s.
        same_day = np.mean(everyone[codes == 1] == everyone[codes == 2]) > 0.5
        if last == 13 or (last == 12 and same_day):
            vintage = 2007 + last
        elif 3 <= last <= 11 and not same_day:
            vintage = 2018 + last
    if vintage is None or vintage < INTERCENSAL or last > 13 or _july_years(vintage)[last] > vintage:
        fault = f"its YEAR codes ({some(sorted(set(codes.tolist())), 14)}) fit no known vintage of the estimates"
        remedy = (
            "Give co-est00int, cc-est2019, CC-EST2020 or a vintage from 2021 on, whole; "
            f"or set reading.files to {{{sheet.path.name}: {{year: VINTAGE}}}}"
        )
        raise InputError(Problem(sheet.name, "column year", fault, remedy))
    return vintage


def _check_sums(
    table: Table, rows: pd.DataFrame, groups: list[str], codes: np.ndarray, ages: np.ndarray, everyone: np.ndarray
) -> None:
    remedy = "Download the file again, and leave its counts as they are"
    if set(PARTS) <= set(groups):
        for sex in SEXES:
            parts = sum(rows[f"{name}_{sex}"].to_numpy() for name in PARTS)
            differs = np.abs(parts - rows[f"tot_{sex}"].to_numpy()) > 0.5
            table.report(f"tot_{sex}", differs, "is not the sum of the races", remedy)
    detail = pd.Series(np.where(ages == ALL_AGES, 0, everyone))
    sums = detail.groupby([rows["geoid"].cat.codes.to_numpy(), codes]).transform("sum").to_numpy()
    differs = (ages == ALL_AGES) & (np.abs(sums - everyone) > 0.5)
    table.report("agegrp", differs, "marks a total that is not the sum of the age groups", remedy)
    table.check()
