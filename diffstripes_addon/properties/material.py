"""One of a design's two materials."""
# mypy: disable-error-code="valid-type"

from typing import Any

import numpy as np
from bpy.props import PointerProperty
from bpy.types import Context, Image, PropertyGroup

from ...core.job.materials import NO_LAYERS, USUAL_LAYER_SHARE, Material
from ..blender.property_makers import FROM_JOB, SMALLEST, angle, choice, flag, number, text, vector
from ..design.material_library import CUSTOM, known
from ..fields import job_tables
from ..fields.tooltips import describe

_menus: dict[str, list[Any]] = {}  # Blender needs Python to keep these strings


def _menu(_: PropertyGroup, __: Context) -> list[Any]:
    items = [(CUSTOM, "Custom", "Any other constants: type them under Custom Values", 0)]
    for position, (name, material) in enumerate(known().items(), 1):
        tip = f"Its stiffness is {material.young / 1e6:g} MPa. Source: {material.source or 'yours'}"
        items.append((name, name, tip, position))
    return _menus.setdefault(repr(items), items)


def _constants(material: Material) -> dict[str, Any]:
    layers = material.to_dict().get("layer_strength", 0)
    constants: dict[str, Any] = {
        "young_mpa": material.young / 1e6,
        "poisson": material.poisson,
        "density": material.density,
        "fibre_mpa": (material.fibre_young or 0) / 1e6,
        "own_strength_mpa": material.to_dict().get("strength", 0) / 1e6,
        "own_layer_mpa": 0 if layers == NO_LAYERS else layers / 1e6,
        "cast": layers == NO_LAYERS,
        "use_yeoh": bool(material.yeoh),
    } | ({"yeoh": material.yeoh} if material.yeoh else {})
    fibres = {"fibre_along": material.fibre_along, "fibre_angle": material.fibre_angle or 0.0}
    return constants | (fibres if material.fibre_young else {})


# The menu's choice is not saved, so a design keeps its answer when the list of materials changes.
def _find_preset(own: PropertyGroup) -> int:
    for position, (name, material) in enumerate(known().items(), 1):
        if name == own.title and all(
            np.allclose(getattr(own, prop), value, rtol=1e-6, atol=0)
            for prop, value in _constants(material).items()
        ):
            return position
    return 0


def _apply_preset(own: PropertyGroup, position: int) -> None:
    if position:
        take_material(own, list(known().values())[position - 1])
    else:
        _make_custom(own, None)


def take_material(own: PropertyGroup, material: Material) -> None:
    for prop, value in _constants(material).items():
        setattr(own, prop, value)
    own.title, own.source = material.name, material.source or ""
    own.strength_source = material.to_dict().get("strength_source", "")
    own.layer_source = material.to_dict().get("layer_strength_source", "")
    own.fitted_strain = material.fitted_strain or 0.0


def _make_custom(own: PropertyGroup, _: Context | None) -> None:
    own.title, own.source = "custom", ""
    own.notes, own.plot = "", None


def with_strength(own: PropertyGroup) -> Material:
    """Enough of the material to tell its strength, which may be a built-in one's."""
    return Material(
        name=own.title,
        young=1e6 * own.young_mpa,
        poisson=own.poisson,
        strength=1e6 * own.own_strength_mpa or None,
        strength_source=own.strength_source or None,
        layer_strength=NO_LAYERS if own.cast else 1e6 * own.own_layer_mpa or None,
        layer_strength_source=own.layer_source or None,
    ).with_usual_strength()


def _type_strength(own: PropertyGroup, value: float) -> None:
    own.own_strength_mpa, own.strength_source = value, ""


def _type_layer_strength(own: PropertyGroup, value: float) -> None:
    own.own_layer_mpa, own.layer_source = value, ""


def _tick_layers(own: PropertyGroup, value: bool) -> None:
    own.cast, own.layer_source = not value, ""
    if value and not own.has_layers:  # the built-in material has none
        own.own_layer_mpa = USUAL_LAYER_SHARE * own.strength_mpa


class DiffStripesMaterial(PropertyGroup):
    preset: choice(
        "Material", "Fill in a material's constants", _menu, get=_find_preset, set=_apply_preset
    )
    title: text("Name", FROM_JOB, default="custom")
    source: text("Source", FROM_JOB)
    young_mpa: number("Stiffness (MPa)", FROM_JOB, default=1.0, min=SMALLEST, update=_make_custom)
    poisson: number(
        "Poisson",
        FROM_JOB,
        default=0.3,
        min=-0.999,
        max=0.4999,
        soft_min=0.0,
        step=1,
        update=_make_custom,
    )
    density: number(
        "Density (kg/m³)", FROM_JOB, default=1000.0, min=SMALLEST, precision=0, update=_make_custom
    )
    strength_mpa: number(
        "Strength (MPa)",
        "The tensile strength: the pull that breaks it, divided by its area. 0 is unknown",
        get=lambda own: (with_strength(own).strength or 0) / 1e6,
        set=_type_strength,
    )
    own_strength_mpa: number("Own Strength", "In megapascals; 0 for the built-in one, or unknown")
    strength_source: text("Strength Source", FROM_JOB)
    has_layers: flag(
        "Printed in Layers",
        "Untick it for a cast material or a fabric",
        get=lambda own: with_strength(own).layer_strength != NO_LAYERS,
        set=_tick_layers,
    )
    layer_mpa: number(
        "Layers (MPa)",
        "The tensile strength across the layers. 0 takes the built-in one, or half of the strength",
        get=lambda own: (with_strength(own).across_layers or 0) / 1e6,
        set=_type_layer_strength,
    )
    cast: flag("Cast", "It has no layers, whatever the built-in material has")
    own_layer_mpa: number("Own Layer Strength", "In megapascals; 0 for the usual one")
    layer_source: text("Layer Source", FROM_JOB)
    fibre_mpa: number("Fibre (MPa)", FROM_JOB, update=_make_custom)
    fibre_along: vector("Along", FROM_JOB, default=(1, 0, 0), update=_make_custom)
    fibre_angle: angle("Turned", FROM_JOB, update=_make_custom)
    use_yeoh: flag("Stiffens", "A rubber that grows stiffer as it stretches", update=_make_custom)
    yeoh: vector("Yeoh", FROM_JOB, size=2, subtype="NONE", precision=5, update=_make_custom)
    fitted_strain: number("Fitted Up To", FROM_JOB)
    notes: text("Notes", "What its measurement found, in lines")
    plot: PointerProperty(name="Plot", description="Its tensile test and the fit", type=Image)


describe(DiffStripesMaterial.__annotations__, job_tables.MATERIAL, Material)
