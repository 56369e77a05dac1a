"""A job made ready to solve, and its equilibria made into a result."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from time import perf_counter

import numpy as np

from ..errors import InputError
from ..shell.body import Shell
from ..shell.cut import cut_mesh
from ..shell.equilibrium import Equilibrium
from ..shell.material import Solid
from ..shell.patch import stiff_share
from ..shell.stress import material_fields
from ..surface.limits import check_unknowns
from .build_cases import LoadCase, build_cases, periodic_sites
from .build_stripes import Pattern, pattern, resolution_warnings
from .job import Job
from .part import prepare_part
from .result import Result


class Model:
    def __init__(self, job: Job, subdivisions: int = 0) -> None:
        self.began, self.job = perf_counter(), job
        self.part = prepare_part(job, subdivisions)
        self.sites = periodic_sites(job, self.part)

    @cached_property
    def shell(self) -> Shell:
        table = self.job.shell
        if table is None:
            raise InputError("shell: a simulation needs this table. Add thickness, soft and stiff.")
        check_unknowns(len(self.part.mesh.vertices))
        soft, stiff = (
            Solid(m.young, m.poisson, m.density, m.fibre_young or 0.0, m.fibre_along or (1, 0, 0))
            for m in (table.soft or table.stiff, table.stiff)
        )
        return Shell(self.part.mesh, table.thickness, soft, stiff, table.element)

    @cached_property
    def cases(self) -> list[LoadCase]:
        return build_cases(self.job, self.part)

    @cached_property
    def pattern(self) -> Pattern:
        return pattern(self.job.stripes, self.part, self.sites)

    @property
    def seconds(self) -> float:
        return perf_counter() - self.began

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
            stiff_share=stiff_share(cut_mesh(mesh, layout.level_set))[0],
            dofs=0,
            seconds=self.seconds,
            warnings=(*self.part.warnings, *resolution_warnings(self.job.stripes, mesh, layout)),
        )
        if not equilibria:
            return result
        fields = [material_fields(each) for each in equilibria]
        totals = np.array(
            [case.read(each) for case, each in zip(self.cases, equilibria, strict=True)]
        )
        return replace(
            result,
            displacement=np.array([each.displacement[:count, :3] for each in equilibria]),
            dofs=max(each.system.freedoms.count for each in equilibria),
            cases=tuple(case.name for case in self.cases),
            load_fraction=np.array([each.fraction for each in equilibria]),
            energy=np.array([each.deformed.energies.sum() for each in equilibria]),
            strain=np.array([each.strain for each in fields]),
            stress=np.array([each.stress for each in fields]),
            energy_density=np.array([each.energy_density for each in fields]),
            reactions=totals[:, :pins],
            load_totals=totals[:, pins:],
            seconds=self.seconds,
        )
