"""Strain, stress and energy density, for each material by itself."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, scatter
from .buckling import LinearResponse
from .equilibrium import Equilibrium
from .material import product
from .system import System

_TO_FACES = 0.5 + np.array([[1, -1], [-1, 1]]) * 3**0.5 / 2  # from the two Gauss levels


@dataclass(frozen=True, eq=False)
class Fields:
    """Each is (2, n): soft then stiff, at the vertices, and 0 where a material is absent."""

    strain: Floats  # the largest principal stretch less 1, in size, on the worse face
    stress: Floats  # von Mises of the Cauchy stress on the worse face, in Pa
    energy_density: Floats  # J/m³, the mean through the thickness


def material_fields(equilibrium: Equilibrium) -> Fields:
    body, deformed = equilibrium.body, equilibrium.deformed
    response, volumes = deformed.response, body.prisms.volumes.sum(axis=0)
    # Mixed components have the eigenvalues of the tensors themselves.
    metric = response.metric + response.change
    cauchy = _on_faces(product(response.stress, metric) / np.exp(response.log_volume))
    stretches = np.sqrt(np.maximum(1 + _eigenvalues(_on_faces(response.mixed)), 0))
    mises = np.sqrt(4.5) * np.std(_eigenvalues(cauchy), axis=0)

    cut, count = body.cut, len(body.cut.level_set)
    # A piece counts at its parent's vertices, so a material's values reach just past its interface.
    pieces, stiff, _ = body.layout
    slots = cut.mesh.triangles[cut.parent[pieces]] + count * stiff[:, None]
    weights = np.repeat(volumes[:, None], 3, axis=1)
    total = np.maximum(scatter(slots, weights, 2 * count), 1e-300)

    def at_vertices(by_prism: Floats) -> Floats:
        return (scatter(slots, weights * by_prism[:, None], 2 * count) / total).reshape(2, count)

    strain = np.abs(stretches - 1).max(axis=0)
    return Fields(
        np.maximum(*map(at_vertices, strain)),
        np.maximum(*map(at_vertices, mises)),
        at_vertices(deformed.energies / volumes),
    )


def squared_stress(system: System) -> Floats:
    """(n, 3, 3): σ σ at small strain, the mean through the thickness. Its main axis is σ's."""
    linear, body = LinearResponse(system), system.body
    small = body.gather(linear.displacement) * 1e-7 / linear.mean_strain(linear.displacement)
    stress = body.prisms.deform(small, linear.tangent.prisms.predict(small)[1]).response.stress
    squared = product(product(stress, body.prisms.metric), stress).mean(axis=2)[:2, :2]
    edges, corners = body.prisms.edges, body.cut.mesh.triangles[body.cut.parent[body.layout[0]]]
    tensors = np.einsum("abp,pai,pbj->pij", squared, edges, edges)
    weights, count = (
        np.repeat(body.prisms.volumes.sum(axis=0)[:, None], 3, axis=1),
        len(body.cut.level_set),
    )
    summed = scatter(corners, weights[:, :, None, None] * tensors[:, None], count)
    return summed / scatter(corners, weights, count)[:, None, None]


def _on_faces(tensors: Floats) -> Floats:
    """(3, 3, 6, p) at the Gauss points to (3, 3, 2, p) on the two faces."""
    return np.einsum("fl,ijlp->ijfp", _TO_FACES, tensors.reshape(3, 3, 2, 3, -1).mean(axis=3))


def _eigenvalues(mixed: Floats) -> Floats:
    """(3, ...): of tensors similar to symmetric ones, by the trigonometric solution."""
    mean = np.trace(mixed) / 3
    deviator = mixed - np.multiply.outer(np.eye(3), mean)
    square = product(deviator, deviator)
    size = np.sqrt(np.maximum(np.trace(square) / 6, 1e-200))
    angle = np.arccos(np.clip(np.trace(product(square, deviator)) / (6 * size**3), -1, 1)) / 3
    return np.array([mean + 2 * size * np.cos(angle + 2 * np.pi * k / 3) for k in range(3)])
