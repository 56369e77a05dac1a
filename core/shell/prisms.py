"""Energy, forces and stiffness of a batch of six-node prisms. It knows nothing of interfaces."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints, dot, unit
from .elements import COMPATIBLE, POINT_WEIGHT, Element
from .material import COLUMN, ROW, Inverted, Moduli, Response, Solid, invert, metric_from_voigt


def _centred(nodes: Floats) -> Floats:
    """Nodes (p, 6, 3) with the first corner as origin: strains then lose no digits to distance."""
    result = nodes.copy()
    result[:, ::2] -= nodes[:, :1]
    return result


def _gram(a: Floats, b: Floats) -> Floats:
    return (a @ np.ascontiguousarray(b.transpose(0, 2, 1))).reshape(-1, 36)


def _inverse_2x2(a: Floats) -> Floats:
    """Of symmetric matrices (p, 2, 2)."""
    determinant = a[:, 0, 0] * a[:, 1, 1] - a[:, 0, 1] ** 2
    return a[:, ::-1, ::-1] * [[1, -1], [-1, 1]] / determinant[:, None, None]


class Prisms:
    """Prisms at rest. `rest` is (p, 6, 3); `solid` picks each one's material from `solids`.

    `shear` scales the transverse shears. `spring` is the energy density's second derivative by the
    constant enhanced mode.
    """

    def __init__(
        self,
        element: Element,
        rest: Floats,
        solids: Sequence[Solid],
        solid: Ints,
        shear: Floats,
        spring: Floats,
    ) -> None:
        self.element, self.rest, self.spring = element, _centred(rest), spring
        self.scale = np.where(element.scaled, shear[:, None], 1.0)  # (p, k)
        half_metric = 0.5 * COMPATIBLE.reshape(36, 36) @ _gram(self.rest, self.rest).T
        self.metric = metric_from_voigt(half_metric.reshape(6, 6, -1))
        self.inverse, determinant = invert(self.metric)
        self.volumes = POINT_WEIGHT * np.sqrt(np.abs(determinant))  # (points, p)
        self.upright = orientation(self.rest) > 0
        self.edges = self.rest[:, [2, 4]]
        self.edge_inverse = _inverse_2x2(self.edges @ self.edges.transpose(0, 2, 1))

        fibre = direction = None
        if any(each.fibre_young for each in solids):
            fibre = np.array([each.fibre_young / 2 for each in solids])[solid]
            self.fibres = unit(np.array([each.fibre_along for each in solids], dtype=float))[solid]
            direction = np.zeros((3, len(rest)))
            direction[:2] = np.einsum("pab,pbi,pi->ap", self.edge_inverse, self.edges, self.fibres)
        mu, lame = np.array([(each.shear, each.lame) for each in solids])[solid].T.copy()
        self.moduli = Moduli(mu, lame, fibre, direction)

    def deform(self, displacement: Floats, enhanced: Floats) -> "Deformed":
        return Deformed(self, _centred(displacement), enhanced)


def orientation(nodes: Floats) -> Floats:
    """Positive where the directors lie on the side of the triangle's normal."""
    return dot(np.cross(nodes[:, 2], nodes[:, 4]), nodes[:, 1] + nodes[:, 3] + nodes[:, 5])


