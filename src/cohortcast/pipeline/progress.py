"""How a build says what it is doing."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

# What the steps in each folder of intermediate and Python models do, in a planner's words.
STAGES = {
    "Projecting the population": (
        *("geography", "group_quarters", "corrections", "cohorts"),
        *("ensemble", "components", "small_areas"),
    ),
    "Making the scenarios": ("controls",),
    "Applying the adjustments": ("adjustments",),
    "Checking that the results are plausible": ("plausibility",),
    "Scoring the backtest": ("backtest",),
    "Projecting income and poverty": ("income", "poverty", "anchors"),
    "Moving people away from hazards": ("displacement", "migration"),
    "Projecting urbanized areas": ("groups", "blocks"),
}
_STAGE_OF_FOLDER = {folder: stage for stage, folders in STAGES.items() for folder in folders}


def _ignore(_: object) -> None:
    return None


@dataclass(frozen=True)
class Progress:
    """Who is told of each line of detail, of each stage as it starts, and of the share of dbt's steps done."""

    line: Callable[[str], None] = _ignore
    stage: Callable[[str], None] = _ignore
    share_done: Callable[[float], None] = _ignore

    def announce(self, text: str) -> None:
        """Start a stage that is also a line of detail."""
        self.line(text)
        self.stage(text)


def stage_of(node_path: str) -> str | None:
    """The stage that a model's path, within its folder of models, belongs to. Marts and staging start none."""
    folders = Path(node_path).parent.parts
    return _STAGE_OF_FOLDER.get(folders[-1]) if folders[:-1] in ((), ("intermediate",)) and folders else None
