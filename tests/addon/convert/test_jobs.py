"""Objects to jobs and back."""

import bmesh
import bpy
import numpy as np
import pytest
from diffstripes.core import api
from diffstripes.core.study.editor_stripes import on_own_mesh
from diffstripes.diffstripes_addon.convert import blend_files
from diffstripes.diffstripes_addon.convert.job_to_object import add_design
from diffstripes.diffstripes_addon.convert.object_to_job import job_of
from mathutils import Euler, Matrix

ops = bpy.ops.diffstripes
COUNT = 17 * 9


def test_the_answer_is_the_worlds_whatever_the_transform_and_the_units(cantilever, attribute):
    job = api.Job.from_dict(cantilever)
    wanted = api.simulate(job)
    bpy.context.scene.unit_settings.scale_length = 0.01
    obj = add_design(job, "Strip")
    matrix = Matrix.LocRotScale((1, 2, 3), Euler((0.3, 0.5, 0.7)), (2, -0.5, 3))
    obj.data.transform(matrix.inverted())
    obj.matrix_world = matrix
    ops.simulate()
    moved = 0.01 * attribute(obj, "displacement") @ np.array(matrix.to_3x3()).T
    np.testing.assert_allclose(attribute(obj, "level_set"), wanted.level_set, atol=1e-3)
    np.testing.assert_allclose(moved, wanted.displacement[0], atol=1e-3 * np.abs(moved).max())


def test_loose_and_doubled_vertices_do_not_shift_the_results(strip, attribute):
    wanted = {
        v.co[:]: level
        for v, level in zip(strip.data.vertices, attribute(strip, "level_set"), strict=True)
    }
    mesh = bmesh.new()
    mesh.verts.new((1, 1, 1))
    mesh.from_mesh(strip.data)
    bmesh.ops.split_edges(mesh, edges=mesh.edges[:])
    mesh.to_mesh(strip.data)
    strip.data.attributes.remove(strip.data.attributes["diffstripes_level_set"])
    ops.generate_stripes()
    assert strip.data.vertices[0].co[:] == (1, 1, 1) and len(strip.data.vertices) > 4 * COUNT
    expected = [wanted[vertex.co[:]] for vertex in strip.data.vertices[1:]]
    np.testing.assert_allclose(attribute(strip, "level_set")[1:], expected, atol=1e-4)


def test_an_exported_job_gives_the_sidebars_answer(strip, attribute, tmp_path):
    strip.diffstripes.iterations = 2
    ops.optimize()
    path = str(tmp_path / "ein Stück.toml")
    ops.export_job(filepath=path)
    wanted = attribute(strip, "displacement")
    close = {"atol": 1e-4 * np.abs(wanted).max()}
    np.testing.assert_allclose(api.simulate(api.load_job(path)).displacement[0], wanted, **close)
    ops.import_job(filepath=path)
    ops.simulate()
    assert bpy.context.object.name == "ein Stück"
    np.testing.assert_allclose(attribute(bpy.context.object, "displacement"), wanted, **close)


@pytest.mark.parametrize("name", api.presets())
@pytest.mark.slow
def test_every_preset_arrives_with_its_stripes(name, attribute):
    ops.add_preset(preset=name)
    wanted = on_own_mesh(api.load_job(name)).level_set
    np.testing.assert_allclose(attribute(bpy.context.object, "level_set"), wanted, atol=1e-6)
    np.testing.assert_allclose(on_own_mesh(job_of(bpy.context.object)).level_set, wanted, atol=1e-3)


def test_a_blend_file_holds_the_optimised_design(cantilever, tmp_path):
    job = api.Job.from_dict(cantilever)
    result = api.optimize(job, iterations=2)
    blend_files.write_result(job, result, tmp_path / "result.blend")
    bpy.ops.wm.read_homefile(use_empty=True)
    again = api.simulate(blend_files.read_job(tmp_path / "result.blend", None))
    np.testing.assert_allclose(again.level_set, result.level_set, atol=1e-5)
    steps = bpy.data.objects["Design"].diffstripes.report.steps
    assert [step.objective for step in steps] == pytest.approx(result.objective, rel=1e-6)


def test_a_blend_file_with_several_designs_asks_for_one(strip, plane, tmp_path):
    path = tmp_path / "two.blend"
    bpy.ops.wm.save_as_mainfile(filepath=str(path))
    with pytest.raises(api.InputError, match="--object one of: Plane, Strip"):
        blend_files.read_job(path, None)
    with pytest.raises(api.InputError, match='Did you mean "Strip"'):
        blend_files.read_job(path, "Stripe")
    assert blend_files.read_job(path, "Plane").mesh.refine == "auto"
    path.write_text("not a blend file")
    with pytest.raises(api.InputError, match="cannot open"):
        blend_files.read_job(path, None)


def test_a_newer_format_is_refused_by_name_and_left_alone(strip, tmp_path):
    strip.diffstripes.format_version = 99
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "future.blend"))
    with pytest.raises(api.InputError, match=r'"Strip" is a design of format 99'):
        blend_files.read_job(tmp_path / "future.blend", None)
    with pytest.raises(RuntimeError, match="format 99"):
        ops.generate_stripes()
    assert bpy.data.objects["Strip"].diffstripes.format_version == 99
