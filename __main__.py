"""The `diffstripes` command: the core's, with .blend files too where bpy is installed."""

import os
import sys
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from .core.cli.main import main as run_command
from .core.errors import InputError


class _BlendFilesOnDemand:
    """Stands for the add-on's `blend_files`, since bpy takes seconds to load."""

    def __getattr__(self, name: str) -> Any:
        try:
            import_module("bpy")
        except ImportError as error:
            raise InputError(f"bpy does not load ({error}). Repair or uninstall it.") from None
        return getattr(import_module(".diffstripes_addon.blend_files", __package__), name)


def main() -> int:
    status = run_command(blend=_BlendFilesOnDemand() if find_spec("bpy") else None)
    if "bpy" in sys.modules and sys.modules["bpy"].app.version < (4, 5):
        # The bpy 4.2 wheel crashes as Python ends, once an add-on has been registered.
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(status)
    return status


if __name__ == "__main__":
    sys.exit(main())
