"""A look at a few bold turns of the whole field, before the gradient takes over.

Stripes across a load sit in a shallow minimum: a small turn gains nothing, a large one much.
"""

from collections.abc import Iterator

import numpy as np

from ..arrays import Floats
from ..errors import SolveError
from ..shell.cut import cut_mesh
from ..shell.patch import stiff_share
from .problem import Design, Problem

WORTHWHILE = 0.6  # a smaller gain is no reason to leave the designer's own directions


def survey(problem: Problem) -> Design:
    """The best of the start and its bold variants."""
    start = best = problem.start
    for turns in _bold_turns(problem):
        variables = start.variables.copy()
        variables[problem.variables.turns] += turns
        try:
            trial = problem.evaluate(_within_share(problem, variables), start)
            if trial.objective < min(best.objective, WORTHWHILE * start.objective):
                trial.differentiate()
                best = trial
        except SolveError:
            continue
    return best


def _within_share(problem: Problem, variables: Floats) -> Floats:
    """Slide the stripes sideways until their stiff share is within the budget, or nearest it."""
    sense, chain = problem.settings.share_sense, problem.variables
    if not sense:
        return variables
    phases, shares = chain.phases(variables, problem.start.phases), chain.shares(variables)

    def excess(slide: float) -> float:
        slid = chain.field.solve(phases.turns, phases.shifts + slide, phases)
        cut = cut_mesh(problem.shell.mesh, chain.layout.spread(slid, shares).level_set)
        return max(sense * (stiff_share(cut)[0] - problem.budget), 0)

    variables[chain.shifts] += min(np.linspace(0, 2 * np.pi, 12, endpoint=False), key=excess)
    return variables


def _bold_turns(problem: Problem) -> Iterator[Floats]:
    """Even turns, then quarter turns that grow across the part's two longest directions."""
    field = problem.variables.field
    for degrees in (90, 60, -60, 30, -30):
        yield np.full(len(field.vertex), np.radians(degrees))
    mesh = field.mesh
    for height in ((mesh.vertices - mesh.centroid) @ mesh.principal_axes[:2].T).T:
        ramp = ((height - height.min()) / np.ptp(height))[field.vertex]
        for growing in (ramp, 1 - ramp):
            yield np.pi / 2 * growing
            yield -np.pi / 2 * growing
