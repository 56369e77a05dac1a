"""Presets and job files."""
# mypy: disable-error-code="valid-type"

import tomllib
from pathlib import Path

import bpy
from bpy.props import EnumProperty, StringProperty
from bpy.types import Context
from bpy_extras.io_utils import ExportHelper, ImportHelper

from ....core import api
from ....core.errors import InputError
from ....core.job.job_file import load_job, presets
from ... import offload
from ...blender import viewports
from ...convert.job_to_object import add_design
from ...convert.object_to_job import as_seen, job_of
from ...running import recovery
from .base import OnDesign, Reporting, leave_edit_mode

# Blender stores a choice by its number, so new presets come last.
_RELEASED = (
    *("actuator", "gripper", "insole", "isotropic", "orthotropic", "shirt", "tetragonal"),
    *("variable-stiffness", "vase", "brace", "flat-dome", "flat-leaf", "flat-saddle", "hand-fan"),
    "shelf-bracket",
)
_PRESETS = [
    (
        name,
        name.replace("-", " ").title(),
        tomllib.loads(path.read_text("utf-8")).get("description", ""),
    )
    for name, path in (dict.fromkeys(_RELEASED, Path()) | presets()).items()
]


def _add(context: Context, source: str | Path) -> None:
    leave_edit_mode(context)
    try:
        job = offload.compute("Reading the job", load_job, source)
        obj = add_design(job, Path(source).stem)
    except InputError as error:  # its vertices are not those of the active object
        raise InputError(str(error)) from None
    viewports.show_millimetres(context.scene)
    viewports.frame(context.screen, obj)


class DIFFSTRIPES_OT_add_preset(Reporting):
    """Add a ready-made design to the scene"""

    bl_idname = "diffstripes.add_preset"
    bl_label = "Add Preset"
    preset: EnumProperty(name="Preset", description="The design to add", items=_PRESETS)

    def run(self, context: Context) -> None:
        _add(context, presets()[self.preset])


class DIFFSTRIPES_OT_recover_run(Reporting):
    """Add the best design of the last run that was cut off, as by deleting, loading or a crash"""

    bl_idname = "diffstripes.recover_run"
    bl_label = "Recover Last Run"

    @classmethod
    def poll(cls, _: Context) -> bool:
        return cls.unless("" if recovery.latest() else "No run has been cut off")

    def run(self, context: Context) -> None:
        _add(context, recovery.latest() or recovery.file())


class _JobFile:
    filename_ext = ".toml"
    filter_glob: StringProperty(default="*.toml", options={"HIDDEN"})


class DIFFSTRIPES_OT_import_job(_JobFile, Reporting, ImportHelper):
    """Add the design of a job file to the scene"""

    bl_idname = "diffstripes.import_job"
    bl_label = "Import Job"
    bl_options = {"UNDO"}  # noqa: RUF012

    def run(self, context: Context) -> None:
        _add(context, bpy.path.abspath(self.filepath))


class DIFFSTRIPES_OT_export_job(_JobFile, OnDesign, ExportHelper):
    """Save the active design as a job file for the command line, with its arrays beside it"""

    bl_idname = "diffstripes.export_job"
    bl_label = "Export Job"
    bl_options = set()  # noqa: RUF012
    writes = False

    def run(self, context: Context) -> None:
        self.leave_editing(context)
        with as_seen(context.object, self.caution) as obj:
            api.save_job(job_of(obj), bpy.path.abspath(self.filepath))
        self.report({"INFO"}, f"Saved {self.filepath}")
