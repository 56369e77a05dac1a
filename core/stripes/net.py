"""Two families of stripes at right angles; or one, laid in the same way.

Around a singular point a family may come back as the other, or reversed. So each vertex has a node
for each family, and each edge joins the nodes whose directions agree. On that graph the stripe
energy of `eigenproblem` is lowered as in `even`.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from ..numerics.arrays import Floats, Ints, dot, norm, scatter, unit
from ..numerics.cholesky import factor_matrix
from ..surface.mesh import Mesh
from ..surface.tangents import against_edges, project
from ..surface.transfer import Transfer
from .eigenproblem import Eigenproblem

LENGTHS, BLURS = (6.0, 1.5, 0.5), 12  # in spacings; solves at each
FILLET = 0.1  # of the spacing, where two bands meet
SPREADING = 0.7  # the logarithm of the most by which stripes drift apart before they fork
_NUDGE = 3e-3
_SKEW = np.array([0.83, 0.47, 0.29])  # gives the shift a side


def family_share(stiff_share: Floats | float) -> Floats | float:
    """Of the spacing, for two equal families that together cover this share of the area."""
    return 1 - np.sqrt(1 - stiff_share)


@dataclass(frozen=True, eq=False)
class Net:
    along: Floats  # (n, 3) of the first family
    across: Floats  # (families, n, 3) the way that each phase rises
    phases: Floats  # (families, n); a band's middle is at ±π
    spacings: Floats  # (families, n)

    def depths(self, shares: Floats | float) -> Floats:
        """(families, n): how far inside a band each vertex lies, in metres."""
        return (shares - 1 + np.abs(self.phases) / np.pi) * self.spacings / 2

    def level_set(self, shares: Floats | float, spacing: float) -> Floats:
        """It rises by 4 in a spacing, as that of one family does."""
        return self.slid(np.zeros(3), shares, spacing)[0]

    def slid(
        self, by: Floats, shares: Floats | float, spacing: float
    ) -> tuple[Floats, Floats, Floats]:
        """The level set with phases raised by `across` · `by` (n, 3); and its slopes by `by`, and
        by the shares."""
        phases = np.angle(np.exp(1j * (self.phases + dot(self.across, by))))
        depths = replace(self, phases=phases).depths(shares) / spacing
        lead = depths[0] - depths[-1]
        near = np.maximum(FILLET - np.abs(lead), 0) * (len(depths) - 1)
        first = np.where(lead >= 0, 1 - near / (2 * FILLET), near / (2 * FILLET))
        by_shares = np.array([first, 1 - first])[: len(depths)] * 2 * self.spacings / spacing
        by_slide = ((by_shares * np.sign(phases) / np.pi)[..., None] * self.across).sum(axis=0)
        return 4 * depths.max(axis=0) + near**2 / FILLET, by_slide, by_shares


class Families:
    """The graph of nodes. `site` is as in `StripeField`."""

    def __init__(
        self, mesh: Mesh, along: Floats, count: int, spacing: float, site: Ints | None = None
    ) -> None:
        self.mesh, self.spacing = mesh, spacing
        site = np.arange(len(along)) if site is None else site
        self._vertex = np.unique(site, return_index=True)[1]
        self.along = along = unit(project(along[self._vertex][site], mesh.normals))
        self._across = np.array([np.cross(mesh.normals, along), -along][:count])
        self._node = site + len(self._vertex) * np.arange(count)[:, None]  # (families, n)
        proper = site[mesh.edges[:, 0]] != site[mesh.edges[:, 1]]
        ends = np.array([against_edges(mesh, each)[proper] for each in self._across])
        near, far = ends[..., 0], ends[..., 1]
        far = np.where(mesh.twisted[proper], far.conj(), far)
        swapped = np.abs((near[0] * far[-1].conj()).real) > np.abs((near[0] * far[0].conj()).real)
        far, (first, second) = np.where(swapped, far[::-1], far), mesh.edges[proper].T
        partner = np.where(swapped, self._node[::-1, second], self._node[:, second])
        self._edges = np.stack([self._node[:, first], partner], axis=-1).reshape(-1, 2)
        self._signs = np.where((near * far.conj()).real < 0, -1.0, 1.0).ravel()
        cosines = np.stack([near.real.ravel(), self._signs * far.real.ravel()], axis=1)
        self._rises = np.pi * np.tile(mesh.edge_lengths[proper], count)[:, None] * cosines
        # A band that leaves its direction is worse than one that leaves its spacing.
        self._weights = (1.05 - cosines.mean(axis=1) ** 2) ** 2

    def net(
        self,
        shift: float = 0.0,
        weights: Floats | None = None,
        crowding: float = 0.0,
        near: Net | None = None,
        spreading: float = SPREADING,
    ) -> Net:
        """With `weights` (families, n), those stripes count most that are widest, and the spacing
        gives way before they fork, from exp(−crowding) to exp(spreading) of it. From a `near` net
        the stripes stay where they were."""
        areas, node = self.mesh.vertex_areas, self._node
        counts = np.ones(node.shape) if weights is None else weights + 1e-3
        mass = np.bincount(node.ravel(), (areas * counts).ravel())
        rates = np.full(len(mass), 1 / self.spacing)
        if weights is not None:
            rates *= np.exp(self._drift(counts, mass).clip(-min(spreading, SPREADING), crowding))
        strength = counts[:, self._vertex].ravel()[self._edges].min(axis=1)
        problem = Eigenproblem(self._edges, self._weights * strength, self._signs, mass, 1.0)
        values = problem.values((self._rises * rates[self._edges]).sum(axis=1))
        psi = self._seed(shift) if near is None else self._like(near)
        psi = psi[:, self._vertex].ravel()
        for length in LENGTHS if near is None else LENGTHS[1:]:
            blur = problem.factor(values, problem.mass / (length * self.spacing) ** 2)
            for _ in range(BLURS):
                psi = blur(problem.mass * psi.view(float)).view(complex)
                psi = (
                    psi / np.abs(psi).max() if length == LENGTHS[0] else np.exp(1j * np.angle(psi))
                )
        return Net(self.along, self._across, np.angle(psi)[node], 1 / rates[node])

    def _seed(self, shift: float) -> Floats:
        """Waves around the middle of each piece. They have every symmetry that the field has.

        Stripes that wind around a tube have not, and would grow from round-off but for a nudge.
        """
        mesh, parts = self.mesh, self.mesh.parts
        areas = np.bincount(parts, mesh.vertex_areas)[:, None]
        middles = scatter(parts, mesh.vertices * mesh.vertex_areas[:, None], len(areas)) / areas
        arms = (mesh.vertices - middles[parts]) / self.spacing
        nearest = np.full(len(areas), np.inf)
        np.minimum.at(nearest, parts, norm(arms))
        phases = 2 * np.pi * dot(self._across, arms) + shift * np.sign(self._across @ _SKEW)
        aside = arms - arms[(arms @ _SKEW).argmax()]
        nudge = np.exp(2j * np.pi * dot(self._across, aside) - 4 * dot(aside, aside))
        return np.exp(1j * phases - 4 * (norm(arms) - nearest[parts]) ** 2) + _NUDGE * nudge

    def _like(self, near: Net) -> Floats:
        cosines = dot(self._across[:, None], near.across)
        same = np.abs(cosines).argmax(axis=1)[:, None]
        return np.exp(1j * np.take_along_axis(np.sign(cosines) * near.phases, same, 1)[:, 0])

    def _drift(self, counts: Floats, mass: Floats) -> Floats:
        """ln(stripes in a length) at each node. Along stripes that do not fork, it falls by their
        divergence."""
        mesh, corners = self.mesh, self.mesh.triangles
        across = self._across[:, corners]  # (families, faces, corners, 3)
        cosines = dot(across[:, None, :, :1], across)
        family = np.abs(cosines).argmax(axis=1)
        signs = np.sign(np.take_along_axis(cosines, family[:, None], 1)[:, 0])
        along = np.cross(
            self._across[family, corners] * signs[..., None], mesh.face_normals[:, None]
        )
        spread = (
            dot(along, mesh.hat_gradients).sum(axis=2).clip(-1 / self.spacing, 1 / self.spacing)
        )
        slopes = dot(mesh.hat_gradients, unit(along.sum(axis=2))[:, :, None])
        weights = (counts[family, corners].mean(axis=2) * mesh.areas)[..., None]
        blocks = slopes[..., None] * slopes[:, :, None]
        blocks += 0.02 * mesh.hat_gradients @ mesh.hat_gradients.swapaxes(1, 2)
        nodes = self._node[family, corners]
        where = np.repeat(nodes, 3, axis=2).ravel(), np.tile(nodes, 3).ravel()
        matrix = sparse.csr_matrix(((weights[..., None] * blocks).ravel(), where), (len(mass),) * 2)
        pull = scatter(nodes, -weights * spread[..., None] * slopes, len(mass))
        slack = sparse.diags(mass / (20 * self.spacing) ** 2)
        return factor_matrix(matrix + slack)(pull)


def carried_net(
    transfer: Transfer, normals: Floats, along: Floats, shares: Floats
) -> tuple[Floats, Floats]:
    """Directions and shares (families, n) at other points. `normals` are the old mesh's."""
    if len(shares) == 1:
        return transfer.directions(along), transfer.values(shares[0])[None]
    both = np.array([along, np.cross(normals, along)])[:, transfer.corners]
    nearest = both[0, np.arange(both.shape[1]), transfer.weights.argmax(axis=1)]
    cosines = dot(both, nearest[:, None])
    swapped = np.abs(cosines[1]) > np.abs(cosines[0])
    both *= np.sign(cosines)[..., None]
    along = np.einsum("kc,kci->ki", transfer.weights, np.where(swapped[..., None], *both[::-1]))
    around = shares[:, transfer.corners]
    return unit(along), dot(np.where(swapped, around[::-1], around), transfer.weights)
