"""Which columns of a tensile test are its strain and its stress, and in what units."""

import re
from dataclasses import dataclass, field

import numpy as np

from ..amounts import GRAVITY
from ..errors import InputError
from ..job.units import UNITS
from ..numerics.arrays import Floats
from .columns import FEWEST_ROWS, Column, read_columns, to_number
from .measurement import Measurement

# In the languages of the common machines.
_NAMES = {
    "strain": "strain|dehnung|d[eé]forma|^rek|^eps|^ε",
    "length": "travel|displ|extens|elong|position|stroke|head|defl|weg|allong|pla[cz]|course",
    "pressure": "stress|spann|contrainte|tensi[oó]n|esfuerzo|sforzo|^sigma|^σ",
    "force": "force|load|kraft|charge|fuerza|carga|forza",
}
_NO_READING = r"time|zeit|temp|rate|speed|width|thick|transv|lateral|modul|plastic|peak"
_TRUE = r"true|wahr|vraie|verdader|\blog|hencky|cauchy"
_RATIOS = {"%": 0.01, "percent": 0.01, "pct": 0.01, "μm/m": 1e-6, "um/m": 1e-6, "mm/m": 1e-3}
_RATIOS |= dict.fromkeys(("ratio", "1", "-", "mm/mm", "m/m", "in/in"), 1.0)
_UNITS: dict[str, dict[str, float]] = {
    "strain": _RATIOS | {"microstrain": 1e-6, "με": 1e-6},
    "length": UNITS["length"] | {"inch": 0.0254},
    "pressure": UNITS["pressure"] | {"N/m2": 1, "ksi": 1e3 * UNITS["pressure"]["psi"]},
    "force": UNITS["force"] | {u: GRAVITY * UNITS["mass"][u] for u in ("g", "kg", "lb")},
}
_UNITS["force"] |= {"gf": _UNITS["force"]["g"], "lbs": _UNITS["force"]["lb"], "daN": 10}
_AXES = {"strain": ("strain", "length"), "stress": ("pressure", "force")}
_SIZES = {
    "length": (r"ga(u?)ge length|messlänge|\bl0\b", r"specimen length|^length|probenlänge"),
    "area": (r"cross.?section|area|querschnitt",),
    "width": (r"width|breite",),
    "thickness": (r"thickness|dicke",),
}
_SOFT_PEAK = 1e7  # Pa: what breaks below this is a rubber, and stretches by more than 30%


@dataclass(frozen=True, eq=False)
class Reading:
    column: Column
    quantity: str
    factor: float | None  # the SI value of its unit

    @property
    def true(self) -> bool:
        return bool(re.search(_TRUE, self.column.title.lower()))

    @property
    def rank(self) -> tuple[bool, bool, bool]:
        """Lower is nearer to what is needed."""
        return self.factor is None and self.quantity != "strain", self.derived, self.true

    @property
    def derived(self) -> bool:
        return self.quantity in ("length", "force")


@dataclass(eq=False)
class Curve:
    strain: Floats  # the engineering ones, in the file's order
    stress: Floats
    by_travel: bool
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def read_curve(given: Measurement) -> Curve:
    assert given.file is not None
    columns, above = read_columns(given.file)
    across, up = (_choose(columns, axis, given) for axis in _AXES)
    if across.column is up.column:
        raise InputError(f"stress_column: {up.column} is the strain's too. Choose another.")
    strain, stress = across.column.values(), up.column.values()
    read = np.isfinite(strain) & np.isfinite(stress)
    if read.sum() < FEWEST_ROWS:
        raise InputError(f"{across.column} and {up.column} share too few rows. Choose others.")
    curve = Curve(strain[read], stress[read], across.derived)
    curve.notes.append(f"Read {read.sum():,} rows of {across.column} and {up.column}.")
    rows = zip(across.column.cells, up.column.cells, read, strict=True)
    if unread := [(a, b) for a, b, good in rows if a and b and not good]:
        curve.warnings.append(
            f'Left out {len(unread):,} rows that are not numbers, such as "{"; ".join(unread[0])}".'
        )
    for axis, reading in zip(_AXES, (across, up), strict=True):
        stated = _unit(_stated_unit(reading.column.title), _AXES[axis])
        if stated and stated != (reading.quantity, reading.factor):
            unit = getattr(given, f"{axis}_unit")
            curve.warnings.append(f"{reading.column} is read in {unit}, against its title.")
    curve.stress *= _to_pascals(given, above, up, curve)
    if across.derived:
        if across.factor is None:
            raise InputError(f"strain_unit: {across.column} does not say its unit. Give it, as mm.")
        curve.strain *= across.factor / _size("length", given, above, across, curve)
    else:
        curve.strain *= across.factor or _unsaid_unit(across, columns, curve)
    if across.true and not across.derived:
        curve.strain = np.expm1(np.minimum(curve.strain, 10))
    if up.true and not up.derived:
        curve.stress /= np.maximum(1 + curve.strain, 1e-3)
    return curve


