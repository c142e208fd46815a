"""A study's own areas."""

from dataclasses import dataclass

import pandas as pd

from cohortcast.geography import LEVELS, level_of, parent_of
from cohortcast.inputs.county_codes import codes_towards, codes_used, recode
from cohortcast.inputs.spec import Tables
from cohortcast.readers.context import ReadContext


@dataclass(frozen=True)
class Areas:
    """The people of each area at the launch, by geoid. Ask this, and not a geoid, for an area's level and parents."""

    people: pd.Series

    @classmethod
    def at_launch(cls, tables: Tables) -> "Areas":
        """The published areas of a study whose runs are planned."""
        return cls(cls.projected(tables).people.drop(tables["unpublished_areas"]["geoid"]))

    @classmethod
    def projected(cls, tables: Tables) -> "Areas":
        """Those and the other areas of their states, on which their numbers depend."""
        cells = tables["population"]
        launch = cells.loc[cells["year"] == tables["projection_years"]["year"].min(), ["geoid", "population"]]
        people = launch.groupby("geoid", observed=True)["population"].sum()
        return cls(people.set_axis(people.index.astype(str)).sort_index())

    @property
    def level(self) -> str:
        """The level that all the areas share."""
        return level_of(self.people.index[0])

    def parents(self, level: str) -> pd.Index:
        """The place of a level that holds each area, in the order of `people`."""
        return parent_of(self.people.index, level)

    def places(self, *levels: str) -> set[str]:
        """The study's places of these levels."""
        return {place for level in levels for place in self.parents(level).unique().tolist()}

    def summed_to(self, level: str) -> "Areas":
        """The areas added up to a level, if they are finer."""
        return Areas(self.people.groupby(self.parents(level)).sum())


def in_selection(rows: pd.DataFrame, areas: Areas, name: str, context: ReadContext) -> pd.DataFrame:
    """Rows under the study's county codes, without those for places outside both `areas` and `reading.areas`."""
    given = rows["geoid"].unique()
    codes = codes_used(codes_towards(areas.places("county"), context), given, name, context)
    rows = rows.assign(geoid=rows["geoid"].map({geoid: recode(geoid, codes) for geoid in given}))
    return rows[concerns(rows["geoid"], areas, context)]


def concerns(geoids: pd.Series, areas: Areas, context: ReadContext) -> pd.Series:
    """Whether each place is among `areas` or holds one, or lies in `reading.areas` and so ought to."""
    return geoids.str.startswith(tuple(context.study.reading.areas) or "") | geoids.isin(areas.places(*LEVELS))
