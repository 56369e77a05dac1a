"""The stiffness of deformed prisms, and what a linear step predicts of them."""

from dataclasses import dataclass

import numpy as np

from ...numerics.arrays import Floats, dot
from ...numerics.batches import in_batches
from .kinematics import Motion, centred
from .splints import Splints


def in_blocks(matrices: Floats) -> Floats:
    """(p, 3k, 3k) as (p, 3, 3, k, k)."""
    size = matrices.shape[1] // 3
    return matrices.reshape(-1, 3, size, 3, size).transpose(0, 1, 3, 2, 4)


# A block's row of six numbers moves as one item, which is quicker.
_SIX = np.dtype("V48")
_INTO_BLOCKS = in_blocks(np.arange(324).reshape(1, 18, 18)).ravel()[::6] // 6


@dataclass(frozen=True, eq=False)
class Prediction:
    """The stresses that a linear step leads to. They make a far better tangent than those of the
    displacement itself, which its curvature spoils (Magisano, Leonetti and Garcea 2017)."""

    resultants: Floats  # (p, k)
    log_volume: Floats  # (points, p), for the pressure


class Linearised:
    """The tangent of deformed prisms, with the enhanced modes condensed out.

    With `earlier`, the moduli are that one's, and only the resultants are new.
    """

    def __init__(
        self,
        deformed: Motion,
        log_volume: Floats,
        definite: bool = False,
        earlier: "Linearised | None" = None,
        splints: Splints | None = None,
    ) -> None:
        self.deformed = deformed
        count, size = deformed.prisms.element.count, len(deformed.resultants)
        if earlier:
            self.moduli: Floats = earlier.moduli
            self._coupling: Floats = earlier._coupling
            self._flexibility: Floats = earlier._flexibility
        else:
            self.moduli, self._coupling, self._flexibility = deformed.stiffness(
                log_volume, definite
            )
        self.resultants, self._excess = deformed.resultants, np.zeros((size, 2))
        if deformed.prisms.element.enhanced:
            unbalanced = deformed.resultants[:, count:]
            self._excess = dot(self._flexibility, unbalanced[:, None])
            relief = np.einsum("pak,pa->pk", self._coupling, unbalanced)
            self.resultants = deformed.resultants[:, :count] - relief
        if splints:
            held, self.resultants = splints.prisms, self.resultants.copy()
            stretch = deformed.strain[held] - splints.strain
            self.resultants[held] += dot(splints.moduli, stretch[:, None])
            if not earlier:  # whose moduli have them already
                self.moduli[held] += splints.moduli

    def add_viscosity(self, strength: float, strain: Floats) -> None:
        """Resist a change from `strain` with this multiple of the prisms' own stiffness."""
        drag = dot(self.moduli, (self.deformed.strain - strain)[:, None])
        self.resultants = self.resultants + strength * drag
        self.moduli = (1 + strength) * self.moduli

    def forces(self) -> Floats:
        return self.deformed.geometric(self.resultants) @ self.deformed.nodes

    def stiffness(self, prisms: slice) -> Floats:
        """(p, 3, 3, 6, 6): Bᵀ D B, in blocks between corners."""
        start, stop, _ = prisms.indices(len(self.moduli))
        result = np.empty((stop - start, 324))

        def fill(rows_here: slice) -> None:
            batch = slice(start + rows_here.start, min(start + rows_here.stop, stop))
            gradient = self.deformed.strain_gradient(batch)
            matrices = gradient.transpose(0, 2, 1) @ (self.moduli[batch] @ gradient)
            rows = matrices.reshape(-1, 324).view(_SIX)
            rows.take(_INTO_BLOCKS, axis=1, out=result[rows_here].view(_SIX), mode="clip")

        in_batches(fill, len(result))
        return result.reshape(-1, 3, 3, 6, 6)

    def strain_change(self, step: Floats) -> Floats:
        return self.deformed.strain_change(centred(step))

    def times(self, geometric: Floats, step: Floats) -> Floats:
        """(p, 6, 3): `stiffness` and the geometric part, times a step."""
        stresses = dot(self.moduli, self.strain_change(step)[:, None])
        return self.deformed.geometric(stresses) @ self.deformed.nodes + geometric @ centred(step)

    def enhanced_change(self, strain_change: Floats) -> Floats:
        """How the enhanced modes follow a change of strain, to first order."""
        return -dot(self._coupling, strain_change[:, None])

    def predict(self, step: Floats) -> tuple[Prediction, Floats]:
        """The stresses after a step (p, 6, 3), and the enhanced modes' step, to first order."""
        change, deformed = self.strain_change(step), self.deformed
        enhanced = self.enhanced_change(change) - self._excess
        resultants = self.resultants + dot(self.moduli, change[:, None])
        log_volume = deformed.log_volume + deformed.swelling(change, enhanced)
        return Prediction(resultants, log_volume), enhanced

    def tension_only(self, geometric: Floats) -> Floats:
        """The tensile membrane part of a geometric stiffness, which cannot make it indefinite."""
        prisms = self.deformed.prisms
        membrane = geometric[:, 2::2, 2::2]
        mixed = membrane @ prisms.edge_metric
        mean = 0.5 * (mixed[:, 0, 0] + mixed[:, 1, 1])
        determinant = mixed[:, 0, 0] * mixed[:, 1, 1] - mixed[:, 0, 1] * mixed[:, 1, 0]
        radius = np.sqrt(np.maximum(mean**2 - determinant, 0))
        high, low = np.maximum(mean + radius, 0), np.minimum(mean - radius, 0)
        share = high / np.maximum(high - low, 1e-300)
        kept = share[:, None, None] * (membrane - low[:, None, None] * prisms.edge_inverse)
        edges = np.array([[-1.0, 0, 1, 0, 0, 0], [-1, 0, 0, 0, 1, 0]])
        return (kept.reshape(-1, 4) @ np.kron(edges, edges)).reshape(-1, 6, 6)
