"""The ensemble's areas within their counties, on arrays shaped (place, race, sex, age). Totals are given.

Each step mixes three forecasts, all raked to the total:

    aged    = a Leslie step on the place's own ratios, which fade to those of its parent's ordinary places
    settled = the place's present cells, each changed as that cell changes in the parent
    typical = each of the place's races, with the sexes and ages that it has in those ordinary places

    P = u replaced + (1 - u) (m typical + (1 - m) (w settled + (1 - w) aged))

People who stay age in place, while those who move are replaced by others like them. So w is highest at the ages that
move most, and raking, which stands for migration, falls on the same ages. u is 1 where nearly everyone is replaced, as
around a campus, and `replaced` is `settled` with the launch's share aged 15-24. docs/method/small-areas.md says how the
constants were chosen.
"""

from dataclasses import dataclass

import numpy as np

from cohortcast.methods.ipf import fit_tables
from cohortcast.methods.leslie import (
    AGE_GROUPS,
    FEMALE,
    GROUP_YEARS,
    Floats,
    Rates,
    age_forward,
    mid_decade,
    mothers,
    step,
)
from cohortcast.methods.stand_out import sum_rows

_AGES = np.arange(AGE_GROUPS) * GROUP_YEARS
MOBILITY = np.interp(_AGES, [35, 60], [1.0, 0.25])
# w, a decade: at age 10, and then at every age.
SETTLED_WEIGHT = 0.5
_SETTLED_BY_AGE = np.interp(_AGES, [0, 10, 20, 30, 45, 60], [0.4, SETTLED_WEIGHT, 0.85, 0.7, 0.3, 0.1])
# m, a decade.
_TYPICAL_WEIGHT = 0.07
# u rises from 0 between these shares: to 1 with those aged 15-29, or with men among those aged 20-64; to a half with
# those aged 65 and over.
_CAMPUS, _BARRACKS, _RETIREMENT = (0.25, 0.48), (0.6, 0.8), (0.25, 0.55)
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
    launch: Floats,
    ratios: Floats,
    totals: Floats,
    step_years: int,
    damping: float,
    parents: Parents | None,
    new_share: Floats | float = 0.0,
) -> list[Floats]:
    """The population at every step of `totals`, which is shaped (place, step) and starts at the launch.

    In cells born within a step, `ratios` holds children per woman. `damping` is the share of a place's
    difference from the usual ratios that outlasts each decade. `new_share` is the part of each place that its
    last decade's growth made: the children of new homes grow up there, and are not replaced.
    """
    path = [launch]
    if parents is None:
        for total in totals.T[1:]:
            path.append(_aged(path[-1], ratios, total, step_years))
        return path
    decades, groups, turnover = step_years / 10, step_years // GROUP_YEARS, _turnover(launch)

    def in_ordinary_places(people: Floats) -> Floats:
        """A campus is no model for the rest of its county."""
        return sum_rows((1 - turnover) * people, parents.rows, len(parents.ratios))[parents.rows]

    sources = age_forward(launch, groups)
    sources[..., :groups] = np.stack([mothers(launch, group) for group in range(groups)], axis=-1)[:, :, None]
    usual_ratios = in_ordinary_places(sources * ratios) + PROFILE_PEOPLE * parents.ratios[parents.rows]
    usual_ratios /= in_ordinary_places(sources) + PROFILE_PEOPLE
    own_difference = _smoothed(quotient(ratios, usual_ratios), groups)
    is_replaced = 1 - (1 - turnover) ** decades
    for index, total in enumerate(totals.T[1:]):
        before, after = parents.paths[index : index + 2]
        kept = damping ** ((index + 1) * decades)
        aged = _aged(path[-1], usual_ratios * own_difference**kept, total, step_years)
        profile = PROFILE_PEOPLE * quotient(after, total_of(after))
        settled = rake(path[-1] * quotient(after, before)[parents.rows] + profile[parents.rows], total)
        growing_up = np.reshape(new_share, (-1, 1, 1, 1)) * (_AGES < 20) * (index * step_years < 10)
        aged_weight = (1 - _SETTLED_BY_AGE * (1 - growing_up)) ** decades
        mixed = rake(aged_weight * aged + (1 - aged_weight) * settled, total)
        ordinary = in_ordinary_places(mixed) + profile[parents.rows]
        typical = by_race(mixed) * quotient(ordinary, by_race(ordinary))
        mixed += (1 - (1 - _TYPICAL_WEIGHT) ** decades) * (typical - mixed)
        path.append(rake(is_replaced * _with_students_of(launch, settled) + (1 - is_replaced) * mixed, total))
    return path


def _smoothed(differences: Floats, born_groups: int) -> Floats:
    """Each cohort's ratio over the usual one, averaged in logs with its neighbors': much of a single one is chance."""
    cohorts = np.concatenate(
        [differences[..., [born_groups]], differences[..., born_groups:], differences[..., -1:]], -1
    )
    smooth = np.sqrt(cohorts[..., 1:-1] * np.sqrt(cohorts[..., :-2] * cohorts[..., 2:]))
    return np.concatenate([differences[..., :born_groups], smooth], -1)


def _turnover(launch: Floats) -> Floats:
    """u: how far a place keeps its ages, because it houses students, soldiers, prisoners or retirees."""

    def share(people: Floats, among: Floats) -> Floats:
        return total_of(people) / (total_of(among) + PROFILE_PEOPLE)

    working = launch[..., (_AGES >= 20) & (_AGES < 65)]
    campus = np.interp(share(launch[..., (_AGES >= 15) & (_AGES < 30)], launch), _CAMPUS, [0, 1])
    barracks = np.interp(share(working[:, :, [1 - FEMALE]], working), _BARRACKS, [0, 1])
    retirement = np.interp(share(launch[..., _AGES >= 65], launch), _RETIREMENT, [0, 0.5])
    return np.maximum.reduce([campus, barracks, retirement])


def _with_students_of(launch: Floats, population: Floats) -> Floats:
    """A campus fills however its county ages."""
    is_student = (_AGES >= 15) & (_AGES < 25)
    then, now = (quotient(total_of(people * is_student), total_of(people)) for people in (launch, population))
    return population * np.where(is_student, quotient(then, now), quotient(1 - then, 1 - now))


def by_race(population: Floats) -> Floats:
    """Each place's people of each race, shaped to broadcast against its cells."""
    return population.sum(axis=(2, 3), keepdims=True)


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
