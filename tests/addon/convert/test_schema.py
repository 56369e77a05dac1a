"""Every key of the job file has a way through Blender: job to object to job."""

from itertools import product

import bpy
import numpy as np
import pytest
from diffstripes.core import api
from diffstripes.core.job import kinds as job_kinds
from diffstripes.core.job import settings as tables
from diffstripes.core.job.kinds.goals.mass import Lighten
from diffstripes.core.job.kinds.goals.modulus import Modulus
from diffstripes.core.job.kinds.loads import Tile
from diffstripes.core.job.schema import Table, kinds_of, settings_of
from diffstripes.core.study.part.prepare import prepare_part
from diffstripes.core.surface.shapes import primitives
from diffstripes.diffstripes_addon.convert import job_to_object
from diffstripes.diffstripes_addon.convert.object_to_job import job_of
from diffstripes.diffstripes_addon.kinds import ITEM_LISTS

RANDOM = np.random.default_rng(0).normal(size=(17 * 9, 3))
FLAT = np.stack([np.cos(RANDOM[:, 0] / 9), np.sin(RANDOM[:, 0] / 9), 0 * RANDOM[:, 0]], axis=1)
PLATE, BALL = primitives.plate(0.04, 0.02, 16, 8), primitives.sphere(0.01, 2)
BENT = {"vertices": PLATE.vertices + 1e-3 * RANDOM, "triangles": PLATE.triangles}
V, W = [1e-3, 0, 2e-3], [0.1, -0.2, 0.3]
FIBRES = {"young": 3.3e5, "poisson": 0.2, "density": 900, "fibre_young": 2e6, "fibre_along": W}
FIBRES |= {"fibre_angle": 0.5, "strength": 4e5, "strength_source": "a pull"}
FIBRES |= {"yeoh": [0.05, 0.001], "fitted_strain": 2.5}
FIBRES |= {"layer_strength": 3e5, "layer_strength_source": "a pull upright"}
CAST = {"young": 1e6, "poisson": 0.4, "layer_strength": "none"}
TIP, CASE = {"region": "tip"}, {"case": "up"}
HELD = TIP | CASE | {"axes": "xz", "move": V, "centre": W}
GOAL = CASE | {"weight": 2}
MATCH = TIP | GOAL | {"kind": "match", "axes": "xz", "displacement": V}
ITEMS = {
    "pins": [
        HELD | {"kind": "clamp", "rotate": W},
        HELD | {"kind": "hinge", "rotate": W},
        HELD | {"kind": "grip", "turns": "y"},
        TIP | {"kind": "grip", "turns": "none"},
        CASE | {"kind": "periodic", "along": "y", "axes": "xz", "move": V, "rotate": W},
        TIP | CASE | {"kind": "foundation", "stiffness": 3e6, "axes": "z"},
        {"kind": "foundation", "stiffness": 3e6},
    ],
    "loads": [
        TIP | CASE | {"kind": "force", "vector": W},
        TIP | CASE | {"kind": "moment", "vector": W},
        CASE | {"kind": "gravity", "vector": W},
        TIP | CASE | {"kind": "pressure", "value": -250, "sealed": True},
        TIP
        | CASE
        | {"kind": "contact", "offset": W, "move": V, "inside": True}
        | {"mesh": {"vertices": BALL.vertices, "triangles": BALL.triangles}},
        CASE | {"kind": "prestretch", "strain": 0.2},
        {"kind": "prestretch", "material": "stiff", "strain": [0.1, -0.02], "along": W},
    ],
    "goals": [
        *(GOAL | {"kind": kind} for kind in ("stiffen", "soften", "relax", "buckling")),
        MATCH | {"ramp": [0, 1, 0], "end_displacement": W},
        MATCH | {"displacement": RANDOM},
        MATCH | {"displacement": 2 * RANDOM},
        TIP | GOAL | {"kind": "shape", "axes": "y", "mesh": BENT},
        GOAL | {"kind": "form", "mesh": BENT | {"vertices": BENT["vertices"] + V}},
        TIP | GOAL | {"kind": "bend", "along": V, "towards": W, "angle": 2, "stretch": 1.1},
        TIP | GOAL | {"kind": "distance", "other_region": "root", "distance": 0.01},
        TIP | GOAL | {"kind": "stiffness", "stiffness": 45},
    ],
    "constraints": [
        *(TIP | {"kind": kind} for kind in ("stiff", "soft", "lock", "smooth")),
        TIP | CASE | {"kind": "travel", "most": 2e-3},
        {"kind": "mirror", "axis": "y", "centre": W},
        {"kind": "safety", "factor": 3},
    ],
}
TILE = {"kind": "tile", "strain": 0.02, "directions": 3}
MODULI = [
    {"kind": "modulus", "profile": "tetragonal", "young": 5e7, "ratio": 3, "angle": -1},
    {"kind": "modulus", "profile": [1e6, 2.5e6, 3e9], "weight": 2},
]
WIDTHS = {"widths": True, "budget": 0.4, "narrowest": 2e-3, "survey": False, "hold_share": True}
RIBBED = {"thickness": 1e-3, "stiff": "PLA", "construction": "overlay", "height": 2e-3}
VARIANTS = [
    ITEMS | {"description": "Everything"},
    *({"pins": [], "loads": [TILE], "goals": [goal]} for goal in MODULI),
    *({"stripes": {"along": name, "spacing": 0.02}} for name in tables.NAMED_FIELDS),
    {"stripes": {"along": W, "spacing": 0.02, "stiff_share": 0.3, "shift": 1.5, "nozzle": 6e-4}},
    {"stripes": {"along": "radial", "spacing": 0.02, "centre": [-0.1, 0, 0], "axis": [0, 0, 1]}},
    {"stripes": {"along": FLAT, "spacing": 0.02, "phase": RANDOM[:, 1], "shares": FLAT[:, 0]}},
    {"stripes": {"along": FLAT, "spacing": 0.02, "crossing": True, "bands": RANDOM[:, 0]}},
    {"optimizer": {"trim": True, "narrowest": 4e-3}},
    {"stripes": {"level_set": RANDOM[:, 2]}},
    {"simulation": {"steps": 3, "buckling": False, "model": "laminate"}},
    {"optimizer": {"method": "lbfgsb", "iterations": 7, "barrier": 0, "hold_share": False}},
    {"optimizer": WIDTHS | {"smoothness": 2.5, "freedom": 0.25, "tolerance": 2e-4}},
    {"shell": {"thickness": 1e-3, "soft": CAST, "stiff": "PLA", "up": W}},
    {"shell": {"thickness": 2e-4, "soft": FIBRES, "stiff": "nylon", "element": "classic"}},
    *(
        {"shell": {"thickness": thickness, "soft": "PLA", "stiff": "PLA", "grow": grow}}
        for thickness, grow in ((1e-3, "inwards"), (1e-3 * FLAT[:, 0], -0.25))
    ),
    {
        "shell": {
            "thickness": 1e-3,
            "soft": "none",
            "stiff": "PLA",
            "rim": 0,
            "largest_opening": 1,
        },
        "stripes": {"along": "x", "spacing": 0.02, "angle": 0.3, "crossing": False},
        "constraints": [TIP | {"kind": "rim", "width": 3e-3}],
    },
    {"shell": {"thickness": 2e-4, "stiff": "PLA", "construction": "ribs", "height": 1e-3}},
    {"shell": {"thickness": 1e-3, "stiff": "PLA", "construction": "plain", "shift": [0.25] * 153}},
    {"shell": {"thickness": 2e-4, "stiff": "PLA", "construction": "plain", "modelled": 1e-3}},
    *(
        {
            "shell": RIBBED | {"side": "back", "margin": margin},
            "goals": [{"kind": "lighten", "weight": 2}],
            "optimizer": {"thickness": [8e-4, 3e-3], "height": [0, 5e-3], "trim": trim},
        }
        for margin, trim in (("auto", True), ("none", False), (2e-3, True))
    ),
    {
        "shell": {
            "thickness": 1e-3,
            "construction": "overlay",
            "height": 2e-3,
            "bond_strength": 2e6,
        }
        | {"soft": "silicone", "stiff": FIBRES | {"name": "Mine", "source": "a test"}}
    },
]
UNIONS = [job_kinds.Pin, job_kinds.Load, job_kinds.Goal, job_kinds.Constraint]
FIXED = {
    (api.Job, "format"),
    (Tile, "case"),
    (Modulus, "case"),
    (Lighten, "case"),
}  # only the default is valid
AS_GEOMETRY = ("format", "mesh", "regions")  # these come back as arrays of vertices


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_job_survives_the_trip_through_an_object(cantilever, variant, assert_same):
    bpy.context.scene.unit_settings.scale_length = 0.001
    job = api.Job.from_dict(cantilever | variant)
    # The keys are on trial, not whether they make sense together: lend it a plain pattern.
    plain = cantilever | ({} if isinstance(job.stripes.along, str) else {"stripes": job.stripes})
    obj = job_to_object.add_design(job, "Strip", api.stripes(api.Job.from_dict(plain)))
    back, part = job_of(obj), prepare_part(job)
    for table in job.to_dict().keys() - AS_GEOMETRY:
        assert_same(back.to_dict()[table], job.to_dict()[table])
    assert_same(back.mesh.vertices, part.mesh.vertices)
    for name, region in back.regions.items():
        assert_same(region.to_dict(), job.regions[name].to_dict())


