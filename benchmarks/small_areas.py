"""Fit the small-area curves in seeds/ensemble, and print their scores with whole states left out.

    python -m benchmarks.small_areas DATA OUT [--seeds FOLDER]

The terms come from the built studies' own SQL. Tracts are fitted within their projected counties, and block groups
within their observed tracts, so no fit depends on the curves that the studies were built with.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.accuracy_studies import FLOODED_IN_2005, build_all, folder_arguments, open_build
from benchmarks.curves import Knots, design, fit_margin, fit_shares, shared_out

SEEDS = Path(__file__).parents[1] / "seeds" / "ensemble"
STUDIES = ("us_tracts", "us_block_groups", "louisiana_block_groups")
FOLDS = 5
# Beside the nation's tracts, each launch of the longer study counts this much. Only it shows unsteady histories.
LONGER_STUDY_WEIGHT = 0.1
_NEIGHBOURS = [-0.2, 0, 0.1, 0.4]
_ANY_TRACT = {
    "past_growth": [-0.86, -0.6, -0.4, -0.15, 0, 0.15, 0.4, 0.7, 0.86],
    "growth_over_county": [-0.4, -0.1, 0, 0.1, 0.4],
    "size": [-2, -0.7, 0, 0.7],
}
GROWTH_KNOTS: Mapping[str, Knots] = {
    "tract": _ANY_TRACT,
    "located_tract": _ANY_TRACT
    | {
        "density": [0, 1.3, 2.3, 3, 3.5, 4.3],
        "room_to_grow": [1, 2.5, 3.2, 4],
        "neighbours_growth": _NEIGHBOURS,
        "growing_together": _NEIGHBOURS,
        "denser_neighbours": [-0.7, 0, 0.7, 1.5],
    },
    "tract_history": {"children": [-0.06, 0.06], "longer_history": [-0.3, 0.3]},
    "block_group": {"growth_over_tract": [-0.4, 0.4], "density_over_tract": [-1, 1]},
}
ERROR_KNOTS = {
    "size": [4.5, 6.5, 7.5, 8.3, 9.2],
    "past_growth": [-0.4, -0.1, 0, 0.1, 0.4, 0.86],
    "unsteadiness": [0, 0.1, 0.5],
}
PLACES = """
    with outcomes as (
        select launch_year, place_id, population, observed_population, size_class
        from work.intermediate.int_backtest_totals where method = 'ensemble' and year = launch_year + 10
    ),
    launch as (
        select *, population - household_population as group_quarters
        from work.intermediate.int_place_history where year = launch_year
    )
    select
        launch_year, traits.place_id, traits.geo_level, county_geoid, state_geoid, traits.past_growth,
        concat_ws(' ', $study, launch_year, parent_id) as parent, households + recovery as base,
        launch.population as at_launch, launch.group_quarters, own.observed_population as observed, own.size_class,
        is_located, parent_id,
        greatest(if(traits.geo_level = 'tract', parents.population, parents.observed_population)
            - parent_launch.group_quarters, 0) as parent_households
    from work.intermediate.int_area_traits as traits
    inner join compact.int_places using (place_id)
    inner join launch using (launch_year, place_id)
    left join outcomes as own using (launch_year, place_id)
    inner join (select * rename (place_id as parent_id) from outcomes) as parents using (launch_year, parent_id)
    inner join (select * rename (place_id as parent_id) from launch) as parent_launch using (launch_year, parent_id)
    order by launch_year, traits.place_id
"""
TERMS = """
    select launch_year, place_id, term, value, multiplier from work.intermediate.int_growth_terms
    union all
    select launch_year, place_id, 'error ' || term, value, 1 from work.intermediate.int_error_terms
