"""Refusing sizes that cannot be meant for this part, before any memory is spent on them."""

from ...amounts import amount
from ...errors import InputError
from ...job.job import Job
from ...surface.mesh import Mesh

# Both are of the part's size. A print of 1 m with a nozzle of 0.1 mm is still allowed.
FINEST, HIGHEST = 1 / 20_000, 1.0
NO_THIN_WALL = 0.25  # of the part's size: ribs that are higher make it a block
MOST_STRIPES = 400  # across the part; more could not be drawn or printed
MOST_CASES_TIMES_VERTICES = 2_000_000  # each load case keeps its own factorisation
_UNIT = "A bare number is in metres."


def check_sizes(job: Job, mesh: Mesh) -> None:
    shell, options = job.shell, job.optimizer
    details = {
        "stripes.nozzle": job.stripes.nozzle,
        "optimizer.narrowest": options.narrowest,
        "shell.largest_opening": shell.largest_opening if shell else None,
    }
    for key, length in details.items():
        check_detail(key, length, mesh)
    heights = {
        "shell.height": shell and shell.height,
        "shell.margin": shell and isinstance(shell.margin, float) and shell.margin,
        "shell.modelled": shell and shell.modelled,
        "optimizer.height": options.height and options.height[1],
        "optimizer.thickness": options.thickness and options.thickness[1],
    }
    for key, height in heights.items():
        if isinstance(height, float) and height > HIGHEST * mesh.size:
            raise InputError(
                f"{key}: {amount(height, 'm')} is more than the whole part, which is "
                f"{amount(mesh.size, 'm')} across. Give less. {_UNIT}"
            )


def check_detail(key: str, length: float | None, mesh: Mesh) -> None:
    """For a length that the whole part is examined at."""
    if length and length < FINEST * mesh.size:
        raise InputError(
            f"{key}: {amount(length, 'm')} is too fine for a part that is "
            f"{amount(mesh.size, 'm')} across. Give at least {amount(FINEST * mesh.size, 'm', 2)}, "
            "or check the part's unit."
        )


def check_stripe_count(across: float) -> None:
    if across > MOST_STRIPES:
        raise InputError(
            f"stripes.spacing: about {across:,.0f} stripes would cross the part, and the limit is "
            f"{MOST_STRIPES}. Widen the spacing. {_UNIT}"
        )


def check_case_count(job: Job, mesh: Mesh) -> None:
    cases, vertices = len(job.cases), len(mesh.vertices)
    if cases * vertices > MOST_CASES_TIMES_VERTICES:
        raise InputError(
            f"loads: there are {cases:,} load cases, and with {vertices:,} vertices a simulation "
            f"takes at most {MOST_CASES_TIMES_VERTICES // vertices:,}. Keep the hardest ones, or "
            "split them over several jobs."
        )


def height_doubts(job: Job, mesh: Mesh) -> list[str]:
    height = job.shell and job.shell.height
    if not height or height <= NO_THIN_WALL * mesh.size or job.tile:
        return []
    return [
        f"The {job.built.relief} are {amount(height, 'm')} high, on a part that is "
        f"{amount(mesh.size, 'm')} across. That is no thin wall, so the result may be far off."
    ]
