"""The Census Bureau's county estimates by age, sex, race and Hispanic origin (the `alldata` files)."""

from dataclasses import replace

import numpy as np
import pandas as pd

from cohortcast.readers.formats.census.places import joined_geoids, record_county_names
from cohortcast.readers.formats.census.vintage import find_vintage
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
# The census count of a county that was made after the census.
NOT_COUNTED = "X"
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
        **{name: table.count(name, [NOT_COUNTED]) for name in columns},
    )
    refuse_duplicates([Part(table.name, rows)], ["geoid", "year", "agegrp"])
    record_county_names(header, rows["geoid"].cat.categories.to_numpy())
    codes, ages = (rows[name].astype(int).to_numpy() for name in ("year", "agegrp"))
    everyone = (rows["tot_male"] + rows["tot_female"]).to_numpy()
    # co-est00int counts infants apart, as group 0, which is the total in the other files.
    in_zero, in_others = np.nansum(everyone[ages == 0]), np.nansum(everyone[ages > 0])
    counts_infants = bool((ages == ALL_AGES).any() or 0 < in_zero < in_others / 2)
    if not counts_infants:
        ages = np.where(ages == 0, ALL_AGES, ages)
    by_code = pd.DataFrame({"geoid": rows["geoid"], "age": ages, "code": codes, "people": everyone})
    by_code = by_code[ages != ALL_AGES] if (ages != ALL_AGES).any() else by_code
    by_code = by_code.pivot(index=["geoid", "age"], columns="code", values="people")
    vintage = find_vintage(sheet, by_code, counts_infants)
    table.report("agegrp", (ages > 18) & (ages != ALL_AGES), "is not an age group", "Give the file unchanged")
    july_years = vintage.july_years
    years = np.array([july_years.get(code, 0) for code in range(100)])[codes]
    for name in columns:
        table.report(name, rows[name].isna().to_numpy() & (years > 0), "is not a number", "Give the file unchanged")
    _check_sums(table, rows, groups, codes, ages, everyone)
    keep = (years > 0) & (ages != ALL_AGES)
    rows, years, ages = rows[keep], years[keep], ages[keep]
    firsts = [0, 1 if counts_infants else 0, *range(5, 90, 5)]
    counted_from = 0 if vintage.is_intercensal else vintage.census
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
            block = Block(table.name, f"vintage {vintage.year}", year, geoids, counts, GROUPS[name], CODED)
            blocks.append(replace(block, vintage=vintage.year, counted_from=counted_from))
    return blocks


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
