"""The multi-regional projection: each step is survival and births, then migration.

    P[t + 5] = M[t] @ S[t] @ P[t]

An area's households are its residents, held as the share of each baseline cohort that has not left, and its part of
the newcomers to its county. With no hazard the shares are 1 and there are no newcomers, which is the baseline.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from cohortcast.methods.displacement import AgeModel, leaving_probabilities
from cohortcast.methods.leslie import Floats
from cohortcast.methods.survival import ImpliedRates, age_retained, implied_rates, survival_matrix

Indexes = NDArray[np.intp]
CELL_AXES = (1, 2, 3)
# An area that will lose half of its people draws a quarter of its usual arrivals.
AVOIDANCE_POWER = 2


@dataclass(frozen=True)
class Network:
    """Where leavers go. Destinations are the study's counties, then those outside it, and last `unknown`.

    county_of_area: each area's county, as a destination.
    own_flows, state_flows: weights shaped (study county, destination), with nothing on the diagonal.
    """

    county_of_area: Indexes
    own_flows: sparse.csr_array
    state_flows: sparse.csr_array
    same_county_share: float
    _matrices: dict[bytes, sparse.csr_array] = field(default_factory=dict, init=False)

    @property
    def destinations(self) -> int:
        return int(self.own_flows.shape[1])

    def county_sums(self, of_areas: Floats) -> Floats:
        """A value of each area, summed to every destination."""
        return np.bincount(self.county_of_area, of_areas, self.destinations).astype(float)

    def shares_within_county(self, of_areas: Floats) -> Floats:
        """Each area's share of its county's sum, or 0 where that is 0."""
        totals = self.county_sums(of_areas)[self.county_of_area]
        return np.divide(of_areas, totals, out=np.zeros_like(totals), where=totals > 0)

    def migration_matrix(self, is_open: NDArray[np.bool_], appeal: Floats | None = None) -> sparse.csr_array:
        """The share of each study county's leavers that goes to each destination. Every row sums to 1.

        `appeal` multiplies the flows into each study county. A county with no open destination uses its state's, and
        failing that `unknown`.
        """
        pull = np.where(is_open, 1.0 if appeal is None else appeal, 0.0)
        # Counties seldom close, so most of a hazard's steps share one matrix.
        if (key := pull.tobytes()) not in self._matrices:
            self._matrices[key] = self._matrix_for(pull)
        return self._matrices[key]

    def _matrix_for(self, pull: Floats) -> sparse.csr_array:
        counties = np.arange(len(pull))
        shape = self.own_flows.shape
        pulled = sparse.diags_array(np.pad(pull, (0, shape[1] - len(pull)), constant_values=1))
        unknown = sparse.csr_array((np.ones(len(counties)), (counties, np.full_like(counties, shape[1] - 1))), shape)
        staying = self.same_county_share * (pull > 0).astype(float)
        matrix, unplaced = sparse.diags_array(staying, shape=shape).tocsr(), 1 - staying
        for flows in (self.own_flows @ pulled, self.state_flows @ pulled, unknown):
            totals = flows.sum(axis=1)
            matrix += sparse.diags_array(np.divide(unplaced, totals, out=0 * unplaced, where=totals > 0)) @ flows
            unplaced = np.where(totals > 0, 0, unplaced)
        matrix.eliminate_zeros()
        return matrix


@dataclass(frozen=True)
class Baseline:
    """A scenario's households, by year first. Cells are needed only for counties and for the `exposed` areas."""

    area_totals: Floats
    county_cells: Floats
    exposed: Indexes
    exposed_cells: Floats
    destinations: int

    @cached_property
    def survival(self) -> list[tuple[ImpliedRates, sparse.csr_array]]:
        """The newcomers' rates and Leslie matrix of each step, which all hazards share."""
        outside = self.destinations - self.county_cells.shape[1]
        steps = [implied_rates(earlier, later, outside) for earlier, later in pairwise(self.county_cells)]
        return [(step, survival_matrix(step.rates)) for step in steps]


class Balance(NamedTuple):
    """A place's people after survival and births, its movers, and its people at the step's end."""

    survivors: Floats
    leavers: Floats
    arrivals: Floats
    households: Floats


class Step(NamedTuple):
    """One year's result.

    areas: every area's balance. newcomer_shares: each area's part of its county's newcomers.
    retained, leaver_cells: by exposed area and cell.
    pools: the balance of each destination's newcomers. newcomers: the same people by cell.
    on_borrowed_rates, on_capped_rates: each destination's newcomers in cells whose rate was not its own.
    """

    areas: Balance
    newcomer_shares: Floats
    retained: Floats
    leaver_cells: Floats
    pools: Balance
    newcomers: Floats
    destination_shares: sparse.csr_array
    on_borrowed_rates: Floats
    on_capped_rates: Floats


class _Appeal(NamedTuple):
    """What the usual arrivals of each area and study county are multiplied by."""

    areas: Floats
    counties: Floats


def step_shares(cumulative: Floats) -> Floats:
    """The share of those still there who leave in each step, from cumulative shares by year along the first axis."""
    remaining = 1 - cumulative[:-1]
    return np.divide(np.diff(cumulative, axis=0), remaining, out=np.ones_like(remaining), where=remaining > 0).clip(
        0, 1
    )


