"""What a job must say, and must leave open, for a flat print to be found from its mesh."""

from typing import Any

from ..numerics.arrays import Floats, Ints
from ..surface.mesh import Mesh
from .schema import Place

STRIPES, FINEST = 12, 2.5e-3  # across the form; the spacing in metres that a usual nozzle can vary
_LATER = "Remove it here, and add it to the design.toml that optimize writes"


def usual_flat_print(
    vertices: Floats, triangles: Ints, strain: float, thickness: float
) -> dict[str, Any]:
    """The document for stripes of TPU on a fabric."""
    spacing = max(Mesh(vertices, triangles).areas.sum() ** 0.5 / STRIPES, FINEST)
    materials = {"soft": "stretch fabric", "stiff": "TPU 95A"}
    return {
        "mesh": {"vertices": vertices, "triangles": triangles},
        "shell": {"construction": "overlay", "thickness": thickness, **materials},
        "stripes": {"spacing": float(f"{spacing:.2g}")},
        "loads": [{"kind": "prestretch", "strain": strain}],
        "goals": [{"kind": "form"}],
    }


def check_flat_print(job: Any, place: Place) -> None:
    shell, stripes = job.shell, job.stripes
    if shell is None or not shell.built.on_sheet or not isinstance(shell.thickness, float):
        raise (place / "shell").error(
            'a flat print needs the construction "overlay", on a sheet of one thickness. Set both'
        )
    if stripes.spacing is None:
        raise (place / "stripes" / "spacing").error('this is required. Give one, such as "8 mm"')
    for key in ("along", "shares", "phase", "level_set"):
        if getattr(stripes, key) is not None:
            raise (place / "stripes" / key).error("a flat print finds its own. Remove this key")
    for key in ("regions", "pins", "constraints"):
        if getattr(job, key):
            raise (place / key).error(f"the flat print is not known yet. {_LATER}")
    if len(job.goals) > 1 or not job.goals[0].weight:
        raise (place / "goals").error(f"a flat print is found for one goal alone. {_LATER}")
    even = [e for e in job.prestretches(job.cases[0]) if e.strains[0] == e.strains[1] != 0]
    if not 0 < len(even) == len(job.loads) or len(job.cases) > 1:
        raise (place / "loads").error(
            "a flat print needs a prestretch that is the same in every direction, and no other "
            'load. Give { kind = "prestretch", strain = "30%" }'
        )
