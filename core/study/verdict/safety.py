"""The safety factor of each load case: a strength over the stress, or the buckling factor."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...job.job import Job
from ...numerics.arrays import Floats, norm
from ..part.part import Part
from ..result import Result
from .acting import Acting
from .caveats import caveats
from .failure import MODES, Failure, limited_stresses, strengths
from .layers import ROLES, layer_factors
from .safety_words import verdict


def judged(job: Job, part: Part, result: Result, coarser: Result | None = None) -> Result:
    """The result with its safety factors and verdict. `coarser` is the same design on a coarser
    mesh.
    """
    peaks = limited_stresses(job, result.nominal_stress.max(axis=2))
    with np.errstate(divide="ignore", invalid="ignore"):
        carried = strengths(job) * result.load_fraction[:, None]
        factors = np.where(peaks > 0, carried / peaks, np.inf)
    factors = np.column_stack([factors, _buckling(job, result)])
    across = result.layer_stress.max(axis=2) if len(result.layer_stress) else 0 * peaks[:, :2]
    layers = layer_factors(job, across, result.load_fraction)
    failures = [_first(job, result, case, own, layers[case]) for case, own in enumerate(factors)]
    return replace(
        result,
        safety_factors=factors,
        layer_factors=layers if job.shell and job.shell.up else np.full_like(layers, np.inf),
        worst_up_factor=np.array([each.worst_up_factor for each in failures]),
        safety_factor=np.array([each.safety_factor for each in failures]),
        fails_first=tuple(each.mode for each in failures),
        weakest_vertex=np.array([each.vertex for each in failures]),
        verdict=tuple("\n".join(verdict(each)) for each in failures),
        caveats=tuple("\n".join(caveats(each, part, coarser)) for each in failures),
    )


def _buckling(job: Job, result: Result) -> Floats:
    if not len(result.buckling_factor):
        return np.full(len(result.cases), np.nan)
    unknown = [not Acting(job, name).has_buckling_factor for name in result.cases]
    return np.where(unknown, np.nan, result.buckling_factor)


def _first(job: Job, result: Result, case: int, factors: Floats, layers: Floats) -> Failure:
    known, reached = np.where(np.isnan(factors), np.inf, factors), result.load_fraction[case]
    index = int(known.argmin())
    parting = layers.min() if job.shell and job.shell.up else np.inf
    if reached < 1 and reached < min(known[index], parting):
        mode, factor, where = "collapse", reached, norm(result.displacement[case])
    elif parting < known[index]:
        mode, factor, where = "layers", parting, result.layer_stress[case, layers.argmin()]
    elif known[index] == np.inf:
        mode, factor, where = "", np.inf, result.nominal_stress[case].max(axis=0)
    elif MODES[index] == "buckling":
        mode, factor, where = "buckling", known[index], norm(result.buckling_mode[case])
    else:
        mode, factor, where = MODES[index], known[index], result.nominal_stress[case, index]
    return Failure(job, result, case, factors, mode, float(factor), int(where.argmax()), layers)


def safety_report(result: Result, case: int) -> dict[str, Any]:
    """A case's verdict in report.json."""
    if not result.verdict:
        return {}
    factors = dict(zip(MODES, result.safety_factors[case].tolist(), strict=True))
    least, first = float(result.safety_factor[case]), result.fails_first[case]
    return {
        "safety_factor": least if np.isfinite(least) else None,
        "safety": {
            "factors": {
                mode: each if np.isfinite(each) else None for mode, each in factors.items()
            },
            **_layer_report(result, case),
            "unknown": [mode for mode, each in factors.items() if np.isnan(each)],
            "settled": bool(result.settled),
            "fails_first": first or None,
            "place": result.vertices[result.weakest_vertex[case]].tolist() if first else None,
            "verdict": result.verdict[case].splitlines(),
            "caveats": result.caveats[case].splitlines(),
        },
    }


def _layer_report(result: Result, case: int) -> dict[str, Any]:
    if not len(result.layer_factors):
        return {}
    figures = [*result.layer_factors[case].tolist(), float(result.worst_up_factor[case])]
    *layers, worst = (each if np.isfinite(each) else None for each in figures)
    return {"layer_factors": dict(zip(ROLES, layers, strict=True)), "worst_up_factor": worst}
