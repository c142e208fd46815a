"""Settings for income and poverty."""

from typing import Annotated, Literal

from pydantic import Field

from cohortcast.settings.section import OneOrMore, Section, setting


class IncomeSettings(Section):
    """Income and poverty, which run when their inputs are named."""

    races: dict[str, Annotated[list[str], OneOrMore, Field(min_length=1)]] = setting(
        {}, "The PUMS races behind each of your own race labels", "{white: [white], other: [rest]}"
    )
    step_years: Literal[5, 10] = setting(10, "Years between results: 5 or 10")
    min_records: int = setting(10, "A cell with fewer PUMS records borrows from a wider place", ge=1, le=1_000_000)
    min_poverty_universe: float = setting(50, "A B17001 cell with fewer people borrows from a wider place", ge=0)
    dollar_year: int | None = setting(
        None, "The last year of the survey, if its files do not show it. It converts nothing", "2024", ge=1990, le=2500
    )
