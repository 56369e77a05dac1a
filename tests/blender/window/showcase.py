"""The README's picture: a vase before and after it is stiffened against a push at its rim."""

import bpy
from driver import look_at, viewport
from session import ITERATIONS, active, add_job, empty_scene, idle, picture
from sidebar import click

PROFILE = [[30, 0], [50, 32], [52, 68], [31, 116], [23, 146], [34, 172]]
VASE = {
    "mesh": {"shape": "lathe", "unit": "mm", "smooth": True, "points": PROFILE, "edge": "3.8 mm"},
    "shell": {"thickness": "1.2 mm", "soft": "TPU 95A", "stiff": "PLA"},
    "stripes": {"along": "concentric", "axis": [0.35, 0, 1], "spacing": "23 mm"},
    "regions": {
        "foot": {"box": [[-1, -1, -1], [1, 1, 0]]},
        "rim": {"box": [[-1, -1, "172 mm"], [1, 1, 1]]},
    },
    "pins": [{"region": "foot"}],
    "loads": [{"kind": "force", "region": "rim", "vector": ["5 N", 0, 0]}],
    "goals": [{"kind": "stiffen"}],
    "optimizer": {"iterations": int(ITERATIONS)},
}


def showcase():
    yield from empty_scene()
    bpy.context.scene.unit_settings.length_unit = "MILLIMETERS"
    for name, place in (("Start", (-0.111, 0.052, 0)), ("Vase", (0, 0, 0))):
        add_job(VASE, name)
        active().data.shade_smooth()
        active().location = place
    yield from click("optimize")
    yield from idle()
    space = viewport().spaces.active
    for overlay in ("cursor", "object_origins", "outline_selected", "floor", "axis_x", "axis_y"):
        setattr(space.overlay, f"show_{overlay}", False)
    space.lens, space.shading.studio_light = 100, "paint.sl"
    bpy.context.preferences.system.viewport_aa = "8"
    yield from look_at(active(), turn=(68, 0, -25), distance=3.2)
    space.region_3d.view_location = (-0.026, 0.012, 0.083)
    yield from picture("result")
