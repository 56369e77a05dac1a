"""`diffstripes optimize` on the release's own presets, until it is as good as the release."""

import re

from releases import released

from .common import Line, command

FIRST = "variable-stiffness"
RATIO = re.compile(r"^step .*\(([\d.e+-]+) of its start\)")


def _both(path, release):
    theirs = command("optimize", path, code=release, threads=1)

    def as_good(line):
        return (found := RATIO.match(line)) and float(found[1]) <= theirs.ratio

    ours = command("optimize", path, threads=1, until=as_good)
    reached = ours.ratio <= 1.005 * theirs.ratio  # a step prints three digits
    print(
        f"{path.stem}: {ours.ratio:.3g} in {ours.processor:.1f} s, and the release "
        f"{theirs.ratio:.3g} in {theirs.processor:.1f} s",
        flush=True,
    )
    return ours.processor, theirs.processor, reached


def presets():
    with released() as release:
        paths = sorted((release / "diffstripes/presets").glob("*.toml"))
        runs = {path.stem: _both(path, release) for path in paths if path.stem != "materials"}
    yield Line(f"Optimising `{FIRST}`", *runs[FIRST][:2], 4, faster=True, note="processor time")
    order = sorted(runs, key=lambda name: runs[name][0] / runs[name][1])
    each = ", ".join(
        f"`{name}` {theirs / ours:.1f}{'' if reached else '*'}"
        for name, (ours, theirs, reached) in ((name, runs[name]) for name in order)
    )
    note = f"{each}; * ends at a higher objective"
    median = runs[order[len(order) // 2]][:2]
    yield Line("Optimising the median preset", *median, 4, faster=True, note=note)


BENCHMARKS = [presets]
