"""Read and check every input of a study, before any long work."""

from dataclasses import dataclass
from importlib import import_module

from cohortcast.geography import as_typed
from cohortcast.inputs.spec import Subject, Tables
from cohortcast.parts import PARTS, POPULATION, parts_of
from cohortcast.problems import InputError, Problem, refuse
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
    readers = {name: reader for subject in SUBJECTS.values() for name, reader in subject.readers.items()}
    # `areas` says whether the ids in the other inputs are the user's own.
    for name in sorted(filter(study.names, readers), key="areas".__ne__):
        context.input_name = name
        try:
            tables[name] = readers[name](study.files(name), context)
        except InputError as error:
            problems += error.problems
    _refuse(problems)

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


def _refuse(problems: list[Problem]) -> None:
    refuse([Problem(each.file, *map(as_typed, (each.place, each.fault, each.remedy))) for each in problems])
