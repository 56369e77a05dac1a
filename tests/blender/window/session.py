"""What the scenarios share: the command line, and ways to look at the add-on."""

import sys
from importlib import import_module
from pathlib import Path

import bpy
import numpy as np
from driver import inside, pause, press, screenshot, until
from sidebar import open_sidebar

NAME, ITERATIONS, PICTURES = sys.argv[sys.argv.index("--") + 1 :]
EXTENSION = "bl_ext.user_default.diffstripes"
PIN = (25, 217, 191)
ops = bpy.ops.diffstripes


def addon(module):
    return import_module(f"{EXTENSION}.diffstripes_addon.{module}")


def picture(title):
    return screenshot(Path(PICTURES, f"{NAME}-{title}.png"))


def active():
    return bpy.context.view_layer.objects.active


def design():
    """Anew each time, since an undo makes all of Blender's data anew."""
    return active().diffstripes


def members(row):
    group = active().vertex_groups[row.vertex_group].index
    return np.array([any(e.group == group for e in v.groups) for v in active().data.vertices])


def undo():
    yield from press("Z", ctrl=True, wait=10)


def redo():
    yield from press("Z", ctrl=True, shift=True, wait=10)


def add_job(document, name):
    adding = addon("convert.job_to_object")
    with inside():
        obj = adding.add_design(adding.api.Job.from_dict(document), name)
        addon("blender.viewports").frame(bpy.context.screen, obj)
        bpy.ops.ed.undo_push(message="Add")


def run():
    return addon("running.active_run").current()


def solving():
    """Until the errands before a run are done."""
    yield from until(lambda: hasattr(run(), "snapshot") or not run())


def idle():
    yield from until(lambda: run() is None)
    yield from pause()


def attribute(name):
    data = active().data.attributes[f"diffstripes_{name}"].data
    return np.array([item.vector if hasattr(item, "vector") else item.value for item in data])


def level_set():
    return attribute("level_set")


def points():
    return np.array([active().matrix_world @ vertex.co for vertex in active().data.vertices])


def near(pixels, colour, within=45):
    return (np.abs(pixels - colour).max(axis=-1) < within).sum()


def stiff_pixels(pixels):
    return pixels[..., 2] > pixels[..., 0] + 40


def show_only(*sections):
    """Unfold some sections of the sidebar. Blender remembers folds by name, so rename them."""
    panels = addon("ui.panels")
    panels.unregister()
    for panel in panels.CLASSES:
        if getattr(panel, "bl_parent_id", ""):
            panel.bl_idname = f"{panel.__name__}_{sections[0].replace(' ', '')}"
            panel.bl_options = set() if panel.bl_label in sections else {"DEFAULT_CLOSED"}
            if not panel.bl_parent_id.endswith("_design"):
                parent = "_".join(panel.bl_parent_id.split("_")[:3])
                panel.bl_parent_id = f"{parent}_{sections[0].replace(' ', '')}"
    panels.register()
    yield from pause()


def empty_scene():
    yield from open_sidebar()
    yield from press("A")
    yield from press("DEL")
