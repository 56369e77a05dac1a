"""Energy and stiffness of prisms of one solid material each. It knows nothing of interfaces."""

from collections.abc import Sequence
from copy import copy
from functools import partial

import numpy as np

from ...numerics.arrays import Floats, Ints, unit
from ...numerics.batches import in_batches
from . import hairlines
from .fibres import fibre_coordinates, fibre_gradient
from .kinematics import SIDES, Geometry, Motion, gram, inverse_2x2
from .material import COLUMN, ROW, Inverted, Moduli, Response, Solid, invert, metric_from_voigt
from .prestretch import AtEase, Stretch
from .shear import shear_scale_gradient
from .strain_tables import COMPATIBLE, POINT_WEIGHT, SHEAR, TWIST, Element
from .thickness import Parents, thickness_spring

_PART = 3072  # prisms


class Prisms(Geometry):
    """`solid` picks each one's material from `solids`."""

    at_ease: AtEase | None = None  # with it, `metric` and `volumes` are those at ease

    def __init__(
        self, element: Element, rest: Floats, solids: Sequence[Solid], solid: Ints, parents: Parents
    ) -> None:
        super().__init__(element, rest, parents)
        half_metric = 0.5 * COMPATIBLE.reshape(36, 36) @ gram(self.rest, self.rest).T
        self.metric = metric_from_voigt(half_metric.reshape(6, 6, -1))
        self.inverse, determinant = invert(self.metric)
        self.volumes = POINT_WEIGHT * np.sqrt(np.abs(determinant))  # (points, p)
        young = np.array([each.young for each in solids])
        stiffening, self.stiffening_slope = hairlines.stiffening(
            hairlines.width(self.areas, self.squared_sides) / parents.widths,
            np.where(parents.covered, 1, young.max() / young[solid]),  # a stripe keeps it whole
        )
        fibre = direction = None
        if any(each.fibre_young for each in solids):
            fibre = np.array([each.fibre_young / 2 for each in solids])[solid] * stiffening
            along = unit(np.array([each.fibre_along for each in solids], dtype=float))
            self.fibres = along[solid], np.array([each.fibre_angle for each in solids])[solid]
            direction = np.zeros((3, len(rest)))
            direction[:2] = fibre_coordinates(self.edges, *self.fibres).T
        mu, lame = np.array([(each.shear, each.lame) for each in solids])[solid].T * stiffening
        yeoh = np.array([each.yeoh for each in solids])
        self.moduli = Moduli(
            mu.copy(), lame.copy(), fibre, direction, yeoh[solid].T if yeoh.any() else None
        )
        self.rigidity = mu * self.volumes.sum(axis=0)
        self.spring = thickness_spring(mu, lame, parents)
        self._materials = solids, solid

    def prestretched(self, stretches: Sequence[Stretch]) -> "Prisms":
        other, (solids, solid) = copy(self), self._materials
        other.at_ease = AtEase(self.metric, self.inverse, self.edges, solids, stretches, solid)
        other.metric = self.metric + other.at_ease.change
        other.inverse, other.volumes = invert(other.metric)[0], self.volumes * other.at_ease.volume
        return other

    def deform(
        self, displacement: Floats, enhanced: Floats, quadratic: Floats | None = None
    ) -> "Deformed":
        return Deformed(self, displacement, enhanced, quadratic)


