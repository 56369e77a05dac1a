"""The mass, and the comparison with plain walls, in words and for report.json."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ...amounts import amount, rounded
from ...job.job import Job
from ..result import Result

RIVALS = ("modelled", "same_mass", "same_limits")  # the rows of `Result.plain_walls`


def comparison_words(job: Job, result: Result, movement: float | None) -> Iterator[str]:
    """`movement` is the design's; None where it is given, and stiffness shows in the force."""
    modelled, equal, sized = result.plain_walls.tolist()

    def does(wall: list[float]) -> str:
        if wall[2] == np.inf:
            return "collapses"
        if movement is None:
            return f"is {rounded(wall[3])} times as stiff"
        return f"moves {amount(wall[2], 'm')}"

    if result.plain_wins:
        lighter = "is lighter" if job.lightens else "of the same mass does better"
        yield f"A plain wall {lighter} than this design."
    moves = "" if movement is None else f", and moves {amount(movement, 'm')}"
    yield f"This weighs {amount(result.mass, 'kg')}{moves}."
    if not np.isnan(modelled[0]):
        yield (
            f"The plain part as modelled, {amount(modelled[0], 'm')} thick, weighs "
            f"{amount(modelled[1], 'kg')} and {does(modelled)}."
        )
    if not np.isnan(equal[0]):
        yield f"A plain wall of the same mass, {amount(equal[0], 'm')} thick, {does(equal)}."
    if not np.isnan(sized[0]):
        yield (
            f"A plain wall that keeps the limits is {amount(sized[0], 'm')} thick and weighs "
            f"{amount(sized[1], 'kg')}. This weighs {result.mass / sized[1]:.0%} of that."
        )


def mass_words(result: Result) -> tuple[str, ...]:
    weighed = not np.isnan(result.mass)
    return result.comparison or (f"This weighs {amount(result.mass, 'kg')}.",) * weighed


def plain_report(result: Result) -> dict[str, Any]:
    if not result.comparison:
        return {}
    keys = ("thickness", "mass", "movement")
    walls = {
        name: {k: v if np.isfinite(v) else None for k, v in zip(keys, row, strict=False)}
        for name, row in zip(RIVALS, result.plain_walls.tolist(), strict=True)
        if not np.isnan(row[0])
    }
    return {"plain": walls | {"wins": bool(result.plain_wins), "verdict": list(result.comparison)}}
