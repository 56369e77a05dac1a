"""What the operators share: when they are available, and how they report errors."""

from collections.abc import Callable
from typing import Any

import bpy
from bpy.types import Context, Operator

from ...core.errors import InputError, SolveError
from .. import runs, saved_data


def leave_edit_mode(context: Context) -> None:
    """A mesh is only up to date, and its attributes only readable, in Object Mode."""
    if context.mode == "OBJECT":
        return
    bpy.ops.object.mode_set(mode="OBJECT")
    if not bpy.app.background:
        # Edit Mode's undo steps lack the settings made there, so undoing to one would lose them.
        bpy.ops.ed.undo_push(message="Object Mode")


class Reporting(Operator):
    """An undoable operator whose `run` may raise the core's errors."""

    bl_options = {"REGISTER", "UNDO"}  # noqa: RUF012
    changed = False  # set once an error leaves something to undo

    def run(self, context: Context) -> set[str] | None:
        raise NotImplementedError

    def execute(self, context: Context) -> set[str]:
        return self.reporting(self.run, context)

    def reporting(self, work: Callable[[Context], Any], context: Context) -> set[str]:
        try:
            return work(context) or {"FINISHED"}
        except (InputError, SolveError, OSError) as error:
            self.report({"ERROR"}, str(error))
            return {"FINISHED"} if self.changed else {"CANCELLED"}

    @classmethod
    def unless(cls, obstacle: str) -> bool:
        if obstacle:
            cls.poll_message_set(obstacle)
        return not obstacle


def mesh_obstacle(context: Context) -> str:
    obj = context.object
    if obj is None or obj.type != "MESH":
        return "Select a mesh object"
    if obj.library or obj.data.library:
        return "Linked data cannot be changed. Make it local first"
    return ""


def design_obstacle(context: Context) -> str:
    if obstacle := mesh_obstacle(context):
        return obstacle
    if not saved_data.is_design(context.object):
        return "Make the object a design first"
    run = runs.current()
    if run and run.object_id == context.object.session_uid:
        return "This design is being solved. Wait, or press Esc"
    return saved_data.refusal(context.object)


class OnDesign(Reporting):
    """Works on the active object's design."""

    @classmethod
    def poll(cls, context: Context) -> bool:
        return cls.unless(design_obstacle(context))
