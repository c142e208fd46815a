"""The ensemble's areas within their counties, on arrays shaped (place, race, sex, age). Totals are given.

Each step averages two forecasts, both raked to the total:

    aged    = a Leslie step on the place's shrunk ratios, which fade to its parent's
    settled = the place's present cells, each changed as that cell changes in the parent

People who stay age in place, while those who move are replaced by others like them. So `settled` weighs most
at the ages that move most, and raking, which stands for migration, falls on the same ages.
"""

from dataclasses import dataclass

import numpy as np

from cohortcast.methods.ipf import fit_tables
from cohortcast.methods.leslie import AGE_GROUPS, GROUP_YEARS, Floats, Rates, mid_decade, step

MOBILITY = np.interp(np.arange(AGE_GROUPS) * GROUP_YEARS, [35, 60], [1.0, 0.25])
SETTLED_WEIGHT = 0.5
# Added in the parent's profile, so that a nearly empty place does not grow from its few people alone.
PROFILE_PEOPLE = 5.0


@dataclass(frozen=True)
class Parents:
    """The projected places one level up: `paths` by step, and `rows`, each child's position among them."""

    paths: list[Floats]
    ratios: Floats
    rows: np.ndarray


def rake(population: Floats, totals: Floats, mobility: Floats | None = None) -> Floats:
    """Scale each place to its total. With `mobility`, an age group's factor is raised to that power first."""
    totals = totals[:, None, None, None]
    if mobility is not None:
        mean_mobility = quotient(total_of(population * mobility), total_of(population))
        population = population * quotient(totals, total_of(population)) ** (mobility / mean_mobility)
    return population * quotient(totals, total_of(population))


def project_to_totals(
    launch: Floats, ratios: Floats, totals: Floats, step_years: int, damping: float, parents: Parents | None
) -> list[Floats]:
    """The population at every step of `totals`, which is shaped (place, step) and starts at the launch.

    In cells born within a step, `ratios` holds children per woman. `damping` is the share of a place's
    difference from its parent's ratios that outlasts each decade.
    """
    decades = step_years / 10
    aged_weight = (1 - SETTLED_WEIGHT * MOBILITY) ** decades
    path = [launch]
    for index, total in enumerate(totals.T[1:]):
        if parents is None:
            path.append(_aged(path[-1], ratios, total, step_years))
            continue
        kept = damping ** (index * decades)
        aged = _aged(path[-1], kept * ratios + (1 - kept) * parents.ratios[parents.rows], total, step_years)
        before, after = parents.paths[index : index + 2]
        profile = PROFILE_PEOPLE * quotient(after, total_of(after))
        settled = rake(path[-1] * quotient(after, before)[parents.rows] + profile[parents.rows], total)
        path.append(rake(aged_weight * aged + (1 - aged_weight) * settled, total))
    return path


def share_out(population: Floats, counties: Floats, county_rows: np.ndarray) -> Floats:
    """Fit areas to their counties' cells by IPF, keeping each area's total. `county_rows` is sorted."""
    totals, cells = total_of(population).ravel(), population.reshape(len(population), -1)
    county_cells = counties.reshape(len(counties), -1)
    fitted = fit_tables(cells, np.full(cells.shape, np.inf), county_rows, totals, county_cells)
    return rake(fitted.values.reshape(population.shape), totals)


def every_five_years(path: list[Floats], step_years: int) -> list[Floats]:
    """A path with the middle of each ten-year step filled in."""
    if step_years == GROUP_YEARS:
        return path
    filled = path[:1]
    for later in path[1:]:
        filled += [mid_decade(filled[-1], later), later]
    return filled


def _aged(population: Floats, ratios: Floats, totals: Floats, step_years: int) -> Floats:
    return rake(step(population, Rates(ratios, np.zeros(1), ratios, step_years)), totals, MOBILITY)


def total_of(population: Floats) -> Floats:
    """Each place's people, shaped to broadcast against its cells."""
    return population.sum(axis=(1, 2, 3), keepdims=True)


def quotient(above: Floats, below: Floats) -> Floats:
    """1 where there is nothing to divide by."""
    return np.divide(above, below, out=np.ones(np.broadcast_shapes(above.shape, below.shape)), where=below > 0)
