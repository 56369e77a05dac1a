"""A look at a few bold turns of the whole field, before the gradient takes over.

Stripes across a load sit in a shallow minimum: a small turn gains nothing, a large one much.
"""

from collections.abc import Iterator

import numpy as np

from ..arrays import Floats
from ..errors import SolveError
from ..shell.cut import cut_mesh
from ..shell.patch import stiff_share
from ..stripes.level_set import level_set
from .problem import Design, Problem

WORTHWHILE = 0.8  # a smaller gain is no reason to leave the designer's own directions


def survey(problem: Problem) -> Design:
    """The best of the start and its bold variants."""
    start = best = problem.start
    for turns in _bold_turns(problem):
        variables = start.variables.copy()
        variables[: problem.sites] += turns
        try:
            trial = problem.evaluate(_within_share(problem, variables), start)
        except SolveError:
            continue
        if trial.objective < min(best.objective, WORTHWHILE * start.objective):
            best = trial
    return best


def _within_share(problem: Problem, variables: Floats) -> Floats:
    """Slide the stripes sideways until they take no more stiff material than allowed, or least."""
    if not problem.settings.hold_share:
        return variables
    phase = problem.phases(variables, problem.start).phase
    slides = np.linspace(0, 2 * np.pi, 12, endpoint=False)
    level_sets = (level_set(phase + slide, problem.settings.stiff_share)[0] for slide in slides)
    shares = np.array([stiff_share(cut_mesh(problem.field.mesh, each))[0] for each in level_sets])
    slide = slides[np.maximum(shares, problem.start.share).argmin()]
    return np.concatenate([variables[: problem.sites], variables[problem.sites :] + slide])


def _bold_turns(problem: Problem) -> Iterator[Floats]:
    """Even turns, then quarter turns that grow across the part's two longest directions."""
    for degrees in (90, 60, -60, 30, -30):
        yield np.full(problem.sites, np.radians(degrees))
    mesh = problem.field.mesh
    for height in ((mesh.vertices - mesh.centroid) @ mesh.principal_axes[:2].T).T:
        ramp = ((height - height.min()) / np.ptp(height))[problem.field.vertex]
        for growing in (ramp, 1 - ramp):
            yield np.pi / 2 * growing
            yield -np.pi / 2 * growing
