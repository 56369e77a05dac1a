"""Stresses of an equilibrium, whether its bands are resolved or blended into a laminate."""

from collections.abc import Sequence

from ..numerics.at_once import at_once
from .laminate.smooth_peaks import laminate_peak
from .laminate.stresses import laminate_fields
from .laminate.wall import LaminateBody
from .solve.equilibrium import Equilibrium
from .stress.layers import Up
from .stress.measures import Fields, fields_of, recovered_fields
from .stress.smooth_peaks import Peak, smooth_peak


def stress_fields(ends: Sequence[Equilibrium]) -> list[Fields]:
    """For the load cases of one design."""
    return at_once(laminate_fields, ends) if _is_laminate(ends[0]) else fields_of(ends)


def fields_if_built_along(end: Equilibrium, ups: Sequence[Up]) -> Fields:
    """With the stress across the layers for these directions too."""
    return (laminate_fields if _is_laminate(end) else recovered_fields)(end, ups)


def peak_stress(end: Equilibrium, stiff: bool, weakness: float) -> Peak:
    return (laminate_peak if _is_laminate(end) else smooth_peak)(end, stiff, weakness)


def _is_laminate(end: Equilibrium) -> bool:
    return isinstance(end.body, LaminateBody)
