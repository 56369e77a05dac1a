"""Benchmarks. Each yields lines that compare two measurements of the same run."""

from . import (
    contact,
    densities,
    fine_stripes,
    mid_surface,
    presets,
    pressing,
    shell,
    stripes,
    sweeps,
    whole_process,
    window,
)

GROUPS = (
    shell,
    whole_process,
    stripes,
    mid_surface,
    contact,
    fine_stripes,
    sweeps,
    pressing,
    presets,
    densities,
    window,
)
BENCHMARKS = [each for group in GROUPS for each in group.BENCHMARKS]