BUILDS = {
    "through": {"soft": "TPU 95A"},
    "openwork": {"soft": "none", "rim": 2e-3, "largest_opening": 1},
    "overlay": {"construction": "overlay", "soft": "TPU 95A", "height": 2e-3, "side": "back"},
    "ribs": {"construction": "overlay", "height": 2e-3, "side": "back"},
    "waves": {"construction": "ribs", "height": 2e-3},
    "plain": {"construction": "plain"},
}


@pytest.mark.parametrize("build", BUILDS)
def test_no_switch_makes_blender_drop_another_key(cantilever, build, assert_same):
    cantilever["mesh"]["refine"] = 0  # so that one pattern serves all
    shell = {"thickness": 1e-3, "stiff": "PLA", "modelled": 2e-3, "bond_strength": 1e6, "up": W}
    shell |= {"grow": "inwards", "element": "classic"} | BUILDS[build]
    options = {"narrowest": 2e-3, "budget": 0.4, "freedom": 0.25, "hold_share": False}
    options |= {"thickness": [8e-4, 3e-3]} | ({} if build == "waves" else {"tolerance": 1e-4})
    if "height" in shell:
        shell["margin"], options["height"] = 2e-3, [0, 5e-3]
    stripes = {"spacing": 0.02, "stiff_share": 0.4, "shift": 1.0, "nozzle": 4e-4, "angle": 0.3}
    drawn, banded = api.stripes(api.Job.from_dict(cantilever)), build not in ("waves", "plain")
    for widths, trim, crossing in product([False, True], *2 * [[False, True][: 1 + banded]]):
        variant = {
            "shell": shell,
            "stripes": stripes | {"along": "x" if trim else W, "crossing": crossing},
            "optimizer": options | {"widths": widths, "trim": trim},
        }
        job = api.Job.from_dict(cantilever | variant)
        back = job_of(job_to_object.add_design(job, "Strip", drawn)).to_dict()
        for table in variant:
            assert_same(back[table], job.to_dict()[table])


