"""The accounting equation for counties, on arrays shaped (county, race, sex, age).

    P(t + step) = P(t) + births - deaths + net migration

Deaths and births come from rates. Net migration takes its ages from the county's past. Its total is what meets the
county's trend for TREND_YEARS, and then fades, so that later totals follow from the age structure.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from cohortcast.methods.ensemble import MOBILITY, PROFILE_PEOPLE, by_race, quotient, rake, total_of
from cohortcast.methods.leslie import AGE_GROUPS, FEMALE, GROUP_YEARS, Floats, age_forward
from cohortcast.methods.stand_out import Ids, sum_rows

_AGES = np.arange(AGE_GROUPS) * GROUP_YEARS
TREND_YEARS = 20
# The share of the rate of net migration that outlasts each later decade.
MIGRATION_KEPT = 0.85
# A county's migration at an age drifts toward its state's, but by no more than this share. What lies beyond comes from
# a campus, a barracks or a retirement town, which stays where it is.
PASSING_DIFFERENCE, DIFFERENCE_KEPT = 0.1, 0.7
# Movers are replaced by others like them, and do not age in place. That is this share a decade at the ages that move
# most, and far more where young adults come and go in numbers: (1 - ratio ** -power) of them.
REPLACED = 0.3
TURNOVER_POWER = np.where((_AGES >= 15) & (_AGES < 35), 2, 0)
# Men of working age beyond this many a woman are prisoners or soldiers whom the study has not set apart. The women
# added keep chance in a small county from counting.
MOST_MEN_PER_WOMAN, ADDED_WOMEN = 1.2, 20
_IS_WORKING_AGE = (_AGES >= 20) & (_AGES < 65)
# The share of a drift in men per woman at those ages that outlasts each decade. A prison that filled is no trend.
_SEX_DRIFT_KEPT = 0.1
# The share of a race's difference from the migration of all races that outlasts each decade.
_RACE_DIFFERENCE_KEPT = 0.7


@dataclass(frozen=True)
class VitalRates:
    """Each has a first axis of five-year periods, and then broadcasts against the population.

    survival: by age at the start of the period.
    newborns: by sex, and with no axis of age: the children alive at its end for each birth.
    fertility: the births in the period for each person.
    """

    survival: Floats
    newborns: Floats
    fertility: Floats

    def survivors(self, population: Floats, periods: range) -> Floats:
        """Those still alive after these periods, at the ages that they have reached."""
        for period in periods:
            population = age_forward(population * self.survival[period], 1)
        return population

    def with_children(self, earlier: Floats, later: Floats, periods: range, migration: Floats | float = 1) -> Floats:
        """`later`, with its youngest ages born to the mean women of each period."""
        children = np.zeros_like(later)
        for index, period in enumerate(periods):
            parents = earlier + (later - earlier) * (index + 0.5) / len(periods)
            births = (parents * self.fertility[period]).sum(axis=(-2, -1))
            children = self.survivors(children, range(period, period + 1))
            children[..., 0] = births[..., None] * self.newborns[period]
        return np.where(GROUP_YEARS * len(periods) > _AGES, children * migration, later)


@dataclass(frozen=True)
class MigrationPattern:
    """What migration has multiplied each cohort by in a step, in the county and in its state."""

    county_ratios: Floats
    state_ratios: Floats
    state_of_county: Ids

    def ratios_after(self, decades: float) -> Floats:
        """The ratios that long after the launch."""
        limit = PASSING_DIFFERENCE * self.state_ratios
        passing = np.clip(self.county_ratios - self.state_ratios, -limit, limit)
        return self.county_ratios - passing * (1 - DIFFERENCE_KEPT**decades)

    def share_aging_in_place(self, decades: float) -> Floats:
        """The weight, over a step this long, of the cohort against the people who were there at its age."""
        relative = self.county_ratios / self.state_ratios
        return (1 - REPLACED * MOBILITY) ** decades * np.minimum(relative, 1 / relative) ** TURNOVER_POWER

    def replaced(self, earlier: Floats, later: Floats) -> Floats:
        """`earlier`, with each cell changed as it changes in the state."""
        states = self.state_of_county
        before, after = (sum_rows(people, states, states.max() + 1) for people in (earlier, later))
        return earlier * quotient(after, before)[states] + PROFILE_PEOPLE * quotient(after, total_of(after))[states]


def project_accounts(
    launch: Floats, rates: VitalRates, pattern: MigrationPattern, trend_totals: Floats, step_years: int
) -> list[Floats]:
    """The population at every step of `trend_totals`, which is shaped (county, step) and starts at the launch."""
    decades, path = step_years / 10, [launch]
    migration, held = np.ones(len(launch)), _share_held(launch)
    for step, trend in enumerate(trend_totals.T[1:]):
        earlier, periods, ratios = path[-1], _periods(step, step_years), pattern.ratios_after(step * decades)
        survivors = rates.survivors(earlier, periods)
        natural = total_of(rates.with_children(earlier, survivors, periods)).ravel()
        if (step + 1) * step_years <= TREND_YEARS:
            migration = quotient(trend, natural)
        else:
            migration = migration ** (MIGRATION_KEPT**decades)
        totals = natural * migration
        ratios = _toward_all_races(ratios, survivors, _race_difference_kept(launch, earlier, (step + 0.5) * decades))
        aged = survivors * ratios
        # Twice, because the migrants whom the total needs have children too.
        for _ in range(2):
            aged = rake(rates.with_children(earlier, aged, periods, ratios), totals, MOBILITY)
        weight = pattern.share_aging_in_place(decades)
        later = rake(weight * aged + (1 - weight) * rake(pattern.replaced(earlier, aged), totals), totals)
        # Held men keep their ages, and their number beside the women's.
        women = (_of_working_age(later) / _of_working_age(launch))[:, :, [FEMALE]]
        later = _with_steady_sexes(held * launch * women + (1 - held) * later, launch, decades)
        path.append(rake(later, totals, MOBILITY))
    return path


def vary_accounts(
    baseline: list[Floats],
    rates: VitalRates,
    varied: VitalRates,
    added_migration: float,
    group_quarters: Floats,
    step_years: int,
) -> list[Floats]:
    """The baseline's path under other vital rates, with every cohort migrating at the baseline's rate.

    `added_migration` is a yearly share of all the county's people, `group_quarters` among them.
    """
    path = baseline[:1]
    for step, (before, after) in enumerate(pairwise(baseline)):
        earlier, periods = path[-1], _periods(step, step_years)
        later = after * quotient(varied.survivors(earlier, periods), rates.survivors(before, periods))
        added = added_migration * step_years * (total_of(earlier).ravel() + group_quarters)
        later = rake(later, np.maximum(total_of(later).ravel() + added, 0), MOBILITY)
        children = varied.with_children(earlier, later, periods), rates.with_children(before, after, periods)
        path.append(np.where(step_years > _AGES, later * quotient(*children), later))
    return path


def _race_difference_kept(launch: Floats, now: Floats, decades: float) -> Floats:
    """Migrants do not multiply with the people whom they join, so a race's rate thins as its share grows."""
    at_launch, share = (quotient(by_race(people), total_of(people)) for people in (launch, now))
    return _RACE_DIFFERENCE_KEPT**decades * np.minimum(quotient(at_launch, share), 1)


