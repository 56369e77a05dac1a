"""Noticing edits, and starting the work that follows them. A newer edit cancels older work."""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from typing import Any

import bpy
from bpy.types import Object

from ....core.errors import InputError, SolveError
from ....core.study.live.redesign import live_job
from ....core.study.result import FIRST_LOOK
from ... import following
from ...blender import mesh_data
from ...convert.object_to_job import job_of
from ...design import attributes, identity, migrations
from ...mesh import fit_check
from ...results import display_modifier, geometry_nodes, snapshot, staleness
from ...results.store import show_result
from .. import active_run, spare
from ..simulate_optimize import Solve
from .drafts import Drafter, Redesign

POLL_SECONDS, REST_SECONDS = 0.02, 0.06
HAND_RESTS = 0.5  # seconds after a draft, before the full run begins


@dataclass
class _Watch:
    object_id: int = 0
    settings: str = ""
    state: str = ""  # of the design, when it was last looked at
    changed: bool = True  # the scene, since then
    pressed: str = ""  # the state in which Simulate was last pressed
    due: float | None = None
    run: Solve | None = None
    error: str = ""
    # Of live design.
    drafter: Drafter = field(default_factory=Drafter)
    drafted: snapshot.Snapshot | None = None  # the job of the latest draft
    basis: str = ""  # all of that but for the pins, loads and goals
    task: str = ""  # all that the design was last made for
    rests: float | None = None  # when its full run is due


_watch = _Watch()


def error(obj: Object) -> str:
    return _watch.error if _is_on(obj) and obj.session_uid == _watch.object_id else ""


def doing(obj: Object) -> str:
    """In a word or two; empty once the design has caught up."""
    if obj.session_uid != _watch.object_id:
        return ""
    drafting = _watch.due or (_watch.drafter.busy and _watch.drafter.wanted)
    if not obj.diffstripes.view.live_design:
        return "Simulating…" * bool(_watch.due or _watch.run)
    return "Drafting…" if drafting else "Finishing the design…" * bool(_watch.rests or _watch.run)


@bpy.app.handlers.persistent
def after_change(*_: Any) -> None:
    _watch.changed = True
    if not (bpy.app.background or bpy.app.timers.is_registered(tick)) and _live_object():
        bpy.app.timers.register(tick)


@bpy.app.handlers.persistent
def stop(*_: Any) -> None:
    _cancel()
    _watch.drafter.close()
    vars(_watch).update(vars(_Watch()))
    if bpy.app.timers.is_registered(tick):
        bpy.app.timers.unregister(tick)


def tick() -> float | None:
    if (obj := _live_object()) is None:
        _cancel()
        _watch.drafter.close()
        _watch.state = _watch.task = ""
        return None
    if _is_busy(obj):
        _cancel()
        _watch.state, _watch.changed = "", True
    elif obj.diffstripes.view.live_design:
        _follow_with_design(obj)
    elif _is_edited(obj):
        _cancel()
        report, _watch.error = obj.diffstripes.report, ""
        final = report.cases and FIRST_LOOK not in report.warnings
        current = final and not staleness.change_since_result(obj)
        _watch.due = None if current else time.monotonic() + REST_SECONDS
    elif _watch.due and time.monotonic() >= _watch.due:
        _watch.due = None
        _begin(obj)
    elif _watch.run:
        _advance(obj, _watch.run)
    return POLL_SECONDS


def _follow_with_design(obj: Object) -> None:
    drafter, now = _watch.drafter, time.monotonic()
    if _is_edited(obj) and _is_outdated(obj):
        # While a load is dragged, a draft that lags behind it is better than none.
        wanted = drafter.wanted and _watch.basis == _basis(obj)
        _cancel()
        drafter.wanted, _watch.due, _watch.error = wanted, now, ""
        _redraw()
    if drafter.busy:
        _take_draft(obj)
    elif _watch.due:
        _watch.due = None
        _begin(obj)
    elif _watch.rests and now >= _watch.rests and _watch.drafted:
        _watch.rests = None
        with _showing_faults():
            _watch.run = Redesign(obj, _watch.drafted)
    elif _watch.run:
        _advance(obj, _watch.run)


def _is_outdated(obj: Object) -> bool:
    """Going through the history, or an Optimize of the user's own, leaves it current."""
    before, _watch.task = _watch.task, _task(obj)
    report = obj.diffstripes.report
    optimised = report.steps and report.dofs and not staleness.change_since_result(obj)
    return before not in ("", _watch.task) or not optimised


def _task(obj: Object) -> str:
    groups = mesh_data.digest(*mesh_data.group_weights(obj).values())
    return f"{_basis(obj)} {staleness.items_digest(obj.diffstripes)} {groups}"


