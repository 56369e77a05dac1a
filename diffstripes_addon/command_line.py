"""`blender -c diffstripes ...`: the same program as the `diffstripes` command."""

import signal
import sys
from typing import Any

import bpy

_handles: list[Any] = []


def _run(argv: list[str]) -> int:
    from ..core.cli.main import main
    from . import blend_files

    # Blender's own handler swallows Ctrl-C, which has to save the best design so far.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        return main(argv, blend=blend_files)
    finally:
        sys.stdout.flush()


def register() -> None:
    _handles.append(bpy.utils.register_cli_command("diffstripes", _run))


def unregister() -> None:
    bpy.utils.unregister_cli_command(_handles.pop())
