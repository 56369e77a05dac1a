"""Comparing runs. Each measures its goals against its own start, so they need a common scale."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from ..job.job import Job
from ..job.result import Result


@dataclass(frozen=True, eq=False)
class Variant:
    """One run of a sweep."""

    number: int  # from 1, in the order of the values to try
    settings: Mapping[str, Any]
    folder: Path  # holds design.toml and the other outputs, once the run is done
    status: str = "pending"  # or "done", or "failed"
    error: str = ""
    score: float | None = None  # lower is better; 1 is a typical starting design
    goals: tuple[float, ...] = ()  # for each of `goal_terms`, in the goal's own unit
    start_goals: tuple[float, ...] = ()
    stiff_share: float | None = None
    iterations: int | None = None
    seconds: float | None = None
    warnings: tuple[str, ...] = ()


def goal_terms(job: Job) -> dict[str, float]:
    """The name and weight of each value in `Result.goals`."""
    terms = {}
    for index, goal in enumerate(job.goals):
        cases = job.cases_of(goal)
        for case in cases if goal.weight else ():
            terms[f"goals[{index}] {goal.kind} {case or ''}".strip()] = goal.weight / len(cases)
    return terms


def goal_values(job: Job, result: Result) -> list[float]:
    """A tile may take its target from its own start, so its miss counts relative to that target."""
    return [
        value / float(np.mean(result.target_modulus**2)) if name.endswith("] modulus") else value
        for name, value in zip(goal_terms(job), result.goals.tolist(), strict=True)
    ]


def ranked(job: Job, variants: Sequence[Variant]) -> list[Variant]:
    """Best first: by the job's own weights, each goal over the median of its starting values."""
    done = [each for each in variants if each.status == "done"]
    others = [each for each in variants if each.status != "done"]
    if not done:
        return others
    weights = np.array(list(goal_terms(job).values()))
    starts = np.array([each.start_goals for each in done])
    # A goal that is met from the start is no measure of the others' misses.
    scales = [np.median(values[values > 0]) if values.max() > 0 else 1.0 for values in starts.T]
    scores = np.array([each.goals for each in done]) / scales @ weights / weights.sum()
    return [
        replace(done[i], score=float(scores[i])) for i in scores.argsort(kind="stable")
    ] + others
