"""The least change of settings that takes a fault of the print away, and what it costs."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...amounts import amount
from ...design.sizing.sizes import printable
from ...errors import InputError, SolveError
from ...fabrication.print_check import FAULTS
from ...job.export_options import ExportOptions
from ...job.job import Job
from ...numerics.arrays import norm
from ..simulate import simulate
from .fabricate import fabricate

_ROOM = 1.5  # nozzles, for the bands of a widened spacing
_LEAST = 0.2  # of a wall's size


@dataclass(frozen=True)
class Mend:
    nozzle: float | None = None
    spacing: float | None = None
    thinner: float = 1.0  # times the wall's thickness
    lower: float = 1.0  # times the height of an overlay, or of waves

    def of(self, job: Job) -> Job:
        stripes, shell = job.stripes, job.shell
        if self.spacing:
            stripes = replace(stripes, spacing=self.spacing, phase=None)
        if shell and self.thinner != 1:
            shell = replace(shell, thickness=self.thinner * np.array(shell.thickness)[()])
        if shell and shell.height:
            shell = replace(shell, height=self.lower * shell.height)
        nozzle = self.nozzle or stripes.nozzle
        return replace(job, stripes=replace(stripes, nozzle=nozzle), shell=shell)


def find_mend(job: Job, options: ExportOptions, fault: str) -> Mend:
    """The mildest after which the check no longer finds the fault."""

    def mends(mend: Mend) -> bool:
        return fault not in fabricate(mend.of(job), options).faults

    for row in remedies(job, options, fault):
        low, high = 0, len(row) - 1
        if mends(row[high]):
            while low < high:
                middle = (low + high) // 2
                low, high = (low, middle) if mends(row[middle]) else (middle + 1, high)
            return row[high]
    raise InputError(
        f"No setting takes away the {FAULTS[fault][0].lower()}, so nothing was changed. "
        "Change the part's shape at the marks."
    )


def remedies(job: Job, options: ExportOptions, fault: str) -> Iterator[list[Mend]]:
    """Each is one kind of change, in ever larger steps. Those of one setting come first."""
    stripes, shell, nozzle = job.stripes, job.shell, options.nozzle
    if shell is None:
        return
    if fault == "crossing":
        if shell.height and (shares := _smaller(shell.height, nozzle / 2)):
            yield [Mend(lower=each) for each in shares]
        thick = 0.0 if isinstance(shell.thickness, str) else float(np.min(shell.thickness))
        if shares := _smaller(thick, nozzle):
            yield [Mend(thinner=each) for each in shares]
            if shell.height:
                yield [Mend(thinner=each, lower=each) for each in shares]
    elif fault in ("narrow", "islands") and not shell.built.waved:
        share = min(stripes.band_share, 1 - stripes.band_share)
        band = (stripes.spacing or np.inf) * share
        if band >= nozzle and (stripes.nozzle or 0) < nozzle:
            yield [Mend(nozzle)]
        if band < _ROOM * nozzle:
            yield [Mend(nozzle, float(f"{_ROOM * nozzle / share:.2g}"))]


def _smaller(size: float, least: float) -> list[float]:
    """The lengths below it that print, as falling shares of it."""
    if size <= least:
        return []
    lengths = printable((max(_LEAST * size, least), size))
    return [float(each / size) for each in lengths[-2::-1]]


def cost_of(mend: Mend, job: Job, options: ExportOptions) -> str:
    """In mass; and in movement, if the part can be simulated."""
    jobs = job, mend.of(job)
    before, after = (amount(sum(fabricate(each, options).masses.values()), "kg") for each in jobs)
    cost = (
        f"It weighs {after} instead of {before}" if after != before else f"It still weighs {after}"
    )
    quick = replace(job.simulation, steps=1, buckling=False)
    try:
        results = [simulate(replace(each, simulation=quick)) for each in jobs]
    except (InputError, SolveError):
        return f"{cost}."
    before, after = (amount(float(norm(each.displacement).max()), "m") for each in results)
    return f"{cost}, and moves {after}{f' instead of {before}' * (after != before)}."
