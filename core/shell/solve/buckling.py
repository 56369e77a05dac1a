"""Linear buckling: the multiple of the load at which the undeformed shell loses its stiffness.

    (K + λ G) v = 0

K is the stiffness at rest, and G the geometric and load stiffness of the small-displacement answer.
"""

from contextlib import suppress
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np
from scipy.linalg import eigvalsh_tridiagonal
from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

from ...errors import SolveError
from ...numerics.arrays import Floats, norm
from ...numerics.cholesky import NotPositiveDefinite, Solve
from ..element.linearised import in_blocks
from .equilibrium import Equilibrium
from .system import System
from .tangent import Tangent
from .viscous_creep import seed_motion

# Beyond this strain, linear theory says nothing, and the "modes" are those of the material itself.
LARGEST_STRAIN = 0.3
# The Lanczos steps that estimate the factor, and the first shift as a share of that estimate.
STEPS, NEAR = 8, 0.85


@dataclass(frozen=True, eq=False)
class Buckling:
    factor: float  # infinite where no multiple of the load buckles the shell
    mode: Floats  # (nodes, 6), of largest displacement 1


class LinearResponse:
    """The small-displacement answer, and the geometric stiffness that it gives."""

    def __init__(self, system: System) -> None:
        self.system, rest, freedoms = system, system.at_rest(), system.freedoms
        self.tangent = tangent = Tangent(system, rest, 0.0)
        self.stiffness = tangent.reduced_values()
        self.solve = system.factor(self.stiffness, tangent.jacobian)
        self.actions = [load.act(rest.displacement, 1.0) for load in system.loads]
        small = 1e-8  # a prescribed rotation is linearised too
        gap = freedoms.place(rest.pose, small).displacement / small
        force = sum(action.force for action in self.actions) - tangent.times(gap)
        prestress: Floats | float = 0.0
        if system.stretches:
            joined = Tangent(system, rest, small)
            force, prestress = force - joined.internal / small, joined.prisms.resultants / small
        step = self.solve(tangent.jacobian.T @ force.ravel())
        self.displacement = gap + (tangent.jacobian @ step).reshape(-1, 6)
        predicted = tangent.prisms.predict(system.body.gather(self.displacement))[0]
        self.resultants = predicted.resultants + prestress

    def geometric_values(self) -> Floats:
        """G, in the system's reduced pattern."""
        system, tangent = self.system, self.tangent
        prisms = system.body.stiffness_of_pieces(
            in_blocks(tangent.deformed.geometric(self.resultants))
        )
        pairs = zip(self.actions, tangent.actions, strict=True)
        values = system.nodal.assemble((), prisms, [on.blocks - off.blocks for on, off in pairs])
        residual = tangent.times(self.displacement) - sum(a.force for a in self.actions)
        curvatures = [tie.curvature(tie.start(), residual) for tie in system.freedoms.ties]
        return system.reduced.reduce(values, tangent.jacobian, curvatures)

    @property
    def strain(self) -> float:
        """A prestretch strains a part that does not move, too."""
        given = np.abs([each.strains for each in self.system.stretches]).max(initial=0)
        return max(self.mean_strain(self.displacement), given)

    def mean_strain(self, displacement: Floats) -> float:
        energy = abs((displacement * self.tangent.times(displacement)).sum())
        return float(np.sqrt(energy / (3 * self.system.body.prisms.rigidity.sum())))


@dataclass(frozen=True, eq=False)
class Modes:
    linear: LinearResponse
    factors: Floats  # (k,) rising
    shapes: Floats  # (k, nodes, 6), with vᵀ K v = 1


def buckle(system: System, linear: LinearResponse | None = None) -> Buckling:
    """The least positive factor. It overwrites the system's factorisation."""
    modes = lowest_modes(system, 1, linear)
    if modes is None:
        return Buckling(np.inf, np.zeros_like(system.body.rest))
    mode = system.body.everywhere(modes.shapes[0])
    lean = (mode * system.inertia * seed_motion(system)).sum()
    return Buckling(float(modes.factors[0]), mode / np.copysign(norm(mode[:, :3]).max(), lean))


_FOUND: WeakKeyDictionary[Equilibrium, Buckling] = WeakKeyDictionary()


def buckling_at(end: Equilibrium) -> Buckling:
    """The buckling of this equilibrium's body and load case. It is cached, as several
    callers ask."""
    if end not in _FOUND:
        _FOUND[end] = buckle(System(end.body, end.system.case, end.system))
    return _FOUND[end]


def lowest_modes(system: System, count: int, linear: LinearResponse | None = None) -> Modes | None:
    """Up to `count` modes, or None where the part does not buckle. `linear` may be a twin's."""
    try:
        linear = linear or LinearResponse(system)
    except NotPositiveDefinite:
        return None
    tangent, cholesky, strain = linear.tangent, system.reduced.cholesky, linear.strain
    if not strain:
        return None
    stiffness, geometric = linear.stiffness, linear.geometric_values()
    softening = -cholesky.operator(geometric)
    seed = tangent.jacobian.T @ (system.inertia * seed_motion(system)).ravel()

    def solver(factor: float) -> Solve | None:
        """None where the part has buckled."""
        with suppress(NotPositiveDefinite):
            return system.factor(stiffness + factor * geometric, tangent.jacobian)
        return None

    # A shift just beneath the factor isolates it from its neighbours. Only a factorisation
    # proves that a shift is beneath, so the estimate can cost time but never a mode.
    high, estimate = LARGEST_STRAIN / strain, _estimate(linear.solve, softening, seed)
    if estimate >= high and solver(high):
        return None
    high = min(high, estimate)
    low, fall = NEAR * high, 1.4
    while not (solve := solver(low)):
        high, low, fall = low, low / fall, min(fall**2, 16)
    while high > 1.5 * low:
        middle = np.sqrt(low * high)
        solve = solver(middle)
        low, high = (middle, high) if solve else (low, middle)
    solve = solve or solver(low)
    assert solve is not None

    start = solve(seed)
    inverse = LinearOperator((cholesky.size,) * 2, solve, dtype=float)
    try:
        values, vectors = eigsh(
            softening,
            min(count, cholesky.size - 1),
            cholesky.operator(stiffness + low * geometric),
            Minv=inverse,
            which="LA",
            v0=start,
            tol=1e-9,
        )
    except ArpackError:
        raise SolveError(
            "The buckling load was not found. Set simulation.buckling to false."
        ) from None
    order = np.argsort(-values)[: (values > 0).sum()]
    factors = low + 1 / values[order]
    # The solver's vectors have unit norm in the shifted matrix.
    vectors = vectors[:, order] * np.sqrt(1 - low / factors)
    return Modes(linear, factors, (tangent.jacobian @ vectors).T.reshape(len(order), -1, 6))


def _estimate(solve: Solve, softening: LinearOperator, force: Floats) -> float:
    """An upper estimate of the least positive λ, by Lanczos steps on −K⁻¹ G. Each
    `force` is K v."""
    force, last = softening @ solve(force), np.zeros_like(force)
    diagonal, lengths = [], []
    for _ in range(STEPS):
        vector = solve(force)
        if not (squared := vector @ force) > 0:
            break
        lengths.append(length := np.sqrt(squared))
        vector, force = vector / length, force / length
        image = softening @ vector
        diagonal.append(image @ vector)
        force, last = image - diagonal[-1] * force - length * last, force
    largest = eigvalsh_tridiagonal(diagonal, lengths[1:])[-1] if diagonal else 0.0
    return 1 / largest if largest > 0 else np.inf
