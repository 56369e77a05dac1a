"""What the tab says: one text for a key, and one figure for a quantity."""

import bpy
import numpy as np
import pytest
from diffstripes.core import api
from diffstripes.core.job import settings
from diffstripes.core.job.schema import settings_of
from diffstripes.diffstripes_addon.blender.property_makers import FROM_JOB
from diffstripes.diffstripes_addon.convert.job_to_object import add_design
from diffstripes.diffstripes_addon.design import wording
from diffstripes.diffstripes_addon.fields import job_tables
from diffstripes.diffstripes_addon.fields.field import Field
from diffstripes.diffstripes_addon.fields.tooltips import as_tooltip
from diffstripes.diffstripes_addon.results import case_and_step, display_modifier, geometry_nodes
from diffstripes.diffstripes_addon.running import costs
from diffstripes.diffstripes_addon.ui import next_step

ops = bpy.ops.diffstripes
TABLES = {
    settings.Stripes: job_tables.STRIPES,
    settings.Shell: job_tables.SHELL,
    settings.Simulation: job_tables.SIMULATION,
    settings.Optimizer: job_tables.OPTIMIZER,
}
# These give their key in a way that only Blender has.
OWN_WORDS = {"direction", "shares", "thickness_map", "grow_offset", "seats"}


def tooltips(group):
    for each in group.properties:
        yield each.description
        yield from (item.description for item in getattr(each, "enum_items", ()))
        if "DiffStripes" in getattr(getattr(each, "fixed_type", None), "identifier", ""):
            yield from tooltips(each.fixed_type)


def test_a_tooltip_is_the_reference_of_its_key(plane):
    properties = plane.diffstripes.bl_rna.properties
    for table, fields in TABLES.items():
        keys = {f.prop: f.key or f.prop for f in reversed(fields) if isinstance(f, Field)}
        for prop in keys.keys() - OWN_WORDS:
            doc = settings_of(table)[keys[prop]].metadata["doc"]
            assert properties[prop].description.startswith(as_tooltip(doc)), prop
    found = list(tooltips(plane.diffstripes.bl_rna))
    assert len(found) > 300 and not [each for each in found if each == FROM_JOB or "`" in each]


def test_the_gain_and_its_chart_outlast_simulate_but_not_another_load(strip):
    design, report = strip.diffstripes, strip.diffstripes.report
    design.iterations = 2
    ops.optimize()
    words, (figures, unit) = report.goals[0].verdict, case_and_step.history(report)
    assert unit == "m" and len(figures) == report.iterations + 1
    assert f"The start: {1000 * figures[0]:.3g} mm" in words
    assert f"the loaded area moves {1000 * figures[-1]:.3g} mm on average" in words
    ops.simulate()
    assert report.goals[0].verdict == words
    np.testing.assert_array_equal(case_and_step.history(report)[0], figures)
    design.loads[0].force.z *= 2
    ops.simulate()
    assert "The start" not in report.goals[0].verdict
    assert case_and_step.history(report)[1] == "share"


def test_the_estimate_is_never_below_a_run_that_had_to_be_stopped(strip, monkeypatch):
    monkeypatch.setattr(costs, "_unfinished", {})
    before = next_step.cost(strip)
    costs.learn_end(strip.session_uid, before.vertices, 9 * before.optimize, stopped=True)
    assert next_step.cost(strip).optimize == 9 * before.optimize
    costs.learn_end(strip.session_uid, before.vertices, 1.0, stopped=False)
    assert next_step.cost(strip) == before


def test_filament_is_named(strip):
    masses = {"soft": 0.0021, "stiff": 0.00933}
    assert wording.filament(strip.diffstripes, masses) == "2.1 g of TPU 95A and 9.33 g of PLA"


@pytest.mark.parametrize("construction", ["overlay", "ribs"])
def test_one_material_never_has_the_soft_ones_colour(cantilever, construction):
    shell = {"thickness": 1e-3, "stiff": "PLA", "construction": construction, "height": 1e-3}
    obj = add_design(api.Job.from_dict(cantilever | {"shell": shell}), "Strip")
    assert display_modifier.get_input(obj, geometry_nodes.SOFT).name == "DiffStripes Skin"
