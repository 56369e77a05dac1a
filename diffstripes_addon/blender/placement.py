"""Between an object's own space and the job's: the world, in metres."""

from dataclasses import dataclass

import bpy
import numpy as np
from bpy.types import Object, Scene

from ...core.errors import InputError
from ...core.numerics.arrays import Floats, Ints
from ...core.surface.mesh import Mesh
from . import mesh_data
from .evaluation import bring_into_place, scene_of


def decimal(value: float) -> float:
    """The number as it was typed: Blender stores 0.01 as 0.009999999776."""
    return float(str(np.float32(value)))


def metres_per_unit(scene: Scene) -> float:
    units = scene.unit_settings
    return 1.0 if units.system == "NONE" else decimal(units.scale_length)


_recent: list[Mesh] = []
_KEPT = 3  # a design in metres and in the scene's units, and its original


def same_mesh(points: Floats, triangles: Ints) -> Mesh:
    """A recent one again if it is equal, with all that has been computed of it."""
    found = next(
        (
            mesh
            for mesh in _recent
            if np.array_equal(mesh.vertices, points) and np.array_equal(mesh.triangles, triangles)
        ),
        Mesh(points, triangles),
    )
    _recent[:] = [found, *(mesh for mesh in _recent if mesh is not found)][:_KEPT]
    return found


@dataclass(frozen=True, eq=False)
class Placement:
    metres: float  # in one of the scene's units
    linear: Floats  # (3, 3)
    origin: Floats  # (3,) metres

    @classmethod
    def of(cls, obj: Object, update: bool = True) -> "Placement":
        """While drawing, the scene is up to date and must not be updated."""
        if update:
            bring_into_place(obj)
        metres = metres_per_unit(scene_of(obj))
        matrix = metres * np.array(obj.matrix_world)
        if np.linalg.matrix_rank(matrix[:3, :3]) < 3:
            raise InputError(f'"{obj.name}" has a scale of zero. Apply the scale, or change it.')
        return cls(metres, matrix[:3, :3], matrix[:3, 3])

    @property
    def mirrored(self) -> bool:
        return bool(np.linalg.det(self.linear) < 0)

    def to_world(self, vectors: Floats) -> Floats:
        return vectors @ self.linear.T

    def to_local(self, vectors: Floats) -> Floats:
        return vectors @ np.linalg.inv(self.linear).T

    def world_mesh(self, data: bpy.types.Mesh) -> Mesh:
        points = self.to_world(mesh_data.vertices(data)) + self.origin
        return same_mesh(points, mesh_data.triangles(data)[:, :: -1 if self.mirrored else 1])

    def local_mesh(self, name: str, mesh: Mesh) -> bpy.types.Mesh:
        points = self.to_local(mesh.vertices - self.origin)
        return mesh_data.new_mesh(name, points, mesh.triangles[:, :: -1 if self.mirrored else 1])


def in_world(obj: Object, points: Floats) -> Floats:
    matrix = np.array(obj.matrix_world)
    return points @ matrix[:3, :3].T + matrix[:3, 3]