def largest_stress(given: Measurement) -> tuple[float, list[str], list[str]]:
    """With the notes and the warnings. Only a true stress needs a strain beside it."""
    assert given.file is not None
    columns, above = read_columns(given.file)
    up = _choose(columns, "stress", given)
    if up.true and not up.derived:
        curve = read_curve(given)
    else:
        curve = Curve(np.zeros(0), up.column.values(), False, [f"Read {up.column}."])
        curve.stress *= _to_pascals(given, above, up, curve)
    if not (largest := float(np.abs(curve.stress[np.isfinite(curve.stress)]).max(initial=0))):
        raise InputError(f"stress_column: {up.column} holds no stress. Choose another.")
    return largest, curve.notes, curve.warnings


def _to_pascals(given: Measurement, above: list[list[str]], up: Reading, curve: Curve) -> float:
    if up.factor is None:
        raise InputError(f"stress_unit: {up.column} does not say its unit. Give it, as MPa or N.")
    return up.factor / (_area(given, above, up, curve) if up.derived else 1)


def _unit(text: str, quantities: tuple[str, ...]) -> tuple[str, float] | None:
    plain = re.sub(r"[\s^]", "", text)
    units = {unit: (each, size) for each in quantities for unit, size in _UNITS[each].items()}
    return units.get(plain) or {unit.lower(): units[unit] for unit in units}.get(plain.lower())


def _stated_unit(title: str) -> str:
    bracketed = re.findall(r"[(\[{]([^)\]}]*)[)\]}]", title)
    last = [re.split(marks, title.strip())[-1] for marks in (r"[\s_,]+", r"[\s_,/]+")]
    known = (each for each in (*bracketed, *last) if _unit(each, tuple(_UNITS)))
    # A last "1" numbers a channel.
    return next((each for each in known if each != "1" or each in bracketed), "")


def _reading(column: Column, axis: str, unit: str | None, chosen: bool) -> Reading | None:
    title, quantities = column.title.lower(), _AXES[axis]
    if re.search(_NO_READING, title) and not chosen:
        return None
    named = next((each for each in quantities if re.search(_NAMES[each], title)), None)
    stated = _stated_unit(column.title)
    own = _unit(stated, quantities)
    if not (named or own or chosen) or (stated and not own and not chosen):
        return None
    if unit and not (own := _unit(unit, quantities)):
        units = ", ".join(name for each in quantities for name in _UNITS[each])
        raise InputError(f'{axis}_unit: "{unit}" is unknown. Use one of: {units}.')
    if not own and axis == "strain" and re.search(r"[(\[]", title) and not re.search(_TRUE, title):
        named = "length"  # in a unit that we do not know, which is no bare ratio
    return Reading(column, *own) if own else Reading(column, named or quantities[1], None)


