"""Bridging the forks of stripes with stiff material, where that gains more than it costs."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from ...errors import SolveError
from ...numerics.arrays import Floats
from ...stripes.forks import closure, stiff_ends
from ..lay.stripes import within_budget
from .chain import Point
from .turns import Turns

MOST_BRIDGES = 0.13  # in a square of one spacing; with more, the stripes would turn into patches
WORTH = 0.05  # what closing more forks must gain


def reclosed(shares: Floats | float, design: Point) -> Point:
    """The design with bridges where its forks lie now. `shares` are the widths without bridges."""
    chain, pattern, problem = design.chain, design.pattern, design.problem
    assert isinstance(chain, Turns)
    mesh, spacing = chain.layout.mesh, chain.field.spacing
    places = stiff_ends(mesh, pattern.along, pattern.phase, spacing)
    was_closed = np.any(pattern.shares > shares + 0.1)
    if not (len(places) or was_closed):
        return design
    around = KDTree(mesh.vertices).query_ball_point(places, spacing / 2)
    places = places[np.argsort([-np.abs(design.by_level_set[near]).sum() for near in around])]
    places = places[: 1 + int(MOST_BRIDGES * mesh.areas.sum() / spacing**2)]
    best, opened = None if was_closed else design, replace(chain.widths, shares=shares)
    for count in sorted({*np.ceil(len(places) * np.array([0.2, 0.5, 1])).astype(int), 0}):
        if best is design and not count:
            continue
        lift = chain.alike(closure(mesh, pattern.along, places[:count], spacing))
        widths = within_budget(problem, chain, design.drawn.phases, opened, lift)
        with suppress(SolveError):
            trial = design.moved(design.variables, chain.with_widths(widths))
            if best is None or trial.promise < _worse(best, -WORTH):
                best = trial
    if best is None or np.array_equal(best.pattern.level_set, pattern.level_set):
        return design
    return design if best.promise > _worse(design, WORTH / 5) else best


def _worse(design: Point, share: float) -> tuple[float, float]:
    return design.promise[0], (1 + share) * design.promise[1]
