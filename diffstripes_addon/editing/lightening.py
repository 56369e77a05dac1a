"""The settings that Make It Light makes."""

import math

from bpy.types import Object, PropertyGroup

from ...core.job.job import NARROWEST_SHARE
from ...core.job.settings import USUAL_NOZZLE
from .. import following
from ..blender.placement import Placement
from ..design.shaping import has_bands
from ..kinds.constraints import CONSTRAINTS
from ..kinds.goals import GOALS
from ..mesh import fit_check
from . import new_row

SKIN = 2 * USUAL_NOZZLE  # metres: the thinnest wall that a slicer fills well
THICKEST = 0.1  # of the root of the area; beyond it a part is no shell
SLENDER = 5  # a rib's greatest height, over its least width


def ask_for_lightness(obj: Object) -> None:
    """In place of any other goal. Limits and ranges that the user has set stay."""
    design, placement = obj.diffstripes, Placement.of(obj)
    size = math.sqrt(placement.world_mesh(obj.data).areas.sum()) / placement.metres
    if [kind.in_job.lightens for kind, _ in GOALS.rows(design)] != [True]:
        design.goals.clear()
        new_row.add(obj, GOALS, "LIGHTEN")
    _constraint(obj, "TRAVEL").most = design.sag
    _constraint(obj, "SAFETY")
    if not design.use_thickness_range:
        least = min(SKIN / placement.metres, design.thickness)
        design.use_thickness_range = True
        design.thickness_range = least, max(THICKEST * size, 2 * design.thickness)
    if not design.use_height_range:
        narrowest = design.narrowest if design.use_narrowest else NARROWEST_SHARE * design.spacing
        design.use_height_range, design.height_range = True, (0, SLENDER * narrowest)
    design.explore.vary = {"BUILD"}
    if has_bands(design) and fit_check.suits_shaped_bands(obj):
        with following.paused():  # the run lays them anyway
            design.crossing = design.trim = True


def _constraint(obj: Object, kind: str) -> PropertyGroup:
    found = (row for row in obj.diffstripes.constraints if row.kind == kind)
    return next(found, None) or new_row.add(obj, CONSTRAINTS, kind)
