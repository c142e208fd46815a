"""The keys that the parts add to a study. Type checkers read the generated stub beside this file."""

from typing import Annotated

from pydantic import BeforeValidator, create_model

from cohortcast.parts import PARTS
from cohortcast.settings.section import Section, setting

Patterns = Annotated[list[str], BeforeValidator(lambda value: [value] if isinstance(value, str) else value)]

Inputs = create_model(
    "Inputs",
    __base__=Section,
    __module__=__name__,
    __doc__="Each input is a path, a glob or a list of them, relative to the study file. Publishers' files are taken "
    "as downloaded. The columns given are those of a table of your own, with optional ones in [ ].",
    **{name: (Patterns, setting([], *help_)) for part in PARTS for name, help_ in part.inputs.items()},
)
PartSections = create_model(
    "PartSections",
    __base__=Section,
    __module__=__name__,
    **{name: (section, section()) for part in PARTS for name, section in part.settings.items()},
)
