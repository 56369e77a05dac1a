"""What a run gives back."""

import math
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..numerics.arrays import Floats, Ints

FIRST_LOOK = "This is a first look. The full simulation follows."
DRAFT = "This is a draft. It has not been simulated."


def _absent() -> Any:
    return field(default_factory=lambda: np.zeros(0))


@dataclass(frozen=True, eq=False)
class Result:
    """A design on the mesh that was solved: the job's, cleaned and refined."""

    vertices: Floats  # (n, 3) metres
    triangles: Ints  # (m, 3)
    along: Floats  # (n, 3) unit directions that the stripes run in; zero for a given level set
    phase: Floats  # (n,) radians; zero for a given level set
    level_set: Floats  # (n,) positive where stiff
    displacement: Floats  # (cases, n, 3) metres, of the mid-surface; no cases before a simulation
    stiff_share: float  # of the area
    dofs: int  # unknowns of the shell; 0 before a simulation
    seconds: float
    warnings: tuple[str, ...] = ()
    objective: tuple[float, ...] = ()  # the goals at the start and at each step up to this design
    iterations: int = 0  # steps taken, those after the best design included
    goals: Floats = _absent()  # each weighted goal in each of its cases, in its own unit
    shares: Floats = _absent()  # (n,) the stiff share at each vertex, where widths vary
    offset: Floats = _absent()  # (n,) metres along the normal to the mid-surface, for ribs

    # After a simulation. Where there is an axis of 2 materials, soft comes first.
    cases: tuple[str, ...] = ()
    load_fraction: Floats = _absent()  # (cases,) 1, unless the part collapsed
    energy: Floats = _absent()  # (cases,) joules of strain energy in the shell
    strain: Floats = _absent()  # (cases, 2, n) largest principal; 0 where a material is absent
    stress: Floats = _absent()  # (cases, 2, n) von Mises, Pa
    energy_density: Floats = _absent()  # (cases, 2, n) J/m³
    reactions: Floats = _absent()  # (cases, pins, 6) force, then moment about the region's centre
    load_totals: Floats = _absent()  # (cases, loads, 6) the same for each load
    directions: Floats = _absent()  # (cases,) radians from x in which a tile was stretched
    modulus: Floats = _absent()  # (cases,) its Young's modulus in each, in Pa
    target_modulus: Floats = _absent()  # (cases,) what a modulus goal asks for

    # From `simulate` and `verify` only.
    curve_fraction: Floats = _absent()  # (cases, steps + 1) of the load, from 0
    curve_displacement: Floats = _absent()  # (cases, steps + 1, n, 3)
    curve_reactions: Floats = _absent()  # (cases, steps + 1, pins, 6)
    buckling_factor: Floats = _absent()  # (cases,) infinite where the part does not buckle
    buckling_mode: Floats = _absent()  # (cases, n, 3) of largest length 1

    # From `verify` only.
    displacement_change: Floats = _absent()  # (cases,) largest change over largest displacement
    energy_change: Floats = _absent()  # (cases,) relative
    verified_goals: Floats = _absent()  # (goals, 2) on the job's mesh and on the finer one

    start: "Result | None" = None  # the design that an optimisation began with
    # Last, as callers may pass the fields above by position.
    stress_change: Floats = _absent()  # (cases,) from `verify`: of either material's peak, relative
    regions: tuple[str, ...] = ()
    region_sizes: Floats = _absent()  # (regions, 2) the area in m², and the length of lines in m
    model: str = "stripes"  # which gave the figures; or "laminate", or that with resolved "patches"
    free_objective: float = math.nan  # after a run that stayed close: that of a free design
    coarse_model: str = ""  # from `verify`: the model that the changes are counted from
    tolerance: float = 0.0  # from `verify`: how far it moved every interface, in metres
    misprinted_goals: Floats = _absent()  # (goals, 2) with the stiff bands narrower, and wider
    misprinted_figures: Floats = _absent()  # (goals, 2) the same, in the units of `goal_figures`

    # The verdict, after a simulation. A factor is NaN if unknown, and infinite if never reached.
    nominal_stress: Floats = _absent()  # (cases, 3, n) Pa: in soft, in stiff, and on the bond
    nonlinearity: Floats = _absent()  # (cases,) secant stiffness over the mean on the way, less 1
    safety_factors: Floats = _absent()  # (cases, 4) soft, stiff, bond, buckling
    safety_factor: Floats = _absent()  # (cases,) the least of them, and of `layer_factors`
    fails_first: tuple[str, ...] = ()  # for each case: one of those, "layers", "collapse", or ""
    weakest_vertex: Ints = _absent()  # (cases,) where
    verdict: tuple[str, ...] = ()  # for each case: a headline, and its reasons on further lines
    caveats: tuple[str, ...] = ()  # for each case: why the factor may be off, one a line
    # (goals, 4) in each goal's own terms: reached, wanted, the start's, straight stripes'
    goal_figures: Floats = _absent()
    goal_units: tuple[str, ...] = ()
    form_distance: Floats = _absent()  # (cases, n) metres from the target of a form goal

    # While an optimisation is under way.
    stage: str = ""  # "sheet", "lay", "trim", "polish" or "size"
    draft: "Result | None" = None  # the pattern that is taking shape, not yet simulated

    open: bool = False  # whether it is openwork, with nothing where the level set is negative
    ribs: float = 0.0  # their height along the normals, where they stand on their own material

    mass: float = math.nan  # kg, after a simulation
    travel: Floats = _absent()  # (cases, travel constraints) metres; NaN where one does not apply
    thickness: float = math.nan  # of the wall's thickest place, after a run that sizes
    height: float = math.nan  # the same; 0 if it chose a plain wall
    # (3, 4): the plain part as modelled, at the same mass, and at the same limits. Each has its
    # thickness, mass, movement, and energy over the design's; NaN where there is none.
    plain_walls: Floats = _absent()
    plain_wins: bool = False
    comparison: tuple[str, ...] = ()  # those in words

    # (cases, 2, n) Pa: pull and shear across the layers; without `shell.up`, in the worst direction
    layer_stress: Floats = _absent()
    layer_factors: Floats = _absent()  # (cases, 2) soft and stiff; infinite without `shell.up`
    worst_up_factor: Floats = _absent()  # (cases,) the safety factor in the worst direction, or NaN

    settled: bool = False  # whether the mesh was refined until the largest stress stayed put
    misfit_vertices: Ints = _absent()  # where the wall differs from its solid, and that matters

    # The first goal's figure, for the best design after each step of an optimisation.
    history: Floats = _absent()  # (iterations + 1,) in `goal_units[0]`; NaN where it is unknown
    charted: str = ""  # that figure's name
    charted_power: float = 0.0  # it goes as the objective to this power

    @property
    def worth_keeping(self) -> "Result":
        """Should the run stop here: its draft, if that promises to be better, or else itself."""
        if self.draft and self.draft.objective:
            kept = ("iterations", "start", "history", "charted", "goal_units")
            return replace(self.draft, **{name: getattr(self, name) for name in kept})
        return replace(self, draft=None)

    @property
    def free_gain(self) -> float | None:
        """The share of this objective that a free design saves, before it is polished."""
        if not (self.objective and self.objective[-1] and math.isfinite(self.free_objective)):
            return None
        return max(1 - self.free_objective / self.objective[-1], 0.0)
