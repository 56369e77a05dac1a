"""A ring at the tip of each force's arrow, by which it is aimed."""

import bpy
import numpy as np
from bpy.types import Context, GizmoGroup, Object
from mathutils import Matrix

from ...core.errors import InputError
from ...core.numerics.arrays import Floats
from ..design import identity
from ..kinds.loads import LOADS
from ..kinds.marked_region import LOAD, MarkedRegion
from ..mesh.viewport_mesh import ViewportMesh
from ..results import case_and_step
from .redraw_cache import remembered


def arrows(obj: Object) -> dict[int, Floats]:
    """The tail and the tip, by load, of each force that is typed and drawn."""
    design, found = obj.diffstripes, {}
    try:
        seen = remembered(ViewportMesh, obj)
    except InputError:
        return {}
    hidden = case_and_step.other_cases(design)
    for index, (kind, load) in enumerate(LOADS.rows(design)):
        typed = kind.has_arrow and not load.aim and any(load.force)
        if typed and load.case not in hidden and len(members := seen.members(load.vertex_group)):
            found[index] = np.array(MarkedRegion(seen, members).push(load.force).segments[0])
    return found


class DIFFSTRIPES_GGT_forces(GizmoGroup):
    bl_label = "DiffStripes Forces"
    bl_space_type, bl_region_type = "VIEW_3D", "WINDOW"
    bl_options = {"3D", "PERSISTENT"}  # noqa: RUF012

    @classmethod
    def poll(cls, context: Context) -> bool:
        obj = context.object
        shown = identity.is_design(obj) and obj.mode == "OBJECT" and obj.visible_get()
        marked = shown and obj.diffstripes.view.show_marks and len(obj.diffstripes.loads)
        return bool(marked and context.space_data.overlay.show_overlays)

    def setup(self, _: Context) -> None:
        pass

    def draw_prepare(self, context: Context) -> None:
        found = remembered(arrows, context.object)
        while len(self.gizmos) < len(found):
            ring = self.gizmos.new("GIZMO_GT_move_3d")
            ring.draw_options, ring.scale_basis = {"ALIGN_VIEW", "FILL_SELECT"}, 0.13
            ring.color, ring.alpha, ring.line_width = LOAD[:3], 0.9, 2.5
            ring.color_highlight, ring.alpha_highlight = (1, 1, 1), 1
        for ring in self.gizmos[len(found) :]:
            ring.hide = True
        for ring, (index, (_, tip)) in zip(self.gizmos, found.items(), strict=False):
            ring.hide, ring.matrix_basis = False, Matrix.Translation(tip)
            if not ring.is_modal:
                ring.target_set_operator("diffstripes.drag_force").index = index


def register() -> None:
    if not bpy.app.background:
        bpy.utils.register_class(DIFFSTRIPES_GGT_forces)


def unregister() -> None:
    if not bpy.app.background:
        bpy.utils.unregister_class(DIFFSTRIPES_GGT_forces)
