"""Check the hazards against the study's areas and years, and the flows against the hazards."""

import pandas as pd

from cohortcast.geography import AREA_LEVELS, is_finer, level_of, state_of
from cohortcast.inputs import county_codes
from cohortcast.inputs.areas import Areas, concerns
from cohortcast.inputs.spec import Tables
from cohortcast.problems import InputError, Problem, refuse, some
from cohortcast.readers.context import ReadContext
from cohortcast.readers.table import Part, refuse_duplicates


def prepare_hazard(tables: Tables, context: ReadContext) -> None:
    """Put hazards and flows under the study's county codes, and add depth_to_share and migration_settings."""
    study = context.study
    if "hazard" not in tables:
        if "migration_flows" in tables:
            context.warn("flows_unused", "migration_flows", "The study has no hazard, so nobody moves along its flows.")
        return
    if missing := [name for name in ("population", "migration_flows") if name not in tables]:
        remedy = f"Add {' and '.join(f'inputs.{name}' for name in missing)}, or remove the hazard"
        raise InputError(Problem(study.path, "inputs.hazard", f"a hazard needs {' and '.join(missing)}", remedy))

    launch_year = int(tables["timeline"]["launch_year"].iloc[0])
    areas = Areas.projected(tables)
    codes = _county_codes(areas.places("county"), context)
    # One county's share displaced is not that of all the counties joined with it.
    same_ground = {old: new for old, new in codes.items() if old not in context.joined_counties}
    hazard = _recoded(tables["hazard"], ["geoid"], same_ground, "hazard", context)
    if (is_kept := concerns(hazard["geoid"], areas, context)).any():
        hazard = hazard[is_kept]
    flows = _recoded(tables["migration_flows"], ["origin", "destination"], codes, "migration_flows", context)
    flows.loc[flows["origin"] == flows["destination"], "kind"] = "stay"

    problems = [*_unknown_places(hazard, areas), *_unusable_rows(hazard, launch_year, context)]
    if shared := sorted(set(context.own_areas) & set(flows["destination"])):
        fault = f"{some(shared)} is the id of an area, and also a county that people move to"
        problems.append(Problem(context.files_of("areas"), "", fault, "Give the area another id in every file"))
    refuse(problems or _states_without_flows(hazard, flows, context))
    parts = [Part(str(file), rows.set_index("row")) for file, rows in hazard.groupby("file")]
    refuse_duplicates(parts, ["hazard", "geoid", "year"], "Keep one of the county's two codes")
    _warn_of_assumptions(hazard, launch_year, context)

    tables["hazard"] = hazard[hazard["year"] > launch_year]
    tables["migration_flows"] = flows
    tables["depth_to_share"] = pd.DataFrame(study.migration.depth_to_share, columns=["depth_ft", "share"])
    tables["migration_settings"] = pd.DataFrame([study.migration.model_dump(exclude={"depth_to_share"})])


def _county_codes(counties: set[str], context: ReadContext) -> dict[str, str]:
    """The study's own codes, and today's for the counties outside it."""
    current = {
        change.old_geoid: change.new_geoid
        for change in county_codes.changes()
        if change.kind in ("rename", "merger") and change.old_geoid not in counties
    }
    return dict(sorted((current | county_codes.codes_towards(counties, context)).items()))


def _recoded(
    rows: pd.DataFrame, columns: list[str], codes: dict[str, str], name: str, context: ReadContext
) -> pd.DataFrame:
    geoids = {geoid for column in columns for geoid in rows[column].unique()}
    used = county_codes.codes_used(codes, geoids, name, context)
    renamed = {geoid: county_codes.recode(geoid, used) for geoid in geoids}
    return rows.assign(**{column: rows[column].map(renamed) for column in columns})


def _unknown_places(hazard: pd.DataFrame, areas: Areas) -> list[Problem]:
    problems = []
    unknown = set(hazard["geoid"].unique()) - areas.places(*AREA_LEVELS)
    for file, rows in hazard[hazard["geoid"].isin(unknown)].groupby("file"):
        geoids = list(rows["geoid"].unique())
        fault = f"the study has no area {some(geoids)}"
        remedy = "Correct or remove those rows, and check that both files use the same census's areas"
        if is_finer(level_of(geoids[0]), areas.level):
            remedy = f"Give the hazard by {areas.level}, the study's own level, or for larger places"
        problems.append(Problem(str(file), f"row {rows['row'].iloc[0]}, column geoid", fault, remedy))
    return problems


def _unusable_rows(hazard: pd.DataFrame, launch_year: int, context: ReadContext) -> list[Problem]:
    problems = []
    if hazard["depth_ft"].notna().any() and not context.study.migration.depth_to_share:
        fault = "the hazard gives depths, and there is no default for who leaves at what depth"
        remedy = "Give your own curve as [[feet, share], ...], or give the hazard as shares"
        problems.append(Problem(context.study.path, "migration.depth_to_share", fault, remedy))
    for name, rows in hazard.groupby("hazard"):
        if rows["year"].max() <= launch_year:
            fault = f"the hazard {name} has no year after the launch in {launch_year}"
            problems.append(Problem(rows["file"].iloc[0], f"row {rows['row'].iloc[0]}", fault, "Give later years"))
    return problems


def _states_without_flows(hazard: pd.DataFrame, flows: pd.DataFrame, context: ReadContext) -> list[Problem]:
    exposed = hazard[(hazard["share"] > 0) | (hazard["depth_ft"] > 0)]
    moves = flows[(flows["kind"] == "move") & (flows["persons"] > 0)]
    file, remedy = context.files_of("migration_flows"), "Add that state's outflows"
    return [
        Problem(file, "", f"the hazard reaches state {state}, and no flow starts there", remedy)
        for state in sorted(set(state_of(exposed["geoid"])) - set(state_of(moves["origin"])))
    ]


def _warn_of_assumptions(hazard: pd.DataFrame, launch_year: int, context: ReadContext) -> None:
    early = hazard[(hazard["year"] <= launch_year) & ((hazard["share"] > 0) | (hazard["depth_ft"] > 0))]
    for name, rows in early.groupby("hazard"):
        message = (
            f"{len(rows):,} rows are for {launch_year} or earlier and were left out, because the share is zero at the "
            f"launch. Later shares count from the people there in {launch_year}."
        )
        context.warn("hazard_before_launch", str(name), message)
    curve = context.study.migration.depth_to_share
    if curve and curve[0][0] >= 0 and curve[0][1] > 0 and (hazard["depth_ft"] == 0).any():
        message = f"The curve is flat past its ends, so it displaces a share of {curve[0][1]:g} even from dry areas."
        context.warn("dry_areas_displaced", "migration.depth_to_share", message)