def project_migration(
    baseline: Baseline, cumulative: Floats, network: Network, model: AgeModel, avoided: Floats | None = None
) -> Iterator[Step]:
    """The launch year and each step, for cumulative shares shaped (year, exposed area).

    avoided: the share that each exposed area will lose in the end, if the displaced are to pass such areas over.
    """
    appeal = _appeal(baseline, network, avoided)
    step = _launch(baseline, network)
    yield step
    for year, shares in enumerate(step_shares(cumulative), 1):
        step = _advance(step, baseline, year, shares, network, model, appeal)
        yield step


def _appeal(baseline: Baseline, network: Network, avoided: Floats | None) -> _Appeal:
    """An area's is (1 - the share that it will lose) squared. A county's is the mean over its people at the launch."""
    areas = np.ones(len(network.county_of_area))
    if avoided is not None:
        areas[baseline.exposed] = (1 - avoided) ** AVOIDANCE_POWER
    # A county that is empty at the launch takes the plain mean of its areas.
    people = baseline.area_totals[0] + 1e-9
    counties = baseline.county_cells.shape[1]
    return _Appeal(areas, network.county_sums(people * areas)[:counties] / network.county_sums(people)[:counties])


def _launch(baseline: Baseline, network: Network) -> Step:
    people, cells = baseline.area_totals[0], baseline.exposed_cells[0]
    nobody, none = np.zeros_like(people), np.zeros(network.destinations)
    return Step(
        areas=Balance(people, nobody, nobody, people),
        newcomer_shares=nobody,
        retained=np.ones_like(cells),
        leaver_cells=np.zeros_like(cells),
        pools=Balance(none, none, none, none),
        newcomers=np.zeros((network.destinations, *cells.shape[1:])),
        destination_shares=sparse.csr_array(network.own_flows.shape),
        on_borrowed_rates=none,
        on_capped_rates=none,
    )


def _advance(
    last: Step, baseline: Baseline, year: int, shares: Floats, network: Network, model: AgeModel, appeal: _Appeal
) -> Step:
    exposed, county_of_area, counties = baseline.exposed, network.county_of_area, baseline.county_cells.shape[1]
    into_county = sparse.csr_array(
        (np.ones(len(exposed)), (county_of_area[exposed], np.arange(len(exposed)))),
        (network.destinations, len(exposed)),
    )

    def replacing(of_areas: Floats, exposed_cells: Floats) -> Floats:
        totals = of_areas.copy()
        totals[exposed] = exposed_cells.sum(axis=CELL_AXES)
        return totals

    # Survival and births.
    rates, leslie = baseline.survival[year - 1]
    retained = age_retained(last.retained, baseline.exposed_cells[year - 1], baseline.exposed_cells[year])
    residents = retained * baseline.exposed_cells[year]
    pool = (leslie @ last.newcomers.ravel()).reshape(last.newcomers.shape)
    guests = last.newcomer_shares[exposed, None, None, None] * pool[county_of_area[exposed]]
    guest_totals = last.newcomer_shares * pool.sum(axis=CELL_AXES)[county_of_area]
    survivors = replacing(baseline.area_totals[year], residents) + guest_totals

    # Departures. Those who stay are added up, not subtracted, so that an emptied place holds exactly nobody.
    leaving = leaving_probabilities(residents + guests, shares, model)
    leaver_cells, staying_guests = leaving * (residents + guests), (1 - leaving) * guests
    guest_totals = replacing(guest_totals, staying_guests)
    resident_totals = replacing(baseline.area_totals[year], (1 - leaving) * residents)
    unexposed_part = network.county_sums(replacing(last.newcomer_shares, 0 * guests))
    unexposed_part[counties:] = 1
    staying_pool = unexposed_part[:, None, None, None] * pool + _apply(into_county, staying_guests)

    # Arrivals, shared within a county by the people who stay there and by each area's appeal.
    pull = (resident_totals + guest_totals) * appeal.areas
    matrix = network.migration_matrix(network.county_sums(pull)[:counties] > 0, appeal.counties)
    arrival_cells = _apply(matrix.T, _apply(into_county, leaver_cells)[:counties])
    arrivals = network.shares_within_county(pull) * arrival_cells.sum(axis=CELL_AXES)[county_of_area]
    newcomers = staying_pool + arrival_cells
    newcomer_shares = network.shares_within_county(guest_totals + arrivals)
    households = resident_totals + newcomer_shares * newcomers.sum(axis=CELL_AXES)[county_of_area]

    pool_cells = (pool, _apply(into_county, leaving * guests), arrival_cells, newcomers)
    return Step(
        areas=Balance(survivors, replacing(0 * survivors, leaver_cells), arrivals, households),
        newcomer_shares=newcomer_shares,
        retained=(1 - leaving) * retained,
        leaver_cells=leaver_cells,
        pools=Balance(*(cells.sum(axis=CELL_AXES) for cells in pool_cells)),
        newcomers=newcomers,
        destination_shares=matrix,
        on_borrowed_rates=(pool * rates.is_borrowed).sum(axis=CELL_AXES),
        on_capped_rates=(pool * rates.is_capped).sum(axis=CELL_AXES),
    )


def _apply(matrix: sparse.sparray, cells: Floats) -> Floats:
    """A matrix over places, applied to every cell."""
    moved = matrix @ cells.reshape(len(cells), int(np.prod(cells.shape[1:])))
    return moved.reshape(len(moved), *cells.shape[1:])
