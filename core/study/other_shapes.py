"""The warning that a released sheet can also rest in another shape."""

from collections.abc import Sequence

from ..amounts import amount
from ..errors import SolveError
from ..shell.solve.equilibrium import Equilibrium, solve
from ..shell.solve.other_shape import other_stable_shape
from ..stripes.layout import Pattern
from .model import Model
from .result import Result

SAME_ENERGY = 1e-3


def other_shapes_of(model: Model, design: Result) -> list[str]:
    """For a design whose equilibria were not kept."""
    if not model.job.prestretched:
        return []
    shares = design.shares if len(design.shares) else model.plan.shares
    body = model.body(Pattern(design.along, design.phase, design.level_set, shares))
    try:
        return other_shape_warnings(model, [solve(body, each.case) for each in model.cases])
    except SolveError as error:  # the optimiser reached it from another design, and not from flat
        return [f"Released from flat, this design does not take its shape. {error}"]


def other_shape_warnings(model: Model, ends: Sequence[Equilibrium]) -> list[str]:
    warnings = []
    for case, end in zip(model.cases, ends, strict=True):
        if end.system.stretches and end.fraction == 1 and (found := other_stable_shape(end)):
            other, apart = found
            excess = other.deformed.energies.sum() / end.deformed.energies.sum() - 1
            energy = f"{amount(abs(excess), 'share', 2)} {'more' if excess > 0 else 'less'}"
            warnings.append(
                f"{case.label}The sheet has another stable shape, {amount(apart, 'm', 2)} from "
                f"this one, which stores {'the same' if abs(excess) < SAME_ENERGY else energy} "
                "energy. This is the one that a slow, even release leads to. If a print takes "
                "the other, snap it over by hand."
            )
    return warnings