def _basis(obj: Object) -> str:
    place = f"{mesh_data.geometry_digest(obj.data)} {obj.matrix_world.to_3x3()}"
    return f"{obj.session_uid} {staleness.tables_digest(obj.diffstripes)} {place}"


def _take_draft(obj: Object) -> None:
    drafter = _watch.drafter
    with _showing_faults():
        if (draft := drafter.take()) and _watch.drafted:
            show_result(obj, draft, _watch.drafted)
            _pass_over_result(obj)
    if not drafter.busy:
        if drafter.wanted and not (_watch.due or _watch.error):
            _watch.rests = time.monotonic() + HAND_RESTS
        _redraw()


def _is_on(obj: Object) -> bool:
    return bool(obj.diffstripes.view.live or obj.diffstripes.view.live_design)


def _live_object() -> Object | None:
    obj = identity.design_in_hand(bpy.context.view_layer.objects.active)
    able = obj and not (migrations.refusal(obj) or identity.read_only(obj))
    return obj if obj and able and _is_on(obj) else None


def _is_busy(obj: Object) -> bool:
    modal = (each.modal_operators for each in bpy.context.window_manager.windows)
    painting = any("DIFFSTRIPES_OT_paint" in each for each in modal)
    return bool(active_run.under_way) or obj.mode != "OBJECT" or painting


def _is_edited(obj: Object) -> bool:
    """A script's change of a property is no update of the scene, so the settings are read too."""
    settings = f"{staleness.digest_of_all(obj.diffstripes)} {obj.diffstripes.view.live_design}"
    if not _watch.changed and (obj.session_uid, settings) == (_watch.object_id, _watch.settings):
        return False
    level_set = mesh_data.find_attribute(obj.data, attributes.LEVEL_SET)
    task = _task(obj) if obj.diffstripes.view.live_design else ""
    state = (
        f"{obj.session_uid} {settings} {mesh_data.geometry_digest(obj.data)} {task} "
        f"{staleness.surroundings(obj, mesh_data.group_weights(obj))} "
        f"{level_set is None or mesh_data.digest(level_set)} {len(obj.diffstripes.report.cases)}"
    )
    edited = state != _watch.state
    if obj.session_uid != _watch.object_id:
        _cancel()
        _watch.drafter.last, _watch.task = None, ""
    _watch.object_id, _watch.settings = obj.session_uid, settings
    _watch.state, _watch.changed = state, False
    return edited


def _begin(obj: Object) -> None:
    with _showing_faults():
        job = job_of(obj)
        rows = None if fit_check.is_due(obj) else snapshot.known_rows(obj, job)
        if rows is None:
            _simulate(obj)
            return
        now = snapshot.Snapshot.of(obj, job, rows)
        if obj.diffstripes.view.live_design:
            _watch.drafted = replace(now, job=live_job(job, _watch.drafter.last))
            _watch.basis = _basis(obj)
            _watch.drafter.begin(_watch.drafted)
        else:
            _watch.run = Solve("live", obj, now)
        spare.keep_ready()
    _redraw()


@contextmanager
def _showing_faults() -> Iterator[None]:
    try:
        with following.paused():
            yield
    except (InputError, SolveError, OSError) as fault:
        _watch.error = str(fault)


def _simulate(obj: Object) -> None:
    """The button can prepare a new mesh without blocking the window."""
    if _watch.pressed == _watch.state:  # and it failed, or was stopped
        return
    _watch.pressed, window = _watch.state, bpy.context.window_manager.windows[0]
    with bpy.context.temp_override(window=window, object=obj), suppress(RuntimeError):
        bpy.ops.diffstripes.simulate("INVOKE_DEFAULT", True)  # which reports its own errors


def _advance(obj: Object, run: Solve) -> None:
    shown = run.shown
    with following.paused():
        going = run.advance()
    if run.shown is not shown:
        if not display_modifier.get_input(obj, geometry_nodes.FACTOR):
            display_modifier.show_loaded(obj)
        _pass_over_result(obj)
    if not going:
        _watch.error = run.error
        _cancel()
    if not going or run.shown is not shown:
        _redraw()


def _pass_over_result(obj: Object) -> None:
    """What it has changed on the object is no edit."""
    _watch.changed = True
    _is_edited(obj)
    _watch.task = _watch.task and _task(obj)


def _cancel() -> None:
    run, _watch.run, _watch.due, _watch.rests = _watch.run, None, None, None
    _watch.drafter.wanted = False
    if run:
        run.cleanup.close()


def _redraw() -> None:
    for window in bpy.context.window_manager.windows:
        for area in window.screen.areas:
            if area.type == "VIEW_3D":
                area.tag_redraw()
