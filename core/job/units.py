"""Quantities written with a unit, such as "0.6 mm"."""

import math
import re
import unicodedata

from ..amounts import GRAVITY

UNITS: dict[str, dict[str, float]] = {
    "length": {"m": 1, "cm": 1e-2, "mm": 1e-3, "um": 1e-6, "μm": 1e-6, "in": 0.0254, "ft": 0.3048},
    "pressure": {
        "Pa": 1,
        "kPa": 1e3,
        "MPa": 1e6,
        "GPa": 1e9,
        "N/mm2": 1e6,
        "bar": 1e5,
        "psi": 6894.757293168361,
    },
    "force": {"N": 1, "mN": 1e-3, "kN": 1e3, "kgf": GRAVITY, "lbf": 4.4482216152605},
    "moment": {"N m": 1, "Nm": 1, "N*m": 1, "N mm": 1e-3, "Nmm": 1e-3, "N*mm": 1e-3, "N cm": 1e-2},
    "acceleration": {"m/s2": 1, "g": GRAVITY},
    "bedding": {"Pa/m": 1, "N/m3": 1, "kPa/mm": 1e6, "MPa/mm": 1e9, "N/mm3": 1e9},
    "spring": {"N/m": 1, "N/mm": 1e3, "kN/m": 1e3},
    "angle": {"rad": 1, "deg": math.pi / 180, "°": math.pi / 180},
    "density": {"kg/m3": 1, "g/cm3": 1e3},
    "mass": {"g": 1e-3, "kg": 1, "oz": 0.028349523125, "lb": 0.45359237, "N": 1 / GRAVITY},
    "area": {"mm2": 1e-6, "cm2": 1e-4, "m2": 1, "in2": 0.0254**2},
    "ratio": {"%": 0.01},
}

_QUANTITY = re.compile(r"([+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][+-]?\d+)?)\s*(.*)", re.ASCII)
_THOUSANDS_OR_DECIMAL = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")


def unit_factor(name: str, quantity: str) -> float:
    """The SI value of one `name`. Letter case counts: mPa is not MPa."""
    units = UNITS[quantity]
    plain = unicodedata.normalize("NFKC", name).replace("^", "").strip()
    if plain not in units:
        raise ValueError(f'"{name}" is not a unit of {quantity}. Use one of: {", ".join(units)}')
    return float(units[plain])


def to_si(text: str, quantity: str) -> float:
    """Read a number, with a decimal point or comma, and an optional unit. Raises ValueError."""
    match = _QUANTITY.fullmatch(unicodedata.normalize("NFKC", text).replace("−", "-").strip())
    if not match:
        example = f"0.5 {next(iter(UNITS[quantity]))}"
        raise ValueError(f'"{text}" is not a number. Write it like 0.5 or "{example}"')
    digits, unit = match.groups()
    if _THOUSANDS_OR_DECIMAL.fullmatch(digits):
        readings = f"{digits.replace(',', '.')} or {digits.replace(',', '')}"
        raise ValueError(f'the comma in "{text}" can be read in two ways. Write {readings}')
    return float(digits.replace(",", ".")) * (unit_factor(unit, quantity) if unit else 1)
