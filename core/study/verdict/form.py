"""A part that stays far from the form that it should take: where, why, and what to do."""

import numpy as np

from ...amounts import amount
from ...job.job import Job
from ...surface.mesh import Mesh
from ...surface.places import place_text
from ..result import Result
from .goal_table import goal_terms

CLOSE = 0.02  # of the form's size, as a root mean square
MET = 0.0025  # the same
SPENT = 0.05  # of the area, with stripes at the end of their range


def forms_reached(job: Job, result: Result) -> bool:
    """Whether all goals are forms, and are met as closely as a laminate can tell."""
    if not all(goal.forms for goal in job.goals) or job.optimizer.tolerance:
        return False
    misses, sizes = result.goal_figures.T[:2]
    return bool((misses < MET * sizes).all())


def form_warnings(job: Job, result: Result) -> list[str]:
    found = []
    for (goal, case), (miss, size, *_) in zip(goal_terms(job), result.goal_figures, strict=False):
        if goal.forms and miss > CLOSE * size:
            distances = result.form_distance[case]
            place = place_text(result.vertices[[distances.argmax()]])
            found.append(
                f"The part stays {amount(miss, 'm', 2)} from its form, and "
                f"{amount(distances.max(), 'm', 2)} {place} of the print. {_remedy(job, result)}"
            )
    return found


def _remedy(job: Job, result: Result) -> str:
    if job.stripes.phase is None and not result.iterations:
        return "Optimise it."
    narrowest, spacing, shares = job.optimizer.narrowest, job.stripes.spacing, result.shares
    if narrowest and spacing and len(shares):
        spent = np.minimum(shares, 1 - shares) < narrowest / spacing + 0.03
        if np.average(spent, weights=Mesh(result.vertices, result.triangles).vertex_areas) > SPENT:
            return (
                "The form is beyond what this fabric can do: the stripes are as narrow or as wide "
                "as they may be. Stretch it more, or cut the form along a seam through that place."
            )
    return (
        "Stripes curl only one way, and the less the higher they are. Try another height, more "
        "stretch, or a seam through that place."
    )
