"""A user's hands and eyes. A scenario is a generator that yields whenever Blender should run."""

import os
import struct
import sys
import time
import traceback
from pathlib import Path

import bpy
import numpy as np
from PIL import Image

PATIENCE = 3000  # seconds; only there so that a hang ends


def window():
    return bpy.context.window_manager.windows[0]


def viewport():
    return next(area for area in window().screen.areas if area.type == "VIEW_3D")


def region(kind):
    return next(region for region in viewport().regions if region.type == kind)


def inside(kind="WINDOW"):
    return bpy.context.temp_override(window=window(), area=viewport(), region=region(kind))


def pause(ticks=5):
    for _ in range(ticks):
        yield


def until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        yield


def middle():
    main = region("WINDOW")
    return main.x + main.width // 3, main.y + main.height // 2


def move(at):
    window().event_simulate("MOUSEMOVE", "NOTHING", x=at[0], y=at[1])
    yield


def press(key, at=None, **modifiers):
    x, y = at or middle()
    yield from move((x, y))
    for value in ("PRESS", "RELEASE"):
        window().event_simulate(key, value, x=x, y=y, **modifiers)
        yield
    yield from pause()


def open_sidebar():
    yield from pause()
    yield from press("ESC")  # the splash screen
    yield from press("N")
    yield from until(lambda: region("UI").active_panel_category != "UNSUPPORTED")
    region("UI").active_panel_category = "DiffStripes"
    region("UI").tag_redraw()
    yield from pause()


def click(operator, across=0.6):
    """Move down the sidebar until the pointer is on the operator's button, and click it."""
    sidebar, manager = region("UI"), bpy.context.window_manager
    for y in range(sidebar.y + sidebar.height - 30, sidebar.y, -19):
        at = sidebar.x + int(across * sidebar.width), y
        yield from move(at)
        with inside("UI"):
            if not bpy.ops.ui.copy_python_command_button.poll():
                continue
            bpy.ops.ui.copy_python_command_button()
        if manager.clipboard.startswith(f"bpy.ops.diffstripes.{operator}("):
            yield from press("LEFTMOUSE", at)
            return
    raise AssertionError(f"The sidebar shows no button for {operator}")


def screenshot(path):
    """Save Xvfb's screen, an XWD file, and return the viewport's pixels left of the sidebar."""
    yield from pause(10)
    screen = Path(os.environ["DIFFSTRIPES_SCREEN"]).read_bytes()
    header = struct.unpack_from(">25I", screen)
    width, height, start = header[4], header[5], header[0] + 12 * header[19]
    picture = Image.frombytes("RGB", (width, height), screen[start:], "raw", "BGRX", header[12])
    path.parent.mkdir(parents=True, exist_ok=True)
    picture.save(path)
    main = region("WINDOW")
    rows = slice(main.y + 60, main.y + main.height - 120)
    return np.asarray(picture).astype(int)[::-1][rows, main.x + 80 : region("UI").x - 80]


def play(scenario, name):
    def tick():
        try:
            next(scenario)
        except StopIteration:
            print(f"{name} passed", flush=True)
            with inside():
                bpy.ops.wm.quit_blender()
            return None
        except Exception:
            traceback.print_exc()
            sys.stdout.flush()
            os._exit(1)
        return 0.02

    bpy.context.preferences.view.use_save_prompt = False
    bpy.context.preferences.view.smooth_view = 0
    bpy.context.preferences.view.show_tooltips = False
    bpy.context.preferences.system.viewport_aa = "FXAA"  # one pass: the drawing is in software
    bpy.context.preferences.use_preferences_save = False
    bpy.app.timers.register(tick, first_interval=0.5, persistent=True)
