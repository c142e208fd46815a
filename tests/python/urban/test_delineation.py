"""The geometry of delineation, against geodesics and a plain search."""

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from pyproj import Geod

from cohortcast.methods.delineation import NONE, Blocks, delineate
from cohortcast.methods.ground import SQUARE_METRES_PER_SQUARE_MILE, dissolve, square_miles

GEOD = Geod(ellps="WGS84")
PLACES = {"Guam": (144.8, 13.4), "Texas": (-97.7, 30.3), "Utqiagvik": (-156.8, 71.3), "date line": (179.9995, 52)}


def blocks_of(shapes, areas, override=None):
    none = np.full(len(shapes), NONE)
    override = none if override is None else np.array(override)
    return Blocks(np.array(shapes), np.array(areas), np.ones(len(shapes)), none, override)


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize("bearing", [0, 50, 90, 200])
def test_distance_is_geodesic_to_five_centimetres(place, bearing):
    for metres, merge_round in [(160.88, 1), (160.98, NONE)]:
        shapes = shapely.points([PLACES[place], GEOD.fwd(*PLACES[place], bearing, metres)[:2]])
        assert delineate(blocks_of(shapes, [0, NONE]), 160.93).merge_round[1] == merge_round


@pytest.mark.parametrize("place", PLACES)
def test_area_is_geodesic(place):
    east, south = PLACES[place]
    shape = shapely.Polygon([(east - 0.01, south), (east, south + 0.002), (east - 0.004, south + 0.01)])
    expected = GEOD.geometry_area_perimeter(shape)[0] / SQUARE_METRES_PER_SQUARE_MILE
    assert square_miles(np.array([shape]))[0] == pytest.approx(expected, rel=1e-3)


@given(
    st.dictionaries(
        st.tuples(st.integers(0, 6), st.integers(0, 6)), st.sampled_from([NONE] * 6 + [0, 1, 2]), min_size=1
    ),
    st.randoms(),
)
def test_rounds_are_steps_on_a_grid_whatever_the_order(grid, random):
    def run(cells):
        shapes = [shapely.box(x / 100, y / 100, (x + 1) / 100, (y + 1) / 100) for x, y in cells]
        found = delineate(blocks_of(shapes, [grid[cell] for cell in cells]), 160)
        return dict(zip(cells, zip(found.merge_round, found.area, strict=True), strict=True))

    def touching(cell, others):
        return [other for other in others if max(abs(cell[0] - other[0]), abs(cell[1] - other[1])) == 1]

    found = run(list(grid))
    assert found == run(random.sample(list(grid), len(grid)))
    steps, step = {cell: 0 for cell in grid if grid[cell] != NONE}, 1
    while ring := [cell for cell in grid if cell not in steps and touching(cell, steps)]:
        assert all(found[cell][1] in {found[other][1] for other in touching(cell, steps)} for cell in ring)
        steps, step = steps | dict.fromkeys(ring, step), step + 1
    assert {cell: merge_round for cell, (merge_round, _) in found.items() if merge_round != NONE} == steps


def test_an_overridden_block_waits_for_its_area():
    row = [shapely.box(x / 100, 0, (x + 1) / 100, 0.01) for x in range(4)]
    found = delineate(blocks_of(row, [0, NONE, NONE, 1], override=[NONE, 1, NONE, NONE]), 160)
    assert (found.area.tolist(), found.merge_round.tolist()) == ([0, 1, 1, 1], [0, 2, 1, 0])


@pytest.mark.parametrize(
    ("other", "area"),
    [((2, 0, 4, 2), 8), ((1, 1, 3, 3), 7), ((2, 1, 4, 3), 8), ((0, 0, 2, 2), 4), ((0.5, 0.5, 1, 1), 4)],
)
def test_dissolving_copes_with_blocks_that_overlap_or_do_not_share_corners(other, area):
    union = dissolve(np.array([shapely.box(0, 0, 2, 2), shapely.box(*other)]))
    assert (union.is_valid, union.area) == (True, area)
