"""The urban inputs."""

from cohortcast.inputs.spec import Subject

SUBJECT = Subject(readers={}, columns={}, prepare=lambda tables, context: None, parts=lambda study: set())
