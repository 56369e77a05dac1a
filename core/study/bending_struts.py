"""Detecting struts of openwork that bend sideways on too coarse a mesh, and refining for them."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from ..errors import SolveError
from ..shell.solve.equilibrium import Equilibrium, solve
from ..shell.solve.newton import LOOSE
from ..shell.solve.strut_bending import missed_share

if TYPE_CHECKING:
    from .model import Model

MOST_MISSED = 0.05  # of the energy
# Edges are halved by themselves only up to so many vertices, in the struts and in all.
MOST_HALVED = 12_000, 36_000
TOO_STIFF = "The struts bend sideways, and the mesh is too coarse for that"


def bending_warnings(ends: Sequence[Equilibrium]) -> list[str]:
    missed = max(map(missed_share, ends))
    return [
        f"{TOO_STIFF}: the part may move about {missed:.0%} more than shown. For a truer "
        "figure, raise mesh.refine. Struts along the load bend less."
    ] * (missed > MOST_MISSED)


def fine_enough(model: "Model") -> "Model":
    """The same design, solved with every edge halved if its struts need that. Its results stay on
    the vertices of the given mesh."""
    solid = model.pattern.level_set > 0
    if not model.job.open or solid.sum() > MOST_HALVED[0] or len(solid) > MOST_HALVED[1]:
        return model
    body = model.body(model.pattern)
    with suppress(SolveError):  # the simulation says why
        if bending_warnings([solve(body, each.case, tolerance=LOOSE) for each in model.cases]):
            finer = type(model)(model.job, part=replace(model.part, halvings=1))
            finer.began, finer.pattern = model.began, model.pattern
            return finer
    return model
