"""Is it better? The goals' figures beside the start's and straight stripes', and in words."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...amounts import amount
from ...job.job import Job
from ...job.kinds.goals import Figure, Goal
from ..result import Result
from .acting import Acting

REACHED, WANTED, START, STRAIGHT = range(4)  # the columns of `Result.goal_figures`
RIVALS = {START: "The start", STRAIGHT: "Straight stripes of the same mass"}
MET = 0.04  # of a target. One step of a thickness changes a stiffness by twice as much


def goal_terms(job: Job) -> list[tuple[Goal, int]]:
    """Each row's goal, and the number of its load case."""
    return [
        (goal, 0 if case is None else job.cases.index(case))
        for goal in job.goals
        if goal.weight
        for case in job.cases_of(goal)
    ]


def goal_doubts(job: Job) -> tuple[str, ...]:
    terms = ((goal, Acting(job, job.cases[case])) for goal, case in goal_terms(job))
    doubts = (goal.doubt(bool(acting.pushes)) for goal, acting in terms)
    return tuple(filter(None, dict.fromkeys(doubts)))


def with_own_figures(job: Job, result: Result) -> Result:
    """With the figures that are read from the result itself, as it is now."""
    table = result.goal_figures.copy()
    for row, (goal, case) in zip(table, goal_terms(job), strict=False):
        if (figure := goal.read(result, case)) is not None:
            row[REACHED] = figure
    return replace(result, goal_figures=table)


def compared(result: Result, other: Result, column: int = START) -> Result:
    """With the other design's figures in a column. An earlier release saved none."""
    table = result.goal_figures.copy()
    if len(table):
        table[:, column] = other.goal_figures[:, REACHED] if len(other.goal_figures) else np.nan
    return replace(result, goal_figures=table)


def has_targets(job: Job) -> bool:
    return all(goal.has_target for goal, _ in goal_terms(job))


def targets_met(job: Job, result: Result) -> bool:
    rows = zip(goal_terms(job), result.goal_figures.tolist(), strict=False)
    misses = (
        (row[REACHED] - row[WANTED] * (not goal.figure_is_miss), row[WANTED])
        for (goal, _), row in rows
    )
    moved = np.abs(result.displacement).max(initial=0)  # the scale for a target of zero
    return has_targets(job) and all(
        abs(miss) <= MET * (abs(wanted) or moved) for miss, wanted in misses
    )


def worst_case(result: Result) -> int:
    return int(np.nan_to_num(result.safety_factor, nan=1.0).argmin())


def goal_words(job: Job, result: Result) -> list[list[str]]:
    """For each goal and case: what it reached, then what the start and straight stripes do."""
    rows = zip(goal_terms(job), result.goal_figures.tolist(), result.goal_units, strict=False)
    words = []
    for number, ((goal, case), figures, unit) in enumerate(rows):
        name = _case_name(job, goal, case)
        label = f"{goal.kind.title()}{f' ({name})' if name else ''}"
        lines = [f"{label}: {_reached(goal, figures, unit)}."]
        for column, who in RIVALS.items():
            if not np.isnan(figures[column]):
                lines.append(f"{who}: {_amount(figures[column], unit)}.")
        if not (number or np.isnan(result.thickness)):
            lines.append(_sizes(job, result))
        if len(result.misprinted_figures) and not np.isnan(result.misprinted_figures[number]).any():
            narrower, wider = (
                "unstable" if each == np.inf else amount(each, unit)
                for each in result.misprinted_figures[number].tolist()
            )
            lines.append(
                f"With the stiff bands {1000 * result.tolerance:g} mm narrower on each side: "
                f"{narrower}; wider: {wider}."
            )
        words.append(lines)
    return words


def _sizes(job: Job, result: Result) -> str:
    wall = f"{amount(result.thickness, 'm')} thick"
    if job.plain or result.height == 0:
        return f"It is a plain wall, {wall}."
    raised = job.built.relief
    high = f", with {raised} {amount(result.height, 'm')} high" if result.height > 0 else ""
    return f"The wall is {wall}{high}."


def _case_name(job: Job, goal: Goal, case: int) -> str:
    return "" if job.cases_of(goal) == (None,) else job.cases[case]


def _amount(value: float, unit: str) -> str:
    return "never" if value == np.inf else amount(value, unit)


def _reached(goal: Goal, figures: list[float], unit: str) -> str:
    if np.isnan(figures[REACHED]):
        return "not measured"
    return goal.words(Figure("", figures[REACHED], unit, figures[WANTED]))


def goal_report(job: Job, result: Result) -> dict[str, Any]:
    """The goals in report.json."""
    rows = zip(goal_terms(job), result.goal_figures.tolist(), result.goal_units, strict=False)
    keys = ("reached", "wanted", "start", "straight")
    goals = [
        {"kind": goal.kind, "case": _case_name(job, goal, case), "unit": unit}
        | {key: each if np.isfinite(each) else None for key, each in zip(keys, row, strict=True)}
        | {"verdict": words}
        for ((goal, case), row, unit), words in zip(rows, goal_words(job, result), strict=True)
    ]
    return {"goals": goals} if goals else {}
