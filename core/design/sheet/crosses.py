"""Fields of directions and widths for two crossing families, which a quarter turn swaps.

Each is a complex number with a spin: see `Smoother`. A net's direction θ is exp(4iθ). Its widths a
and b are their mean, and ½ (a − b) exp(2iθ).
"""

import numpy as np
from scipy import sparse

from ...numerics.arrays import Floats, Ints, dot
from ...shell.graded.body import MODULI
from ...surface.mesh import Mesh
from ...surface.tangents import any_tangents, turn
from ..smoothing import Smoother

SPINS = (0, 2, 4)
_TRIED = 24  # turns, between which the best is interpolated


class Spins:
    """Moves such fields between the faces, on their own `axes` (m, 2, 3), and the vertices."""

    def __init__(self, mesh: Mesh, axes: Floats, site: Ints, radius: float) -> None:
        self.mesh, self.site, self._frame = mesh, site, any_tangents(mesh)
        turns = np.angle(dot(self._frame[mesh.triangles], (axes[:, 0] + 1j * axes[:, 1])[:, None]))
        where = mesh.triangles.ravel(), 3 * np.arange(len(axes) + 1)
        self.to_faces = {
            spin: sparse.csr_matrix(
                ((np.exp(1j * spin * turns) if spin else turns**0).ravel() / 3, *where)
            )
            for spin in SPINS
        }
        self._smoothers = {spin: Smoother(mesh, site, radius, spin) for spin in SPINS}
        count, self._areas = len(site), np.bincount(site, mesh.vertex_areas)
        self._gather = sparse.csr_matrix((np.ones(count), (site, np.arange(count))))

    def blurred(self, values: Floats, spin: int) -> Floats:
        """Blur values at the vertices. With the areas as weights, this is its own transpose."""
        return self.spread(self.mesh.vertex_areas * values, spin)

    def spread(self, totals: Floats, spin: int) -> Floats:
        """Blurred values for each area, from a total at each vertex."""
        return self._smoothers[spin](self._gather @ totals / self._areas)[self.site]

    def collected(self, by_face: Floats, spin: int) -> Floats:
        """The transpose of `to_faces`."""
        return self.to_faces[spin].conj().T @ by_face

    def angles(self, along: Floats) -> Floats:
        across = np.cross(self.mesh.normals, self._frame)
        return np.arctan2(dot(along, across), dot(along, self._frame))

    def along(self, angles: Floats) -> Floats:
        return turn(self.mesh, self._frame, angles)


def harmonics(grading: Floats, by_grading: Floats, own: Floats) -> tuple[Floats, Floats]:
    """c₂ and c₄: under fixed stresses, turning a sheet `own` by δ from these axes changes the goal
    by Re(c₂ exp(−2iδ) + c₄ exp(−4iδ)). The gradient is that at `grading`.

    For stiffness under one load, the best turn is to the principal stresses.
    """
    moduli, by_moduli, own = (
        each[:, MODULI].reshape(-1, 6, 6) for each in (grading, by_grading, own)
    )
    h = -(moduli @ by_moduli @ moduli).reshape(-1, 2, 3, 2, 3).transpose(2, 4, 0, 1, 3)
    s = np.linalg.inv(own).reshape(-1, 2, 3, 2, 3).transpose(2, 4, 0, 1, 3)
    second = 2 * s[0, 1] * (h[0, 1] + 1j * h[0, 2])
    fourth = (s[1, 1] - s[2, 2]) * (h[1, 1] - h[2, 2] + 1j * (h[1, 2] + h[2, 1])) / 2
    return second.sum(axis=(1, 2)), fourth.sum(axis=(1, 2))


def best_turns(second: Floats, fourth: Floats, spin: int) -> Floats:
    """The best turn δ within ± π / spin, as exp(i · spin · δ) times how much that turn gains."""
    tried = np.linspace(-np.pi, np.pi, _TRIED + 1) / spin
    goals = (np.outer(second, np.exp(-2j * tried)) + np.outer(fourth, np.exp(-4j * tried))).real
    worth = np.ptp(goals, axis=1)
    # A soft minimum: between two turns that are equally good, neither is chosen.
    chances = np.exp(-20 * (goals - goals.min(axis=1)[:, None]) / (worth[:, None] + 1e-300))
    chances[:, [0, -1]] /= 2
    return worth * (chances @ np.exp(1j * spin * tried)) / chances.sum(axis=1)
