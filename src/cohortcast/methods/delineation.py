"""Grow urbanized areas over the dense blocks near them, a ring of blocks a round (the IDSER method)."""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from cohortcast.methods.ground import BATCH_SIZE, Shapes, to_conformal

Integers = NDArray[np.int64]

NONE = -1
KEPT_OUT = -2
# Lengths are compared to the centimetre, so that rounding error decides nothing.
DECIMALS = 2


@dataclass(frozen=True)
class Blocks:
    """Blocks that are urban or may merge. Areas and places are numbered from 0, with NONE for none.

    shapes: in longitude and latitude. area: the area that a block starts in.
    override: the only area that a block may join, KEPT_OUT, or NONE.
    """

    shapes: Shapes
    area: Integers
    population: NDArray[np.float64]
    place: Integers
    override: Integers


class Contest(NamedTuple):
    """A block that several areas had reached when it merged, and the rule that chose between them."""

    block: int
    areas: list[int]
    decided_by: str


class Delineation(NamedTuple):
    """Each block's area, and the round in which it merged: 0 if it was urban already, NONE if it never did."""

    area: Integers
    merge_round: Integers
    contests: list[Contest]


def delineate(blocks: Blocks, distance_metres: float) -> Delineation:
    """Merge every block within the distance of an area, until none is left.

    A round sees only the areas as the round before left them, so the order of the blocks does not matter.
    """
    shapes, scale = to_conformal(blocks.shapes)
    area = blocks.area.copy()
    merge_round = np.where(area == NONE, NONE, 0)
    candidates = np.flatnonzero((area == NONE) & (blocks.override != KEPT_OUT))
    reached, reacher = _pairs_within(shapes, candidates, distance_metres * scale)
    reached_from, reachers_of = _Links(reacher, reached), _Links(reached, reacher)
    referee = _Referee(blocks, shapes, scale)

    contests: list[Contest] = []
    newest, this_round = np.flatnonzero(area != NONE), 0
    while len(newest):
        this_round += 1
        nearby = np.unique(reached_from.follow(newest)[1])
        block, neighbour = reachers_of.follow(nearby[area[nearby] == NONE])
        is_urban = area[neighbour] != NONE
        block, neighbour = block[is_urban], neighbour[is_urban]
        is_allowed = (blocks.override[block] == NONE) | (blocks.override[block] == area[neighbour])
        newest = np.unique(block[is_allowed])
        winners = area[neighbour[is_allowed][np.searchsorted(block[is_allowed], newest)]]

        is_shared = (block[1:] == block[:-1]) & (area[neighbour[1:]] != area[neighbour[:-1]])
        for contested in np.intersect1d(block[1:][is_shared], newest).tolist():
            around = neighbour[np.searchsorted(block, contested) : np.searchsorted(block, contested, side="right")]
            winner, rule = referee.decide(contested, around, area[around])
            winners[np.searchsorted(newest, contested)] = winner
            contests.append(Contest(contested, np.unique(area[around]).tolist(), rule))
        area[newest], merge_round[newest] = winners, this_round
    return Delineation(area, merge_round, contests)


def _pairs_within(shapes: Shapes, candidates: Integers, distance: NDArray[np.float64]) -> tuple[Integers, Integers]:
    """Each candidate, and each block within its distance."""
    tree = shapely.STRtree(shapes)
    found = [np.empty((2, 0), np.int64)]
    for start in range(0, len(candidates), BATCH_SIZE):
        some = candidates[start : start + BATCH_SIZE]
        pairs = tree.query(shapes[some], predicate="dwithin", distance=distance[some])
        pairs[0] = some[pairs[0]]
        found.append(pairs)
    reached, reacher = np.concatenate(found, axis=1)
    return reached, reacher


class _Links:
    """Links between blocks, sorted by origin so that a round costs only as much as its own blocks."""

    def __init__(self, origins: Integers, targets: Integers) -> None:
        order = np.argsort(origins, kind="stable")
        self._origins, self._targets = origins[order], targets[order]

    def follow(self, blocks: Integers) -> tuple[Integers, Integers]:
        """The origin and target of each link from these blocks, in their order."""
        starts = np.searchsorted(self._origins, blocks)
        counts = np.searchsorted(self._origins, blocks, side="right") - starts
        links = np.repeat(starts - counts.cumsum() + counts, counts) + np.arange(counts.sum())
        return self._origins[links], self._targets[links]


class _Referee:
    """Chooses between the areas that reach one block."""

    def __init__(self, blocks: Blocks, shapes: Shapes, scale: NDArray[np.float64]) -> None:
        self._blocks, self._shapes, self._scale = blocks, shapes, scale
        self._people_in_place: dict[tuple[int, int], float] = defaultdict(float)
        for block in np.flatnonzero((blocks.area != NONE) & (blocks.place != NONE)):
            self._people_in_place[blocks.place[block], blocks.area[block]] += blocks.population[block]

    def decide(self, block: int, neighbours: Integers, their_areas: Integers) -> tuple[int, str]:
        """The winning area, and the first rule that left only it."""
        if (override := self._blocks.override[block]) != NONE:
            return override, "override"
        shape, around, scale = self._shapes[block], self._shapes[neighbours], self._scale[block]
        distances = shapely.distance(shape, around) / scale
        borders = shapely.length(shapely.intersection(shape.boundary, around)) / scale
        scores = {
            "place": lambda area: self._people_in_place.get((self._blocks.place[block], area), 0.0),
            "nearest": lambda area: -distances[their_areas == area].min(),
            "longest_border": lambda area: borders[their_areas == area].sum(),
        }
        rivals = np.unique(their_areas)
        for rule, score in scores.items():
            marks = np.round([score(area) for area in rivals], DECIMALS)
            rivals = rivals[marks == marks.max()]
            if len(rivals) == 1:
                return rivals[0], rule
        return rivals[0], "lowest_id"


def containing_places(shapes: Shapes, places: Shapes) -> Integers:
    """The position of the place that holds a point inside each shape: the first if several do, NONE if none."""
    if not len(places):
        return np.full(len(shapes), NONE)
    place, block = shapely.STRtree(shapely.point_on_surface(shapes)).query(places, predicate="intersects")
    first = np.full(len(shapes), len(places))
    np.minimum.at(first, block, place)
    return np.where(first == len(places), NONE, first)
