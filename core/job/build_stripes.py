"""From a job's [stripes] table to a pattern on its mesh."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from ..errors import InputError
from ..stripes import fields
from ..stripes.level_set import level_set
from ..stripes.phases import Phases, StripeField
from ..surface.mesh import Mesh
from .job import Stripes
from .part import Part

FEWEST_EDGES = 5  # a period; below this, a vertex may miss a band altogether
_AXES = {"x": (1.0, 0, 0), "y": (0, 1.0, 0), "z": (0, 0, 1.0)}


@dataclass(frozen=True, eq=False)
class Pattern:
    along: Floats  # (n, 3)
    phase: Floats  # (n,)
    level_set: Floats  # (n,)


def pattern(stripes: Stripes, part: Part, site: Ints | None = None) -> Pattern:
    """The given level set, else the stored phases, else newly solved stripes."""
    count = len(part.mesh.vertices)
    if stripes.level_set is not None:
        values = part.carry(stripes.level_set, "stripes.level_set")
        return Pattern(np.zeros((count, 3)), np.zeros(count), values)
    if stripes.phase is not None and not part.refined:
        along, phase = directions(stripes, part), part.carry(stripes.phase, "stripes.phase")
    elif stripes.phase is not None:
        along, phase = directions(stripes, part), _carried_phase(stripes, part)
    else:
        phases = solve_phases(stripes, part, site)
        along, phase = phases.along, phases.phase
    return Pattern(along, phase, level_set(phase, stripes.stiff_share)[0])


def solve_phases(stripes: Stripes, part: Part, site: Ints | None = None) -> Phases:
    if stripes.spacing is None or stripes.along is None:
        raise InputError(
            "stripes.level_set: a fixed level set cannot be optimised. "
            "Give stripes.along and stripes.spacing instead."
        )
    field = StripeField(part.mesh, directions(stripes, part), stripes.spacing, site)
    if stripes.phase is None:
        return field.start(stripes.shift)
    return field.matching(_carried_phase(stripes, part))


def directions(stripes: Stripes, part: Part) -> Floats:
    mesh, along = part.mesh, stripes.along
    if isinstance(along, np.ndarray):
        vectors = part.carry(along, "stripes.along", directions=True)
    elif along in ("concentric", "radial"):
        centre, axis = (None if v is None else np.array(v) for v in (stripes.centre, stripes.axis))
        return (fields.concentric if along == "concentric" else fields.radial)(mesh, centre, axis)
    elif along == "smoothest":
        return fields.smoothest(mesh)
    elif along == "boundary":
        if not len(mesh.boundary):
            raise InputError(
                'stripes.along: the mesh is closed and has no boundary. Try "smoothest".'
            )
        return fields.along_boundary(mesh)
    else:
        vectors = np.array(_AXES[along] if isinstance(along, str) else along)
    if np.abs(np.cross(vectors, mesh.normals)).max() <= 1e-6 * np.abs(vectors).max():
        raise InputError(
            "stripes.along: this direction points straight through the surface, or is zero. "
            "Give one that lies along the surface."
        )
    return fields.from_vectors(mesh, vectors)


def _carried_phase(stripes: Stripes, part: Part) -> Floats:
    """Stored phases on the refined mesh. A phase changes sign with its direction."""
    assert stripes.phase is not None
    phase = stripes.phase
    cosine = part.carry(np.cos(phase), "stripes.phase")
    if not isinstance(stripes.along, np.ndarray) or len(stripes.along) != len(phase):
        return np.arctan2(part.carry(np.sin(phase), "stripes.phase"), cosine)
    sines = part.carry(stripes.along * np.sin(phase)[:, None], "stripes.phase")
    along = part.carry(stripes.along, "stripes.along", directions=True)
    sine = (sines * along).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1e-300)
    return np.arctan2(sine, cosine)


def resolution_warnings(stripes: Stripes, mesh: Mesh, layout: Pattern) -> list[str]:
    if stripes.spacing is None or stripes.level_set is not None:
        edges = _edges_a_period(mesh, layout.level_set)
        coarse = edges < FEWEST_EDGES
    else:
        # The longest side decides whether a triangle can hold a band; it is about 1.3 edges.
        edges = 1.3 * stripes.spacing / mesh.edge_lengths[mesh.triangle_edges].max(axis=1)
        narrowest = min(stripes.stiff_share, 1 - stripes.stiff_share)
        coarse = (edges < FEWEST_EDGES) | (edges * narrowest < 1)
    share = mesh.areas[coarse].sum() / mesh.areas.sum()
    if share < 0.05:
        return []
    return [
        f"The stripes are too fine for the mesh on {share:.0%} of the part (about "
        f"{np.median(edges[coarse]):.1f} edges a stripe), so bands break up and results are "
        "unreliable. Refine the mesh, or widen the spacing."
    ]


def _edges_a_period(mesh: Mesh, values: Floats) -> Floats:
    """For each triangle, estimated from the share of all that an interface crosses."""
    stiff = (values > 0)[mesh.triangles]
    crossed = float((stiff.any(axis=1) & ~stiff.all(axis=1)).mean())
    return np.full(len(stiff), 2 / max(crossed, 1e-9))
