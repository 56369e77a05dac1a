"""The stiffness of deformed prisms, and what a linear step predicts of them."""

import numpy as np

from ..arrays import Floats, dot
from .prisms import Deformed, centred, inverse_2x2


class Linearised:
    """The tangent of deformed prisms, with the enhanced modes condensed out."""

    def __init__(self, deformed: Deformed, definite: bool = False) -> None:
        self.deformed = deformed
        element = deformed.prisms.element
        size, count = element.spread.shape[2], element.count
        at_points = deformed.response.tangent(deformed.prisms.volumes, definite)
        moduli = (at_points.reshape(126, -1).T @ element.tangent_table).reshape(-1, size, size)
        self.moduli, self.resultants = moduli, deformed.resultants
        self._coupling, self._excess = np.zeros((len(moduli), 2, count)), np.zeros((len(moduli), 2))
        if element.enhanced:
            moduli[:, -1, -1] += deformed.prisms.spring * deformed.prisms.volumes.sum(axis=0)
            flexibility, rows = inverse_2x2(moduli[:, count:, count:]), moduli[:, count:, :count]
            self._coupling = flexibility @ rows
            self._excess = dot(flexibility, deformed.resultants[:, None, count:])
            self.moduli = moduli[:, :count, :count] - moduli[:, :count, count:] @ self._coupling
            relief = np.einsum("pak,pa->pk", rows, self._excess)
            self.resultants = deformed.resultants[:, :count] - relief

    def add_viscosity(self, strength: float, strain: Floats) -> None:
        """Resist a change from `strain` with this multiple of the prisms' own stiffness."""
        drag = dot(self.moduli, (self.deformed.strain - strain)[:, None])
        self.resultants = self.resultants + strength * drag
        self.moduli = (1 + strength) * self.moduli

    def forces(self) -> Floats:
        return self.deformed.geometric(self.resultants) @ self.deformed.nodes

    def stiffness(self, geometric: Floats) -> Floats:
        """(p, 18, 18): Bᵀ D B and the given geometric part."""
        gradient = self.deformed.strain_gradient
        result = gradient.transpose(0, 2, 1) @ (self.moduli @ gradient)
        for axis in range(3):
            result[:, axis::3, axis::3] += geometric
        return result

    def strain_change(self, step: Floats) -> Floats:
        return (self.deformed.strain_gradient @ centred(step).reshape(-1, 18, 1))[:, :, 0]

    def times(self, geometric: Floats, step: Floats) -> Floats:
        """(p, 6, 3): `stiffness` times a step."""
        stresses = dot(self.moduli, self.strain_change(step)[:, None])
        return self.deformed.geometric(stresses) @ self.deformed.nodes + geometric @ centred(step)

    def enhanced_change(self, strain_change: Floats) -> Floats:
        """How the enhanced modes follow a change of strain, to first order."""
        return -dot(self._coupling, strain_change[:, None])

    def predict(self, step: Floats) -> tuple[Floats, Floats]:
        """The resultants after a step (p, 6, 3), and the enhanced modes' step, to first order."""
        change = self.strain_change(step)
        resultants = self.resultants + (self.moduli @ change[:, :, None])[:, :, 0]
        return resultants, self.enhanced_change(change) - self._excess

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
