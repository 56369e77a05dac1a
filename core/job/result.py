"""What a run gives back."""

from dataclasses import dataclass

from ..arrays import Floats, Ints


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
    start: "Result | None" = None  # the design that an optimisation began with
