"""Comparing runs. Each measures its goals against its own start, so they need a common scale."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np


@dataclass(frozen=True, eq=False)
class Variant:
    """One run of a sweep."""

    number: int  # from 1, in the order of the values to try
    settings: Mapping[str, Any]
    folder: Path  # holds design.toml and the other outputs, once the run is done
    status: str = "pending"  # or "done", or "failed"
    error: str = ""
    score: float | None = None  # lower is better; 1 is a typical starting design
    goals: tuple[float, ...] = ()  # for each of `Job.goal_terms`, in the goal's own unit
    start_goals: tuple[float, ...] = ()
    stiff_share: float | None = None
    iterations: int | None = None
    seconds: float | None = None
    warnings: tuple[str, ...] = ()
    safe: bool = True  # False where it breaks a safety or travel constraint
    mass: float | None = None  # kg


def ranked(
    terms: Mapping[str, float],
    variants: Sequence[Variant],
    budgets: Mapping[int, tuple[int, float]],
) -> list[Variant]:
    """Best first: by the job's own weights, each goal over the median of its starting values.

    `budgets` has each run's sense and share, as in `Job.share_sense`.
    Runs that break a limit come after those that keep them.
    """
    done = [each for each in variants if each.status == "done"]
    others = [each for each in variants if each.status != "done"]
    if not done:
        return others
    weights = np.array(list(terms.values()))
    starts = np.array([each.start_goals for each in done])
    # A goal that is met from the start is no measure of the others' misses.
    scales = [np.median(values[values > 0]) if values.max() > 0 else 1.0 for values in starts.T]
    scores = np.array([each.goals for each in done]) / scales @ weights / weights.sum()
    scores *= [_handicap(each.stiff_share or 0.0, *budgets[each.number]) for each in done]
    order = np.lexsort((scores, [not each.safe for each in done]))
    return [replace(done[i], score=float(scores[i])) for i in order] + others


def _handicap(share: float, sense: int, budget: float) -> float:
    """What going beyond the budget may have gained: in bands side by side, or one after another."""
    if not budget or sense * (share - budget) <= 0:
        return 1.0
    low, high = np.clip(sorted([share, budget]), 1e-3, 1 - 1e-3)
    return float(max(high / low, (1 - low) / (1 - high)))
