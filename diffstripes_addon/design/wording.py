"""Figures and messages as the user reads them."""

from collections.abc import Mapping

import bpy
import numpy as np
from bpy.types import PropertyGroup

from ...core.amounts import amount, material_name


def length(metres: float) -> str:
    units = bpy.context.scene.unit_settings
    if units.system == "NONE":
        return f"{metres:.3g}"
    if units.system == "METRIC" and units.length_unit == "MILLIMETERS":
        return f"{np.format_float_positional(1000 * metres, 3, fractional=False, trim='-')} mm"
    return bpy.utils.units.to_string(units.system, "LENGTH", metres, precision=3)


def prefixed(value: float, unit: str) -> str:
    prefixes = {1e9: "G", 1e6: "M", 1e3: "k", 1.0: "", 1e-3: "m", 1e-6: "µ"}
    size = next((size for size in prefixes if float(f"{abs(value):.3g}") >= size), 1.0)
    return f"{value / size:.3g} {prefixes[size]}{unit}"


def pressure(pascals: float) -> str:
    return prefixed(pascals, "Pa")


def percent(share: float) -> str:
    return f"{100 * share:.3g}%"


def duration(seconds: float) -> str:
    if seconds < 100:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.0f} h"


def message(error: object) -> str:
    if isinstance(error, OSError):
        place = f" ({error.filename})" if error.filename else ""
        return f"{error.strerror or error}{place}. Check the folder's permissions and free space."
    return str(error)


def figure(value: float, unit: str) -> str:
    """Of a goal, in SI."""
    return length(value) if unit == "m" else amount(value, unit)


def filament(design: PropertyGroup, masses: Mapping[str, float]) -> str:
    """Such as "9.3 g of PLA", from the kilograms of the soft and the stiff material."""
    return " and ".join(
        f"{amount(mass, 'kg')} of {material_name(getattr(design, role).title, role)}"
        for role, mass in masses.items()
    )
