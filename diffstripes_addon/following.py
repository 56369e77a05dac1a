"""Stripes and the wall follow their settings, in the window, once these have come to rest."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import bpy
from bpy.types import Context, PropertyGroup

from ..core.errors import InputError
from . import undo_steps
from .blender import objects
from .design import identity, migrations
from .results import staleness, wall

PAINTED = "painted"  # in place of the digest of a result whose directions have changed since
_REST_SECONDS = 0.4
_paused: list[bool] = []
_changed: dict[int, list[str]] = {}  # by object: the marks of the undo steps that changed it


@contextmanager
def paused() -> Iterator[None]:
    """While an operator sets properties itself."""
    _paused.append(True)
    try:
        yield
    finally:
        _paused.pop()


def stripes_changed(design: PropertyGroup, _: Context) -> None:
    if design.report.settings_digest and not (_paused or bpy.app.background):
        _follow_later(design.id_data)


def lay_anew(obj: bpy.types.Object) -> None:
    """For directions that the running operator has changed."""
    obj.diffstripes.report.settings_digest = PAINTED
    _follow_later(obj)


def _follow_later(obj: bpy.types.Object) -> None:
    undo_steps.mark(obj)
    _changed.setdefault(obj.session_uid, []).append(obj.diffstripes.undo_mark)
    _later(_follow_stripes)


def caught_up(obj: bpy.types.Object) -> None:
    """The step that is pushed next makes one action with those that changed the settings."""
    undo_steps.pass_over(*_changed.pop(obj.session_uid, ()))


def give_up() -> None:
    _changed.clear()


def stop() -> None:
    give_up()
    for timer in filter(bpy.app.timers.is_registered, (_follow_stripes, _follow_wall)):
        bpy.app.timers.unregister(timer)


@bpy.app.handlers.persistent
def after_change(_: Any, graph: bpy.types.Depsgraph) -> None:
    if not bpy.app.background and identity.is_design(graph.view_layer.objects.active):
        _later(_follow_wall, _REST_SECONDS / 4)


def _later(timer: Any, seconds: float = _REST_SECONDS) -> None:
    if bpy.app.timers.is_registered(timer):
        bpy.app.timers.unregister(timer)
    bpy.app.timers.register(timer, first_interval=seconds)


def _follow_stripes() -> None:
    window = bpy.context.window_manager.windows[0]
    for obj in filter(None, map(objects.find_object, list(_changed))):
        undo_steps.take_mark(obj)
        design = obj.diffstripes
        stale = design.report.settings_digest != staleness.settings_digest(design)
        with bpy.context.temp_override(window=window, object=obj):
            follow = bpy.ops.diffstripes.follow_settings
            able = stale and bpy.context.mode == "OBJECT" and follow.poll()
            with suppress(RuntimeError):  # it has reported that
                if able and "RUNNING_MODAL" in follow("INVOKE_DEFAULT", True):
                    continue
        _changed.pop(obj.session_uid, None)


def _follow_wall() -> None:
    obj = bpy.context.view_layer.objects.active
    if identity.is_design(obj) and not migrations.refusal(obj):
        with suppress(InputError):  # the checklist says what is wrong
            wall.refresh(obj)
