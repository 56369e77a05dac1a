"""File > Export, for printers and cutters."""
# mypy: disable-error-code="valid-type"

import re
from pathlib import Path

import bpy
from bpy.props import BoolProperty, StringProperty
from bpy.types import Context, Event

from .....core.errors import InputError
from .....core.fabrication.writers.names import file_stem
from .....core.job.export_options import ANALYSES, FORMATS
from .... import offload
from ....blender.property_makers import choice, flag
from ....design import wording
from ..base import OnDesign
from .base import Making, doubt_of, draw_doubt, what_to_make

FORMAT_ITEMS = [
    ("3MF", "3MF", "One file, with each material on its own extruder", 0),
    ("STL", "STL", "A file for each material, with one origin", 1),
    ("SVG", "SVG", "The flat pattern's closed outlines, at true size", 2),
    ("DXF", "DXF", "The flat pattern's closed outlines, for CAD and cutters", 3),
    ("INP", "CalculiX", "The part with its pins and loads, for a second opinion", 4),
    ("VTU", "ParaView", "Simulates the part, and saves its movement and stresses", 5),
]
_SLICERS = [
    ("PRUSA", "PrusaSlicer 2", "The parts as PrusaSlicer 2 reads them", 0),
    ("PRUSA3", "PrusaSlicer 3", "The parts as PrusaSlicer 3 reads them", 2),
    ("BAMBU", "Bambu Studio, Orca", "The parts as Bambu Studio and OrcaSlicer read them", 1),
]


def _without_ending(path: Path) -> Path:
    if path.suffix.lower() == ".stl":  # either file of the pair stands for both
        return path.with_name(re.sub(r"(?<=.)-(soft|stiff)$", "", path.stem))
    return path.with_suffix("") if path.suffix[1:].lower() in FORMATS else path


def _ending(kind: str) -> str:
    """That of a file which is really written, so that the file browser warns of overwriting."""
    return "-stiff.stl" if kind == "STL" else f".{kind.lower()}"


class DIFFSTRIPES_OT_export_print(Making, OnDesign):
    """Save the active design for a printer, a cutter or another program, in millimetres"""

    bl_idname = "diffstripes.export_print"
    bl_label = "Export Print"
    bl_options = {"PRESET"}  # noqa: RUF012
    writes = False
    _doubt = ""

    filepath: StringProperty(name="File", description="Where to save it", subtype="FILE_PATH")
    check_existing: BoolProperty(default=True, options={"HIDDEN"})
    filter_glob: StringProperty(default="*.3mf;*.stl;*.svg;*.dxf", options={"HIDDEN"})
    format: choice("Format", "The kind of file. Unset, the file's ending decides", FORMAT_ITEMS)
    slicer: choice("Slicer", "The program that is to open the 3MF", _SLICERS)
    one_extruder: flag(
        "One Extruder",
        "Stop for a change of filament under an overlay's stripes, or with Stripes Only, for the "
        "fabric",
    )

    def _how(self, kind: str) -> dict[str, bool]:
        one_extruder = self.one_extruder and kind == "3mf"
        return {"drawing": kind in ("svg", "dxf"), "one_extruder": one_extruder}

    def invoke(self, context: Context, _: Event) -> set[str]:
        folder = Path(self.filepath or bpy.data.filepath).parent
        self.take_nozzle(context.object)
        self.filter_glob = ";".join(f"*.{kind}" for kind in FORMATS)
        self._doubt = doubt_of(context.object)
        self.format = self.format  # from here on the setting decides the ending
        self.filepath = str(folder / f"{file_stem(context.object.name)}{_ending(self.format)}")
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def check(self, _: Context) -> bool:
        """Keeps the ending in the file browser in step with the format."""
        before = self.filepath
        if Path(before).name and not before.endswith(("/", "\\")):
            self.filepath = f"{_without_ending(Path(before))}{_ending(self.format)}"
        return bool(self.filepath != before)

    def draw(self, context: Context) -> None:
        self.layout.use_property_split = True
        if self.format.lower() not in ANALYSES:
            draw_doubt(self.layout, self._doubt)
        self.layout.prop(self, "format")
        if self.format == "3MF":
            self.layout.prop(self, "slicer")
            self.layout.prop(self, "one_extruder")
        if self.format.lower() not in ANALYSES:
            self.draw_making(self.layout, context, **self._how(self.format.lower()))

    def run(self, context: Context) -> None:
        from .....core.study.export.write import export_files, write_together

        if not self.filepath:
            raise InputError("Choose a file to export to.")
        path = Path(bpy.path.abspath(self.filepath))
        ending = path.suffix[1:].lower()
        by_ending = ending in FORMATS and not self.properties.is_property_set("format")
        kind = ending if by_ending else self.format.lower()
        in_folder = path.is_dir() or self.filepath.endswith(("/", "\\"))
        self.take_nozzle(context.object)
        given = ({} if kind in ANALYSES else self.chosen(**self._how(kind))) | {
            "format": kind,
            "name": context.object.name,
            "slicer": self.slicer if kind == "3mf" else None,
        }
        self.leave_editing(context)
        folder, stem = (path, None) if in_folder else (path.parent, _without_ending(path).name)
        made = *what_to_make(self, context.object, given), folder.absolute(), stem
        contents, done = offload.compute("Exporting", export_files, *made)
        write_together(folder, contents)  # here, so that Esc leaves no file
        facts = [wording.filament(context.object.diffstripes, done.masses)] * bool(done.masses)
        if done.largest_strain is not None:
            facts.append(f"lengths change by up to {done.largest_strain:.1%}")
        names = " and ".join(file.name for file in done.files)
        self.report({"INFO"}, f"Saved {names}: {', '.join(facts)}".removesuffix(": "))
        for note in done.notes:
            self.report({"INFO"}, note)
        for warning in done.warnings:
            self.caution(warning)
        if kind not in ANALYSES and (doubt := doubt_of(context.object)):
            self.caution(doubt)
