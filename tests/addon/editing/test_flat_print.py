import bpy
import numpy as np
import pytest
from diffstripes.core.study.part import flat_print
from diffstripes.core.surface.shapes import primitives


@pytest.mark.slow
def test_one_button_puts_a_sheet_beside_the_surface_that_takes_its_form(attribute, monkeypatch):
    monkeypatch.setattr(flat_print, "VERTICES", 90)
    cap, mesh = primitives.dome(1, 6, 0.5), bpy.data.meshes.new("Cap")
    mesh.from_pydata(cap.vertices.tolist(), [], cap.triangles.tolist())
    surface = bpy.data.objects.new("Cap", mesh)
    surface.location, surface.scale, surface.rotation_euler = (1, 2, 3), (0.06,) * 3, (2, 0, 0)
    bpy.context.collection.objects.link(surface)
    bpy.context.view_layer.objects.active = surface

    assert bpy.ops.diffstripes.make_flat_print(stretch=35) == {"FINISHED"}
    sheet = bpy.context.object
    assert sheet.name == "Cap flat" and sheet.diffstripes.loads[0].stretch == pytest.approx(35)
    assert 1.03 < min((sheet.matrix_world @ v.co).x for v in sheet.data.vertices) < 1.06
    rise = np.ptp(attribute(sheet, "displacement")[:, 2])
    assert rise == pytest.approx(0.06 * (1 - np.cos(0.5)), rel=0.15)
    sheet.diffstripes.view.colour = "FORM_DISTANCE"
    assert 0 < sheet.diffstripes.report.legend_top < 1e-3