class Deformed:
    """Prisms under a displacement (p, 6, 3), with their enhanced modes α (p, 2)."""

    def __init__(self, prisms: Prisms, displacement: Floats, enhanced: Floats) -> None:
        self.prisms, self.displacement, element = prisms, displacement, prisms.element
        self.nodes = prisms.rest + displacement
        # The metric cannot tell a prism from its mirror image.
        if (prisms.upright & ~(orientation(self.nodes.real) > 0)).any():
            raise Inverted
        self._forms = element.forms.reshape(-1, 36)
        gram = _gram(prisms.rest + 0.5 * displacement, displacement)
        strain = gram @ self._forms.T * prisms.scale
        if element.enhanced:
            strain = np.column_stack([strain, enhanced])
        spread = element.spread.reshape(36, -1)
        change = metric_from_voigt((spread @ strain.T).reshape(6, 6, -1))
        self.response = Response(prisms.moduli, prisms.metric, prisms.inverse, change)
        self.spring_energy = 0.5 * prisms.spring * enhanced[:, 1] ** 2
        self.energies = ((self.response.energy + self.spring_energy) * prisms.volumes).sum(axis=0)
        weighted = self.response.stress[ROW, COLUMN] * prisms.volumes
        self.resultants = weighted.reshape(36, -1).T @ spread  # ∂U/∂ε, then ∂U/∂α
        if element.enhanced:
            self.resultants[:, -1] += prisms.spring * enhanced[:, 1] * prisms.volumes.sum(axis=0)

    def geometric(self, resultants: Floats) -> Floats:
        """(p, 6, 6): Σ σₖ ∂²εₖ/∂y². It times the nodes gives the forces of those resultants."""
        scaled = resultants[:, : self.prisms.element.count] * self.prisms.scale
        return (scaled @ self._forms).reshape(-1, 6, 6)

    @cached_property
    def strain_gradient(self) -> Floats:
        """(p, k, 18): ∂ε/∂y."""
        element = self.prisms.element
        result = (self.nodes.reshape(-1, 18) @ element.gradient_table).reshape(
            -1, element.count, 18
        )
        result[:, element.count - int(element.scaled.sum()) :] *= self.prisms.scale[:, -1:, None]
        return result

    def forces(self) -> Floats:
        """(p, 6, 3): ∂U/∂y."""
        return self.geometric(self.resultants) @ self.nodes

    def rest_gradient(self) -> Floats:
        """(p, 6, 3): ∂U/∂Y, the rest nodes moving under a fixed displacement."""
        prisms, response = self.prisms, self.response
        by_metric = 2 * response.by_metric() + self.spring_energy * prisms.inverse
        by_metric = by_metric[ROW, COLUMN] * prisms.volumes
        eshelby = (by_metric.reshape(36, -1).T @ COMPATIBLE.reshape(36, 36)).reshape(-1, 6, 6)
        result = eshelby @ prisms.rest + self.geometric(self.resultants) @ self.displacement
        if prisms.moduli.fibre_direction is not None:
            # The fibres are fixed in space, so their coordinates change with the edges.
            pull = (response.by_fibre_direction()[:2] * prisms.volumes).sum(axis=1).T
            dual = np.einsum("pab,pb->pa", prisms.edge_inverse, pull)[:, :, None]
            n = prisms.moduli.fibre_direction[:2].T[:, :, None]
            normal_part = prisms.fibres - (n * prisms.edges).sum(axis=1)
            by_edge = dual * normal_part[:, None] - n * (dual * prisms.edges).sum(axis=1)[:, None]
            result[:, [2, 4]] += by_edge
            result[:, 0] -= by_edge.sum(axis=1)
        return result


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
            flexibility, rows = _inverse_2x2(moduli[:, count:, count:]), moduli[:, count:, :count]
            self._coupling = flexibility @ rows
            self._excess = dot(flexibility, deformed.resultants[:, None, count:])
            self.moduli = moduli[:, :count, :count] - moduli[:, :count, count:] @ self._coupling
            relief = np.einsum("pak,pa->pk", rows, self._excess)
            self.resultants = deformed.resultants[:, :count] - relief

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
        return (self.deformed.strain_gradient @ _centred(step).reshape(-1, 18, 1))[:, :, 0]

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
        mixed = membrane @ (prisms.edges @ prisms.edges.transpose(0, 2, 1))
        mean = 0.5 * (mixed[:, 0, 0] + mixed[:, 1, 1])
        determinant = mixed[:, 0, 0] * mixed[:, 1, 1] - mixed[:, 0, 1] * mixed[:, 1, 0]
        radius = np.sqrt(np.maximum(mean**2 - determinant, 0))
        high, low = np.maximum(mean + radius, 0), np.minimum(mean - radius, 0)
        share = high / np.maximum(high - low, 1e-300)
        kept = share[:, None, None] * (membrane - low[:, None, None] * prisms.edge_inverse)
        edges = np.array([[-1.0, 0, 1, 0, 0, 0], [-1, 0, 0, 0, 1, 0]])
        return (kept.reshape(-1, 4) @ np.kron(edges, edges)).reshape(-1, 6, 6)
