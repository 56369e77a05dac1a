"""What was measured, as the command, the sidebar and Python all give it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..amounts import GRAVITY
from ..job import values
from ..job.materials import Material, read_material
from ..job.schema import Place, Reader, Table, read_table, setting
from ..job.units import UNITS

_SAMPLE = ("length", "width", "thickness")
_TEST = (*_SAMPLE, "area", "strain_column", "strain_unit", "stress_column", "stress_unit")
_TYPICAL = ("poisson", "density")
# Each way to measure: what it is called, and the keys that go with it.
_WAYS = {
    "file": ("a file", (*_TEST, *_TYPICAL)),
    "sag": ("a sag", (*_SAMPLE, "weight", *_TYPICAL)),
    "shore": ("a shore", _TYPICAL),
    "upright": ("an upright test", (*_TEST, "material")),
    "upright_load": ("an upright load", ("width", "thickness", "area", "material")),
}


def _amount(quantity: str, example: str) -> Reader:
    """Text needs its unit, as nobody means a specimen 6 m wide."""

    def read(value: Any, place: Place) -> float:
        if isinstance(value, str) and re.fullmatch(r"[\d\s.,eE+-]+", value):
            raise place.error(f'"{value}" has no unit. Add one, as in "{value.strip()}{example}"')
        return values.number(quantity, at_least=1e-12)(value, place)

    return read


def _label(value: Any, place: Place) -> str:
    return values.text(str(value) if isinstance(value, int) else value, place).strip()


def _load(value: Any, place: Place) -> float:
    """A luggage scale shows a mass."""
    if isinstance(value, str) and re.sub(r"[\d\s.,]", "", value) in UNITS["mass"]:
        return GRAVITY * _amount("mass", "kg")(value, place)
    return _amount("force", "N")(value, place)


_length = _amount("length", "mm")


@dataclass(frozen=True, kw_only=True)
class Measurement(Table):
    file: Path | None = setting(values.path, None, doc="a tensile test, as CSV or text")
    sag: float | None = setting(
        _length, None, doc="how much further the test strip's hole sinks once the weight is hung"
    )
    weight: float | None = setting(_amount("mass", "g"), None, doc="what was hung on the strip")
    shore: str | None = setting(_label, None, doc="a hardness, such as 95A, 55D or 00-30")
    upright: Path | None = setting(
        values.path, None, doc="a tensile test of a specimen that was printed upright"
    )
    upright_load: float | None = setting(
        _load, None, doc="or the load that broke such a specimen, such as 250N or 25kg"
    )
    material: Material | None = setting(
        read_material, None, doc="the name or file of the material that the upright specimen is of"
    )
    length: float | None = setting(
        _length, None, doc="the specimen's gauge length, or the strip's from the clamp to the hole"
    )
    width: float | None = setting(_length, None, doc="of the specimen or the strip")
    thickness: float | None = setting(_length, None, doc="of the specimen or the strip")
    area: float | None = setting(
        _amount("area", "mm2"), None, doc="the specimen's section, in place of width and thickness"
    )
    strain_column: str | None = setting(
        _label, None, doc="the name or number of the column of strain or travel"
    )
    strain_unit: str | None = setting(_label, None, doc="its unit: ratio, percent, or a length's")
    stress_column: str | None = setting(
        _label, None, doc="the name or number of the column of stress or force"
    )
    stress_unit: str | None = setting(_label, None, doc="its unit, such as MPa or N")
    name: str | None = setting(_label, None, doc="what to call the material")
    poisson: float | None = setting(
        values.number(above=0, below=0.5), None, doc="default: that of a like built-in material"
    )
    density: float | None = setting(
        _amount("density", "g/cm3"), None, doc="default: that of a like built-in material"
    )

    @classmethod
    def read(cls, given: Mapping[str, Any]) -> "Measurement":
        return read_table(cls, given, Place("", Path()))

    def check(self, place: Place) -> None:
        ways = [way for way in _WAYS if getattr(self, way)]
        if len(ways) != 1:
            raise (place / "fit").error(
                "give one measurement: a tensile test's file, a strip's sag, a Shore hardness, "
                "or an upright specimen's test or load"
            )
        name, allowed = _WAYS[ways[0]]
        for key in (key for _, keys in _WAYS.values() for key in keys):
            if getattr(self, key) and key not in allowed:
                raise (place / key).error(f"this does not go with {name}. Leave it out")
        if "material" in allowed and not self.material:
            raise (place / "material").error(
                "an upright specimen tells only the strength across the layers. Name its "
                "material, such as PLA, or give the material.toml of an earlier fit"
            )
        for key in ("width", "thickness") if self.upright_load and not self.area else ():
            if not getattr(self, key):
                raise (place / key).error("a load needs the section where it broke. Give its sizes")
        for key in ("weight", "length") if self.sag else ():
            if not getattr(self, key):
                raise (place / key).error("a sag needs the weight and the free length. Give both")
        for key in ("sag", *_SAMPLE):
            if (size := getattr(self, key) or 0) > 1:
                raise (place / key).error(
                    f"{size:g} m is too large for a specimen. Use one of: "
                    + ", ".join(UNITS["length"])
                )
