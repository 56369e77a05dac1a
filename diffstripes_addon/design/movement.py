"""The modifier's inputs that move the part, and where they put its vertices."""

import numpy as np
from bpy.types import Modifier, Object

from ...core.numerics.arrays import Floats
from ..blender import mesh_data, versions
from . import attributes

FACTOR, MAGNIFY, BUCKLING = "Deformation", "Magnify", "Buckling"


def moved_points(obj: Object, modifier: Modifier) -> Floats:
    """As the nodes move them. Those of openwork cannot be read back, since the gaps are deleted."""
    inputs = (versions.modifier_input(modifier, name) for name in (FACTOR, MAGNIFY, BUCKLING))
    factor, magnify, buckling = (owner.path_resolve(path) for owner, path in inputs)
    terms = {attributes.DISPLACEMENT: magnify * factor, attributes.BUCKLING_MODE: buckling}
    for step, name in enumerate(attributes.DETOURS, 1):
        terms[name] = magnify * max(1 - abs(factor * (len(attributes.DETOURS) + 1) - step), 0)
    found = ((mesh_data.find_attribute(obj.data, name), share) for name, share in terms.items())
    moves = [share * values for values, share in found if values is not None]
    return np.sum([mesh_data.vertices(obj.data), *moves], axis=0)
