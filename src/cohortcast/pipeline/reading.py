"""Read and check every input of a study, before any long work."""

from dataclasses import dataclass
from importlib import import_module

from cohortcast.inputs.spec import Subject, Tables
from cohortcast.parts import PARTS, POPULATION, parts_of
from cohortcast.problems import InputError, Problem
from cohortcast.readers.context import ReadContext
from cohortcast.study import Study

SUBJECTS: dict[str, Subject] = {
    name: import_module(f"cohortcast.inputs.{name}").SUBJECT for part in PARTS for name in part.subjects
}


@dataclass(frozen=True)
class ReadStudy:
    """A study whose inputs are read and sound."""

    context: ReadContext
    tables: Tables
    parts: list[str]


def read_study(study: Study) -> ReadStudy:
    """Read the inputs. Raises one InputError with the problems of every file, or else of every subject."""
    context = ReadContext(study)
    tables: Tables = {}
    problems: list[Problem] = []
    for subject in SUBJECTS.values():
        for name, reader in subject.readers.items():
            if study.names(name):
                context.input_name = name
                try:
                    tables[name] = reader(study.files(name), context)
                except InputError as error:
                    problems += error.problems
    if problems:
        raise InputError(*problems)

    for name, subject in SUBJECTS.items():
        try:
            subject.prepare(tables, context)
        except InputError as error:
            problems += error.problems
            # The other subjects build on the population and its runs.
            if name in POPULATION.subjects:
                break
    if problems:
        raise InputError(*problems)

    parts = parts_of(study)
    if not parts:
        remedy = "Name population, county_totals, group_counts or blocks under `inputs`"
        raise InputError(Problem(study.path, "inputs", "there is nothing to project", remedy))
    return ReadStudy(context, tables, parts)
