"""Synthetic input files, and the reading of them without a build."""

import csv
import io
import zipfile
from itertools import product

import pandas as pd
import pytest

from cohortcast.inputs.population import SUBJECT
from cohortcast.pipeline.reading import read_study
from cohortcast.problems import InputError
from cohortcast.readers.context import ReadContext
from cohortcast.study import Study

HEADER = ["geoid", "year", "sex", "race", "age", "population"]
AGES = range(0, 90, 5)
AREAS = ("010010201001", "010010201002")
AGES_23 = [0, 5, 10, 15, 18, 20, 21, 22, 25, 30, 35, 40, 45, 50, 55, 60, 62, 65, 67, 70, 75, 80, 85]
AGES_22 = [age for age in AGES_23 if age != 67]


def people(geoids=AREAS, years=(2000, 2010), races=("white", "other"), count=None):
    """Tidy rows, header first. Every count differs unless `count` is given."""
    keys = product(geoids, years, ("male", "female"), races, AGES)
    return [HEADER, *([*key, 900 + 7.25 * index if count is None else count] for index, key in enumerate(keys))]


def as_csv(rows, delimiter=",", **options):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator="\n", **options).writerows(rows)
    return text.getvalue()


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def changed(rows, column, change):
    position = rows[0].index(column)
    return [rows[0], *([*row[:position], change(row[position]), *row[position + 1 :]] for row in rows[1:])]


def records(frame):
    """A table as a sorted list of tuples, with None for nulls."""
    cells = frame.astype(object).where(frame.notna(), None)
    return sorted(map(tuple, cells.to_numpy().tolist()), key=str)


def totals(frame, *by):
    return frame.groupby(list(by) if len(by) > 1 else by[0], observed=True)["population"].sum().to_dict()


class Reading:
    """Writes inputs into a folder and reads them. An input is a frame, rows, text, bytes, or those by file name."""

    def __init__(self, folder):
        self.folder = folder
        self.context = None

    def _start(self, inputs, settings):
        names = {}
        for name, given in inputs.items():
            files = given if isinstance(given, dict) else {f"{name}.csv": given}
            for file, content in files.items():
                content = content.to_csv(index=False) if isinstance(content, pd.DataFrame) else content
                content = as_csv(content) if isinstance(content, list) else content
                (self.folder / file).write_bytes(content.encode() if isinstance(content, str) else content)
            names[name] = [file for file in files if not file.endswith("_codebook.txt")]
        self.context = ReadContext(Study(inputs=names, **settings).located_at(self.folder / "study.yml"))

    def _read(self, name, reader=None):
        self.context.input_name = name
        return (reader or SUBJECT.readers[name])(self.context.study.files(name), self.context)

    def one(self, given, name="population", reader=None, **reading):
        """One input, as its reader gives it."""
        self._start({name: given}, {"reading": reading})
        return self._read(name, reader)

    def study(self, settings=None, **inputs):
        """The tables of a study, checked against each other."""
        self._start(inputs, settings or {})
        tables = {name: self._read(name) for name in inputs}
        SUBJECT.prepare(tables, self.context)
        return tables

    def whole(self, settings=None, **inputs):
        """The tables of a study, through every subject."""
        self._start(inputs, settings or {})
        read = read_study(self.context.study)
        self.context = read.context
        return read.tables

    @property
    def warnings(self):
        return {warning.code: warning.message for warning in self.context.warnings}


def refusal(action, *arguments, **options):
    """The message of the InputError that an action must raise."""
    with pytest.raises(InputError) as caught:
        action(*arguments, **options)
    return str(caught.value)
