"""A job made ready to solve, and its equilibria made into a result."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from time import perf_counter
from typing import Any

import numpy as np

from ..design.travel import TravelLimit
from ..errors import InputError
from ..job.job import Job
from ..numerics.arrays import Floats
from ..numerics.at_once import together
from ..numerics.batches import one_blas_thread
from ..numerics.lazy import cached_property
from ..shell.any_stress import stress_fields
from ..shell.laminate.wall import Laminate, LaminateBody, direction_tensors
from ..shell.solve.equilibrium import Equilibrium
from ..shell.solve.self_check import doubts_about, nonlinearity
from ..shell.solve.system import System
from ..shell.solve.tile import modulus_weights
from ..shell.stress.measures import squared_stress
from ..shell.wall.body import Body, Shell
from ..shell.wall.cut import share_if_cut
from ..stripes.fine import FineStripes
from ..stripes.layout import Pattern
from ..stripes.moved_interfaces import MovedInterfaces
from ..surface.mirrored import MirroredMesh
from .bending_struts import bending_warnings
from .build.load_cases import LoadCase, build_cases, mirror_planes, periodic_sites
from .build.openwork import build_frame
from .build.relief import with_relief
from .build.shell import build_shell
from .build.stripes import StripePlan
from .build.travel import build_travels
from .laminate.doubts import laminate_doubts
from .part.part import Part
from .part.prepare import as_printed, marking_the_input, prepare_part
from .part.sizes import check_case_count
from .result import Result
from .stripe_resolution import resolution_warnings
from .verdict.safety import judged

MOST_BRIDGED = 120  # stripes across; the bridges of more are too small to matter to a laminate
MOST_TOGETHER = 20_000  # vertices


@contextmanager
def studying(job: Job) -> Iterator[None]:
    """Around all work on a job."""
    with marking_the_input(job), one_blas_thread():
        yield


class Model:
    def __init__(self, job: Job, part: Part | None = None) -> None:
        self.began = perf_counter()
        self.job = job = as_printed(job)
        self.part = part or prepare_part(job)
        self.resolved = job.simulation.model != "laminate" and not self.part.laminate
        self.name = "stripes" if self.resolved else "laminate"
        self.sites = periodic_sites(job, self.part)
        stripes, given = job.stripes, self.part.given
        stored = stripes.phase is not None and self.part.refined
        if stored and np.median(given.edge_lengths) > (stripes.spacing or np.inf) / 2:
            stripes = replace(stripes, phase=None)  # they say nothing of the stripes in between
        self.plan = StripePlan(
            stripes if self.resolved else replace(stripes, nozzle=None),
            job.constraints,
            job.built.waved,
            self.part,
            self.sites,
            self._plain_stress,
            even=job.simulation.model == "laminate",
            soft_islands=job.built.side_by_side and not job.shapes_bands,
            trimmed=job.optimizer.trim,
            frame=build_frame(job, self.part, self.sites) if job.open else None,
            relief=lambda layout, slope: with_relief(layout, job, self.part, self.sites, slope),
        )

    @cached_property
    def shell(self) -> Shell:
        table = self.job.shell
        if table is None:
            raise InputError("shell: a simulation needs this table. Add thickness, soft and stiff.")
        self.part.check_solvable()
        check_case_count(self.job, self.part.mesh)
        mesh, solved = self.part.mesh, self.part.solved
        refinement, mirrored = solved.over(self.part), mirror_planes(self.job, solved)
        if mirrored.any():
            half = MirroredMesh(mesh.vertices, mesh.triangles, mirrored[: len(mesh.vertices)])
            refinement = replace(refinement, coarse=half)
        shell = build_shell(table, solved.mesh, solved.thickness, solved.shift, refinement)
        original, alike = self.part.original, self.job.plain or table.soft == table.stiff
        striped = not (alike and table.height is None) and self.job.stripes.spacing
        finest = self.job.narrowest_band / 2 if striped else np.inf
        notches, corners = (original.notches, original.corners) if original else (None, None)
        return replace(shell, notches=notches, corners=corners, finest=finest)

    @cached_property
    def laminate(self) -> Laminate:
        stripes = self.job.stripes
        assert stripes.spacing is not None
        return Laminate(self.shell, stripes.spacing, stripes.stiff_share)

    def body(self, pattern: Pattern) -> Body:
        if self.resolved:
            return self.shell.cut(pattern.level_set)
        shares = self.plan.layout.kept_shares(self.closed_shares(pattern))
        return self.laminate.lay(direction_tensors(self.part.mesh, pattern.along), shares)

    def fine_stripes(self, pattern: Pattern) -> FineStripes:
        assert self.job.stripes.spacing is not None
        closed, periodic = not self.plan.ribs, self.sites is not None
        return FineStripes(self.part.mesh, pattern, self.job.stripes.spacing, closed, periodic)

    def closed_shares(self, pattern: Pattern) -> Floats | float:
        """A laminate's, with what closes its forks."""
        if self.plan.ribs or self.part.across > MOST_BRIDGED:
            return pattern.shares
        fine = self.fine_stripes(pattern)
        return fine.mean_shares if len(fine.bridges) else pattern.shares

    def printings(self, pattern: Pattern, offsets: Sequence[float]) -> list[Body]:
        """The body; and then with every interface moved into the soft band by each of these."""
        body, mesh = self.body(pattern), self.part.mesh
        if isinstance(body, LaminateBody):
            return [body, *map(body.widened, offsets)]
        moved = (MovedInterfaces(mesh, pattern.level_set, each) for each in offsets)
        return [body, *(self.shell.cut(each.level_set) for each in moved)]

    def stiff_share(self, pattern: Pattern) -> float:
        mesh = self.part.mesh
        if self.resolved:
            return share_if_cut(mesh, pattern.level_set)
        shares = self.plan.layout.kept_shares(pattern.shares)
        return float(np.average(shares, weights=mesh.vertex_areas))

    @cached_property
    def cases(self) -> list[LoadCase]:
        return build_cases(self.job, self.part.solved)

    @cached_property
    def travels(self) -> list[TravelLimit]:
        return build_travels(self.job, self.part.solved)

    @cached_property
    def pattern(self) -> Pattern:
        return self.plan.pattern()

    def _plain_stress(self) -> Floats:
        """Of the part without stripes, summed over the load cases."""
        try:
            body, cases = self.shell.plain(), self.cases
        except InputError as error:
            raise InputError(
                f"stripes.along: the stresses need a simulation. {error}", error.vertices
            ) from None
        squared = np.sum([squared_stress(System(body, each.case)) for each in cases], axis=0)
        return squared[: len(self.part.mesh.vertices)]

    @cached_property
    def _region_sizes(self) -> Floats:
        return np.reshape([self.part.size_of(name) for name in self.job.regions], (-1, 2))

    def moduli(self, equilibria: Sequence[Equilibrium]) -> tuple[Floats, Floats]:
        """A tile's moduli; and the targets, were it the start."""
        if (tile := self.job.tile) is None:
            return np.zeros(0), np.zeros(0)
        found = np.array([(modulus_weights(e, tile.strain) * e.residual).sum() for e in equilibria])
        targets = (goal.target_moduli(tile.angles, found) for goal in self.job.goals)
        return found, max(targets, key=len, default=np.zeros(0))

    def together(self, *works: Callable[[], Any]) -> list[Any]:
        """At once, unless the part is so large that memory matters more than time."""
        small = len(self.part.solved.mesh.vertices) <= MOST_TOGETHER
        return together(*works) if small else [work() for work in works]

    @property
    def seconds(self) -> float:
        return perf_counter() - self.began

    def stress_fields(self, equilibria: Sequence[Equilibrium]) -> dict[str, Any]:
        """A result's, by their names."""
        fields = stress_fields(equilibria)
        rows = [(f.strain, f.stress, f.energy_density, f.nominal, f.layers[0]) for f in fields]
        names = "strain", "stress", "energy_density", "nominal_stress", "layer_stress"
        columns = zip(names, zip(*rows, strict=True), strict=True)
        return {name: self.shell.drawn.peaks(np.array(column)) for name, column in columns}

    def result(self, layout: Pattern, equilibria: Sequence[Equilibrium] = ()) -> Result:
        mesh, pins = self.part.mesh, len(self.job.pins)
        count = len(mesh.vertices)
        result = Result(
            vertices=mesh.vertices,
            triangles=mesh.triangles,
            along=layout.along,
            phase=layout.phase,
            level_set=layout.level_set,
            displacement=np.zeros((0, count, 3)),
            stiff_share=self.stiff_share(layout),
            dofs=0,
            seconds=self.seconds,
            warnings=self.part.warnings,
            model=self.name,
            open=self.job.open,
        )
        if self.resolved and not (self.part.fitted or self.job.plain):
            laid = replace(self.job.stripes, spacing=self.plan.spacing)
            coarse = resolution_warnings(laid, mesh, layout)
            result = replace(result, warnings=(*result.warnings, *coarse))
        if (shell := self.job.shell) and shell.ribbed and shell.height:
            result = replace(result, ribs=shell.height * (-1 if shell.flipped else 1))
        if isinstance(layout.shares, np.ndarray):
            result = replace(result, shares=layout.shares)
        if self.plan.ribs and self.job.shell and self.job.shell.height:
            offset = self.job.shell.height / 2 * layout.level_set
            result = replace(result, offset=offset, stiff_share=1.0)
        if not equilibria:
            return result
        modulus, target_modulus = self.moduli(equilibria)
        doubts = (doubt for each in equilibria for doubt in doubts_about(each))
        totals = np.array(
            [case.read(each) for case, each in zip(self.cases, equilibria, strict=True)]
        )
        result = replace(
            result,
            displacement=np.array([each.shape[:count, :3] for each in equilibria]),
            warnings=(*result.warnings, *dict.fromkeys(doubts)),
            dofs=max(each.system.freedoms.count for each in equilibria),
            cases=tuple(case.name for case in self.cases),
            load_fraction=np.array([each.fraction for each in equilibria]),
            energy=np.array([each.deformed.energies.sum() for each in equilibria]),
            **self.stress_fields(equilibria),
            nonlinearity=np.array([nonlinearity(each) for each in equilibria]),
            mass=equilibria[0].body.mass,
            travel=np.array(
                [
                    [
                        limit.reached(end) if case in limit.cases else np.nan
                        for limit in self.travels
                    ]
                    for case, end in enumerate(equilibria)
                ]
            ),
            regions=tuple(self.job.regions),
            region_sizes=self._region_sizes,
            reactions=totals[:, :pins],
            load_totals=totals[:, pins:],
            directions=self.job.tile.angles if self.job.tile else np.zeros(0),
            modulus=modulus,
            target_modulus=target_modulus,
            seconds=self.seconds,
        )
        rough = [] if self.resolved else [*laminate_doubts(self.job, mesh, result)]
        rough += bending_warnings(equilibria) if self.job.open else []
        return judged(self.job, self.part, replace(result, warnings=(*result.warnings, *rough)))
