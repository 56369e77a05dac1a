"""The tables and pictures of docs/how-it-works/openwork.md.

PYTHONPATH=benchmarks python -m openwork [TABLE...] [PART...] [MESH.obj...]
"""

import sys
from dataclasses import replace
from functools import cache
from pathlib import Path

from designs.measured import MEASURED, opened
from designs.parts import plain_wall
from diffstripes.core import api
from diffstripes.core.report.shading import draw_patterns
from diffstripes.core.surface.mesh import Mesh
from pictures import IMAGES
from PIL import Image
from tables import missed, put_row

from . import prints, solvers
from .random_jobs import random_job

PAGE = Path(__file__).resolve().parents[2] / "docs/how-it-works/openwork.md"
TARGETS = {"cantilever": 9.0e-6, "dome": 3.6e-6, "trough": 72e-6}  # joules
PRESETS = ("open-bracket", "splint", "lampshade")


@cache
def designed(name):
    """The design's job, and its result. The lampshade is printed as it is laid."""
    job = api.load_job(name) if name in PRESETS else api.Job.from_dict(opened(MEASURED[name]()))
    best = api.optimize(job, 0 if name == "lampshade" else None)
    (picture,) = draw_patterns(
        Mesh(best.vertices, best.triangles), [best.level_set], (480, 360), True
    )
    path = IMAGES / f"open-{'presets' if name in PRESETS else name}.png"
    if name in PRESETS:  # they share one picture
        sheet = Image.open(path).convert("RGB") if path.exists() else Image.new("RGB", (1440, 360))
        sheet.paste(picture, (480 * ((PRESETS.index(name) + 1) % 3), 0))
        picture = sheet
    picture.quantize(128, Image.Quantize.FASTOCTREE).save(path)
    print(name, *best.verdict, *best.warnings, sep="\n")
    return replace(api.design_job(job, best), goals=()), best


def stiffness(name):
    design, best = designed(name)
    ours = api.verify(design).energy[0]
    wall = plain_wall(design, best.stiff_share)
    cells = (f"{1e6 * each:,.{3 + (each > 1e-3) * 2}g} µJ" for each in (wall, ours))
    target = f"{1e6 * TARGETS[name]:g} µJ" if name in TARGETS else ""
    miss = ours > TARGETS.get(name, ours)
    put_row(
        PAGE, f"`{name}`", next(cells), missed(next(cells), miss), target, f"{best.seconds:.0f} s"
    )


def decks(name):
    """The cantilever is not held in its plane here, so that it can buckle."""
    design = designed(name)[0]
    pins = tuple(pin for pin in design.pins if pin.region != "all")
    job = replace(design, pins=pins, simulation=replace(design.simulation, steps=1, buckling=True))
    ours = api.simulate(job)
    apart, theirs = solvers.movement_apart(job, ours), solvers.buckling_factor(job)
    off = ours.buckling_factor[0] / theirs - 1
    factors = (
        f"{ours.buckling_factor[0]:.3g}",
        f"{theirs:.3g}",
        missed(f"{off:+.1%}", abs(off) > 0.1),
    )
    put_row(PAGE, f"`{name}` in CalculiX", missed(f"{apart:.1%}", apart > 0.05), *factors)


def tetrahedra(name):
    design = designed(name)[0]
    theirs, count = solvers.cantilever_travel(design)
    off = 2 * api.simulate(design).energy[0] / theirs - 1  # under 1 N
    cell = missed(f"{off:+.1%}", abs(off) > 0.05)
    put_row(PAGE, f"`{name}` from its STL", f"{cell}, against {count:,} tetrahedra", "", "", "")


def slicer(name):
    if name in PRESETS:
        job = designed(name)[0]
    else:
        mesh = {"shape": "tube", "radius": "50 mm", "length": "165 mm"}
        stripes = {"along": "z", "angle": "45 deg", "spacing": "5 mm"}
        shell = {"thickness": "1.2 mm", "soft": "none", "stiff": "PLA"}
        job = api.Job.from_dict({"mesh": mesh, "shell": shell, "stripes": stripes})
    megabytes, bodies, repairs, seconds = prints.sliced(job, name in PRESETS)
    cells = missed(f"{megabytes:.1f} MB", megabytes > 20), f"{seconds:.1f} s"
    first = f"`{name}` in PrusaSlicer" if name in PRESETS else "A tube with 2,000 openings"
    put_row(PAGE, first, *cells, missed(str(bodies), bodies != 1), missed(str(repairs), repairs))
    if name == "lampshade":
        tips, bridge = prints.overhangs(job)
        put_row(PAGE, "The lampshade, upright", missed(str(tips), tips), f"{bridge:.0f} mm")


def random(_):
    files, failed = [each for each in sys.argv if each.endswith(".obj")], 0
    for seed in range(36):
        job = random_job(seed, files)
        try:
            job = api.design_job(job, api.optimize(job)) if job.goals else job
        except api.SolveError as error:
            print(f"{seed} is exported as it is laid. {error}")
        found = prints.faults(job)
        failed += bool(found)
        print(seed, *found, flush=True)
    put_row(PAGE, "Random jobs", 36, len(files), missed(str(failed), failed))


ALL = (*TARGETS, *PRESETS)
TABLES = {
    stiffness: ALL,
    decks: ALL,
    tetrahedra: ALL[:1],
    slicer: (*PRESETS, "tube"),
    random: ("",),
}
for table in [each for each in TABLES if each.__name__ in sys.argv] or TABLES:
    named = any(each in sys.argv for each in (*ALL, "tube"))
    for chosen in (each for each in TABLES[table] if each in sys.argv or not named):
        table(chosen)
