"""Stripes for an editor, whose mesh stays as it is. Importing this loads no solver."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ..job.job import Job
from ..numerics.arrays import Floats, unit
from ..stripes.level_set import shares_of
from ..surface.mesh import Mesh
from ..surface.repair.cleanup import clean
from ..surface.tangents import project
from .part.part import stripes_across
from .part.sizes import check_stripe_count
from .result import Result

if TYPE_CHECKING:
    from ..stripes.band_faces import BandFaces


def on_own_mesh(job: Job) -> Result:
    """Like `stripes`, but a laminate keeps its coarse mesh, and gives phases instead of bands."""
    from .model import Model, studying

    with studying(job):
        model = Model(job)
        return model.result(model.pattern)


def bands_on(
    given: Mesh,
    along: Floats,
    phase: Floats,
    level_set: Floats | None,
    spacing: float,
    closed: bool,
) -> "BandFaces":
    """Of a laminate, with the vertices of the `given` mesh first. Ribs have no `level_set`."""
    from ..stripes.band_faces import band_faces
    from ..stripes.fine import FineStripes
    from ..stripes.layout import Pattern

    check_stripe_count(stripes_across(given, spacing))
    cleaned = clean(given)
    mesh, source, count = cleaned.mesh, cleaned.source, len(given.vertices)
    shares = 0.5 if level_set is None else shares_of(phase, level_set)[source]
    along = unit(project(along[source], mesh.normals))
    pattern = Pattern(along, phase[source], np.zeros(len(source)), shares)
    bands = band_faces(FineStripes(mesh, pattern, spacing, closed and level_set is not None))
    added = slice(len(source), None)
    return replace(
        bands,
        corners=np.vstack([np.arange(count)[:, None].repeat(3, 1), source[bands.corners[added]]]),
        weights=np.vstack([np.tile([1.0, 0, 0], (count, 1)), bands.weights[added]]),
        triangles=np.append(source, count + np.arange(len(bands.corners[added])))[bands.triangles],
    )
