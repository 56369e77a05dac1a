"""Making a design, and getting its mesh right."""

from bpy.types import Context

from .. import designs, preparation, saved_data
from .base import OnDesign, Reporting, design_obstacle, leave_edit_mode, mesh_obstacle


class DIFFSTRIPES_OT_make_design(Reporting):
    """Make the active mesh a striped shell, with a spacing and a thickness that suit its size"""

    bl_idname = "diffstripes.make_design"
    bl_label = "Make Design"

    @classmethod
    def poll(cls, context: Context) -> bool:
        made = saved_data.is_design(context.object)
        return cls.unless("The object is a design already" if made else mesh_obstacle(context))

    def run(self, context: Context) -> None:
        context.object.update_from_editmode()
        designs.make_design(context.object)


class DIFFSTRIPES_OT_remove_design(OnDesign):
    """Remove the design's settings, results and modifier, and leave the mesh"""

    bl_idname = "diffstripes.remove_design"
    bl_label = "Remove Design"

    def run(self, context: Context) -> None:
        leave_edit_mode(context)
        designs.remove_design(context.object)


class DIFFSTRIPES_OT_prepare_mesh(OnDesign):
    """Refine the mesh until it resolves the stripes, keeping its vertex groups and the original"""

    bl_idname = "diffstripes.prepare_mesh"
    bl_label = "Prepare Mesh"

    def run(self, context: Context) -> None:
        leave_edit_mode(context)
        if not prepare_and_report(self, context):
            self.report({"INFO"}, "The mesh is fine enough for this spacing already")


class DIFFSTRIPES_OT_restore_mesh(OnDesign):
    """Go back to the mesh and the vertex groups from before Prepare Mesh, dropping the results"""

    bl_idname = "diffstripes.restore_mesh"
    bl_label = "Restore Original"

    @classmethod
    def poll(cls, context: Context) -> bool:
        if not cls.unless(design_obstacle(context)):
            return False
        prepared = context.object.diffstripes.original_mesh
        return cls.unless("" if prepared else "The mesh has not been prepared")

    def run(self, context: Context) -> None:
        leave_edit_mode(context)
        preparation.restore_mesh(context.object)


def prepare_and_report(operator: Reporting, context: Context) -> bool:
    obj = context.object
    before = len(obj.data.vertices)
    operator.changed = preparation.prepare_mesh(obj)
    if operator.changed:
        counts = f"from {before:,} to {len(obj.data.vertices):,} vertices"
        operator.report({"INFO"}, f"Refined the mesh {counts}. The original is kept")
    return operator.changed


CLASSES = (
    DIFFSTRIPES_OT_make_design,
    DIFFSTRIPES_OT_remove_design,
    DIFFSTRIPES_OT_prepare_mesh,
    DIFFSTRIPES_OT_restore_mesh,
)
