"""The brushes."""

import bpy
import numpy as np
from diffstripes.core.numerics.arrays import unit
from diffstripes.core.surface.mesh import Mesh
from diffstripes.diffstripes_addon.blender import mesh_data
from diffstripes.diffstripes_addon.convert.object_to_job import job_of
from diffstripes.diffstripes_addon.editing.brush_stroke import Stroke
from diffstripes.diffstripes_addon.results.snapshot import Snapshot

ops = bpy.ops.diffstripes


def paint(obj, brush, start, end, radius=0.3):
    stroke = Stroke(obj, Snapshot.of(obj, job_of(obj)))
    for x, y in np.linspace(start, end, 20):
        stroke.dab(stroke.cast((x, y, 5), (0, 0, -1)), brush, radius, 1.0)
    stroke.finish(obj)


def test_the_comb_is_mirrored_and_spares_what_is_locked(plane, attribute):
    ops.generate_stripes()
    x, y, _ = mesh_data.vertices(plane.data).T
    paint(plane, "LOCK", (0.5, 0.7), (0.5, 0.9))
    job = job_of(plane)
    locked = job.regions[job.constraints[0].region].vertices
    assert job.constraints[0].kind == "lock" and x[locked].min() > 0.2 and y[locked].min() > 0.4

    plane.data.use_mirror_x = True
    paint(plane, "COMB", (0.2, -0.9), (0.6, 0.9))
    along, way = attribute(plane, "direction"), np.array([0.4, 1.8, 0]) / np.hypot(0.4, 1.8)
    for side in (1, -1):
        middle = np.hypot(x - 0.4 * side, y).argmin()
        assert abs(along[middle] @ (way * [side, 1, 1])) > 0.999
    assert np.abs(along[locked, 1]).max() < 1e-6
    painted = attribute(plane, "level_set")
    ops.generate_stripes()
    np.testing.assert_allclose(attribute(plane, "level_set"), painted, atol=1e-5)
    paint(plane, "UNLOCK", (0.5, 0.5), (0.5, 0.9), radius=1)
    assert not plane.diffstripes.constraints


def test_the_comb_turns_both_families(plane, attribute):
    plane.diffstripes.crossing = True
    ops.generate_stripes()
    mesh = Mesh(mesh_data.vertices(plane.data), mesh_data.triangles(plane.data))

    def diagonals():
        """The shares of the level set's slopes that lie along each diagonal."""
        levels = attribute(plane, "level_set")[mesh.triangles]
        slopes = unit(np.einsum("fc,fci->fi", levels, mesh.hat_gradients))
        return (np.abs(slopes[:, :2] @ [[1, 1], [1, -1]]) > 1.38).mean(axis=0)

    assert diagonals().max() < 0.1
    paint(plane, "COMB", (-0.9, -0.9), (0.9, 0.9), radius=5)
    assert diagonals().min() > 0.2
    painted = attribute(plane, "level_set")
    ops.generate_stripes()
    np.testing.assert_allclose(attribute(plane, "level_set"), painted, atol=1e-5)
