"""What every group of settings is made of. `cohortcast init` and the reference are written from their help."""

from collections.abc import Iterator
from typing import Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field
from pydantic.fields import FieldInfo

OneOrMore = BeforeValidator(lambda value: value if isinstance(value, list) else [value])


class Section(BaseModel):
    """Settings that refuse unknown keys. A section's docstring is its help."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True)


def setting(default: Any, meaning: str, example: str = "", **limits: Any) -> Any:
    """A key's default, help and limits. One whose default is empty has an example, in YAML."""
    return Field(default, description=meaning, examples=[example] if example else None, **limits)


def keys_of(section: type[Section], prefix: str = "") -> Iterator[tuple[str, FieldInfo]]:
    """Every key, with dots between levels. A section comes just before its own keys."""
    for name, field in section.model_fields.items():
        yield prefix + name, field
        if isinstance(field.default, Section):
            yield from keys_of(type(field.default), f"{prefix}{name}.")
