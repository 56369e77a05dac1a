"""The best straight stripes of a design's stiff share: what optimising has to beat."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from ...design.goals.base import goal_scales
from ...design.printings import solve_printings
from ...design.problem import trial_effort
from ...errors import InputError, SolveError
from ...numerics.arrays import Floats
from ...shell.solve.equilibrium import MAX_FACTORISATIONS, Equilibrium
from ...shell.wall.cut import share_if_cut
from ...stripes.fields import straight_fields
from ...stripes.layout import Pattern
from ...surface.tangents import turn
from ..build.goals import build_goals
from ..laminate.own_mesh import carried
from ..model import Model
from ..result import Result

BETWEEN = np.radians(22.5)  # half-way to the next of the first directions
TOLERANCE = 1e-7


@dataclass(frozen=True, eq=False)
class Straight:
    model: Model
    along: Floats
    pattern: Pattern
    equilibria: list[Equilibrium]
    goal: float


def best_straight(
    model: Model,
    share: float,
    start: Result,
    near: Sequence[Equilibrium] = (),
    lighter: Model | None = None,
) -> Straight | None:
    """Along the axes and diagonals; then the best of them turned either way, and shifted.

    None if none of them carries the loads. The goals count by their values at the `start`.
    `near` are the equilibria of any design. A `lighter` model of the part chooses the direction.
    """
    weights, goals = zip(
        *(g for g in build_goals(model, start.target_modulus) if g[0]), strict=True
    )
    scales, mesh = goal_scales(weights, start.goals), model.part.mesh
    effort = trial_effort(near) if near else MAX_FACTORISATIONS
    cases = [each.case for each in model.cases]
    best: Straight | None = None

    def try_out(along: Floats, shift: float = 0.0) -> None:
        nonlocal best
        with suppress(InputError, SolveError):
            pattern = _of_share(model, along, shift, share)
            body, guesses = model.body(pattern), best.equilibria if best else near
            ends = solve_printings(
                [body], cases, [guesses] if guesses else None, TOLERANCE, effort
            )[0]
            goal = float(scales @ [each.measure(ends).value for each in goals])
            if best is None or goal < best.goal:
                best = Straight(model, along, pattern, ends, goal)

    if lighter and lighter.part is not model.part:
        if found := best_straight(lighter, share, start):
            try_out(carried(found.along, np.zeros(len(found.along)), lighter, model)[0])
        return best
    for along in straight_fields(mesh):
        try_out(along)
    if best is not None:
        along = best.along
        for angle in (BETWEEN, -BETWEEN):
            try_out(turn(mesh, along, np.full(len(along), angle)))
        if model.resolved:
            try_out(best.along, np.pi)
    return best


def _of_share(model: Model, along: Floats, shift: float, share: float) -> Pattern:
    """Stripes as wide as gives this share of the area, fixed regions included."""
    layout, mesh = replace(model.plan.layout, clean=None), model.part.mesh
    phases = model.plan.field(along).start(shift)
    if layout.waves:
        return layout.spread(phases, model.plan.shares)
    low, high = 0.0, 1.0
    for _ in range(10):
        pattern = layout.spread(phases, middle := (low + high) / 2)
        if model.resolved:
            found = share_if_cut(mesh, pattern.level_set)
        else:
            found = float(np.average(layout.kept_shares(middle), weights=mesh.vertex_areas))
        if abs(found - share) < 1e-3:
            break
        low, high = (middle, high) if found < share else (low, middle)
    return model.plan.layout.finished(pattern)
