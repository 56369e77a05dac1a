"""The last checks of a result: refine its stresses, and compare its wall with the given solid."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from ..shell.solve.equilibrium import Equilibrium
from ..stripes.layout import Pattern
from .model import Model
from .result import Result
from .settling import settled
from .solid.misfits import Survey, misfits, rough_corners
from .verdict.failure import strength_used


def checked(model: Model, pattern: Pattern, result: Result, ends: Sequence[Equilibrium]) -> Result:
    return _beside_solid(model, settled(model, pattern, result, ends), ends)


def _beside_solid(model: Model, result: Result, ends: Sequence[Equilibrium]) -> Result:
    part, shell = model.part, model.shell
    details = part.original and part.original.details
    if not (details and (survey := Survey.of(details, part.mesh, part.thickness))):
        return result
    used = np.array([strength_used(model.job, result, case) for case in range(len(ends))])
    used = result.nominal_stress[:, :2] if np.isnan(used).any() else used
    stiffness = part.thickness * np.where(result.level_set > 0, shell.stiff.young, shell.soft.young)
    found = list(misfits(survey, part.mesh, ends, stiffness, used.max(axis=1)))
    if shell.corners:
        found += rough_corners(shell.corners, part.mesh, used.max(axis=1))
    if not found:
        return result
    marked = KDTree(result.vertices).query(np.vstack([each.points for each in found]))[1]
    warnings = (*result.warnings, *(each.sentence for each in found))
    return replace(result, warnings=warnings, misfit_vertices=np.unique(marked))
