"""The strength across the layers, from a specimen that was printed upright and pulled apart."""

from dataclasses import replace

from ..amounts import significant
from .fitted import Fit
from .measurement import Measurement
from .tensile_file import largest_stress

WEAK = 0.2  # of the strength along the layers; below it, a mistake or a bad print is likelier


def fit_upright(given: Measurement) -> Fit:
    material = given.material
    assert material is not None
    if given.upright:
        stress, notes, warnings = largest_stress(replace(given, file=given.upright))
        source = f"the largest stress of an upright specimen in {given.upright.name}"
    else:
        assert given.upright_load is not None
        area = given.area or (given.width or 0) * (given.thickness or 0)
        stress, notes, warnings = given.upright_load / area, [], []
        source = f"an upright specimen of {1e6 * area:.3g} mm² broke at {given.upright_load:.3g} N"
    found = f"The strength across the layers is {stress / 1e6:.3g} MPa"
    if along := material.strength:
        found += f", which is {stress / along:.0%} of that along them"
        if not WEAK * along <= stress <= along:
            warnings.append(
                f"{found}. From 30% to 90% is usual. Check the units and the section, and that "
                "the specimen stood upright on the bed."
            )
    else:
        notes.append("Give the material a strength along its layers too, to get a safety factor.")
    material = replace(
        material,
        name=given.name or material.name,
        layer_strength=significant(stress),
        layer_strength_source=source,
    )
    advice = "Layers vary from print to print: pull three specimens, and take the weakest."
    return Fit(material, (f"{found}.", *notes, advice), tuple(warnings))
