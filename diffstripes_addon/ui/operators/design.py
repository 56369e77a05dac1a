"""Making a design, and getting its mesh right."""
# mypy: disable-error-code="valid-type"

from bpy.props import BoolProperty, FloatProperty
from bpy.types import Context, Event, PropertyGroup

from ... import offload
from ...blender import viewports
from ...design import identity
from ...editing import lay_stripes, new_design, set_size
from ...mesh import restore
from ...mesh.viewport_mesh import ViewportMesh
from ...running import variant_objects
from ..redraw_cache import remembered
from .base import OnDesign, Reporting, leave_edit_mode, mesh_refusal


class DIFFSTRIPES_OT_make_design(Reporting):
    """Make the active mesh a striped shell, with a spacing and a thickness that suit its size"""

    bl_idname = "diffstripes.make_design"
    bl_label = "Make Design"
    one_filament: BoolProperty(
        name="One Filament",
        description="Design ribs of one material, instead of stripes of a soft and a stiff one",
        options={"SKIP_SAVE"},
    )

    @classmethod
    def description(cls, _: Context, properties: PropertyGroup) -> str:
        if properties.one_filament:
            return (
                "Make the active mesh a light part of one material, with ribs where it needs them"
            )
        return cls.__doc__ or ""

    @classmethod
    def poll(cls, context: Context) -> bool:
        made = identity.is_design(context.object)
        return cls.unless(
            "The object is a design already" if made else mesh_refusal(context.object)
        )

    def run(self, context: Context) -> None:
        context.object.update_from_editmode()
        new_design.make_design(context.object, self.one_filament)
        viewports.show_millimetres(context.scene)


class DIFFSTRIPES_OT_remove_design(OnDesign):
    """Remove the design's settings, results and modifier, and leave the mesh"""

    bl_idname = "diffstripes.remove_design"
    bl_label = "Remove Design"

    def run(self, context: Context) -> None:
        leave_edit_mode(context)
        variant_objects.clear(context.object)
        new_design.remove_design(context.object)


class DIFFSTRIPES_OT_prepare_mesh(OnDesign):
    """Remesh to suit the stripes, keeping the regions, the directions and the original mesh"""

    bl_idname = "diffstripes.prepare_mesh"
    bl_label = "Prepare Mesh"

    def run(self, context: Context) -> None:
        leave_edit_mode(context)
        obj = context.object
        shown = offload.once("shown", lambda: obj.diffstripes.report.settings_digest)
        if not self.prepare(obj):
            self.report({"INFO"}, "The mesh suits this spacing already")
        elif shown:
            self.warn(lay_stripes.generate(obj))


class DIFFSTRIPES_OT_restore_mesh(OnDesign):
    """Go back to the mesh from before Prepare Mesh, keeping the regions and dropping the results"""

    bl_idname = "diffstripes.restore_mesh"
    bl_label = "Restore Original"

    @classmethod
    def lacks(cls, design: PropertyGroup) -> str:
        return "" if design.original_mesh else "The mesh has not been prepared"

    def run(self, context: Context) -> None:
        leave_edit_mode(context)
        restore.restore_mesh(context.object)


class DIFFSTRIPES_OT_set_size(OnDesign):
    """Scale the part to its real size, and its spacing, thickness and loads with it"""

    bl_idname = "diffstripes.set_size"
    bl_label = "Set Size"
    bl_property = "size"  # the dialog opens ready for typing it
    size: FloatProperty(
        name="Longest Side",
        description="The part's largest extent along a world axis",
        unit="LENGTH",
        min=1e-6,
        default=0.1,
    )
    scale_loads: BoolProperty(
        name="Scale Loads",
        description="Scale forces and moments with the part, so that it bends as much as before",
        default=True,
        options={"SKIP_SAVE"},
    )

    def invoke(self, context: Context, _: Event) -> set[str]:
        self.size = remembered(ViewportMesh, context.object).extent.max()
        return context.window_manager.invoke_props_dialog(self)

    def draw(self, context: Context) -> None:
        layout, obj = self.layout, context.object
        layout.use_property_split = True
        layout.prop(self, "size")
        if identity.is_design(obj) and set_size.load_changes(obj.diffstripes, 1):
            layout.prop(self, "scale_loads")
            factor = self.size / (remembered(ViewportMesh, obj).extent.max() or 1)
            for change in set_size.load_changes(obj.diffstripes, factor**self.scale_loads):
                layout.label(text=change)

    def run(self, context: Context) -> None:
        leave_edit_mode(context)
        changes = set_size.resize(context.object, self.size, self.scale_loads)
        viewports.frame(context.screen, context.object)
        if changes:
            self.caution(f"The loads were scaled with the part. {' '.join(changes)}")


class DIFFSTRIPES_OT_show_millimetres(Reporting):
    """Show the scene's lengths in millimetres. No size changes"""

    bl_idname = "diffstripes.show_millimetres"
    bl_label = "Show Millimetres"
    bl_options = {"UNDO", "INTERNAL"}  # noqa: RUF012

    def run(self, context: Context) -> None:
        viewports.show_millimetres(context.scene)
