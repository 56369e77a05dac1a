"""How a design is to be made. These are the options of `export`, not a part of the job."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from . import values
from .job import Job
from .schema import Place, Table, list_of, read_table, setting

ANALYSES = ("inp", "vtu")  # for CalculiX and ParaView
FORMATS = ("3mf", "stl", "svg", "dxf", *ANALYSES)
SLICERS = ("prusa", "prusa3", "bambu", "orca")
# A bare number is in metres, so a bound catches the millimetres that were meant.
_SMALL = {"overlap": 5e-3, "height": 0.1, "allowance": 0.2, "nozzle": 0.05}
_FINEST_FILAMENT = 5e-5  # metres; a finer nozzle would cut the solids into millions of pieces
_FOR_MAKING = (
    *("overlap", "stripes_only", "height", "seams", "allowance", "repeat"),
    *("interlock", "one_extruder", "layer_height"),
)
_length = values.number("length", at_least=0)


def _counts(value: Any, place: Place) -> tuple[int, int]:
    if isinstance(value, str):
        words = value.lower().replace("×", "x").split("x")
        if len(words) != 2 or not all(word.strip().isdecimal() for word in words):
            raise place.expected("two counts, such as 3x2", value)
        value = [int(word) for word in words]
    return values.row(values.whole(1, 1000), 2, "two counts, such as [3, 2]")(value, place)


def _names(value: Any, place: Place) -> tuple[str, ...]:
    names = value if isinstance(value, list | tuple) else [value]
    return list_of(values.text)(names, place)


@dataclass(frozen=True, kw_only=True)
class ExportOptions(Table):
    format: str = setting(
        values.choice(*FORMATS),
        "3mf",
        doc="the kind of file, of which inp is for CalculiX and vtu for ParaView; default: 3mf",
    )
    name: str = setting(
        values.text,
        "design",
        doc="of the files, and of the object in them; default: --object, else the job file's name",
    )
    slicer: str | None = setting(
        values.choice(*SLICERS),
        None,
        doc="the 3MF's flavour: prusa is for PrusaSlicer 2, prusa3 for PrusaSlicer 3, and bambu "
        "and orca are the same; default: prusa",
    )
    overlap: float = setting(
        _length, 0.0, doc="how far the two solids overlap, such as 0.1mm; at most 5mm; default: 0"
    )
    stripes_only: bool = setting(values.flag, False, doc="the stiff stripes alone, laid flat")
    height: float | None = setting(
        values.size, None, doc="of the stripes alone; default: shell.height, else shell.thickness"
    )
    seams: tuple[str, ...] = setting(
        _names, (), doc="a region of the job to cut along; may be repeated"
    )
    allowance: float = setting(
        _length, 0.0, doc="the margin for sewing, outside each seam; default: 0"
    )
    repeat: tuple[int, int] = setting(
        _counts, (1, 1), doc="copies of a periodic tile, such as 3x2; default: 1x1"
    )
    nozzle: float = setting(
        values.size, 4e-4, doc="the narrowest band that prints; default: stripes.nozzle, else 0.4mm"
    )
    interlock: bool = setting(
        values.flag, False, doc="link the two materials by fingers and beams along each interface"
    )
    one_extruder: bool = setting(
        values.flag,
        False,
        doc="an overlay's 3MF with one change of filament; for the stripes only, with a pause "
        "to lay the fabric in",
    )
    layer_height: float | None = setting(
        values.size, None, doc="of the print, for the two above; default: half the nozzle"
    )

    @classmethod
    def read(cls, given: Mapping[str, Any], job: Job | None = None) -> "ExportOptions":
        if job and given.get("nozzle") is None:
            given = {**given, "nozzle": job.stripes.nozzle}
        return read_table(cls, given, Place("", Path()))

    @property
    def drawing(self) -> bool:
        return self.format in ("svg", "dxf")

    @property
    def flat(self) -> bool:
        return self.drawing or self.stripes_only

    @property
    def layer(self) -> float:
        return self.layer_height or self.nozzle / 2

    def check(self, place: Place) -> None:
        for key, most in _SMALL.items():
            if (value := getattr(self, key) or 0) > most:
                raise (place / key).error(
                    f"{1000 * value:g} mm is over the limit of {1000 * most:g} mm. "
                    'A bare number is in metres: add a unit, as in "0.4mm"'
                )
        if self.interlock and self.nozzle < _FINEST_FILAMENT:
            raise (place / "nozzle").error(
                f"{1000 * self.nozzle:g} mm is too fine for an interlock, which is printed from "
                f"filament. Give your printer's nozzle, of at least {1000 * _FINEST_FILAMENT:g} mm"
            )
        if self.layer > self.nozzle or self.layer < self.nozzle / 20:
            raise (place / "layer_height").error(
                f"a nozzle of {1000 * self.nozzle:g} mm cannot lay {1000 * self.layer:g} mm. Give "
                'at most its width, and at least a twentieth, with a unit, as in "0.2mm"'
            )
        for key in _FOR_MAKING if self.format in ANALYSES else ():
            if getattr(self, key) != getattr(ExportOptions, key):
                raise (place / key).error(
                    f"this is for a printer or a cutter, and {self.format} holds the part as it "
                    "is simulated. Leave it out"
                )
        if self.overlap and (self.interlock or self.one_extruder):
            other = "an interlock" if self.interlock else "a change of filament"
            raise (place / "overlap").error(f"the solids cannot overlap at {other}. Leave it out")
        flat = "a flat pattern. Export the stripes only, or as svg or dxf"
        needs = {
            "slicer": (self.format == "3mf", "a 3MF file. Leave it out"),
            "overlap": (not self.flat, "a pair of solids. Leave it out"),
            "height": (self.flat, flat),
            "seams": (self.flat, flat),
            "allowance": (self.flat, flat),
            "one_extruder": (self.format == "3mf", "a 3MF file. Choose that format"),
            "interlock": (
                not (self.flat or self.one_extruder),
                "a pair of solids on two extruders. Leave it out",
            ),
            "layer_height": (
                self.interlock or self.one_extruder,
                "an interlock, or one extruder. Leave it out",
            ),
        }
        for key, (applies, use) in needs.items():
            if getattr(self, key) and not applies:
                raise (place / key).error(f"this is for {use}")
