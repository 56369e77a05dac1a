"""The tab's main panel, and the sections on the mesh, the stripes and the shell."""

import bpy
from bpy.types import Context, Menu, PropertyGroup, UILayout

from .. import runs, saved_data, settings
from ..placement import metres_per_unit
from .base import Folded, Section, Sidebar, draw_fields, figure, length_text, paragraph


def _draw_sources(layout: UILayout) -> None:
    layout.operator_menu_enum("diffstripes.add_preset", "preset", icon="PRESET")
    layout.operator("diffstripes.import_job", text="Import Job…", icon="IMPORT")


class DIFFSTRIPES_MT_design(Menu):
    """Presets, job files, and removing the design"""

    bl_label = "Design"

    def draw(self, _: Context) -> None:
        self.layout.operator_context = "INVOKE_DEFAULT"
        _draw_sources(self.layout)
        self.layout.operator("diffstripes.export_job", text="Export Job…", icon="EXPORT")
        self.layout.separator()
        self.layout.operator("diffstripes.remove_design", icon="X")


class DIFFSTRIPES_PT_design(Sidebar):
    bl_label = "DiffStripes"

    def draw(self, context: Context) -> None:
        layout, obj = self.layout, context.object
        if run := runs.current():  # here, so that it shows whatever is selected or folded
            row = layout.row(align=True)
            share, text = run.progress
            row.progress(factor=share, text=text)
            row.operator("diffstripes.stop", text="", icon="CANCEL")
        elif saved_data.is_design(obj):
            row = layout.row()
            row.label(text=obj.name, icon="OUTLINER_OB_MESH")
            row.menu("DIFFSTRIPES_MT_design", text="", icon="DOWNARROW_HLT")
        if not saved_data.is_design(obj):
            if obj is None or obj.type != "MESH":
                paragraph(layout, "Select a mesh, or start from a preset.")
            layout.operator("diffstripes.make_design", icon="MOD_WAVE")
            _draw_sources(layout.column(align=True))
        elif refusal := saved_data.refusal(obj):
            paragraph(layout, refusal, "ERROR")


class DIFFSTRIPES_PT_mesh(Folded):
    bl_label = "Mesh"

    def draw_design(self, layout: UILayout, design: PropertyGroup) -> None:
        obj, figures = design.id_data, layout.column(align=True)
        figure(
            figures, "Size", length_text(max(obj.dimensions) * metres_per_unit(bpy.context.scene))
        )
        figure(figures, "Vertices", f"{len(obj.data.vertices):,}")
        layout.prop(design, "auto_refine")
        buttons = layout.column(align=True)
        buttons.operator("diffstripes.prepare_mesh", icon="MOD_TRIANGULATE")
        if design.original_mesh:
            buttons.operator("diffstripes.restore_mesh", icon="LOOP_BACK")


class DIFFSTRIPES_PT_stripes(Section):
    bl_label = "Stripes"

    def draw_design(self, layout: UILayout, design: PropertyGroup) -> None:
        draw_fields(layout, settings.STRIPES, design)
        layout.operator("diffstripes.generate_stripes", icon="MOD_WAVE")


class DIFFSTRIPES_PT_shell(Section):
    bl_label = "Shell"

    def draw_design(self, layout: UILayout, design: PropertyGroup) -> None:
        column = layout.column()
        column.prop(design, "thickness")
        for role in settings.MATERIAL_ROLES:
            column.prop(getattr(design, role), "preset", text=role.title())


class DIFFSTRIPES_PT_constants(Folded):
    bl_label = "Custom Values"
    bl_parent_id = "DIFFSTRIPES_PT_shell"

    def draw_design(self, layout: UILayout, design: PropertyGroup) -> None:
        for role in settings.MATERIAL_ROLES:
            layout.label(text=f"{role.title()} Material")
            draw_fields(layout, settings.MATERIAL, getattr(design, role))
        layout.prop(design, "element")


CLASSES = (
    DIFFSTRIPES_MT_design,
    DIFFSTRIPES_PT_design,
    DIFFSTRIPES_PT_mesh,
    DIFFSTRIPES_PT_stripes,
    DIFFSTRIPES_PT_shell,
    DIFFSTRIPES_PT_constants,
)
