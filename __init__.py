"""DiffStripes: the Blender extension's entry points. The solver is in `core`, and needs no bpy."""


def register() -> None:
    from . import diffstripes_addon

    diffstripes_addon.register()


def unregister() -> None:
    from . import diffstripes_addon

    diffstripes_addon.unregister()
