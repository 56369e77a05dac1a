"""docs/guides/openwork.md, word for word."""

import bmesh
import bpy
import numpy as np
from driver import inside, pointer, press, type_text, until
from session import active, addon, design, empty_scene, idle, level_set, members, picture, points
from sidebar import choose, click, toggle, type_into
from steps import pick, save_3mf


def shown_volume():
    """In mm³, of what must be one closed solid."""
    solid = bmesh.new()
    solid.from_object(active(), bpy.context.evaluated_depsgraph_get())
    assert all(edge.is_manifold for edge in solid.edges)
    return 1e9 * solid.calc_volume() * active().matrix_world.determinant()


def is_laid():
    return design().report.settings_digest == addon("results.staleness").settings_digest(design())


def basket():
    yield from empty_scene()
    with inside():
        bpy.ops.mesh.primitive_cylinder_add()
        cup = bmesh.new()
        cup.from_mesh(active().data)
        cup.faces.remove(max(cup.faces, key=lambda face: face.normal.z))
        cup.to_mesh(active().data)
        bpy.ops.ed.undo_push(message="Model")
    yield from click("make_design", across=0.75)
    yield from click("set_size")
    yield from type_text("8 cm")
    yield from press("RET", pointer)
    yield from idle()
    yield from toggle("shell")
    yield from choose("construction", "TWO")
    yield from type_into("thickness", "1.6 mm")
    yield from picture("1-shell")
    yield from toggle("shell")
    yield from click("generate_stripes")
    yield from idle()
    yield from picture("2-lattice")

    yield from toggle("stripes")
    for change in (choose("field", "SIX"), type_into("angle", "45"), type_into("spacing", "18 mm")):
        yield from change
        yield from until(is_laid)
        yield from idle()
    yield from picture("3-diamonds")
    yield from toggle("stripes")

    yield from press("NUMPAD_7", ctrl=True)  # from below
    yield from pick((0.012, 0.005, -0.04), "4-bottom")
    yield from press("NUMPAD_1")
    yield from press("NUMPAD_8")
    yield from pick((0, -0.04, 0.04))
    yield from type_into("kilograms", "2")
    design().load_steps, design().buckling = 1, False  # to be quick
    yield from picture("4-regions")
    yield from click("simulate")
    yield from idle()
    yield from picture("5-simulate")
    bottom = points()[:, 2] < -0.04 + 1e-6
    np.testing.assert_array_equal(members(design().pins[0]), bottom)
    assert (level_set()[bottom] > 0).all() and design().report.cases[0].safety_factor > 2

    (printed,) = yield from save_3mf(across=0.82)
    np.testing.assert_allclose(shown_volume(), printed, rtol=0.03)
