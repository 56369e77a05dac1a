"""Benchmarks. Each yields lines that compare two measurements of the same run."""

from . import (
    contact,
    densities,
    fine_stripes,
    mid_surface,
    openwork,
    parts,
    presets,
    pressing,
    shell,
    stripes,
    sweeps,
    whole_process,
    window,
)

GROUPS = (
    parts,
    presets,
    openwork,
    shell,
    whole_process,
    stripes,
    mid_surface,
    contact,
    fine_stripes,
    sweeps,
    pressing,
    densities,
    window,
)
BENCHMARKS = [each for group in GROUPS for each in group.BENCHMARKS]
