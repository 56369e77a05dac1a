"""The ways in which a part fails, and the first of them in one load case."""

from dataclasses import dataclass, replace

import numpy as np

from ...job.job import Job
from ...job.sizing import USUAL_FACTOR
from ...numerics.arrays import Floats
from ..result import Result
from .acting import Acting
from .layers import layer_strengths

MODES = ("soft", "stiff", "bond", "buckling")


def strengths(job: Job) -> Floats:
    """(3,) in Pa: of the soft material, the stiff one and their bond; NaN where unknown."""
    shell = job.shell
    assert shell is not None
    given = shell.soft_or_stiff.strength, shell.stiff.strength, shell.bond_strength
    return np.array([each or np.nan for each in given])


def wanted_factor(job: Job) -> float:
    """What the job asks for; 0 if it does not."""
    usual = USUAL_FACTOR * (job.lightens and not job.travels)
    return max((each.factor for each in job.constraints if each.kind == "safety"), default=usual)


def needed_factor(job: Job) -> float:
    """The safety factor that a design must have to count. For openwork and lightened parts it is at
    least 1, since they fail so easily.
    """
    return max(wanted_factor(job), float(job.open or job.lightens))


def counted_factors(result: Result) -> Floats:
    """(cases, 4): for each of MODES, where each material's takes in that of its layers."""
    factors, layers = result.safety_factors.copy(), result.layer_factors
    if len(layers):
        factors[:, :2] = np.where(layers < np.inf, np.fmin(factors[:, :2], layers), factors[:, :2])
    return factors


def least_factor(result: Result) -> float:
    """Of all that are known, in any load case."""
    return float(np.fmin.reduce(counted_factors(result).ravel(), initial=np.inf))


def travels_too_far(job: Job, result: Result) -> bool:
    return bool(job.travels and (result.travel > [each.most for each in job.travels]).any())


def limited_stresses(job: Job, stresses: Floats) -> Floats:
    """(..., 3), without the bond's where there is none: between a material and itself."""
    shell = job.shell
    assert shell is not None
    if shell.open:
        return stresses * [0, 1, 0]
    return stresses * [1, 1, not shell.one_material or shell.bond_strength is not None]


@dataclass(frozen=True, eq=False)
class Failure:
    job: Job
    result: Result
    case: int
    factors: Floats  # for each of MODES
    mode: (
        str  # the first among those that are known, "layers" or "collapse"; empty if there is none
    )
    factor: float
    vertex: int
    layers: Floats  # (2,) the factors of each material's layers, at `up` or in the worst direction

    @property
    def layered_material(self) -> str:
        """The one whose layers part first."""
        return MODES[int(self.layers.argmin())]

    @property
    def worst_up_factor(self) -> float:
        """The safety factor in the worst direction, if the job gives none."""
        assert self.job.shell is not None
        worst = replace(self, factor=min(self.factor, float(self.layers.min())))
        return np.nan if self.job.shell.up else worst.safety_factor

    @property
    def unknown_materials(self) -> list[str]:
        return [mode for mode, f in zip(MODES[:2], self.factors, strict=False) if np.isnan(f)]

    @property
    def safety_factor(self) -> float:
        """A material of unknown strength leaves it unknown, unless the part fails anyway."""
        return np.nan if self.unknown_materials and self.factor >= 1 else self.factor

    @property
    def acting(self) -> Acting:
        return Acting(self.job, self.result.cases[self.case])


def strength_used(job: Job, result: Result, case: int) -> Floats:
    """(2, n): stress over strength in each material or its layers, NaN where unknown.

    The soft material has the bond's.
    """
    soft, stiff, bond = (limited_stresses(job, result.nominal_stress[case].T) / strengths(job)).T
    used = np.array([np.maximum(soft, np.nan_to_num(bond)), stiff])
    if job.shell and job.shell.up and len(result.layer_stress):
        return np.maximum(used, result.layer_stress[case] / layer_strengths(job)[:, None])
    return used
