"""Figures as a maker reads them."""

import math

# For each SI unit: how many of it make each unit of the text, from the largest.
_SHOWN: dict[str, dict[str, float]] = {
    "m": {"mm": 1e-3},
    "kg": {"kg": 1, "g": 1e-3},
    "N": {"kN": 1e3, "N": 1, "mN": 1e-3},
    "Pa": {"MPa": 1e6, "kPa": 1e3, "Pa": 1},
    "N m": {"N·m": 1, "N·mm": 1e-3},
    "N/m": {"N/mm": 1e3},
    "J": {"J": 1, "mJ": 1e-3, "µJ": 1e-6},
    "rad": {"°": math.pi / 180},
    "share": {"%": 0.01},
    "times": {"times": 1},
}


def rounded(value: float, digits: int = 2) -> str:
    """Without an exponent, as far as that is readable."""
    value = float(f"{value:.{digits}g}")
    return f"{value:,.0f}" if 1e3 <= abs(value) < 1e12 else f"{value:g}"


def amount(value: float, unit: str, digits: int = 3) -> str:
    units = _SHOWN[unit]
    name = next((name for name in units if abs(value) >= 0.1 * units[name]), list(units)[-1])
    if name == "kN" and abs(value) < 1e4:
        name = "N"
    if name == "kg" and abs(value) < 1:
        name = "g"
    return f"{rounded(value / units[name], digits)}{'' if name in '°%' else ' '}{name}"
