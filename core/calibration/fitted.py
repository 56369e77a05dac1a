"""A material that was found by a measurement, and what there is to say of it."""

from dataclasses import dataclass, field
from math import log

import numpy as np

from ..amounts import significant
from ..job.materials import Material, materials
from ..numerics.arrays import Floats
from .measurement import Measurement

RUBBER = 2e8  # Pa: the modulus below which a material keeps its volume, and may stiffen
_CLASSES = ("PLA", "PETG", "TPU 95A", "silicone")


def _none() -> Floats:
    return np.zeros(0)


@dataclass(frozen=True, eq=False)
class Fit:
    material: Material
    notes: tuple[str, ...]  # what was read, assumed and found
    warnings: tuple[str, ...] = ()
    strain: Floats = field(default_factory=_none)  # of a tensile test, up to its peak
    stress: Floats = field(default_factory=_none)  # force over the area at rest, in Pa
    fitted_stress: Floats = field(default_factory=_none)  # the material's, at each strain


def material_of(given: Measurement, young: float, name: str, source: str) -> Material:
    """What was not measured is that of the class with the nearest modulus."""
    classes = [materials()[each] for each in _CLASSES]
    like = min(classes, key=lambda each: abs(log(each.young / young)))
    return Material(
        young=significant(young),
        poisson=given.poisson or like.poisson,
        density=given.density or like.density,
        name=given.name or name,
        source=source,
    )


def headline(material: Material) -> str:
    return f"Young's modulus is {significant(material.young / 1e6):g} MPa."


def assumed(given: Measurement, material: Material) -> tuple[str, ...]:
    found = [f"a Poisson's ratio of {material.poisson:g}"] * (not given.poisson)
    found += [f"a density of {material.density:g} kg/m³"] * (not given.density)
    return (f"Not measured, but typical: {' and '.join(found)}.",) if found else ()
