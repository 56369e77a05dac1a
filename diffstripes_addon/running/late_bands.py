"""Drawing a large laminate's bands in the worker, after the result that they belong to."""

import sys
from typing import Any

import bpy

from ...core.errors import InputError, SolveError
from .. import offload
from ..blender import objects
from ..design import identity, wording
from ..results import case_and_step, fine_bands
from .errand import Errand

_POLL_SECONDS = 0.05
_under_way: list[tuple[Errand, offload.Memory]] = []


@bpy.app.handlers.persistent
def after_change(*_: Any) -> None:
    if fine_bands.postponed and not bpy.app.timers.is_registered(_draw):
        bpy.app.timers.register(_draw, first_interval=_POLL_SECONDS)


@bpy.app.handlers.persistent
def after_going_back(*_: Any) -> None:
    """An undo step or a file may be from before its bands had come."""
    stop()
    for obj in () if bpy.app.background else filter(identity.is_design, bpy.data.objects):
        if obj.diffstripes.report.banded and not identity.read_only(obj):
            fine_bands.postponed.add(obj.session_uid)
    after_change()


def stop() -> None:
    _end_errand()
    fine_bands.postponed.clear()
    if bpy.app.timers.is_registered(_draw):
        bpy.app.timers.unregister(_draw)


def _end_errand() -> None:
    while _under_way:
        _under_way.pop()[0].cleanup.close()


def _draw() -> float | None:
    if _under_way and _under_way[0][0].advance():
        return _POLL_SECONDS
    if not fine_bands.postponed:
        return None
    number = min(fine_bands.postponed)
    obj, memory = objects.find_object(number), _under_way[0][1] if _under_way else offload.Memory()
    if obj and obj.data.is_editmode:
        return 10 * _POLL_SECONDS
    _end_errand()
    try:
        if obj and obj.users_scene and identity.is_design(obj):
            with offload.attempt(memory):
                fine_bands.refresh(obj, case_and_step.earlier_arrays(obj), late=True)
    except offload.Waiting as waiting:
        memory.answers.clear()
        _under_way.append((Errand(obj, memory), memory))
        _under_way[0][0].wait_for(waiting)
        return _POLL_SECONDS
    except (InputError, SolveError, OSError) as error:
        fine_bands.forget(obj)  # rather none than those of another design
        print(f"DiffStripes: {wording.message(error)}", file=sys.stderr)
    fine_bands.postponed.discard(number)
    return _POLL_SECONDS
