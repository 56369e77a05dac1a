"""The fields of the job's [stripes], [shell], [simulation] and [optimizer] tables."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ...core.job.materials import NO_LAYERS
from ...core.job.settings import NAMED_FIELDS, NOTHING
from ..design import attributes
from ..design.builds import BUILDS, build_of
from ..design.shaping import built, has_bands, is_open, is_raised, one_filament
from . import quantities as q
from .field import Field, Fields, Switch, one_of, optional


def _field_of(stripes: Mapping[str, Any]) -> str:
    along = stripes.get("along")
    if along is None:
        return "LEVEL_SET"
    if isinstance(along, str):
        return along.upper().replace("-", "_")
    return "STORED" if np.ndim(along) == 2 else "VECTOR"


def _seats_of(shell: Mapping[str, Any]) -> str:
    margin = shell.get("margin", "auto")
    return margin.upper() if isinstance(margin, str) else "OWN"


def _margin(design: Any, _: q.Reading) -> str | None:
    return design.seats.lower() if design.seats == "NONE" or design.has_seats else None


def _as(in_job: str, in_blender: str | bool) -> q.Quantity:
    return q.Quantity(lambda *_: in_job, lambda *_: in_blender)


def _is_shifted(design: Any) -> bool:
    return attributes.SHIFT in design.id_data.data.attributes


def _surface(design: Any) -> bool:
    return design.wall != "SOLID" and not design.from_solid


def _periodic(design: Any) -> bool:
    return design.field != "LEVEL_SET"


def _unpainted(design: Any) -> bool:
    return design.field not in ("STORED", "LEVEL_SET")


_NAMED = [name.upper().replace("-", "_") for name in NAMED_FIELDS]
_SEATS = q.Quantity(_margin, q.CHOICE.from_job, of_owner=True)
_CONSTRUCTION = q.Quantity(
    lambda build, _: BUILDS[build].construction,
    lambda _, writing: writing.obj.diffstripes.construction,  # as its switch has set it
)
_centred = one_of("field", "CONCENTRIC", "RADIAL")
SHAPING = (Field("crossing", q.PLAIN, has_bands), Field("trim", q.PLAIN, has_bands))

STRIPES: Fields = (
    Switch("field", _field_of),
    Field("field", q.CHOICE, one_of("field", *_NAMED), key="along"),
    Field("field", q.STORED_DIRECTIONS, one_of("field", "STORED"), key="along"),
    Field("field", q.STORED_LEVEL_SET, one_of("field", "LEVEL_SET"), key="level_set"),
    Field("direction", q.NUMBER, one_of("field", "VECTOR"), key="along"),
    *optional("centre", q.LENGTH, _centred),
    *optional("axis", q.NUMBER, _centred),
    Switch("angle", lambda _: 0.0, _unpainted),
    Field("angle", q.NUMBER, _unpainted),
    Field("spacing", q.LENGTH, _periodic),
    Field("stiff_share", q.NUMBER, _periodic),
    SHAPING[0],
    Field("shares", q.SHARES, _periodic),
    Field("shift", q.NUMBER, _periodic),
    Field("nozzle_mm", q.unless_empty(q.MILLI), key="nozzle"),
)
BOND = Field("bond_mpa", q.unless_empty(q.MEGA), key="bond_strength")
UP = optional("up", q.NUMBER)
OPENWORK = (*optional("rim", q.LENGTH, is_open), *optional("largest_opening", q.LENGTH, is_open))
SHELL: Fields = (
    Switch("construction", build_of),
    Field("construction", _CONSTRUCTION),
    Field("construction", _as(NOTHING, "OPENWORK"), is_open, "soft"),
    Field("thickness", q.LENGTH),
    Switch("thickness_map", lambda _: ""),
    Field("thickness_map", q.THICKNESS_MAP, lambda design: bool(design.thickness_map), "thickness"),
    Field("thickness_map", q.WALL_SHIFT, _is_shifted, "shift"),
    Switch("thinnest", lambda _: 0.5, lambda d: d.thickness_map in d.id_data.vertex_groups),
    Switch("grow", lambda s: "BOTH" if isinstance(s.get("grow", ""), str) else "OFFSET", _surface),
    Field("grow", q.CHOICE, lambda design: _surface(design) and design.grow != "OFFSET"),
    Field("grow_offset", q.NUMBER, lambda d: _surface(d) and d.grow == "OFFSET", "grow"),
    Field("height", q.LENGTH, is_raised),
    Field("side", q.CHOICE, lambda design: built(design).on_sheet),
    Switch("seats", _seats_of, is_raised),
    Switch("has_seats", lambda shell: "margin" in shell, is_raised),
    Field("margin", q.LENGTH, lambda design: is_raised(design) and design.seats == "OWN"),
    Field("seats", _SEATS, lambda design: is_raised(design) and design.seats != "OWN", "margin"),
    Field("modelled", q.unless_empty(q.LENGTH)),
    *OPENWORK,
    Field("element", q.CHOICE),
    BOND,
    *UP,
)
CONSTANTS: Fields = (
    Field("young_mpa", q.MEGA, key="young"),
    Field("poisson"),
    Field("density"),
    Field("fibre_mpa", q.unless_empty(q.MEGA), key="fibre_young"),
    Field("fibre_along", q.NUMBER, lambda material: material.fibre_mpa > 0),
    Field("fibre_angle", q.unless_empty(q.NUMBER), lambda material: material.fibre_mpa > 0),
    Field("own_strength_mpa", q.unless_empty(q.MEGA), key="strength"),
    *optional("yeoh", q.NUMBER),
)
LAYERS: Fields = (
    Switch("cast", lambda table: table.get("layer_strength") == NO_LAYERS),
    Field("cast", _as(NO_LAYERS, True), one_of("cast", True), "layer_strength"),
    Field("own_layer_mpa", q.unless_empty(q.MEGA), one_of("cast", False), "layer_strength"),
    Field("layer_source", q.unless_empty(q.PLAIN), key="layer_strength_source"),
)
# The name comes last, since setting a constant resets it.
MATERIAL: Fields = (
    *CONSTANTS,
    *LAYERS,
    Field("fitted_strain", q.unless_empty(q.NUMBER)),
    Field("title", q.PLAIN, key="name"),
    Field("source", q.unless_empty(q.PLAIN)),
    Field("strength_source", q.unless_empty(q.PLAIN)),
)
SIMULATION: Fields = (
    Field("load_steps", q.PLAIN, key="steps"),
    Field("buckling", q.PLAIN),
    Field("model", q.CHOICE),
)
FREEDOM = optional("freedom", q.NUMBER)
OPTIMIZER: Fields = (
    Field("iterations", q.PLAIN),
    *FREEDOM,
    Field("tolerance_mm", q.unless_empty(q.MILLI), key="tolerance"),
    Field("method", q.CHOICE),
    Field("smoothness"),
    Field("barrier"),
    Switch("hold_share", lambda optimizer: "YES" if "hold_share" in optimizer else "AUTO"),
    Field("hold_share", q.YES_OR_NO, one_of("hold_share", "YES", "NO")),
    Field("survey", q.PLAIN),
    SHAPING[1],
    Field("widths", q.PLAIN),
    *optional("budget", q.NUMBER),
    *optional("narrowest", q.LENGTH),
    *optional("thickness_range", q.LENGTH, key="thickness"),
    *optional("height_range", q.LENGTH, is_raised, "height"),
)


def material_roles(design: Any) -> tuple[str, ...]:
    return ("stiff",) if one_filament(design) else ("soft", "stiff")
