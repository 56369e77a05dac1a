"""What lies under the pointer, as a pick. Points are in the world, in the scene's units."""

from dataclasses import dataclass, replace
from functools import cached_property

import bpy
import numpy as np
from bpy.types import Object
from bpy_extras import view3d_utils
from mathutils import Vector
from mathutils.bvhtree import BVHTree

from ...core.errors import InputError
from ...core.numerics.arrays import Floats, Ints, norm
from ...core.surface.closest import barycentric
from ...core.surface.mesh import Mesh
from ...core.surface.picking.features import Features, nearest_on_segments
from ...core.surface.picking.sketch import Pick, Sketch
from ..blender.placement import Placement
from ..mesh import baking, solidify_modifier, viewport_mesh

_REACH = 12  # pixels, within which an edge is meant
_MOST_TRIED = 24  # edges near the pointer, to find one that is not hidden
View = tuple[bpy.types.Region, bpy.types.RegionView3D]


@dataclass(frozen=True, eq=False)
class Found:
    name: str  # for the user
    pick: Pick  # on the part at rest
    shown: Sketch  # where it is seen


class Picker:
    """Holds no object, since it outlasts an operator call."""

    def __init__(self, obj: Object, whole_faces: bool) -> None:
        """Without `whole_faces`, a face that is all of the part gives way to a patch."""
        placement, wall = Placement.of(obj), solidify_modifier.modifier_of(obj)
        self.is_own = set(baking.unbaked(obj)) <= {wall and wall.name}  # the mesh that is seen
        data = obj.data if self.is_own else baking.baked_copy(obj, without=wall)[0]
        mesh = placement.world_mesh(data)
        self.rest = self._shown = Mesh(mesh.vertices / placement.metres, mesh.triangles)
        if self.is_own:
            self._shown = Mesh(viewport_mesh.shown_points(obj), mesh.triangles)
        else:
            bpy.data.meshes.remove(data)
        if not mesh.areas.sum() > 0:
            raise InputError("The mesh has no faces. Give it a surface.")
        self._features = Features(self.rest)
        self._thickness, self._whole_faces = obj.diffstripes.thickness, whole_faces

    @cached_property
    def _tree(self) -> BVHTree:
        return BVHTree.FromPolygons(self._shown.vertices.tolist(), self._shown.triangles.tolist())

    def under(self, view: View, at: Floats, whole_rim: bool, radius: float) -> Found | None:
        """`at` and `radius` are in pixels."""
        if (edge := self._edge_near(view, at)) is not None:
            return self._line(edge, whole_rim)
        point, face = self._cast(view, at)
        if point is None:
            return None
        found = self._face(face)
        return found or self.patch(view, at, radius)

    def patch(self, view: View, at: Floats, radius: float) -> Found | None:
        point, face = self._cast(view, at)
        return point and self._dab(np.array(point), face, radius * _pixel(view, point))

    def near(self, point: Floats, what: str, radius: float) -> Found | None:
        """For scripts. `what` is "SIDE", "RIM", "FACE" or "PATCH"."""
        foot, _, face, _ = self._tree.find_nearest(point)
        if what in ("FACE", "PATCH"):
            return self._face(face, True) if what == "FACE" else self._dab(foot, face, radius)
        lines = self._features.lines
        gaps = nearest_on_segments(self._shown.vertices[self._features.mesh.edges[lines]], point)[0]
        return self._line(lines[gaps.argmin()], what == "RIM") if len(lines) else None

    def _cast(self, view: View, at: Floats) -> tuple[Vector | None, int]:
        origin = view3d_utils.region_2d_to_origin_3d(*view, at, clamp=self._far(view))
        point, _, face, _ = self._tree.ray_cast(
            origin, view3d_utils.region_2d_to_vector_3d(*view, at)
        )
        return point, face

    def _far(self, view: View) -> float:
        """Far enough to start a ray outside the part, and near enough for single precision."""
        return 6 * float(norm(self._shown.vertices - view[1].view_location[:]).max())

    def _edge_near(self, view: View, at: Floats) -> int | None:
        lines, (region, data) = self._features.lines, view
        ends = self._shown.vertices[self._features.mesh.edges[lines]]
        matrix = np.array(data.perspective_matrix)
        seen = ends @ matrix[:, :3].T + matrix[:, 3]
        ahead = np.flatnonzero((seen[..., 3] > 0).all(axis=1))
        depths = seen[ahead, :, 3:]
        pixels = (seen[ahead, :, :2] / depths + 1) / 2 * [region.width, region.height]
        gaps, shares = nearest_on_segments(pixels, at)
        weights = np.column_stack([1 - shares, shares])[..., None] / depths
        points = (weights * ends[ahead]).sum(axis=1) / weights.sum(axis=1)
        for index in np.argsort(gaps)[:_MOST_TRIED]:
            pixel, point = _pixel(view, points[index]), points[index]
            reach = _REACH * bpy.context.preferences.system.ui_scale
            if gaps[index] > reach + min(self._thickness / pixel, reach):
                break
            hit = self._cast(view, view3d_utils.location_3d_to_region_2d(*view, point))[0]
            way = view3d_utils.region_2d_to_vector_3d(*view, at)
            if hit is None or (point - hit[:]) @ way[:] < 3 * pixel:
                return int(lines[ahead[index]])
        return None

    def _line(self, edge: int, whole_rim: bool) -> Found:
        features = self._features
        ends = features.mesh.edges[features.rim(edge) if whole_rim else features.side(edge)]
        name = "rim" if len(np.unique(ends)) == len(ends) else "side"
        return self._found(name, ends, "lines")

    def _face(self, triangle: int, whole: bool = False) -> Found | None:
        features = self._features
        faces = features.face(triangle)
        sheet = self._whole_faces and len(features.mesh.boundary)
        if not (whole or sheet) and features.is_whole(faces):
            return None
        return self._found("face", features.mesh.triangles[faces], "faces")

    def _found(self, name: str, corners: Ints, kind: str) -> Found:
        rest, shown = (Sketch(**{kind: m.vertices[corners]}) for m in (self.rest, self._shown))
        return Found(name, Pick(rest, self._features.members(corners)), shown)

    def _dab(self, point: Floats, face: int, radius: float) -> Found:
        weights = barycentric(self._shown, np.array(face), np.array(point))
        rest = weights @ self.rest.vertices[self.rest.triangles[face]]
        at_rest, shown = (Sketch(dabs=np.array([[*each, radius]])) for each in (rest, point))
        return Found("patch", Pick(at_rest), shown)


def taking_away(found: Found) -> Found:
    return replace(found, pick=replace(found.pick, adds=False))


def _pixel(view: View, point: Floats) -> float:
    """Its size at that depth."""
    one, other = (view3d_utils.region_2d_to_location_3d(*view, (x, 0), point) for x in (0, 100))
    return (one - other).length / 100