"""


@dataclass(frozen=True)
class Evidence:
    """Places ten years after each launch, and their terms. Both are indexed by study, launch year and place."""

    places: pd.DataFrame
    terms: pd.DataFrame

    def columns(self, places: pd.DataFrame, knots: Knots, prefix: str = "") -> np.ndarray:
        return design(self.terms, places.index, {prefix + term: positions for term, positions in knots.items()})


def read_evidence(folders: Mapping[str, Path]) -> Evidence:
    """Areas under 100 people, and those of counties across their flooding, are shared out but not scored."""
    tables: dict[str, list[pd.DataFrame]] = {PLACES: [], TERMS: []}
    for study, folder in folders.items():
        with open_build(folder) as connection:
            for query, found in tables.items():
                rows = connection.execute(query, {"study": study} if query == PLACES else {}).df()
                found.append(rows.assign(study=study).set_index(["study", "launch_year", "place_id"]))
    places, terms = (pd.concat(found) for found in tables.values())
    launches = places.index.get_level_values("launch_year")
    is_flooded = places["county_geoid"].isin(FLOODED_IN_2005) & (launches <= 2005)
    return Evidence(places.assign(weight=1.0 * ((places["observed"] >= 100) & ~is_flooded)), terms)


def of_level(evidence: Evidence, level: str, *studies: str) -> pd.DataFrame:
    """The places of some studies. Each launch of each study weighs the same."""
    places = evidence.places
    places = places[(places["geo_level"] == level) & places.index.isin(studies, level="study")]
    return places.assign(weight=places["weight"] / places.groupby(["study", "launch_year"])["weight"].transform("sum"))


def fit_growth(evidence: Evidence, nation: str, block_groups: str, longer: str) -> dict[str, np.ndarray]:
    """Tracts from the nation; what needs ages or three censuses from the `longer` study; block groups from both."""
    tracts = of_level(evidence, "tract", nation)
    fits = {
        name: fit_shares(tracts, evidence.columns(tracts, GROWTH_KNOTS[name])) for name in ("tract", "located_tract")
    }
    tracts = of_level(evidence, "tract", longer)
    offset = evidence.columns(tracts, GROWTH_KNOTS["located_tract"]) @ fits["located_tract"]
    fits["tract_history"] = fit_shares(tracts, evidence.columns(tracts, GROWTH_KNOTS["tract_history"]), offset)
    groups = of_level(evidence, "block_group", block_groups, longer)
    fits["block_group"] = fit_shares(groups, evidence.columns(groups, GROWTH_KNOTS["block_group"]))
    return fits


def project(evidence: Evidence, fits: Mapping[str, np.ndarray]) -> pd.Series:
    """Every tract and block group ten years on, as the warehouse would give it with these heights."""

    def effects(places: pd.DataFrame, model: str) -> np.ndarray:
        return evidence.columns(places, GROWTH_KNOTS[model]) @ fits[model]

    tracts, groups = (evidence.places[evidence.places["geo_level"] == level] for level in ("tract", "block_group"))
    own = np.where(tracts["is_located"], effects(tracts, "located_tract"), effects(tracts, "tract"))
    people = pd.Series(shared_out(tracts, own + effects(tracts, "tract_history")), tracts.index)
    parents = groups.droplevel("place_id").set_index("parent_id", append=True).index
    groups = groups.assign(parent_households=(people - tracts["group_quarters"]).reindex(parents).to_numpy())
    return pd.concat([people, pd.Series(shared_out(groups, effects(groups, "block_group")), groups.index)])


def fit_margins(evidence: Evidence, places: pd.DataFrame, projected: np.ndarray) -> list[np.ndarray]:
    """The lower and the upper margin. Rare size classes weigh more, so that each is covered."""
    weights = places["weight"] / places.groupby(["study", "size_class"])["weight"].transform("size") ** (2 / 3)
    weights *= places.groupby("study")["weight"].transform("sum") / weights.groupby("study").transform("sum")
    errors, columns = _log_errors(places, projected), evidence.columns(places, ERROR_KNOTS, "error ")
    return [fit_margin(side * errors, columns, weights.fillna(0).to_numpy()) for side in (-1, 1)]


def _log_errors(places: pd.DataFrame, projected: np.ndarray) -> np.ndarray:
    return np.log((places["observed"].fillna(0).to_numpy() + 10) / (projected + 10))


def left_out(evidence: Evidence, tracts: pd.DataFrame, knots: Knots) -> pd.DataFrame:
    """The scored tracts, each projected and given its interval by fits that saw none of its state."""
    folds, columns, scored = pd.factorize(tracts["state_geoid"])[0] % FOLDS, evidence.columns(tracts, knots), []
    for fold in np.unique(folds):
        seen = folds != fold
        projected = shared_out(tracts, columns @ fit_shares(tracts[seen], columns[seen]))
        margins = np.array(fit_margins(evidence, tracts[seen], projected[seen]))
        below, above = np.exp(margins @ evidence.columns(tracts, ERROR_KNOTS, "error ").T)
        errors = _log_errors(tracts, projected)
        scored.append(tracts.assign(projected=projected, covered=(-below <= errors) & (errors <= above))[~seen])
    return pd.concat(scored).query("weight > 0")


def block_groups_left_out(evidence: Evidence, nation: str, block_groups: str) -> pd.DataFrame:
    """The scored block groups, with their own curves and their tracts' fitted without their state."""
    levels = {
        "tract": of_level(evidence, "tract", nation),
        "block_group": of_level(evidence, "block_group", block_groups),
    }
    groups, scored = levels["block_group"], []
    states = groups["state_geoid"].unique()
    # A study of totals from two censuses, without locations, has no other term.
    unused = {model: np.zeros(sum(map(len, knots.values()))) for model, knots in GROWTH_KNOTS.items()}
    for fold in range(min(FOLDS, len(states))):
        seen = {level: rows[~rows["state_geoid"].isin(states[fold::FOLDS])] for level, rows in levels.items()}
        fits = {level: fit_shares(rows, evidence.columns(rows, GROWTH_KNOTS[level])) for level, rows in seen.items()}
        projected = groups.assign(projected=project(evidence, unused | fits))
        scored.append(projected[groups["state_geoid"].isin(states[fold::FOLDS])])
    return pd.concat(scored).query("weight > 0")


