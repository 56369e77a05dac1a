"""What a design will cost, roughly: its mesh after preparing, and the solver's time."""

from dataclasses import dataclass

from bpy.types import Object

from ..design import attributes
from ..design.shaping import shapes_bands
from ..kinds.goals import GOALS
from ..mesh import fit_check
from ..mesh.viewport_mesh import ViewportMesh

# Seconds for 2,000 vertices in one load case, and how they grow with the vertices.
_SIMULATION, _SEARCH, _STEP, _GROWTH = 3.0, 12.0, 0.6, 1.15
SHAPING_STEPS = 4  # as many as cost what a net's sheet and the trimming do
SIZING_STEPS = 30  # the same for a run that chooses the sizes
_paces: dict[str, float] = {}  # how much longer than foreseen this session's last runs took
_unfinished: dict[tuple[int, int], float] = {}  # seconds of a stopped run, by object and vertices


@dataclass(frozen=True)
class Cost:
    vertices: int
    simulate: float  # seconds
    optimize: float


def of(obj: Object, seen: ViewportMesh) -> Cost:
    design, placement, count = obj.diffstripes, seen.placement, len(seen.rest.vertices)
    mesh = seen.in_metres
    solid = design.wall == "SOLID" and not design.from_solid
    if count and (solid or (design.auto_refine and fit_check.would_remesh(obj, placement, mesh))):
        count = round(fit_check.prepared_count(obj, placement, mesh) / (1 + solid))
    stored = design.field == "STORED" and attributes.PHASE in obj.data.attributes
    free = design.freedom > 0 if design.use_freedom else design.survey and not stored
    cases = len({row.case for row in (*design.pins, *design.loads)} - {""}) or 1
    simulate = _seconds(count, cases, None, False) * _paces.get("simulate", 1)
    steps = design.iterations
    goals = [kind.in_job for kind, _ in GOALS.rows(design)]
    if shapes_bands(design):  # for stiffness alone, no polish follows
        steps, free = SHAPING_STEPS + steps * any(not g.wants_stiffness for g in goals), False
    if design.use_thickness_range or any(goal.lightens for goal in goals):
        steps, free = SIZING_STEPS, False
    optimize = _seconds(count, cases, steps, free) * _paces.get("optimize", 1)
    optimize = max(optimize, _unfinished.get((obj.session_uid, count), 0))
    return Cost(count, simulate, optimize)


def learn(seconds: float, vertices: int, cases: int, steps: int | None, free: bool) -> None:
    """From a run that came to its end. A simulation has no `steps`."""
    pace = seconds / _seconds(vertices, cases, steps, free)
    _paces["simulate" if steps is None else "optimize"] = min(max(pace, 0.2), 10)


def learn_end(object_id: int, vertices: int, seconds: float, stopped: bool) -> None:
    """A run that was stopped shows only that the whole would have taken longer."""
    key = object_id, vertices
    _unfinished[key] = max(seconds, _unfinished.get(key, 0)) * stopped


def _seconds(vertices: int, cases: int, steps: int | None, free: bool) -> float:
    work = _SIMULATION + (0 if steps is None else free * _SEARCH + steps * _STEP)
    return 1.0 + cases * work * (vertices / 2000) ** _GROWTH
