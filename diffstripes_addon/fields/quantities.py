"""How one property's value becomes a value of the job document, and back."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from bpy.types import Object

from ...core.errors import InputError
from ...core.job.job import WHOLE_PART, Job
from ...core.numerics.arrays import Floats, Ints, unit
from ...core.study.part.part import Part
from ...core.surface.mesh import Mesh
from ..blender import mesh_data
from ..blender.placement import Placement, decimal
from ..design import attributes, region_shapes


@dataclass
class Reading:
    """An object on its way to a job. Collects the regions that are named."""

    obj: Object
    regions: dict[str, dict[str, Any]] = field(default_factory=dict)
    update: bool = True  # the scene first, which runs the modifier if anything has changed

    def __post_init__(self) -> None:
        self.placement = Placement.of(self.obj, self.update)

    @cached_property
    def weights(self) -> dict[str, Floats]:
        return mesh_data.group_weights(self.obj)

    @cached_property
    def mesh(self) -> Mesh:
        mesh_data.check_finite(mesh_data.vertices(self.obj.data))
        return self.placement.world_mesh(self.obj.data)

    def members(self, group: str) -> Ints:
        if not group:
            return np.arange(len(self.mesh.vertices))
        if group not in self.weights:
            raise InputError(
                f'"{self.obj.name}" has no vertex group "{group}" any more. '
                "Choose another for the pin, load, goal or constraint that names it."
            )
        members = mesh_data.members(self.weights[group])
        if len(members) == 0:
            raise InputError(
                f'The vertex group "{group}" is empty. '
                f"Assign vertices to it, with a weight of {mesh_data.MEMBER_WEIGHT} or more."
            )
        return members

    def shape(self, group: str) -> region_shapes.Shape | None:
        members = self.members(group)
        return region_shapes.shape_of(self.obj, group, members, self.placement, self.mesh)

    def centre(self, group: str) -> Floats:
        return self.mesh.vertices[self.members(group)].mean(axis=0)

    def vectors(self, name: str) -> Floats:
        local = mesh_data.read_attribute(self.obj.data, name, "FLOAT_VECTOR")
        return self.placement.to_world(local)


@dataclass
class Writing:
    """A job on its way to an object that has the part's mesh."""

    obj: Object
    placement: Placement
    job: Job
    part: Part
    groups: dict[str, str]  # the vertex group of each region


@dataclass(frozen=True, eq=False)
class Quantity:
    to_job: Callable[[Any, Reading], Any]
    from_job: Callable[[Any, Writing], Any] = lambda value, _: value
    of_owner: bool = False  # `to_job` takes the property's owner, instead of its value
    zero_is_unset: bool = False


def mesh_table(mesh: Mesh) -> dict[str, Any]:
    return {"vertices": mesh.vertices, "triangles": mesh.triangles}


def unless_empty(quantity: Quantity) -> Quantity:
    """Zeros and empty text leave the key out."""

    def to_job(value: Any, reading: Reading) -> Any:
        given = any(value) if hasattr(value, "__len__") else value
        return quantity.to_job(value, reading) if given else None

    return Quantity(to_job, quantity.from_job, zero_is_unset=True)


def _scaled(factor: Callable[[Placement], float]) -> Quantity:
    """A number or a vector, which is `factor` times larger in SI."""

    def to_job(value: Any, reading: Reading) -> Any:
        if not isinstance(value, float):
            return [to_job(component, reading) for component in value]
        return float(f"{decimal(value) * factor(reading.placement):.12g}")

    return Quantity(to_job, lambda value, w: np.divide(value, factor(w.placement)).tolist())


def _region(name: str, reading: Reading) -> str:
    if not name:
        return WHOLE_PART
    region = f"{name} (vertex group)" if name == WHOLE_PART else name
    shape = reading.shape(name)
    reading.regions[region] = shape.to_dict() if shape else {"vertices": reading.members(name)}
    return region


def _store_target(values: Floats, writing: Writing) -> str:
    mesh = writing.obj.data
    name = mesh.attributes.new(attributes.TARGET, "FLOAT_VECTOR", "POINT").name
    carried = writing.part.carry(values, "goals.displacement")
    mesh_data.write_attribute(mesh, name, writing.placement.to_local(carried))
    return name


def _store_directions(values: Floats, writing: Writing) -> str:
    carried = writing.part.carry(values, "stripes.along", directions=True)
    local = unit(writing.placement.to_local(carried))
    mesh_data.write_attribute(writing.obj.data, attributes.DIRECTION, local)
    return "STORED"


def _store_level_set(values: Floats, writing: Writing) -> str:
    carried = writing.part.carry(values, "stripes.level_set")
    mesh_data.write_attribute(writing.obj.data, attributes.LEVEL_SET, carried)
    return "LEVEL_SET"


def _store_shares(values: Floats, writing: Writing) -> str:
    carried = writing.part.carry(values, "stripes.shares")
    mesh_data.write_attribute(writing.obj.data, attributes.SHARES, carried)
    return attributes.SHARES


def _read_shares(name: str, reading: Reading) -> Floats:
    if name in reading.weights:
        return reading.weights[name]
    return mesh_data.read_attribute(reading.obj.data, name, "FLOAT")


def _read_thickness(design: Any, reading: Reading) -> Floats:
    usual, name = LENGTH.to_job(design.thickness, reading), design.thickness_map
    if name in reading.weights:
        return usual * np.interp(reading.weights[name], [0, 1], [decimal(design.thinnest), 1])
    return usual * mesh_data.read_attribute(reading.obj.data, name, "FLOAT")


def _read_megapascals(text: str, _: Reading) -> list[str]:
    return [f"{word.strip(',;')} MPa" for word in text.split()]


PLAIN = Quantity(lambda value, _: value)
NUMBER = _scaled(lambda _: 1.0)
LENGTH = _scaled(lambda placement: placement.metres)
KILO = _scaled(lambda _: 1e3)
MEGA = _scaled(lambda _: 1e6)
MILLI = _scaled(lambda _: 1e-3)
PERCENT = _scaled(lambda _: 1e-2)
MEGA_LIST = Quantity(_read_megapascals, lambda row, _: " ".join(f"{x / 1e6:.9g}" for x in row))
TURNS = Quantity(lambda value, _: value.lower(), lambda value, _: value.upper() or "NONE")
SHARES = unless_empty(Quantity(_read_shares, _store_shares))
THICKNESS_MAP = Quantity(_read_thickness, of_owner=True)
WALL_SHIFT = Quantity(lambda _, r: mesh_data.read_attribute(r.obj.data, attributes.SHIFT, "FLOAT"))
CHOICE = Quantity(
    lambda value, _: value.lower().replace("_", "-"),
    lambda value, _: value.upper().replace("-", "_"),
)
YES_OR_NO = Quantity(lambda value, _: value == "YES", lambda value, _: "YES" if value else "NO")
AXES = Quantity(
    lambda flags, _: "".join(axis for axis, used in zip("xyz", flags, strict=True) if used),
    lambda letters, _: [axis in letters for axis in "xyz"],
)
REGION = Quantity(_region, lambda name, writing: writing.groups.get(name, ""))
TARGET_ATTRIBUTE = Quantity(lambda name, reading: reading.vectors(name), _store_target)
STORED_DIRECTIONS = Quantity(lambda _, r: unit(r.vectors(attributes.DIRECTION)), _store_directions)
STORED_LEVEL_SET = Quantity(
    lambda _, reading: mesh_data.read_attribute(reading.obj.data, attributes.LEVEL_SET, "FLOAT"),
    _store_level_set,
)