def _choose(columns: list[Column], axis: str, given: Measurement) -> Reading:
    wanted, unit = getattr(given, f"{axis}_column"), getattr(given, f"{axis}_unit")
    listed = ", ".join(f"{c.number} for {c}" if c.title else str(c.number) for c in columns)
    what = {"strain": "strain or travel", "stress": "stress or force"}[axis]
    if wanted:
        text = wanted.casefold()
        found = [c for c in columns if text in (str(c.number), c.title.casefold())]
        found = found or [c for c in columns if text in c.title.casefold()]
        if len(found) != 1:
            raise InputError(f'{axis}_column: "{wanted}" is not one column. Choose from: {listed}.')
        reading = _reading(found[0], axis, unit, chosen=True)
        assert reading is not None
        return reading
    readings = [each for column in columns if (each := _reading(column, axis, unit, False))]
    if not readings:
        raise InputError(f"{axis}_column: no column is titled as {what}. Choose from: {listed}.")
    names = "|".join(_NAMES[each] for each in _AXES[axis])
    readings = [r for r in readings if re.search(names, r.column.title.lower())] or readings
    best = [each for each in readings if each.rank == min(other.rank for other in readings)]
    if len(best) > 1:
        rivals = " or ".join(f"{each.column.number} for {each.column}" for each in best)
        raise InputError(f"{axis}_column: several columns may be the {what}. Choose {rivals}.")
    return best[0]


def _unsaid_unit(reading: Reading, columns: list[Column], curve: Curve) -> float:
    """Whether a strain with no unit is a ratio or a percentage."""
    largest = np.abs(curve.strain).max()
    for other in columns:
        twin = _reading(other, "strain", None, chosen=False)
        if twin and not twin.derived and twin.true and not reading.true and largest > 1:
            for factor in (1.0, 0.01):
                expected = np.log1p(factor * largest) / (twin.factor or factor)
                if abs(np.nanmax(other.values()) / expected - 1) < 0.02:
                    return factor
    if 1 < largest <= 30 and np.abs(curve.stress).max() > _SOFT_PEAK * (4 if reading.true else 1):
        raise InputError(
            f"strain_unit: {reading.column} has no unit, and reaches {largest:.3g}: that may be "
            f"{largest:.3g}% or {100 * largest:.0f}%. Give percent or ratio."
        )
    factor = 0.01 if largest > 30 else 1.0
    (curve.warnings if largest > 0.3 else curve.notes).append(
        f"{reading.column} has no unit, and is taken to reach {100 * factor * largest:.4g}%. "
        "If it does not, give its unit."
    )
    return factor


def _area(given: Measurement, above: list[list[str]], reading: Reading, curve: Curve) -> float:
    if given.area or (not (given.width or given.thickness) and _stated("area", above)):
        return _size("area", given, above, reading, curve)
    width, thickness = (_size(key, given, above, reading, curve) for key in ("width", "thickness"))
    return width * thickness


def _size(
    key: str, given: Measurement, above: list[list[str]], reading: Reading, curve: Curve
) -> float:
    if own := getattr(given, key):
        return float(own)
    if not (stated := _stated(key, above)):
        kind = "a travel" if key == "length" else "a force"
        raise InputError(
            f"{key}: {reading.column} is {kind}, so the specimen's {key} is needed. Give it."
        )
    curve.notes.append(f'The {key} is from the row "{stated[1]}".')
    return stated[0]


def _stated(key: str, above: list[list[str]]) -> tuple[float, str] | None:
    """A size that one of the title rows gives with its unit, and that row."""
    units = UNITS["area" if key == "area" else "length"]
    unit = rf"(?<![a-z])({'|'.join(units)})(?![a-z\d/])"
    for name in _SIZES[key]:
        found = {}
        for row in above:
            text = " ".join(filter(None, row))
            plain = text.lower().replace("^", "")
            numbers = re.findall(r"(?<![a-z\d])\d+(?:[.,]\d+)?", plain)
            if re.search(name, plain) and len(numbers) == 1 and (own := re.search(unit, plain)):
                found[to_number(numbers[0].replace(",", "."), ".") * units[own[1]]] = text
        if len(found) == 1 and min(found) > 0:
            return found.popitem()
    return None