def print_scores(title: str, scored: pd.DataFrame) -> None:
    """Errors beside no change's, and the coverage of any intervals."""
    errors = 100 * (scored[["at_launch", "projected"]].div(scored["observed"], axis="index") - 1).abs()
    states = errors.groupby(scored["state_geoid"]).median()
    wins = (states["projected"] < states["at_launch"]).sum()
    print(f"\n{title}: {len(scored):,} places; better than no change in {wins} of {len(states)} states")
    print(errors.agg(["median", "mean"]).set_axis(["no change", "ensemble"], axis="columns").round(2).to_string())
    if "covered" not in scored:
        return
    fifths = pd.qcut(scored["past_growth"].rank(method="first"), 5, labels=[f"fifth {n}" for n in range(1, 6)])
    for groups in (np.full(len(scored), "all"), scored["size_class"], fifths):
        print("percent covered:", (100 * scored["covered"].groupby(groups, observed=True).mean()).round(1).to_dict())


def write_seeds(evidence: Evidence, seeds: Path, nation: str, block_groups: str, longer: str) -> None:
    """Fit the growth curves, and then the margins to their errors."""

    def rows(model: str, knots: Knots, **heights: np.ndarray) -> pd.DataFrame:
        keys = [(model, term, knot) for term, positions in knots.items() for knot in positions]
        return pd.DataFrame(keys, columns=["model", "term", "knot"]).assign(**heights)

    fits = fit_growth(evidence, nation, block_groups, longer)
    projected = project(evidence, fits)
    tables = {"area_growth_curves": [rows(model, GROWTH_KNOTS[model], height=fits[model]) for model in fits]}
    for level, study in (("tract", nation), ("block_group", block_groups)):
        places = of_level(evidence, level, study, longer)
        if level == "tract":
            places.loc[places.index.isin([longer], level="study"), "weight"] *= LONGER_STUDY_WEIGHT
        below, above = fit_margins(evidence, places, projected[places.index].fillna(0).to_numpy())
        tables.setdefault("area_error_curves", []).append(rows(level, ERROR_KNOTS, below=below, above=above))
    for name, parts in tables.items():
        pd.concat(parts).round(4).to_csv(seeds / f"{name}.csv", index=False, lineterminator="\n")


if __name__ == "__main__":
    parser = folder_arguments(__doc__)
    parser.add_argument("--seeds", type=Path, default=SEEDS, help="the folder to write to, if not the shipped seeds'")
    arguments = parser.parse_args()
    found = read_evidence(build_all(arguments.data, arguments.out, STUDIES))
    write_seeds(found, arguments.seeds, *STUDIES)
    for model in ("located_tract", "tract"):
        print_scores(
            f"{model}, states left out", left_out(found, of_level(found, "tract", STUDIES[0]), GROWTH_KNOTS[model])
        )
    print_scores("block groups, states left out", block_groups_left_out(found, *STUDIES[:2]))
