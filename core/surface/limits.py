"""The largest mesh that is accepted, checked before memory is spent on it."""

from ..errors import InputError

MAX_VERTICES = 2_000_000


def check_vertex_count(count: float) -> None:
    if count > MAX_VERTICES:
        raise InputError(
            f"The mesh would have about {count:,.0f} vertices, and the limit is {MAX_VERTICES:,}. "
            "Is a unit wrong? A bare number is in metres, and so is a mesh file without mesh.unit. "
            "Otherwise use a wider stripes.spacing, a coarser mesh or a lower mesh.refine."
        )
