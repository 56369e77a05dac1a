"""Planes of symmetry: a clamp along one axis, on a rim that lies across that axis."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from ...numerics.arrays import Bools
from ...surface.mesh import Mesh
from ...surface.mirrored import on_plane
from ..loads.moment import Moment
from ..loads.pressure import Pressure
from ..supports.grip import Grip
from ..supports.pin import Pin


def mirrored_by(supports: Iterable[Any], mesh: Mesh) -> Bools:
    """(n, 3): the axes across which the part goes on as its mirror image."""
    mirrored = np.zeros(mesh.vertices.shape, dtype=bool)
    for pin in filter(_is_plane, supports):
        axis = "xyz".index(pin.axes)
        mirrored[:, axis] |= on_plane(mesh, pin.vertices, axis)
    return mirrored


def with_mirror_images(items: list[Any], mesh: Mesh) -> list[Any]:
    """One case's supports and loads. Those that reach a plane of symmetry are continued
    beyond it."""
    mirrored = mirrored_by(items, mesh)
    planes = list(filter(_is_plane, items))
    return [_continued(item, mirrored, planes) for item in items] if mirrored.any() else items


def _is_plane(item: Any) -> bool:
    return isinstance(item, Pin) and item.clamp and len(item.axes) == 1 and not item.rotate.any()


def _continued(item: Any, mirrored: Bools, planes: list[Pin]) -> Any:
    if isinstance(item, Pressure):
        return replace(item, mirrored=mirrored)
    if not isinstance(item, Moment | Grip):
        return item
    reached = mirrored[item.vertices].any(axis=0)
    if isinstance(item, Moment):
        across = np.abs(item.vector) > 1e-9 * np.abs(item.vector).max()
        return replace(item, mirrored=bool(reached.any() and (across == reached).all()))
    for pin in planes:
        axis = "xyz".index(pin.axes)
        if mirrored[np.intersect1d(pin.vertices, item.vertices), axis].any():
            held, turns = pin.axes in item.axes, pin.axes if pin.axes in item.turns else ""
            move = item.move if held else item.move + pin.move
            item = replace(item, axes=item.axes + pin.axes, turns=turns, move=move)
    return item
