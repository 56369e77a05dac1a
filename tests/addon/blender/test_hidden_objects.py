"""Blender does not evaluate what is hidden, but a job must not depend on what is shown."""

import bpy
import numpy as np
import pytest
from diffstripes.core import api
from diffstripes.core.surface.mesh import Mesh
from diffstripes.core.surface.shapes.primitives import plate
from diffstripes.diffstripes_addon.blender import mesh_data
from diffstripes.diffstripes_addon.convert import blend_files
from diffstripes.diffstripes_addon.convert.object_to_job import job_of
from diffstripes.diffstripes_addon.editing import guide_lines
from diffstripes.diffstripes_addon.mesh import prepare

ops = bpy.ops.diffstripes
WAYS = ["disabled", "eye", "excluded", "disabled collection", "other scene", "no scene"]


def hide(objects, how):
    scene, group = bpy.context.scene, bpy.data.collections.new("Off")
    if how in ("disabled", "eye"):
        for obj in objects:
            obj.hide_set(True) if how == "eye" else setattr(obj, "hide_viewport", True)
        return
    for obj in objects:
        obj.users_collection[0].objects.unlink(obj)
        group.objects.link(obj)
    group.use_fake_user, group.hide_viewport = True, how == "disabled collection"
    if how != "no scene":
        owner = bpy.data.scenes.new("Other") if how == "other scene" else scene
        owner.collection.children.link(group)
    if how == "excluded":
        bpy.context.view_layer.layer_collection.children["Off"].exclude = True


def visibility():
    return [(obj.name, obj.hide_viewport, obj.visible_get()) for obj in bpy.data.objects]


def add(name, data=None, **settings):
    obj = bpy.data.objects.new(name, data)
    bpy.context.scene.collection.objects.link(obj)
    for key, value in settings.items():
        setattr(obj, key, value)
    return obj


@pytest.fixture
def stage(plane):
    """A design with a parent, an obstacle with a constraint, an aim and a bent copy."""
    plane.name, plane.diffstripes.auto_refine = "Part", False
    ops.add_pin(kind="CLAMP", vertex_group="Left")
    ops.add_load(kind="CONTACT")
    ops.add_load(kind="FORCE", vertex_group="Right")
    ops.add_goal(kind="SHAPE")
    parent = add("Parent", location=(0, 0, 1), scale=(3, 1, 1))
    table = add("Table", plane.data.copy())
    table.constraints.new("COPY_LOCATION").target = add("Anchor", location=(0, 0, -2))
    table.modifiers.new("Wall", "SOLIDIFY").thickness = 0.5
    bent = add("Bent", plane.data.copy())
    bent.modifiers.new("Lift", "DISPLACE").strength = 0.2
    plane.parent, design = parent, plane.diffstripes
    design.loads[0].obstacle = table
    design.loads[1].aim, design.loads[1].strength = add("Aim", parent=parent, location=(1, 4, 0)), 2
    design.goals[0].source, design.goals[0].shape_object = "OBJECT", bent
    return plane


def bounds(mesh):
    return np.ravel([mesh.vertices.min(axis=0), mesh.vertices.max(axis=0)])


def assert_in_place(job):
    assert bounds(job.mesh) == pytest.approx([-3, -1, 1, 3, 1, 1])
    assert bounds(job.loads[0].mesh) == pytest.approx([-1, -1, -2.5, 1, 1, -2])
    assert job.loads[1].vector == pytest.approx([0, 2, 0])
    assert bounds(job.goals[0].mesh) == pytest.approx([-3, -1, 1.1, 3, 1, 1.1])


@pytest.mark.parametrize("how", WAYS)
@pytest.mark.parametrize("with_the_design", [False, True])
def test_hidden_objects_keep_their_place_and_shape(stage, tmp_path, how, with_the_design):
    hide([obj for obj in bpy.data.objects if with_the_design or obj != stage], how)
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "a.blend"))
    before, meshes = visibility(), len(bpy.data.meshes)
    assert_in_place(job_of(stage))
    assert visibility() == before and len(bpy.data.meshes) == meshes
    assert_in_place(blend_files.read_job(tmp_path / "a.blend"))


def test_an_object_that_another_view_layer_shows(stage):
    bpy.context.scene.view_layers.new("Other")
    hide(list(bpy.data.objects), "excluded")
    assert_in_place(job_of(stage))


def test_an_obstacle_from_a_scene_in_millimetres(stage):
    hide([bpy.data.objects["Table"]], "other scene")
    bpy.data.scenes["Other"].unit_settings.scale_length = 0.001
    assert_in_place(job_of(stage))


@pytest.mark.parametrize("how", [None, *WAYS])
def test_the_command_line_takes_a_designs_modifiers(plane, tmp_path, how):
    plane.diffstripes.spacing = 3
    plane.modifiers.new("Twice", "ARRAY").use_merge_vertices = True
    if how:
        hide([plane], how)
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "a.blend"))
    job = blend_files.read_job(tmp_path / "a.blend")
    assert bounds(job.mesh) == pytest.approx([-1, -1, 0, 3, 1, 0])


def test_the_command_line_names_a_modifier_that_it_leaves_out(plane, tmp_path, capsys):
    plane.diffstripes.auto_refine = False
    plane.modifiers.new("Twice", "ARRAY")
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "a.blend"))
    blend_files.read_job(tmp_path / "a.blend")
    assert "leaves out Twice" in capsys.readouterr().err


@pytest.mark.parametrize("how", ["disabled", "excluded", "other scene"])
def test_a_design_that_was_hidden_in_edit_mode(plane, tmp_path, how):
    plane.scale = (3, 1, 1)
    bpy.ops.object.mode_set(mode="EDIT")
    hide([plane], how)
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "a.blend"))
    job = blend_files.read_job(tmp_path / "a.blend")
    assert bounds(job.mesh) == pytest.approx([-3, -1, 0, 3, 1, 0])


def test_a_disabled_guide_curve(plane):
    line = bpy.data.curves.new("Line", "CURVE").splines.new("POLY")
    line.points.add(1)
    line.points[1].co = (1, 0, 0, 1)
    add("Line", line.id_data, parent=plane, location=(0, 2, 0), hide_viewport=True)
    assert guide_lines.curves(bpy.context).tolist() == [[[0, 2, 0], [1, 2, 0]]]


@pytest.mark.parametrize("spacing", [0.01, 0.2])
def test_patches_with_a_seam_are_prepared_as_one_sheet(spacing):
    left, right = plate(0.03, 0.02, 1, 1), plate(0.03, 0.02, 1, 3)
    points = np.vstack([left.vertices, right.vertices + np.array([0.03, 0, 0])])
    faces = np.vstack([left.triangles, right.triangles + 4])
    obj = add("Strip", mesh_data.new_mesh("Strip", points, faces), rotation_euler=(0.3, 0.4, 0.5))
    bpy.context.view_layer.objects.active = obj
    ops.make_design()
    obj.diffstripes.spacing = spacing
    prepare.prepare_mesh(obj)
    result = api.stripes(job_of(obj))
    mesh = Mesh(result.vertices, result.triangles)
    assert mesh.edge_lengths[mesh.find_edges(mesh.boundary)].sum() == pytest.approx(0.16, rel=1e-5)
