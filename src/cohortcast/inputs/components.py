"""The births and deaths of counties, to which the ensemble scales its rates."""

from pathlib import Path

import numpy as np
import pandas as pd

from cohortcast.geography import level_of
from cohortcast.inputs import county_estimates
from cohortcast.inputs.areas import Areas
from cohortcast.inputs.spec import PLACE, Subject, Tables, require_population
from cohortcast.parts import parts_of
from cohortcast.problems import Problem, refuse, some
from cohortcast.readers.context import ReadContext
from cohortcast.readers.formats.census.county_totals import EVENTS, find_county_totals, read_county_totals
from cohortcast.readers.formats.tidy.places import place_columns, place_geoids, with_place_column
from cohortcast.readers.table import Header, Part, missing_columns, no_rows, open_file, read_parts, refuse_duplicates

NAME = "components"
COLUMNS = ["geoid", "year", *EVENTS]
ALIASES = {"geoid": ["geo_id", "gisjoin", "fips", "county_fips"]}
# Yearly births or deaths for each resident. Real counties lie within the usual rates, but for a few chance events.
USUAL_RATES, HIGHEST_RATE, CHANCE_EVENTS = (0.001, 0.05), 0.1, 20
# Sorts the user's own rows after every vintage of the Census Bureau's.
OWN_VINTAGE = 9999


def read_components(paths: list[Path], context: ReadContext) -> pd.DataFrame:
    """The rows of every vintage, or none if nothing would use them."""
    if "ensemble" not in parts_of(context.study):
        return pd.DataFrame()
    parts = read_parts(paths, context, _read_file)
    refuse_duplicates(parts, ["geoid", "year", "vintage"], "Keep one row for each county and year")
    return pd.concat([part.frame for part in parts], ignore_index=True).astype({"geoid": str, "year": int})


def _read_file(path: Path, context: ReadContext) -> list[Part]:
    sheets = open_file(path, context)
    if headers := find_county_totals(sheets):
        return read_county_totals(path, headers, list(EVENTS), context)
    found = (sheet.header("year", *EVENTS, aliases=ALIASES) for sheet in sheets)
    parts = [_read_tidy(placed) for header in found if header and (placed := with_place_column(header, COLUMNS[1:]))]
    if not parts:
        raise missing_columns(path, sheets, COLUMNS, ALIASES, "the Census Bureau's co-estYYYY-alldata")
    if not (rows := sum(len(part.frame) for part in parts)):
        raise no_rows(path)
    context.record(path, rows, f"tidy {sheets[0].container}")
    return parts


def _read_tidy(header: Header) -> Part:
    table = header.read(["geoid", "year", *place_columns(header)], EVENTS).without_totals("geoid", "year")
    rows = table.frame(
        geoid=np.asarray(place_geoids(table, header, ["county"], with_totals=True), object),
        year=table.year(),
        census=OWN_VINTAGE,
        vintage=OWN_VINTAGE,
        population=np.nan,
        **{name: table.count(name) for name in EVENTS},
    )
    is_county = rows["geoid"].map(level_of) == "county"
    if not is_county.all():
        table.warn("total_rows_skipped", "Its rows for states or the nation were left out.")
    return Part(table.name, rows[is_county])


def prepare(tables: Tables, context: ReadContext) -> None:
    """Keep the whole years of the study's counties."""
    study = context.study
    if NAME not in tables:
        return
    require_population(study, f"inputs.{NAME}")
    if study.method != "ensemble":
        message = f"Births and deaths play no part in the method {study.method}. Set method to ensemble to use them."
        context.warn("components_unused", NAME, message + " The backtest's ensemble does." * (not tables[NAME].empty))
    if tables[NAME].empty:
        del tables[NAME]
        return
    people = county_estimates.county_people(tables["population"], tables["projection_years"]["year"].min())
    rows = county_estimates.in_study_counties(_whole_years(tables[NAME], context), people, NAME, context)
    rows = county_estimates.newest(rows)
    consequence = "Their rates are not scaled to their own births and deaths."
    county_estimates.warn_of_absent(sorted(set(people.index) - set(rows["geoid"])), NAME, consequence, context)
    if cut := county_estimates.partly_held(rows, people, Areas.at_launch(tables).level, context):
        message = f"The study holds only a part of {some(cut)}, so those rows were left out. {consequence}"
        context.warn("components_missing", context.files_of(NAME), message)
        rows = rows[~rows["geoid"].isin(cut)]
    _check_rates(rows, people, context)
    tables[NAME] = rows[COLUMNS].reset_index(drop=True)


def _whole_years(rows: pd.DataFrame, context: ReadContext) -> pd.DataFrame:
    """Without a census year of the user's that was copied from the start of a vintage, and so is three months."""
    own = rows[rows["vintage"] == OWN_VINTAGE]
    events = own.assign(events=own["births"] + own["deaths"]).pivot(index="geoid", columns="year", values="events")
    short = []
    for year in (year for year in events.columns.tolist() if year % 10 == 0):
        usual = events.drop(columns=year).median(axis="columns").where(events[year].notna())
        if events[year].where(usual.notna()).sum() < usual.sum() / 2 - CHANCE_EVENTS:
            short.append(year)
    if short:
        message = f"Left out {some(short)}, with under half the events of other years: it looks like April to June."
        context.warn("components_year_partial", context.files_of(NAME), message)
    return rows.drop(own.index[own["year"].isin(short)])


def _check_rates(rows: pd.DataFrame, people: pd.DataFrame, context: ReadContext) -> None:
    # A county can double in a decade, so a year long after the launch is judged loosely.
    growth = 2 ** ((rows["year"] - people.columns.to_numpy().max()).clip(lower=0) / 10)
    most = people.max(axis="columns")[rows["geoid"]].to_numpy() * growth
    least = people.min(axis="columns")[rows["geoid"]].to_numpy() / growth
    file, problems = context.files_of(NAME), []
    for name in EVENTS:
        for row in rows[rows[name] > HIGHEST_RATE * most + CHANCE_EVENTS].head(3).to_dict("records"):
            size = people.loc[row["geoid"]].iloc[-1]
            fault = f"{row[name]:,.0f} {name} are more than its {size:,.0f} people could have in a year"
            remedy = "Give one year's count for each county, and check the geoid"
            problems.append(Problem(file, f"county {row['geoid']}, year {row['year']}", fault, remedy))
        is_odd = ~rows[name].between(USUAL_RATES[0] * least - CHANCE_EVENTS, USUAL_RATES[1] * most + CHANCE_EVENTS)
        if odd := rows.loc[is_odd, "geoid"].unique().tolist():
            low, high = (f"{1000 * rate:.0f}" for rate in USUAL_RATES)
            message = f"The {name} of {some(odd)} are not {low} to {high} per 1,000 people. Are they one year's counts?"
            context.warn("components_unusual", file, message)
    refuse(problems)


SUBJECT = Subject(
    readers={NAME: read_components},
    columns={NAME: {**PLACE, "births": "double", "deaths": "double"}},
    prepare=prepare,
)
