"""Everything that touches Blender. Enabling it imports numpy, but no solver library."""

import bpy

from . import command_line, following, properties, undo_steps
from .blender import versions
from .design import migrations
from .properties import renamed_groups
from .running import active_run, errand, late_bands, live, recovery, spare
from .ui import brush_tools, force_handles, menu_entries, operators, overlays, panels, redraw_cache

_PARTS = (
    properties,
    operators,
    menu_entries,
    brush_tools,
    panels,
    overlays,
    force_handles,
    command_line,
)
_HANDLERS = (
    ("load_post", migrations.after_loading),
    ("depsgraph_update_post", renamed_groups.after_change),
    ("depsgraph_update_post", following.after_change),
    ("depsgraph_update_post", undo_steps.after_change),
    ("depsgraph_update_post", spare.after_change),
    ("depsgraph_update_post", late_bands.after_change),
    *((event, late_bands.after_going_back) for event in ("load_post", "undo_post", "redo_post")),
    *((event, live.stop) for event in ("load_pre", "undo_pre", "redo_pre")),
    *((event, live.after_change) for event in redraw_cache.CHANGES),
    ("undo_pre", errand.before_undo),
    ("redo_pre", errand.before_undo),
    ("undo_post", undo_steps.after_undo),
    ("redo_post", undo_steps.after_redo),
    *((change, redraw_cache.forget) for change in redraw_cache.CHANGES),
)


def register() -> None:
    for part in _PARTS:
        part.register()
    for event, handler in _HANDLERS:
        getattr(bpy.app.handlers, event).append(handler)


def unregister() -> None:
    if active_run.current():
        active_run.close()
        versions.clear_dead_modal_handlers()
    following.stop()
    live.stop()
    late_bands.stop()
    errand.dismiss()
    spare.dismiss()
    recovery.forget_session()
    for event, handler in _HANDLERS:
        getattr(bpy.app.handlers, event).remove(handler)
    redraw_cache.forget()
    for part in reversed(_PARTS):
        part.unregister()
