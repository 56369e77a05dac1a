"""One stroke of a brush on a design. Points are in the world, in the scene's units."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from bpy.types import Object
from mathutils.bvhtree import BVHTree

from ...core.numerics.arrays import Floats, norm, unit
from ...core.stripes import brushes
from ...core.stripes.canvas import Canvas, Directions, NetCanvas
from ...core.study.model import Model
from ...core.surface.closest import barycentric, ray_hit
from ...core.surface.mesh import Mesh
from .. import following
from ..blender import mesh_data
from ..blender.placement import same_mesh
from ..design import attributes, stored_phases
from ..mesh import viewport_mesh
from ..results import fine_bands
from ..results.snapshot import Snapshot
from . import lay_stripes

LOCKED = "Locked"  # the vertex group that the lock brush fills
COMBED = "Combed"  # the one that keeps strokes under live design, which would turn them away
MOST_FOLLOWING = 20_000  # vertices; on more, the worker lays the stripes after the stroke
_DAB_STEP = 0.2  # of the radius
_LOCKING_WEIGHT = 0.3


@dataclass(frozen=True, eq=False)
class Hit:
    face: int
    shown: Floats  # where it is seen, which may be on the deformed part
    rest: Floats
    view: Floats


class Stroke:
    """Holds no object, since it outlasts an operator call. The design must show its stripes."""

    def __init__(self, obj: Object, snapshot: Snapshot) -> None:
        placement, self.snapshot, self.changed = snapshot.placement, snapshot, False
        self.canvas: Canvas | NetCanvas | Directions
        carry: Callable[[Floats, str], Floats]
        if len(obj.data.vertices) > MOST_FOLLOWING:
            mesh, carry = placement.world_mesh(obj.data), lambda values, _: values
            along = mesh_data.read_attribute(obj.data, attributes.DIRECTION, "FLOAT_VECTOR")
            self.canvas = Directions(mesh, unit(placement.to_world(along)))
            self.snapshot = replace(snapshot, rows=np.arange(len(along)))
        else:
            model = Model(snapshot.job)
            mesh, carry, plan = model.part.mesh, model.part.carry, model.plan
            if snapshot.job.stripes.crossing:
                self.canvas = NetCanvas(plan.crossing, plan.directions())
            else:
                self.canvas = Canvas(plan.rough_layout, plan.phases(), plan.shares)
        self.mesh = same_mesh(mesh.vertices / placement.metres, mesh.triangles)
        self.shown = Mesh(carry(viewport_mesh.shown_points(obj), "points"), mesh.triangles)
        weights, none = mesh_data.group_weights(obj), np.zeros(len(obj.data.vertices))
        locks = [c.vertex_group for c in obj.diffstripes.constraints if c.kind == "LOCK"]
        held = np.max([none, *(weights.get(name, none) for name in {*locks} - {COMBED})], axis=0)
        self._free = carry(held, "locks") < mesh_data.MEMBER_WEIGHT
        self._stored = {
            n: weights.get(n, none) >= mesh_data.MEMBER_WEIGHT for n in (LOCKED, COMBED)
        }
        self._locks = {name: each.copy() for name, each in self._stored.items()}
        self._keeps_strokes = obj.diffstripes.view.live_design
        matrix = np.array(obj.matrix_world)
        self._mirror = matrix @ np.diag([-1, 1, 1, 1]) @ np.linalg.inv(matrix)
        self._symmetric = obj.data.use_mirror_x
        self._last: Hit | None = None

    def cast(self, origin: Floats, direction: Floats) -> Hit | None:
        if (found := ray_hit(self.shown, np.array(origin), np.array(direction))) is None:
            self._last = None
            return None
        face, weights = found
        corners = self.mesh.triangles[face]
        shown, rest = (weights @ each.vertices[corners] for each in (self.shown, self.mesh))
        return Hit(face, shown, rest, np.array(direction))

    def dab(self, hit: Hit, brush: str, radius: float, strength: float) -> None:
        """`brush` is "COMB", "SMOOTH", "LOCK" or "UNLOCK"."""
        step = hit.rest - self._last.rest if self._last else np.zeros(3)
        if self._last and norm(step) < _DAB_STEP * radius:
            return
        self._last = hit
        places = [(hit, step)]
        if self._symmetric and (image := self._image(hit, radius)):
            places.append((image, self._mirror[:3, :3] @ step))
        for place, way in places:
            along = self.canvas.along
            weights = brushes.falloff(self.shown, place.face, place.shown, radius, place.view)
            under = weights[self.snapshot.rows] > _LOCKING_WEIGHT
            if brush == "UNLOCK" or (brush == "COMB" and self._keeps_strokes):
                self._locks[COMBED][under] = brush == "COMB"
            if brush == "COMB":
                weights *= strength * self._free
                self.canvas.turn(brushes.comb(self.mesh, along, weights, way))
            elif brush == "SMOOTH":
                weights *= strength * self._free
                self.canvas.turn(brushes.smooth(self.mesh, along, weights))
            else:
                self._locks[LOCKED][under] = brush == "LOCK"
        self.changed = True

    def show(self, obj: Object) -> None:
        """Let the stripes catch up with the brush."""
        self.changed = False
        for name, locked in self._locks.items():
            if (locked != self._stored[name]).any():
                _set_lock(obj, name, locked)
                self._stored[name] = locked.copy()
        if not self.canvas.touched:
            return
        if isinstance(self.canvas, Directions):
            lay_stripes.store_directions(obj, self.snapshot, self.canvas.along)
            obj.data.update()
            return
        pattern, rows = self.canvas.pattern(), self.snapshot.rows
        lay_stripes.store_directions(obj, self.snapshot, pattern.along)
        mesh_data.write_attribute(obj.data, attributes.PHASE, pattern.phase[rows])
        mesh_data.remove_attribute(obj.data, attributes.SHARE_CHANGE)
        bands = pattern.level_set[rows] if isinstance(self.canvas, NetCanvas) else None
        mesh_data.write_attribute(obj.data, attributes.BANDS, bands)
        mesh_data.write_attribute(obj.data, attributes.LEVEL_SET, pattern.level_set[rows])
        fine_bands.refresh(obj, closed=False)
        obj.data.update()

    def finish(self, obj: Object) -> None:
        self.show(obj)
        if self.canvas.touched and isinstance(self.canvas, Directions):
            following.lay_anew(obj)
        elif self.canvas.touched:
            # Stored struts would keep today's rims and pins for good.
            if self.snapshot.job.open:
                obj.diffstripes.phase_digest = ""
            else:
                stored_phases.keep(obj, self.snapshot.stretch, self.snapshot.job.stripes.shift)
            lay_stripes.generate(obj)

    @cached_property
    def _rest_tree(self) -> BVHTree:
        return BVHTree.FromPolygons(self.mesh.vertices.tolist(), self.mesh.triangles.tolist())

    def _image(self, hit: Hit, radius: float) -> Hit | None:
        linear, offset = self._mirror[:3, :3], self._mirror[:3, 3]
        point, _, face, _ = self._rest_tree.find_nearest(linear @ hit.rest + offset, radius)
        if point is None:
            return None
        weights = barycentric(self.mesh, np.array(face), np.array(point))
        shown = weights @ self.shown.vertices[self.shown.triangles[face]]
        return Hit(face, shown, np.array(point), linear @ hit.view)


def _set_lock(obj: Object, name: str, locked: Floats) -> None:
    """The group, and a constraint on it for as long as it holds a vertex."""
    mesh_data.fill_group(obj, name, np.flatnonzero(locked))
    constraints = obj.diffstripes.constraints
    rows = [n for n, c in enumerate(constraints) if (c.kind, c.vertex_group) == ("LOCK", name)]
    if locked.any() and not rows:
        added = constraints.add()
        added.kind, added.vertex_group = "LOCK", name
    for row in reversed(rows) if not locked.any() else ():
        constraints.remove(row)
    obj.data.update()
