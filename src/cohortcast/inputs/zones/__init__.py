"""Fit each set of zones to the study's areas, and say whom it leaves out."""

import pandas as pd

from cohortcast.geography import LEVELS, PLURALS, is_finer, level_of
from cohortcast.inputs.areas import Areas, in_selection
from cohortcast.inputs.spec import Subject, Tables, loaded_late, require_population
from cohortcast.problems import Problem, refuse, some
from cohortcast.readers.context import ReadContext
from cohortcast.readers.table import Part, refuse_duplicates

NAME = "zones"
# Shares that were rounded to three places, such as 0.334 three times, may pass 1 by this much.
ROUNDING = 0.002
MOST_PROBLEMS = 10


def prepare(tables: Tables, context: ReadContext) -> None:
    """Turn polygons and wider places into shares of the study's own areas."""
    if NAME not in tables:
        return
    require_population(context.study, f"inputs.{NAME}")
    given, areas = tables[NAME], Areas.at_launch(tables)
    is_drawn = given["shape"].notna()
    found = [] if is_drawn.all() else [_of_areas(in_selection(given[~is_drawn], areas, NAME, context), areas)]
    if is_drawn.any():
        from cohortcast.inputs.zones.polygons import laid_over_areas

        shares, tables["zone_polygons"] = laid_over_areas(given[is_drawn], tables.get("boundaries"), areas, context)
        found.append(shares)
    zones = _within_one(pd.concat(found, ignore_index=True), context)
    _warn_of_people_outside(zones, areas, context)
    tables[NAME] = zones.groupby(["zone_set", "zone", "geoid"])["share"].sum().reset_index()


def _of_areas(rows: pd.DataFrame, areas: Areas) -> pd.DataFrame:
    """A row for a tract, county or state stands for each of the study's areas in it."""
    levels = [areas.level, *(level for level in LEVELS if is_finer(areas.level, level))]
    members = pd.concat(pd.DataFrame({"geoid": areas.parents(level), "area": areas.people.index}) for level in levels)
    problems = []
    for file, unknown in rows[~rows["geoid"].isin(members["geoid"])].groupby("file"):
        remedy = "Correct or remove those rows, and check that both files use the same census's areas"
        if is_finer(level_of(unknown["geoid"].iloc[0]), areas.level):
            remedy = f"Give the zones as shares of the study's {PLURALS[areas.level]}"
        fault = f"the study has no area {some(unknown['geoid'].unique().tolist())}"
        problems.append(Problem(str(file), f"row {unknown['row'].iloc[0]}, column geoid", fault, remedy))
    refuse(problems)
    if parts := [Part(str(file), each.set_index("row")) for file, each in rows.groupby("file")]:
        refuse_duplicates(parts, ["zone_set", "zone", "geoid"])
    return rows.merge(members, on="geoid").drop(columns="geoid").rename(columns={"area": "geoid"})


def _within_one(zones: pd.DataFrame, context: ReadContext) -> pd.DataFrame:
    sums = zones.groupby(["zone_set", "geoid"])["share"].transform("sum")
    remedy = "Lower the shares or remove the overlap. Zones that overlap belong in different sets"
    problems = []
    for (name, geoid), rows in zones[sums > 1 + ROUNDING + 1e-9].groupby(["zone_set", "geoid"]):
        fault = (
            f"in set {name}, the shares of {geoid} in {some(rows['zone'].tolist())} add up to {rows['share'].sum():.3g}"
        )
        problems.append(Problem(rows["file"].iloc[0], f"row {some(rows['row'].tolist())}", fault, remedy))
        if len(problems) == MOST_PROBLEMS:
            break
    refuse(problems)
    for name, rows in zones[sums > 1 + 1e-9].groupby("zone_set"):
        message = (
            f"The shares of {some(rows['geoid'].unique().tolist(), 3)} passed 1 by rounding, and were scaled to it."
        )
        context.warn("zone_shares_scaled", str(name), message)
    return zones.assign(share=zones["share"] / sums.clip(lower=1))


def _warn_of_people_outside(zones: pd.DataFrame, areas: Areas, context: ReadContext) -> None:
    for name, rows in zones.groupby("zone_set"):
        inside = rows.groupby("geoid")["share"].sum().reindex(areas.people.index, fill_value=0)
        outside = (areas.people * (1 - inside))[(inside < 1 - 1e-9) & (areas.people > 0)]
        if len(outside):
            message = (
                f"{outside.sum():,.0f} people at the launch, {outside.sum() / areas.people.sum():.1%} of the study, "
                f"are in no zone of this set. They live in {len(outside):,} {PLURALS[areas.level]}, most in "
                f"{some(outside.nlargest(3).index.tolist())}."
            )
            context.warn("people_outside_zones", str(name), message)


SUBJECT = Subject(
    readers={NAME: loaded_late("readers.formats.zones", "read_zones")},
    columns={
        NAME: {"zone_set": "varchar", "zone": "varchar", "geoid": "varchar", "share": "double"},
        "zone_polygons": {"zone_set": "varchar", "zone": "varchar", "shape": "blob"},
    },
    prepare=prepare,
)
