"""Figures as a maker reads them."""

import math

GRAVITY = 9.80665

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


def significant(value: float, digits: int = 4) -> float:
    return float(f"{value:.{digits}g}")


def rounded(value: float, digits: int = 2) -> str:
    """Without an exponent, as far as that is readable."""
    value = significant(value, digits)
    return f"{value:,.0f}" if 1e3 <= abs(value) < 1e12 else f"{value:g}"


def shown_unit(value: float, unit: str) -> tuple[str, float]:
    """The unit in which a value of this SI unit reads best, and its size in SI."""
    units = _SHOWN[unit]
    name = next((name for name in units if abs(value) >= 0.1 * units[name]), list(units)[-1])
    if name == "kN" and abs(value) < 1e4:
        name = "N"
    if name == "kg" and abs(value) < 1:
        name = "g"
    return name, units[name]


def amount(value: float, unit: str, digits: int = 3) -> str:
    name, size = shown_unit(value, unit)
    if unit in ("m", "rad") and abs(value) < 1e-9 * size:  # round-off
        value = 0.0
    return f"{rounded(value / size, digits)}{'' if name in '°%' else ' '}{name}"


def force_and_weight(newtons: float) -> str:
    """Most users think of a load as the weight that hangs from it."""
    return f"{amount(newtons, 'N', 2)} ({amount(newtons / GRAVITY, 'kg', 2)})"


def material_name(name: str, role: str) -> str:
    """Its own name; or, if it has none, its role as soft or stiff."""
    name = " ".join(name.split())
    return f"the {role} material" if name in ("", "custom") else name
