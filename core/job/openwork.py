"""What follows for a job from `shell.soft = "none"`."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .kinds.base import OR_A_SOFT_MATERIAL
from .kinds.constructions import construction_named
from .materials import Material
from .schema import Place
from .settings import Shell, is_nothing

if TYPE_CHECKING:
    from .job import Job

FAINT = 1e-3  # the stand-in's modulus, over the struts'
ROOM = 0.9  # of the largest opening, for an even net's: they vary where stripes fork


def with_crossing(document: Any) -> Any:
    """The stripes of openwork cross, unless the document says otherwise."""
    if not isinstance(document, Mapping) or not isinstance(document.get("stripes"), Mapping):
        return document
    shell, stripes = document.get("shell"), document["stripes"]
    shell = shell.to_dict() if isinstance(shell, Shell) else shell
    if not isinstance(shell, Mapping) or not is_nothing(shell.get("soft")):
        return document
    said = any(stripes.get(key) is not None for key in ("crossing", "level_set", "phase"))
    if said or not construction_named(shell.get("construction")).has_bands:
        return document
    return {**document, "stripes": {**stripes, "crossing": True}}


def widest_spacing(largest_opening: float, band_share: float) -> float:
    return ROOM * largest_opening / (1 - band_share)


def with_small_openings(job: "Job") -> "Job":
    stripes, largest = job.stripes, job.shell and job.shell.largest_opening
    if not (largest and stripes.spacing):
        return job
    widest = widest_spacing(largest, stripes.band_share)
    if stripes.spacing <= widest:
        return job
    if (stripes.nozzle or 0) > widest * min(stripes.band_share, 1 - stripes.band_share):
        raise Place("shell.largest_opening", Path()).error(
            "openings so small need struts that are narrower than the nozzle. Allow larger ones, "
            "or raise stripes.stiff_share"
        )
    return replace(job, stripes=replace(stripes, spacing=widest))


def stand_in(stiff: Material) -> Material:
    """For the gaps, in the models that search: their mesh is fixed, and can have no holes."""
    return Material(young=FAINT * stiff.young, poisson=stiff.poisson, density=1e-9)


def filled(job: "Job") -> "Job":
    """With the stand-in in any gaps."""
    if not (job.shell and job.shell.open):
        return job
    shell = replace(job.shell, soft=stand_in(job.shell.stiff), rim=None, largest_opening=None)
    return replace(
        job, shell=shell, constraints=tuple(c for c in job.constraints if c.kind != "rim")
    )


def check_openwork(job: "Job", place: Place) -> None:
    if not job.open:
        for index in (k for k, each in enumerate(job.constraints) if each.kind == "rim"):
            raise (place / "constraints" / index).error(
                'a rim is for openwork. Set shell.soft to "none", or remove it'
            )
        return
    if job.simulation.model == "laminate":
        raise (place / "simulation" / "model").error(
            f'a laminate has no openings. Set it to "auto", {OR_A_SOFT_MATERIAL}'
        )
