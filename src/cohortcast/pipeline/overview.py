"""What a study's inputs hold, in words, for a person to compare with what they expected."""

from collections.abc import Sequence
from itertools import pairwise
from textwrap import indent

import pandas as pd

from cohortcast.inputs.areas import Areas
from cohortcast.inputs.population.totals import has_ages
from cohortcast.inputs.spec import Tables
from cohortcast.pipeline.reading import ReadStudy
from cohortcast.problems import some
from cohortcast.readers.table import labels_in

MOST_YEARS_LISTED = 8


def overview(read: ReadStudy) -> str:
    """The files, the population, the other inputs, the run and the warnings."""
    warnings = [f"{each.code} ({each.subject}): {each.message}" for each in dict.fromkeys(read.context.warnings)]
    sections = {
        "Files": _files(read),
        "Population": _population(read.tables),
        "Other inputs": _other_inputs(read),
        "Run": _run(read),
        "Warnings": warnings or ["none"],
    }
    study = read.context.study
    title = f"Study: {study.name}" + (" (synthetic data)" if study.synthetic and "synthetic" not in study.name else "")
    blocks = [heading + "\n" + indent("\n".join(lines), "  ") for heading, lines in sections.items() if lines]
    return "\n\n".join([title, *blocks])


def _aligned(rows: Sequence[Sequence[str]], right: Sequence[int] = ()) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(
            cell.rjust(width) if position in right else cell.ljust(width)
            for position, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in rows
    ]


def _files(read: ReadStudy) -> list[str]:
    rows = [("input", "file", "rows", "format")]
    for file in read.context.files:
        rows.append((file.input_name, read.context.study.name_of(file.path), f"{file.rows:,}", file.file_format))
    return _aligned(rows, right=[2])


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun if number == 1 else 'counties' if noun == 'county' else noun + 's'}"


def _years(years: Sequence[int]) -> str:
    steps = {later - earlier for earlier, later in pairwise(years)}
    if len(years) <= 3 or len(steps) > 1:
        return ", ".join(map(str, years)) if len(years) <= MOST_YEARS_LISTED else f"{years[0]} to {years[-1]}"
    step = steps.pop()
    return f"{years[0]} to {years[-1]}, every " + ("year" if step == 1 else f"{step} years")


def _population(tables: Tables) -> list[str]:
    if "population" not in tables:
        return []
    cells, launch = _published(tables["population"], tables), int(tables["timeline"]["launch_year"].iloc[0])
    areas, others = Areas.at_launch(tables), tables["unpublished_areas"]["geoid"]
    levels = dict.fromkeys([areas.level, "county", "state"])
    places = [_count(len(areas.places(level)), level.replace("_", " ")) for level in levels]
    # Year by year, because grouping a national table at once would double its memory.
    years = sorted(cells["year"].unique().tolist())
    listed = years if len(years) <= MOST_YEARS_LISTED else sorted({years[0], launch, years[-1], *years[::5]})
    races = labels_in(cells["race"])
    shown = races if len(races) > 1 else []
    rows = [["year", "people", *shown, ""]]
    for year in listed:
        people = cells.loc[cells["year"] == year, ["race", "population"]].groupby("race")["population"].sum()
        counts = [people.sum(), *(people.get(race, 0) for race in shown)]
        note = "launch" if year == launch else "only for scoring" if year > launch else ""
        rows.append([str(year), *(f"{count:,.0f}" for count in counts), note])
    facts = [("areas", " in ".join(places)), ("years", _years(years))]
    if len(others):
        facts.append(("not published", f"{_count(len(others), areas.level.replace('_', ' '))}, projected with them"))
    for state, held, counties in tables["partial_states"].to_numpy():
        facts.append(
            ("in part", f"state {state}: {held} of {counties} counties, whose results differ from the whole's")
        )
    facts.append(("races", ", ".join(races)) if has_ages(cells) else ("detail", "totals alone, with no sex or age"))
    return [*_aligned(facts), "", *_aligned(rows, right=range(1, len(shown) + 2))]


def _other_inputs(read: ReadStudy) -> list[str]:
    names = dict.fromkeys(file.input_name for file in read.context.files if file.input_name != "population")
    facts = [(name, _contents(_published(read.tables[name], read.tables))) for name in names if name in read.tables]
    return _aligned([fact for fact in facts if fact[1]])


def _published(table: pd.DataFrame, tables: Tables) -> pd.DataFrame:
    others = tables.get("unpublished_areas", pd.DataFrame({"geoid": []}))["geoid"]
    return table[~table["geoid"].isin(others)] if len(others) and "geoid" in table else table


def _contents(table: pd.DataFrame) -> str:
    facts = []
    for name, zones in table.groupby("zone_set")["zone"] if "zone_set" in table else ():
        facts.append(f"{name}: {_count(zones.nunique(), 'zone')}")
    for kind, rows in table.groupby("kind")["adjustment_id"] if "adjustment_id" in table else ():
        facts.append(f"{rows.nunique():,} {kind}")
    for column, noun in [("geoid", "place"), ("area_id", "area"), ("origin", "origin")]:
        if column in table:
            facts.append(_count(table[column].nunique(), noun))
    for column in ("scenario", "hazard"):
        if column in table:
            facts.append(f"{column}s {some(sorted(table[column].unique().tolist()))}")
    if "year" in table and (years := sorted(int(year) for year in table["year"].dropna().unique())):
        facts.append(_years(years))
        # Scenarios and population groups overlap, so they have no one total.
        if "population" in table and not {"scenario", "population_group"} & set(table):
            facts.append(f"{table.loc[table['year'] == years[-1], 'population'].sum():,.0f} people in {years[-1]}")
    return "; ".join(facts)


def _run(read: ReadStudy) -> list[str]:
    study, facts = read.context.study, [("parts", ", ".join(read.parts))]
    if "projection_years" in read.tables:
        facts += [("method", study.method), ("years", _years(read.tables["projection_years"]["year"].tolist()))]
    if study.backtest.launch_years:
        facts.append(("backtest", f"from {_years(sorted(study.backtest.launch_years))}"))
    return _aligned(facts)
