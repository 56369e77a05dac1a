"""A skin with its ribs standing on it, as a surface to draw."""

from collections.abc import Callable

import numpy as np

from ..numerics.arrays import Floats
from ..shell.wall.cut import cut_mesh
from ..surface.mesh import Mesh
from ..surface.offset import offset_points


def with_ribs(
    mesh: Mesh, level_set: Floats, height: float
) -> tuple[Mesh, Floats, Callable[[Floats], Floats]]:
    """With a level set that marks the ribs, and a function that carries the skin's values there.

    The skin, the crests and the sides each have their own vertices, so that edges are shaded sharp.
    """
    cut = cut_mesh(mesh, level_set)
    feet, crests = cut.interpolate(mesh.vertices), cut.interpolate(offset_points(mesh, height))
    count, ribs = len(feet), cut.triangles[cut.stiff]
    a, b = Mesh(feet, ribs).boundary.T + 2 * count
    sides = np.column_stack([a, b, b + count, a, b + count, a + count]).reshape(-1, 3)
    faces = np.vstack([cut.triangles, ribs + count, sides])
    used, faces = np.unique(faces, return_inverse=True)
    surface = Mesh(np.vstack([feet, crests, feet, crests])[used], faces.reshape(-1, 3))
    return (
        surface,
        np.where(used < count, -1.0, 1.0),
        lambda values: cut.interpolate(values)[used % count],
    )
