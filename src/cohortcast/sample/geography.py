"""The synthetic sample's map: four counties of block groups on a grid, with the sea to the south."""

from dataclasses import dataclass
from enum import StrEnum

from cohortcast.geography import county_of, parent_of

# No state has this code, and no publisher uses it for totals or remainders.
STATE = "90"
CELL_DEGREES = 0.02
# Open water in the Gulf of Mexico, so that the map covers nobody's home.
WEST, SOUTH = -90.0, 27.0


class Kind(StrEnum):
    """The character of a block group. Its value is its letter on the map."""

    RURAL = "r"
    TOWN = "t"
    CITY = "c"
    BOOM_SUBURB = "b"
    COAST = "s"
    DORMITORY = "D"
    PRISON = "P"
    NURSING_HOME = "N"
    WATER = "w"


# North is up. Each quarter is a county; in each of its rows, the first three and the last two are tracts.
_MAP = (
    "rrrrr rrttr",
    "rPrrr rtttt",
    "rrttr bbbbt",
    "rrtNt bbbtt",
    "rrttt ccctt",
    "rrrtt DcNcc",
    "sssss ccccs",
    "sssss sssss",
)
_COUNTY_ROWS, _COUNTY_COLUMNS, _FIRST_TRACT_COLUMNS = 4, 5, 3


@dataclass(frozen=True)
class Area:
    """One block group. `column` counts from the west and `row` from the shore; the sea is row -1."""

    geoid: str
    kind: Kind
    column: int
    row: int

    @property
    def tract(self) -> str:
        return parent_of(self.geoid, "tract")

    @property
    def county(self) -> str:
        return county_of(self.geoid)

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """West, south, east and north, in degrees."""
        west, east = (round(WEST + CELL_DEGREES * edge, 6) for edge in (self.column, self.column + 1))
        south, north = (round(SOUTH + CELL_DEGREES * edge, 6) for edge in (self.row, self.row + 1))
        return west, south, east, north


def lay_out_areas() -> tuple[Area, ...]:
    """The block groups in geoid order. Counties 001 and 003 are on the coast, 005 and 007 inland."""
    areas = [Area(f"{STATE}0019900000", Kind.WATER, column=0, row=-1)]
    for row, line in enumerate(reversed(_MAP)):
        for column, letter in enumerate(line.replace(" ", "")):
            county_row, row_within = divmod(row, _COUNTY_ROWS)
            county_column, column_within = divmod(column, _COUNTY_COLUMNS)
            tract_column, block_group = divmod(column_within, _FIRST_TRACT_COLUMNS)
            county = 1 + 2 * (2 * county_row + county_column)
            tract = 100 * (1 + 2 * row_within + tract_column)
            areas.append(Area(f"{STATE}{county:03}{tract:06}{block_group + 1}", Kind(letter), column, row))
    return tuple(sorted(areas, key=lambda area: area.geoid))
