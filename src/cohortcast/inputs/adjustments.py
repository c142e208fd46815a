"""Check adjustments against the study's areas, years and scenarios. Only a build shows if all can be met."""

import pandas as pd

from cohortcast.geography import PLURALS
from cohortcast.inputs.areas import Areas, concerns, in_selection
from cohortcast.inputs.population.controls import UNCONTROLLED
from cohortcast.inputs.spec import Subject, Tables, require_population
from cohortcast.problems import Problem, refuse, some
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.tidy.adjustments import read_adjustments
from cohortcast.readers.table import Part, refuse_duplicates

NAME = "adjustments"
MOST_PROBLEMS = 10
# By column: which rows are bad in it, their fault and its remedy.
Checks = dict[str, tuple[pd.Series, str, str]]


def prepare(tables: Tables, context: ReadContext) -> None:
    """Give each adjustment a number, and a row for every scenario that it applies to."""
    if NAME not in tables:
        return
    require_population(context.study, f"inputs.{NAME}")
    areas, years = Areas.projected(tables), tables["projection_years"]["year"]
    controlled = tables["controls"]["scenario"].unique().tolist() if "controls" in tables else []
    scenarios = [UNCONTROLLED, *controlled, *context.study.variants]
    rows = in_selection(tables[NAME].assign(adjustment_id=tables[NAME].index + 1), areas, NAME, context)
    spelling = {"all": None} | {name.casefold(): name for name in scenarios} | {name: name for name in scenarios}
    named = rows["scenario"].map(lambda text: spelling.get(text, spelling.get(text.casefold(), text)), "ignore")
    rows = rows.assign(scenario=named.astype("str"))
    checks = _checks(rows, areas, int(years.min()), scenarios)
    is_published = concerns(rows["geoid"], Areas.at_launch(tables), context)
    refuse(_problems(rows[is_published], checks)[:MOST_PROBLEMS])
    is_faulty = pd.concat([is_bad for is_bad, _, _ in checks.values()], axis="columns").any(axis="columns")
    if is_faulty.any():
        message = f"Row {some(rows.loc[is_faulty, 'row'].tolist())}, outside reading.areas, is faulty and was left out."
        context.warn("unselected_rows_left_out", rows.loc[is_faulty, "file_name"].iloc[0], message)
    rows = rows[~is_faulty]
    # Two subdivisions may fill in the same year, but an area has one capacity and one count of group quarters.
    levels = [Part(str(file), each.set_index("row")) for file, each in rows[rows["kind"] != "add"].groupby("file")]
    if levels:
        refuse_duplicates(levels, ["scenario", "geoid", "year", "kind"])
    if len(late := rows[rows["year"] > years.max()]):
        message = f"Row {some(late['row'].tolist())} is after {years.max()}, the last year, and changes nothing."
        context.warn("adjustments_after_horizon", late["file_name"].iloc[0], message)
    tables[NAME] = _for_each_scenario(rows[rows["year"] <= years.max()], scenarios)


def _checks(rows: pd.DataFrame, areas: Areas, launch_year: int, scenarios: list[str]) -> Checks:
    return {
        "geoid": (
            ~rows["geoid"].isin(areas.people.index),
            "is not an area of the study",
            f"Give one of its {PLURALS[areas.level]}, such as {areas.people.index[0]}",
        ),
        "year": (
            rows["year"] <= launch_year,
            f"is not after the launch in {launch_year}, whose people were counted",
            f"Give {launch_year + 1} or later",
        ),
        "scenario": (
            rows["scenario"].notna() & ~rows["scenario"].isin(scenarios),
            "is not a scenario of the study",
            f"Choose one of {some(scenarios, 10)}, or leave it empty for all",
        ),
    }


def _problems(rows: pd.DataFrame, checks: Checks) -> list[Problem]:
    return [
        Problem(row["file"], f"row {row['row']}, column {column}", f"{row[column]} {fault}", remedy)
        for column, (is_bad, fault, remedy) in checks.items()
        for row in rows[is_bad[rows.index]].to_dict("records")
    ]


def _for_each_scenario(rows: pd.DataFrame, scenarios: list[str]) -> pd.DataFrame:
    """A scenario's own capacity or group quarters takes the place of the one for all in the same area and year."""
    is_for_all = rows["scenario"].isna()
    shared = rows[is_for_all].drop(columns="scenario").merge(pd.DataFrame({"scenario": scenarios}), how="cross")
    every = pd.concat([rows[~is_for_all], shared], ignore_index=True)
    return every[(every["kind"] == "add") | ~every.duplicated(["scenario", "geoid", "year", "kind"])]


SUBJECT = Subject(
    readers={NAME: read_adjustments},
    columns={
        NAME: {
            "adjustment_id": "integer",
            "scenario": "varchar",
            "geoid": "varchar",
            "year": "smallint",
            "kind": "varchar",
            "population": "double",
            "file_name": "varchar",
            "row": "integer",
        }
    },
    prepare=prepare,
)
