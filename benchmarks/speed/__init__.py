"""Benchmarks. Each yields lines that compare two measurements of the same run."""

from . import shell, stripes, whole_process

BENCHMARKS = [each for group in (shell, whole_process, stripes) for each in group.BENCHMARKS]
