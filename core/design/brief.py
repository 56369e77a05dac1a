"""The input of the stages: what a job lets them change, and the faster models to search on."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ..fabrication.fairing import Fairer
from ..numerics.arrays import Bools, Floats, Ints
from ..stripes.layout import Layout, Pattern
from ..surface.mesh import Mesh
from .polish.chain import Method
from .search_model import SearchModel
from .sheet.laminate import Relaxed, Sheet
from .smoothing import Smoother
from .symmetry import Plane
from .widths import Widths

COARSEST_LATTICE = 3.0  # spacings


@dataclass(frozen=True, eq=False)
class Brief:
    """What every job gives its stages. Arrays are on `layout.mesh`, which holds the bands."""

    layout: Layout
    freedom: float  # from 0, which keeps the given directions, to 1
    widths: Widths
    weighs_alike: bool  # whether goals may be scaled by their values on a sheet without directions
    method: Method  # of the polish


@dataclass(frozen=True, eq=False)
class StripesBrief(Brief):
    """The input for one family of stripes that covers the whole part."""

    # The job's stiff shares, without the widening that closed a stored design's forks.
    shares: Floats | float
    polishes: bool  # False where there are too many bands to polish
    closes_forks: bool
    straight: Callable[[], Floats | None]  # the best straight directions, if a run may take them
    judging_is_slow: bool  # simulating a design takes far longer than a round of the sheet's search
    relaxed: Callable[[float], Relaxed]  # makes the sheet's problem for a freedom
    carried: Callable[[Sheet], tuple[Floats, Floats]]  # its directions and shares, on this mesh
    # Lays a sheet as evenly spaced stripes, which cannot be polished.
    evened: Callable[[Sheet], Pattern]


@dataclass(frozen=True, eq=False)
class NetBrief(Brief):
    """The input for stripes that cross, or are trimmed."""

    sites: Ints  # the same number for the vertices that a periodic seam joins
    spacing: float
    painted: Floats  # (n, 3) the given directions
    locked: Bools  # (n,) where they must stay
    clamped: Bools  # (n,) where pins hold the part fast in every load case
    families: int
    stored: bool  # whether the start is a finished design
    stiffens: bool  # all goals ask for stiffness, so wider bands always help
    trims: int  # the number of trimming steps; 0 without trimming
    fairer: Fairer
    clean: Callable[[Floats], Floats]  # leaves no band or gap of a level set too narrow
    mend: Callable[[Floats], Floats]  # the same in one round, so that a goal changes smoothly
    planes: Sequence[Plane]  # of the job's mirror constraints
    # Makes the search model on a coarse mesh, with its sites; None if there is none.
    coarse: Callable[[], tuple[SearchModel, Ints]] | None
    fine: Callable[[], SearchModel]
    widest_gap: float  # between two bands, in metres; infinite without a limit
    many: bool  # it has so many stripes that a polish would be slow and gain little
    lean: bool  # the budget has room for a few ribs only, and not for the whole net

    @property
    def mesh(self) -> Mesh:
        return self.layout.mesh

    @property
    def narrowest(self) -> float:
        return self.widths.low * self.spacing

    @property
    def widest_spacing(self) -> float:
        return self.widest_gap + self.narrowest

    @property
    def keeps_lattice(self) -> bool:
        """Whether no laid band may be trimmed away. Where gaps may be far wider than the spacing,
        it is cheaper to split the few that end up too wide."""
        return self.trims > 0 and self.widest_spacing < COARSEST_LATTICE * self.spacing

    @property
    def kept(self) -> Floats:
        """(n,): from 0 where directions are free, to 1 where they must stay."""
        return np.maximum(self.locked, 1 - self.freedom)

    def freedom_at(self, smoother: Smoother) -> Floats:
        """(n,): 0 where locked, and rising smoothly to 1 around that."""
        held = np.bincount(self.sites, self.locked) > 0
        return (np.clip(1 - 1.5 * smoother(1.0 * held), 0, 1) * ~held)[self.sites]
