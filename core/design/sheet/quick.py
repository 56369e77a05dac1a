"""A quick draft for live design: a few steps of the sheet's search, laid as bands.

It starts from the last draft's sheet, if there is one.
"""

from collections import deque
from collections.abc import Callable
from itertools import islice
from typing import NamedTuple, TypeAlias

import numpy as np

from ...errors import SolveError
from ...numerics.arrays import Floats
from ...stripes.layout import Pattern
from ...surface.mesh import Mesh
from ..brief import NetBrief, StripesBrief
from ..lay.net import Laid
from ..problem import Problem
from ..symmetry import fold
from .laminate import BLURS, Sheet, search
from .net import NetSearch, NetSheet
from .plain import Plain

NET_STEPS, STRIPES_STEPS = 10, 6
FAINT = 0.3  # the strength of the earlier directions, so that they can still fade
KEPT = 0.75  # of the earlier widths; the rest is even, so that a band can come back
# The directions (n, 3) and the shares (families, n) of an earlier sheet, on a given mesh.
Earlier: TypeAlias = Callable[[Mesh], tuple[Floats, Floats]] | None


class Quick(NamedTuple):
    pattern: Pattern  # on the mesh of the brief
    mesh: Mesh  # of the sheet
    along: Floats
    shares: Floats


def quick_net(problem: Problem, brief: NetBrief, earlier: Earlier) -> Quick:
    plain, start = Plain(problem, brief), None
    steps, mesh = NetSearch(problem, brief, plain), plain.model.mesh
    if earlier:
        along, shares = earlier(mesh)
        shares = steps.even + KEPT * brief.widths.designed * (shares - steps.even)
        start = NetSheet(mesh, along, shares, np.inf, np.zeros(0))
    found = deque(islice(steps.sheets(start), NET_STEPS), maxlen=1)
    if not found:
        raise SolveError("The part cannot carry this load. Lower it, or thicken the wall.")
    laid = Laid(brief, found[0], fold(brief.mesh, plain.planes))
    return Quick(laid.draft(problem), mesh, found[0].along, found[0].shares)


def quick_stripes(problem: Problem, brief: StripesBrief, earlier: Earlier) -> Quick:
    relaxed = brief.relaxed(brief.freedom)
    sheet, mesh = relaxed.undirected(problem.start.values), relaxed.directions.layout.mesh
    if not brief.weighs_alike:
        relaxed.scales = problem.scales
    if earlier:
        values = FAINT * relaxed.directions.as_painted(earlier(mesh)[0])
        sheet = Sheet(relaxed, values, BLURS[0], sheet)
    *_, sheet = sheet, *islice(search(sheet), STRIPES_STEPS)
    return Quick(brief.evened(sheet), mesh, sheet.along, sheet.shares[None])
