"""The largest mesh that is accepted, checked before memory is spent on it."""

from ..errors import InputError

MAX_VERTICES = 2_000_000
MAX_SIMULATED_VERTICES = 150_000


def check_vertex_count(count: float) -> None:
    if count > MAX_VERTICES:
        raise InputError(
            f"The mesh would have about {count:,.0f} vertices, and the limit is {MAX_VERTICES:,}. "
            "Is a unit wrong? A bare number is in metres, and so is a mesh file without mesh.unit. "
            "Otherwise use a wider stripes.spacing, a coarser mesh or a lower mesh.refine."
        )


def check_unknowns(vertices: int) -> None:
    if vertices > MAX_SIMULATED_VERTICES:
        raise InputError(
            f"The mesh has {vertices:,} vertices, or about {9 * vertices:,} unknowns, and a "
            f"simulation takes at most {MAX_SIMULATED_VERTICES:,} vertices. "
            "Use a wider stripes.spacing, a coarser mesh or a lower mesh.refine."
        )
