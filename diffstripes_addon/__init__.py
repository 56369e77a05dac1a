"""Everything that touches Blender. Enabling it imports numpy, but no solver library."""

from . import (
    command_line,
    compatibility,
    drawing,
    operators,
    panels,
    properties,
    renaming,
    runs,
    saved_data,
    sketches,
    tools,
)

_PARTS = (
    properties,
    saved_data,
    renaming,
    sketches,
    operators,
    tools,
    panels,
    drawing,
    command_line,
)


def register() -> None:
    for part in _PARTS:
        part.register()


def unregister() -> None:
    if runs.current():
        runs.close()
        compatibility.clear_dead_modal_handlers()
    for part in reversed(_PARTS):
        part.unregister()
