"""Read and check every input of a study, before any long work."""

from dataclasses import dataclass

from cohortcast.inputs import boundaries, income, migration, population, runs, urban
from cohortcast.inputs.spec import Tables
from cohortcast.problems import InputError, Problem
from cohortcast.readers.context import ReadContext
from cohortcast.study import Study

# In the order that they are checked: later subjects look at the tables of earlier ones.
SUBJECTS = (population.SUBJECT, runs.SUBJECT, income.SUBJECT, migration.SUBJECT, urban.SUBJECT, boundaries.SUBJECT)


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
    for subject in SUBJECTS:
        for name, reader in subject.readers.items():
            if study.names(name):
                context.input_name = name
                try:
                    tables[name] = reader(study.files(name), context)
                except InputError as error:
                    problems += error.problems
    if problems:
        raise InputError(*problems)

    for subject in SUBJECTS:
        try:
            subject.prepare(tables, context)
        except InputError as error:
            problems += error.problems
            # The other subjects build on the population and its runs.
            if subject in (population.SUBJECT, runs.SUBJECT):
                break
    if problems:
        raise InputError(*problems)

    parts = sorted(set().union(*(subject.parts(study) for subject in SUBJECTS)))
    if not parts:
        remedy = "Name population, county_totals, group_counts or blocks under `inputs`"
        raise InputError(Problem(study.path, "inputs", "there is nothing to project", remedy))
    return ReadStudy(context, tables, parts)