def _toward_all_races(ratios: Floats, survivors: Floats, kept: Floats) -> Floats:
    """Each race's migration ratios, with only `kept` of their difference from the county's at that sex and age."""
    movers, people = (each.sum(axis=1, keepdims=True) for each in (survivors * ratios, survivors))
    # Children born within the step have no survivors to weigh by, and follow their mothers.
    return np.where(people > 0, kept * ratios + (1 - kept) * quotient(movers, people), ratios)


def _of_working_age(population: Floats) -> Floats:
    return population[..., _IS_WORKING_AGE].sum(axis=-1, keepdims=True) + ADDED_WOMEN


def _with_steady_sexes(population: Floats, launch: Floats, decades: float) -> Floats:
    """Scale each race's men of working age back toward their number for each woman at the launch."""
    growth = _of_working_age(population) / _of_working_age(launch)
    drift = growth / growth[:, :, [FEMALE]]
    return population * np.where(_IS_WORKING_AGE, drift ** (_SEX_DRIFT_KEPT**decades - 1), 1)


def _share_held(launch: Floats) -> Floats:
    """How far each cell stays as it was at the launch: the root of the share of it that is such men."""
    women, men = launch[:, :, FEMALE], launch[:, :, 1 - FEMALE]
    excess = np.maximum(men - MOST_MEN_PER_WOMAN * (women + ADDED_WOMEN), 0) * _IS_WORKING_AGE
    held = np.zeros_like(launch)
    held[:, :, 1 - FEMALE] = np.sqrt(excess / men.clip(min=1))
    return held


def _periods(step: int, step_years: int) -> range:
    count = step_years // GROUP_YEARS
    return range(step * count, (step + 1) * count)
