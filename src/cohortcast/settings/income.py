"""Settings for income and poverty."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from cohortcast.settings.section import Section


def _as_list(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


class IncomeSettings(Section):
    """The `income` section of a study."""

    races: dict[str, Annotated[list[str], BeforeValidator(_as_list), Field(min_length=1)]] = {}
    step_years: Literal[5, 10] = 10
    min_records: int = Field(default=10, ge=1, le=1_000_000)
    min_poverty_universe: float = Field(default=50, ge=0)
    dollar_year: int | None = Field(default=None, ge=1990, le=2500)
