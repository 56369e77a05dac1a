"""The installed extension, without a window."""

import importlib.util
import json
import os

import bpy
import numpy as np
import pytest


def test_the_solvers_libraries_come_from_the_zip():
    profile = os.environ["BLENDER_USER_RESOURCES"]
    for name in ("scipy", "cvxopt"):
        assert importlib.util.find_spec(name).origin.startswith(profile)


def test_starting_blender_imports_no_scipy(blender):
    script = "import bpy, sys; print(bpy.ops.diffstripes.add_preset.poll(), 'scipy' in sys.modules)"
    assert "True False" in blender("--background", "--python-expr", script).stdout


@pytest.mark.parametrize("how", ["EXEC_DEFAULT", "INVOKE_DEFAULT"])
def test_the_operators_block_and_stiffen_a_default_plane(how):
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.mesh.primitive_plane_add()
    obj, ops = bpy.context.object, bpy.ops.diffstripes
    obj.vertex_groups.new(name="Root").add([0, 2], 1, "REPLACE")
    obj.vertex_groups.new(name="Tip").add([1, 3], 1, "REPLACE")
    ops.make_design()
    ops.add_pin(vertex_group="Root")
    ops.add_load(vertex_group="Tip")
    ops.add_goal()
    design = obj.diffstripes
    design.field, design.spacing, design.iterations = "VECTOR", 0.8, 12
    assert ops.optimize(how) == {"FINISHED"}
    assert design.report.steps[-1].objective < 0.9 * design.report.steps[0].objective
    shown = obj.evaluated_get(bpy.context.evaluated_depsgraph_get()).data
    assert len({face.material_index for face in shown.polygons}) == 2
    assert min(vertex.co.z for vertex in shown.vertices) < -1e-4


def test_the_command_optimises_the_preset_and_reads_its_own_blend(blender, iterations, tmp_path):
    first, second = tmp_path / "first run", tmp_path / "second"
    command = ("-c", "diffstripes", "optimize", "variable-stiffness")
    done = blender(*command, "--out", first, "--iterations", iterations)
    assert done.returncode == 0, done.stdout + done.stderr
    objective = json.loads((first / "report.json").read_text())["objective"]
    print(f"Command line: {objective[-1] / objective[0]:.4g} of the starting objective")
    assert objective[-1] < objective[0]
    assert (first / "report.png").read_bytes().startswith(b"\x89PNG")

    done = blender("-c", "diffstripes", "simulate", first / "result.blend", "--out", second)
    assert done.returncode == 0, done.stdout + done.stderr
    wanted, found = (np.load(folder / "result.npz")["displacement"] for folder in (first, second))
    np.testing.assert_allclose(found, wanted, atol=1e-3 * np.abs(wanted).max())


def test_the_command_returns_the_status_of_bad_input(blender, tmp_path):
    done = blender("-c", "diffstripes", "stripes", "no-such-job", "--out", tmp_path)
    assert done.returncode == 2 and "no-such-job" in done.stderr
