"""Each prism's strain and stress on its two faces and half-way between them.

Tensors are (3, 3, 3 levels, prisms), in the prism's frame at rest: along its first edge, across
that edge, and along its normal.
"""

import numpy as np

from ...numerics.arrays import Floats
from ...numerics.batches import BATCH, in_batches
from ..element.material import Response, product
from ..element.prisms import Deformed, Prisms
from ..element.strain_tables import SHEAR

_FROM_GAUSS_LEVELS = 0.5 + np.array([[1, -1], [0, 0], [-1, 1]]) * 3**0.5 / 2
_SHEAR_PROFILE = np.array([0, 1.5, 0])[:, None]  # a parabola, as nothing rubs on the faces
_IDENTITY = np.eye(3)[:, :, None, None]


def strain_and_stress(deformed: Deformed) -> tuple[Floats, Floats]:
    return strain_and_stresses(deformed)[:2]


def strain_and_stresses(deformed: Deformed) -> tuple[Floats, Floats, Floats]:
    """C − I; the Cauchy stress, turned back by the material's rotation: U S U / J; and the nominal
    stress U S, which is force over the area at rest."""
    softening = _shear_softening(deformed.prisms)
    results = np.empty((3, 3, 3, 3, softening.shape[-1]))

    def fill(part: slice) -> None:
        for result, tensors in zip(
            results, _at_gauss_levels(deformed.response_of(part)), strict=True
        ):
            result[..., part] = _at_levels(tensors, softening[..., part])

    in_batches(fill, softening.shape[-1], 2 * BATCH)
    return results[0], results[1], results[2]


def _at_gauss_levels(response: Response) -> tuple[Floats, Floats, Floats]:
    bases = _cholesky(response.metric)
    duals = product(response.rest_inverse, bases)
    strain = _between(duals, response.change)
    second = _between(bases, response.stress / np.exp(response.log_volume))
    stretch = _square_root(_IDENTITY + strain)
    nominal = product(stretch, second)
    volume = np.exp(response.log_volume.reshape(2, 3, -1).mean(axis=1))
    return strain, product(nominal, stretch), volume * (nominal + nominal.swapaxes(0, 1)) / 2


def eigenvalues(tensors: Floats) -> Floats:
    """(3, ...): of symmetric tensors, by the trigonometric solution."""
    mean = np.trace(tensors) / 3
    deviator = tensors - np.multiply.outer(np.eye(3), mean)
    size = np.sqrt((deviator**2).sum(axis=(0, 1)) / 6)
    # Scaled first: the cube of a size that is all but zero would underflow.
    deviator = deviator / np.where(size > 0, size, 1)
    cosine = (product(deviator, deviator) * deviator).sum(axis=(0, 1)) / 6
    angle = np.arccos(np.clip(cosine, -1, 1)) / 3
    return np.array([mean + 2 * size * np.cos(angle + 2 * np.pi * k / 3) for k in range(3)])


def _cholesky(metric: Floats) -> Floats:
    """Its rows are the base vectors, in the frame."""
    result = np.zeros_like(metric)
    for j in range(3):
        column = metric[j:, j] - (result[j:, :j] * result[j, :j]).sum(axis=1)
        result[j:, j] = column / np.sqrt(np.maximum(column[0], 1e-15 * metric[j, j]))
    return result


def _between(vectors: Floats, components: Floats) -> Floats:
    """Components at the six Gauss points to tensors in the frame, at the two Gauss levels."""
    tensors = product(vectors.swapaxes(0, 1), product(components, vectors))
    return tensors.reshape(3, 3, 2, 3, -1).mean(axis=3)


def _square_root(c: Floats) -> Floats:
    """By the Cayley-Hamilton theorem."""
    x, y, z = np.sqrt(np.maximum(eigenvalues(c), 1e-12))
    first, second, third = x + y + z, x * y + y * z + z * x, x * y * z
    above = (first**2 - second) * c - product(c, c) + first * third * _IDENTITY
    return above / (first * second - third)


def _shear_softening(prisms: Prisms) -> Floats:
    """(2, 2, p). A slender prism's shear is scaled, and so is the force that its stress exerts."""
    length = np.sqrt(prisms.edge_metric[:, 0, 0])
    along = prisms.edge_metric[:, 0, 1] / length
    across = np.linalg.norm(np.cross(prisms.edges[:, 0], prisms.edges[:, 1]), axis=1) / length
    columns = []
    for covariant in ((length, along), (0 * length, across)):
        strains = np.zeros((len(length), prisms.element.count))
        strains[:, SHEAR] = np.transpose(covariant)
        r, s = prisms.scale(strains)[:, SHEAR].T
        columns.append([r / length, (s - along * r / length) / across])
    return np.array(columns).swapaxes(0, 1)


def _at_levels(tensors: Floats, softening: Floats) -> Floats:
    result = np.einsum("fl,ijlp->ijfp", _FROM_GAUSS_LEVELS, tensors)
    shear = np.einsum("abp,bp->ap", softening, result[:2, 2, 1])
    result[:2, 2] = result[2, :2] = shear[:, None] * _SHEAR_PROFILE
    return result