def test_an_angle_turns_given_directions_in_blender_too(cantilever):
    stripes = {"along": FLAT, "spacing": 0.02, "angle": 0.5}
    job = api.Job.from_dict(cantilever | {"stripes": stripes})
    back = job_of(job_to_object.add_design(job, "Strip"))
    cosines = (api.stripes(back).along * api.stripes(job).along).sum(axis=1)
    np.testing.assert_allclose(np.abs(cosines), 1, atol=1e-5)


def changed_keys(table):
    """Those whose value is not the default, here and in the tables below."""
    for name, setting in settings_of(type(table)).items():
        value = getattr(table, name)
        if isinstance(value, np.ndarray) or value != setting.default:
            yield type(table), name
        for each in value if isinstance(value, tuple) else [value]:
            if isinstance(each, Table):
                yield from changed_keys(each)


def test_the_trips_take_every_key_of_every_table(cantilever):
    classes = [api.Job, tables.Shell, tables.Stripes, tables.Simulation, tables.Optimizer]
    classes += [api.Material, *(cls for union in UNIONS for cls in kinds_of(union).values())]
    wanted = {(cls, name) for cls in classes for name in settings_of(cls)}
    for variant in VARIANTS:
        wanted -= set(changed_keys(api.Job.from_dict(cantilever | variant)))
    assert wanted == FIXED


@pytest.mark.parametrize(("group", "union"), list(zip(ITEM_LISTS, UNIONS, strict=True)))
def test_the_sidebar_can_add_every_kind(group, union, plane):
    for cls in kinds_of(union).values():
        getattr(bpy.ops.diffstripes, f"add_{group.noun}")(kind=cls.kind.upper())
    assert len(getattr(plane.diffstripes, group.name)) == len(group.kinds)
    assert len({kind.number for kind in group.kinds}) == len(group.kinds)
    icons = bpy.types.UILayout.bl_rna.functions["label"].parameters["icon"].enum_items
    assert all(kind.icon in icons for kind in group.kinds)
