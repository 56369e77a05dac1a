"""What a design shows after a run."""

import bmesh
import bpy
import numpy as np
import pytest
from diffstripes.core import api
from diffstripes.diffstripes_addon.blender import mesh_data, versions
from diffstripes.diffstripes_addon.convert.job_to_object import add_design
from diffstripes.diffstripes_addon.convert.object_to_job import job_of
from diffstripes.diffstripes_addon.mesh import viewport_mesh
from diffstripes.diffstripes_addon.results import colour_map, display_modifier

ops = bpy.ops.diffstripes


def evaluated(obj):
    return obj.evaluated_get(bpy.context.evaluated_depsgraph_get()).data


def test_each_load_case_has_its_fields_its_reaction_and_its_buckling_load(cantilever, attribute):
    plain = {"young": 1e9, "poisson": 0}
    push = {"kind": "force", "region": "tip", "vector": [-1, 0, 0], "case": "push"}
    cantilever["shell"] |= {"soft": plain, "stiff": plain}
    cantilever["loads"] = [cantilever["loads"][0] | {"case": "bend"}, push]
    obj = add_design(api.Job.from_dict(cantilever), "Strip")
    ops.simulate()
    design = obj.diffstripes
    bend, pushed = design.report.cases["bend"], design.report.cases["push"]
    np.testing.assert_allclose(bend.reactions[0].force, (0, 0, 1e-3), atol=1e-7)
    assert pushed.buckling_factor == pytest.approx(np.pi**2 * 0.02 / 12 / 0.08**2, rel=0.02)
    assert [point.fraction for point in bend.curve] == pytest.approx(np.linspace(0, 1, 11))

    design.view.case, design.view.colour = "1", "STRESS"
    for name, wanted in (("stress", 5e4), ("energy_density", 1.25)):
        values = np.maximum(attribute(obj, f"{name}_soft"), attribute(obj, f"{name}_stiff"))
        np.testing.assert_allclose(values, wanted, rtol=0.02)
    assert np.abs(attribute(obj, "buckling_mode")[:, 2]).max() == pytest.approx(0.0045, rel=0.05)
    assert design.report.legend_top == pytest.approx(5e4, rel=0.02)
    mesh = evaluated(obj)
    colours = np.array([item.color for item in mesh.color_attributes.active_color.data])
    np.testing.assert_allclose(colours - colour_map.map_colours(np.ones(1)) ** 2.2, 0, atol=0.1)
    assert {mesh.materials[f.material_index].name for f in mesh.polygons} == {
        "DiffStripes Colour Map"
    }


def test_the_slider_follows_the_load_path(cantilever):
    cantilever["loads"][0]["vector"] = [0, 0, -0.2]
    cantilever["simulation"] = {"steps": 5, "buckling": False}
    job = api.Job.from_dict(cantilever)
    result = api.simulate(job)
    obj, path = add_design(job, "Strip", result), result.curve_displacement[0]
    assert np.abs(path[2] - 0.4 * path[5]).max() > 1e-3
    display_modifier.set_input(obj, "Deformation", 0.4)
    np.testing.assert_allclose(
        viewport_mesh.shown_points(obj), result.vertices + path[2], atol=1e-7
    )


def test_an_overlay_stands_on_the_stiff_bands_only(strip):
    design = strip.diffstripes
    design.construction, design.height, strip.scale.z = "OVERLAY", 0.002, 4
    ops.generate_stripes()
    faces = evaluated(strip).polygons
    top = sum(face.area for face in faces if abs(4 * face.center.z - 0.002) < 1e-7)
    assert top == pytest.approx(design.report.stiff_share * 0.04 * 0.02, rel=1e-3)


def test_ribs_wave_the_wall(strip):
    strip.diffstripes.construction, strip.diffstripes.height = "RIBS", 0.002
    ops.generate_stripes()
    assert np.ptp(mesh_data.vertices(evaluated(strip))[:, 2]) == pytest.approx(0.002, rel=0.02)


@pytest.mark.slow
def test_history_goes_back_to_the_start_and_on_from_there(strip, attribute):
    design, start = strip.diffstripes, attribute(strip, "level_set")
    design.iterations = 3
    ops.optimize()
    best = attribute(strip, "level_set")
    design.view.before = True
    np.testing.assert_allclose(attribute(strip, "level_set"), start, atol=1e-4)
    np.testing.assert_allclose(api.stripes(job_of(strip)).level_set, best, atol=1e-4)
    ops.verify()
    np.testing.assert_allclose(attribute(strip, "level_set"), best, atol=1e-4)
    wanted = api.verify(job_of(strip))
    change = max(wanted.displacement_change[0], wanted.energy_change[0])
    assert design.report.mesh_change == pytest.approx(change, rel=1e-2)
    assert design.report.stress_change == pytest.approx(wanted.stress_change[0], rel=1e-2)

    design.view.history = 0
    ops.keep_step()
    np.testing.assert_allclose(api.stripes(job_of(strip)).level_set, start, atol=1e-4)
    assert not design.report.steps and np.abs(best - start).max() > 0.5


@pytest.mark.slow
def test_a_collapse_keeps_the_last_state(attribute):
    balloon = {
        "mesh": {"shape": "sphere", "radius": 0.01, "edge": 0.006},
        "shell": {"thickness": 1e-4, "soft": "silicone", "stiff": "silicone"},
        "stripes": {"along": "concentric", "spacing": 0.04},
        "loads": [{"kind": "pressure", "value": 2e4}],
    }
    obj = add_design(api.Job.from_dict(balloon), "Balloon")
    with pytest.raises(RuntimeError, match="Kept: the last state reached"):
        ops.simulate()
    assert 0 < obj.diffstripes.report.cases[0].load_fraction < 1
    assert np.linalg.norm(attribute(obj, "displacement"), axis=1).min() > 1e-3


def test_the_load_slider_takes_keyframes(strip):
    ops.simulate()
    loaded, rest = viewport_mesh.shown_points(strip), mesh_data.vertices(strip.data)
    for frame, share in ((1, 0.0), (11, 1.0)):
        display_modifier.set_input(strip, "Deformation", share)
        owner, path = versions.modifier_input(strip.modifiers[0], "Deformation")
        owner.keyframe_insert(path, frame=frame)
    for frame, share in ((1, 0), (6, 0.5), (11, 1)):
        bpy.context.scene.frame_set(frame)
        moved = (viewport_mesh.shown_points(strip) - rest)[:, 2].min()
        assert moved == pytest.approx(share * (loaded - rest)[:, 2].min(), rel=1e-2)


def test_an_error_selects_its_place(strip):
    mesh = bmesh.new()
    mesh.verts.new((-1, 0, 0))  # loose, so that the solver's numbers are not the object's
    mesh.from_mesh(strip.data)
    mesh.to_mesh(strip.data)
    ops.add_load(kind="PRESSURE", vertex_group="tip")
    with pytest.raises(RuntimeError, match=r"Load 2: it acts on faces.* The place is selected"):
        ops.simulate()
    assert [v.select for v in strip.data.vertices] == [v.co.x > 0.0399 for v in strip.data.vertices]

    fin = np.array([[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1]], float)
    strip.data = mesh_data.new_mesh("Fin", fin / 100, np.array([[0, 1, 2], [1, 0, 3], [0, 1, 4]]))
    with pytest.raises(RuntimeError, match="not manifold"):
        ops.prepare_mesh()
    assert [v.index for v in strip.data.vertices if v.select] == [0, 1]
