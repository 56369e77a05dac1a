"""One of a design's two materials."""
# mypy: disable-error-code="valid-type"

from math import isclose

from bpy.types import PropertyGroup

from ...core.job.materials import materials
from .makers import SMALLEST, choice, number

CUSTOM = "CUSTOM"
_CONSTANTS = {name: (m.young / 1e6, m.poisson, m.density) for name, m in materials().items()}
_ITEMS = [
    (CUSTOM, "Custom", "Any other constants: type them below", 0),
    *(
        (name, name, f"Typical values, with a Young's modulus of {young:g} MPa", position)
        for position, (name, (young, _, _)) in enumerate(_CONSTANTS.items(), 1)
    ),
]


# Only the constants are saved, so a design keeps its answer when the list of materials changes.
def _find_preset(material: PropertyGroup) -> int:
    own = (material.young_mpa, material.poisson, material.density)
    for position, constants in enumerate(_CONSTANTS.values(), 1):
        if all(isclose(a, b, rel_tol=1e-6) for a, b in zip(own, constants, strict=True)):
            return position
    return 0


def _apply_preset(material: PropertyGroup, position: int) -> None:
    if position:
        material.young_mpa, material.poisson, material.density = _CONSTANTS[_ITEMS[position][0]]


class DiffStripesMaterial(PropertyGroup):
    preset: choice(
        "Material", "Fill in a material's constants", _ITEMS, get=_find_preset, set=_apply_preset
    )
    young_mpa: number(
        "Young (MPa)", "Young's modulus: the stiffness, in megapascals", default=1.0, min=SMALLEST
    )
    poisson: number(
        "Poisson",
        "Poisson's ratio: how much it narrows when stretched",
        default=0.3,
        min=-0.999,
        max=0.4999,
        soft_min=0.0,
        step=1,
    )
    density: number(
        "ρ (kg/m³)",
        "Density, in kilograms a cubic metre",
        default=1000.0,
        min=SMALLEST,
        precision=0,
    )
