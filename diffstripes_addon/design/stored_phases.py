"""Whether the phases on the mesh still belong to the design.

Solving for an optimised field's phases again may give another pattern, so they are kept. They go
stale with the spacing, the shift, the directions, the mesh or the scale, but not with a move.
"""

import numpy as np
from bpy.types import Object

from ...core.numerics.arrays import Floats
from ..blender import mesh_data
from ..blender.placement import Placement, decimal
from . import attributes
from .shaping import has_bands, is_open, laid_spacing


def stretch_of(obj: Object, placement: Placement) -> Floats:
    """(9,): the metric of the object's own space, with the spacing as its unit of length."""
    linear = placement.linear / (obj.diffstripes.spacing * placement.metres)
    return (linear.T @ linear).ravel()


def keep(obj: Object, stretch: Floats, shift: float) -> None:
    design = obj.diffstripes
    design.field = "STORED"
    design.phase_digest = _digest(obj, shift)
    design.phase_stretch, design.bands_digest = stretch.tolist(), _bands_digest(obj)


def read(obj: Object, placement: Placement) -> Floats | None:
    design = obj.diffstripes
    if design.field != "STORED" or attributes.PHASE not in mesh_data.point_attributes(obj.data):
        return None
    stretch = stretch_of(obj, placement)
    same_scale = np.allclose(design.phase_stretch, stretch, rtol=0, atol=1e-5 * stretch.max())
    if not same_scale or design.phase_digest != _digest(obj, design.shift):
        return None
    return mesh_data.read_attribute(obj.data, attributes.PHASE, "FLOAT")


def stripes_keys(obj: Object, placement: Placement) -> dict[str, Floats]:
    """What is stored of the pattern, as keys of the job. Bands have further causes to go stale."""
    design, phase = obj.diffstripes, read(obj, placement)
    if phase is None:
        return {}
    if (bands := mesh_data.find_attribute(obj.data, attributes.BANDS)) is None:
        return {"phase": phase}
    fit = design.bands_digest == _bands_digest(obj) and has_bands(design)
    return {"bands": bands} if fit else {}


def _bands_digest(obj: Object) -> str:
    design, bands = obj.diffstripes, mesh_data.find_attribute(obj.data, attributes.BANDS)
    settings = f"{design.crossing} {design.stiff_share:.5f} {design.shares}"
    if is_open(design):
        settings += f" {design.use_rim and design.rim:.5g} {laid_spacing(design):.5g}"
    return "" if bands is None else mesh_data.digest(bands) + settings


def _digest(obj: Object, shift: float) -> str:
    directions = mesh_data.read_attribute(obj.data, attributes.DIRECTION, "FLOAT_VECTOR")
    field = mesh_data.digest(directions, np.array(decimal(shift)))
    return mesh_data.geometry_digest(obj.data) + field


def share_change(obj: Object, placement: Placement) -> Floats | None:
    """What the stored pattern adds to the design's stiff share."""
    change = mesh_data.find_attribute(obj.data, attributes.SHARE_CHANGE)
    return change if change is not None and read(obj, placement) is not None else None
