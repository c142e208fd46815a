"""Read and check every input of a study, before any long work."""

import warnings
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from importlib import import_module

import pandas as pd

from cohortcast.geography import as_typed
from cohortcast.inputs.spec import Subject, Tables
from cohortcast.parts import PARTS, POPULATION, parts_of
from cohortcast.pipeline.widest_extent import read_widest
from cohortcast.problems import InputError, Problem, refuse
from cohortcast.readers.context import ReadContext
from cohortcast.study import Study

SUBJECTS: dict[str, Subject] = {
    name: import_module(f"cohortcast.inputs.{name}").SUBJECT for part in PARTS for name in part.subjects
}
READERS = {name: reader for subject in SUBJECTS.values() for name, reader in subject.readers.items()}
# They take as long as the population, and their readers need nothing of any other input.
SURVEYS = ("pums_persons", "pums_households", "poverty")
Readings = dict[str, Future[tuple[pd.DataFrame, ReadContext]]]


@dataclass(frozen=True)
class ReadStudy:
    """A study whose inputs are read and sound."""

    context: ReadContext
    tables: Tables
    parts: list[str]


def read_study(study: Study) -> ReadStudy:
    """Read the inputs. Raises one InputError with the problems of every file, or else of every subject."""
    return read_widest(study, _read)


def _read(context: ReadContext) -> ReadStudy:
    study = context.study
    tables = _read_inputs(context)
    problems: list[Problem] = []
    for name, subject in SUBJECTS.items():
        try:
            subject.prepare(tables, context)
        except InputError as error:
            problems += error.problems
            # The other subjects build on the population and its runs.
            if name in POPULATION.subjects:
                break
    _refuse(problems)

    parts = parts_of(study)
    if not parts:
        remedy = "Name population, county_totals, group_counts or blocks under `inputs`"
        raise InputError(Problem(study.path, "inputs", "there is nothing to project", remedy))
    return ReadStudy(context, tables, parts)


def _read_inputs(context: ReadContext) -> Tables:
    """Each input's table. The surveys are read while the population is, and recorded in their own turn."""
    study = context.study
    tables: Tables = {}
    problems: list[Problem] = []
    surveys: Readings = {}
    # `areas` says whether the ids in the other inputs are the user's own.
    for name in sorted(filter(study.names, READERS), key="areas".__ne__):
        context.input_name = name
        try:
            if name == "population":
                tables[name] = _read_population(context, surveys)
            elif name in surveys:
                tables[name], record = surveys.pop(name).result()
                context.warnings += record.warnings
                context.files += record.files
            else:
                tables[name] = READERS[name](study.files(name), context)
        except InputError as error:
            problems += error.problems
    _refuse(problems)
    return tables


def _read_population(context: ReadContext, surveys: Readings) -> pd.DataFrame:
    """The population. A second thread reads the study's surveys into `surveys`, even if the population is refused."""
    study = context.study
    # pandas changes Python's warning filters for a moment, and two threads could leave them changed.
    with warnings.catch_warnings(), ThreadPoolExecutor(1) as pool:
        surveys |= {name: pool.submit(_read_alone, name, study) for name in filter(study.names, SURVEYS)}
        return READERS["population"](study.files("population"), context)


def _read_alone(name: str, study: Study) -> tuple[pd.DataFrame, ReadContext]:
    context = ReadContext(study, name)
    return READERS[name](study.files(name), context), context


def _refuse(problems: list[Problem]) -> None:
    refuse([Problem(each.file, *map(as_typed, (each.place, each.fault, each.remedy))) for each in problems])
