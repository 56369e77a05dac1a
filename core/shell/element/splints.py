"""Springs that keep slivers of a released sheet from folding.

Fabric bunches against a stripe's side. A piece there that is narrower than it is thick then folds
on one face, and Newton's method stalls on it. So such pieces are held near the shape that they
have reached, and their neighbours take the rest of the release.
"""

from dataclasses import dataclass

import numpy as np

from ...numerics.arrays import Bools, Floats, Ints
from .kinematics import Geometry, orientation

THIN = 0.2  # a prism's width over its thickness
LEANING = 0.9  # the cosine between its directors and the normal of a face
STRENGTH = 20  # times its own stiffness


@dataclass(frozen=True, eq=False)
class Splints:
    prisms: Ints  # (s,)
    moduli: Floats  # (s, k, k)
    strain: Floats  # (s, k) at which they bear nothing


def frail(prisms: Geometry, displacement: Floats) -> Bools:
    """(p,): the thinnest prisms, and the narrow ones that have begun to lean."""
    squared_width = 8 * prisms.areas**2 / prisms.squared_sides
    leaning = orientation(prisms.rest + displacement).min(axis=0) < LEANING
    return (squared_width < THIN**2 * prisms.squared_thickness.ravel()) | prisms.narrow & leaning


def splinted(old: Splints | None, chosen: Bools, moduli: Floats, strain: Floats) -> Splints | None:
    """With the chosen prisms too, held at these strains."""
    new = np.setdiff1d(np.flatnonzero(chosen), old.prisms if old else np.zeros(0, int))
    if not len(new):
        return old
    added = new, STRENGTH * moduli[new], strain[new]
    kept = (old.prisms, old.moduli, old.strain) if old else [each[:0] for each in added]
    return Splints(*map(np.concatenate, zip(kept, added, strict=True)))
