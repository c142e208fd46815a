"""Synthetic tables of people, as frames that tests can add to, cut and pivot."""

from itertools import product

import numpy as np
import pandas as pd
from readers.synthetic_files import AGES, HEADER

COUNTIES = ("22001", "22003", "22005")
TRACTS = ("22001960100", "22001960200", "22003950100", "22003950200")
RACES = ("White", "Black", "Other")


def table(geoids=COUNTIES, races=RACES, years=(2010, 2020), seed=0, low=150):
    """Every cell, with counts drawn from `low` to twice that."""
    cells = pd.DataFrame(product(geoids, years, ("male", "female"), races or ["all"], AGES), columns=HEADER[:-1])
    cells["population"] = np.random.default_rng(seed).integers(low, 2 * low, len(cells))
    return cells if races else cells.drop(columns="race")


def scaled(column, factors, **options):
    """A table in which each label of a column has a multiple of the same counts."""
    one = table(**{"geoids" if column == "geoid" else "races": ["one"]}, **options)
    return pd.concat([one.assign(**{column: label}, population=one["population"] * n) for label, n in factors.items()])


def total_of(cells, column, label):
    """The rows that add up a column, under a label or a function of the old one."""
    cells = cells.assign(**{column: cells[column].map(label) if callable(label) else label})
    return cells.groupby(list(cells.columns.drop("population")), as_index=False, sort=False)["population"].sum()


def with_total(cells, column, label):
    return pd.concat([total_of(cells, column, label), cells])


def pivoted(cells, *across):
    index = list(cells.columns.drop([*across, "population"]))
    wide = cells.pivot_table("population", index, list(across), "sum")
    wide.columns = [" ".join(map(str, key)) if isinstance(key, tuple) else key for key in wide.columns]
    return wide.reset_index()


def as_controls(cells):
    return cells.assign(scenario="mid", year=cells["year"] + 20)