class Deformed(Motion):
    """With the enhanced modes α (p, 2)."""

    prisms: Prisms

    def __init__(
        self, prisms: Prisms, displacement: Floats, enhanced: Floats, quadratic: Floats | None
    ) -> None:
        super().__init__(prisms, displacement, quadratic)
        element, count = prisms.element, len(self.strain)
        self._strain = np.column_stack([self.strain, enhanced]) if element.enhanced else self.strain
        spread, dtype = element.spread.reshape(36, -1), self._strain.dtype
        self.spring_energy = 0.5 * prisms.spring * enhanced[:, 1] ** 2
        self.log_volume, self.energies = np.empty((6, count), dtype), np.empty(count, dtype)
        self.resultants = np.empty_like(self._strain)  # ∂U/∂ε, then ∂U/∂α
        # The tensors of many prisms are too large for the cache, and for keeping.
        whole = count <= 2 * _PART or dtype.kind == "c"
        self._part = max(count, 1) if whole else _PART
        self._responses: dict[int, Response] = {}

        def respond(part: slice) -> None:
            response = self._responses[part.start] = self.response_of(part)
            volumes, self.log_volume[:, part] = prisms.volumes[:, part], response.log_volume
            self.energies[part] = ((response.energy + self.spring_energy[part]) * volumes).sum(
                axis=0
            )
            self.resultants[part] = (response.stress[ROW, COLUMN] * volumes).reshape(
                36, -1
            ).T @ spread
            if not whole:
                response.shed()

        try:
            in_batches(respond, count, self._part)
        except Inverted:
            if not whole:
                self.response_of(slice(None))  # which names them all
            raise
        if element.enhanced:
            self.resultants[:, -1] += prisms.spring * enhanced[:, 1] * prisms.volumes.sum(axis=0)

    def response_of(self, part: slice) -> Response:
        prisms = self.prisms
        at_points = prisms.element.spread.reshape(36, -1) @ self._strain[part].T
        change = metric_from_voigt(at_points.reshape(6, 6, -1))
        if prisms.at_ease:
            change -= prisms.at_ease.change[..., part]
        metric, inverse = prisms.metric[..., part], prisms.inverse[..., part]
        return Response(prisms.moduli[part], metric, inverse, change)

    @property
    def response(self) -> Response:
        return self._responses[0] if len(self._responses) == 1 else self.response_of(slice(None))

    def stiffness(self, log_volume: Floats, definite: bool) -> tuple[Floats, Floats, Floats]:
        prisms, count, size = self.prisms, self.prisms.element.count, len(self.resultants)
        moduli = np.empty((size, count, count))
        coupling, flexibility = np.zeros((size, 2, count)), np.zeros((size, 2, 2))
        table, places = prisms.element.tangent_table

        def condense(start: int, at_points: Floats, within: slice) -> None:
            upper = np.ascontiguousarray((table @ at_points[:, within]).T)
            batch = slice(start + within.start, start + within.start + len(upper))
            upper.take(places[:count, :count], axis=1, out=moduli[batch], mode="clip")
            if not prisms.element.enhanced:
                return
            mixed = upper.take(places[count:, :count], axis=1)
            own = upper[:, places[count:, count:]]
            own[:, -1, -1] += prisms.spring[batch] * prisms.volumes[:, batch].sum(axis=0)
            flexibility[batch] = inverse_2x2(own)
            np.matmul(flexibility[batch], mixed, out=coupling[batch])
            moduli[batch] -= mixed.transpose(0, 2, 1) @ coupling[batch]

        def fill(part: slice) -> None:
            given = prisms.volumes[:, part], log_volume[:, part], definite
            at_points = self._responses[part.start].tangent(*given).reshape(126, -1)
            in_batches(partial(condense, part.start, at_points), at_points.shape[1])

        in_batches(fill, size, self._part)
        return moduli, coupling, flexibility

    def swelling(self, strain_change: Floats, enhanced_change: Floats) -> Floats:
        spread, result = self.prisms.element.spread.reshape(36, -1), np.empty_like(self.log_volume)
        change = np.hstack([strain_change, enhanced_change])[:, : spread.shape[1]]

        def fill(part: slice) -> None:
            inverse = self._responses[part.start].inverse[ROW, COLUMN]
            result[:, part] = (inverse * (spread @ change[part].T).reshape(6, 6, -1)).sum(axis=0)

        in_batches(fill, len(change), self._part)
        return result

    def design_gradient(self) -> Floats:
        """(p, 6, 3): ∂U/∂Y, the rest nodes moving under a fixed displacement."""
        prisms, response = self.prisms, self.response
        by_metric = 2 * response.by_metric() + self.spring_energy * prisms.inverse
        turned: Floats | float = 0.0
        if prisms.at_ease:
            eased, turned = prisms.at_ease.pull_back(by_metric - response.stress, prisms.volumes)
            by_metric = by_metric + eased
        by_metric = by_metric[ROW, COLUMN] * prisms.volumes
        eshelby = (by_metric.reshape(36, -1).T @ COMPATIBLE.reshape(36, 36)).reshape(-1, 6, 6)
        result = eshelby @ prisms.rest + self.geometric(self.resultants) @ self.displacement
        by_width = prisms.edge_inverse - SIDES / prisms.squared_sides[:, None, None]
        by_edge = turned + (self.energies * prisms.stiffening_slope)[:, None, None] * (
            by_width @ prisms.edges
        )
        if prisms.element.enhanced:
            by_scale = self.resultants[:, SHEAR, None] * self._unscaled_shear[:, None]
            squared = prisms.squared_thickness
            by_metric = shear_scale_gradient(prisms.edge_metric / squared, by_scale) / squared
            by_area = self.resultants[:, TWIST] * self.strain[:, TWIST] * prisms.twist_slope
            by_metric += 0.5 * by_area[:, None, None] * prisms.edge_inverse
            by_edge += 2 * by_metric @ prisms.edges
        if prisms.moduli.fibre_direction is not None:
            # The fibres are fixed in space, so their coordinates change with the edges.
            pull = (response.by_fibre_direction()[:2] * prisms.volumes).sum(axis=1).T
            by_edge += fibre_gradient(prisms.edges, *prisms.fibres, pull)
        result[:, [2, 4]] += by_edge
        result[:, 0] -= by_edge.sum(axis=1)
        return result
