"""The stripes' directions as short lines."""

import numpy as np
from bpy.types import Object

from ....core.numerics.arrays import dot, scatter, unit
from ...blender import glyphs, mesh_data
from ...blender.glyphs import Lines
from ...design import attributes
from ...mesh.viewport_mesh import ViewportMesh
from ..redraw_cache import remembered

FREE, LOCKED = (1.0, 0.55, 0.1, 0.9), (1.0, 0.15, 0.6, 1.0)
_MOST = 500


def of(obj: Object) -> list[Lines]:
    if obj.data.is_editmode:
        return []
    local = mesh_data.find_attribute(obj.data, attributes.DIRECTION)
    seen = remembered(ViewportMesh, obj)
    rest, shown = seen.rest, seen.shown
    if local is None or not rest.areas.sum() > 0:
        return []
    along = unit(seen.placement.to_world(local))
    # The edges carry each direction onto the deformed part.
    moved = np.diff(shown.vertices[rest.edges], axis=1)
    if np.abs(moved[:, 0] - rest.edge_vectors).max() > 0.05 * rest.edge_lengths.mean():
        carried = dot(along[rest.edges], rest.edge_vectors[:, None])[..., None]
        along = unit(scatter(rest.edges, carried * moved, len(along)))
    cell = max(np.sqrt(rest.areas.sum() / _MOST), 0.9 * float(np.median(rest.edge_lengths)))
    chosen = glyphs.thinned(rest.vertices, cell)
    segments = shown.vertices[chosen, None] + 0.3 * cell * along[chosen, None] * [[-1], [1]]
    locks = [c.vertex_group for c in obj.diffstripes.constraints if c.kind == "LOCK"]
    locked = np.isin(chosen, np.concatenate([[], *map(seen.members, locks)]))
    return [Lines(segments[~locked], FREE, 1.5), Lines(segments[locked], LOCKED, 3.0)]
