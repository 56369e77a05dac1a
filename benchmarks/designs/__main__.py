"""The tables and pictures of docs/designs.md.

PYTHONPATH=benchmarks python -m designs [measured|halved|further|meshes] [PART...]
"""

import sys
import tempfile
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
from diffstripes.core import api
from diffstripes.core.design.stages.loop import run
from diffstripes.core.report.shading import draw_patterns
from diffstripes.core.study.build.problem import build_problem
from diffstripes.core.study.build.route import build_route
from diffstripes.core.study.laminate.own_mesh import as_laminate
from diffstripes.core.study.model import Model
from diffstripes.core.study.part.prepare import prepare_part
from diffstripes.core.surface.mesh import Mesh
from pictures import IMAGES
from PIL import Image
from releases import LATEST, released
from scipy.spatial.transform import Rotation
from speed.common import command
from tables import missed, put_row

from .measured import MEASURED, TARGETS, grid, scattered, shaped, slanted, widened
from .parts import PARTS, plain_wall

PAGE = Path(__file__).resolve().parents[2] / "docs/designs.md"
FURTHER = {"hook": 5, "bracket": 6, "dome": 6, "ball": 7, "lever": 6, "flap": 8}  # spacings in mm
NAMES = {"dome": "cap"}  # apart from the measured part of that name


def micro(joules):
    return f"{1e6 * joules:.3g} µJ"


def verified(job, best):
    """The goal on a mesh twice as fine; of two load cases, the geometric mean."""
    design = api.design_job(job, best)
    if job.goals[0].kind != "stiffen":
        return api.verify(design).verified_goals[0, 1]
    # Without goals, `verify` spares the solves of the misprinted bands.
    return np.exp(np.log(api.verify(replace(design, goals=())).energy).mean())


@cache
def reached(name, mesher=grid, halved=False):
    document = MEASURED[name](mesher)
    job = api.Job.from_dict(shaped(document, document["stripes"]["spacing"] / (1 + halved)))
    return verified(job, api.optimize(job))


def sheet_estimate(job):
    """The goal of the sheet without limits on its widths; of several, their geometric mean."""
    model = Model(job)
    problem = build_problem(model)
    route = build_route(model, cache(lambda: as_laminate(model)), problem, 1.0)
    next(step for step in run(problem, route, 1) if step.stage == "lay")
    return np.exp(np.log(route.found.values).mean())


def save_patterns(name, *designs):
    size = (480, 360)
    picture = Image.new("RGB", (size[0] * len(designs), size[1]))
    for index, arrays in enumerate(designs):
        mesh = Mesh(arrays["vertices"], arrays["triangles"])
        picture.paste(draw_patterns(mesh, [arrays["level_set"]], size)[0], (size[0] * index, 0))
    picture.quantize(96, Image.Quantize.FASTOCTREE).save(IMAGES / f"design-{name}.png")


def measured(name):
    document = MEASURED[name]()
    with tempfile.TemporaryDirectory() as folder, released(LATEST) as release:
        api.save_job(api.Job.from_dict(widened(document)), Path(folder, "job.toml"))
        theirs = command("optimize", Path(folder, "job.toml"), code=release)
    job = api.Job.from_dict(shaped(document))
    save_patterns(name, theirs.arrays, vars(api.optimize(job)))
    put_row(
        PAGE,
        f"`{name}`",
        *map(micro, (plain_wall(job), theirs.report["objective"][-1])),
        missed(micro(reached(name)), reached(name) > TARGETS[name]),
        *map(micro, (TARGETS[name], sheet_estimate(job))),
    )


def halved(name):
    change = reached(name, halved=True) / reached(name) - 1
    cells = micro(reached(name, halved=True)), missed(f"{change:+.1%}", change > 0.03)
    put_row(PAGE, f"`{name}`, half the spacing", *cells)


def further(name):
    document = shaped(PARTS[name], FURTHER[name] / 1000)
    mesh = {key: each for key, each in document["mesh"].items() if key not in ("edge", "cells")}
    job = api.Job.from_dict(document | {"mesh": mesh | {"refine": "auto"}})
    best, name = api.optimize(job), NAMES.get(name, name)
    save_patterns(name, vars(best))
    ours, wall = verified(job, best), plain_wall(job)
    show = (lambda value: f"{1e3 * value**0.5:.3f} mm") if name == "flap" else micro
    cells = show(wall), missed(show(ours), ours > wall), show(sheet_estimate(job))
    put_row(PAGE, f"`{name}`", *cells, f"{best.seconds:.0f} s")
    print(*best.warnings, sep="\n")


def turned(name):
    """With its regions as lists of vertices. No pin can hold it to a tilted plane."""
    document = shaped(MEASURED[name]())
    part, turn = prepare_part(api.Job.from_dict(document)), Rotation.from_rotvec([0.4, -0.9, 1.3])
    solved, (load,) = part.solved, document["loads"]
    points = turn.apply(solved.mesh.vertices.copy()) + np.array([0.1, -0.2, 0.05])
    job = api.Job.from_dict(
        document
        | {
            "mesh": {"vertices": points, "triangles": solved.mesh.triangles, "refine": 0},
            "regions": {each: {"vertices": solved.members(each)} for each in document["regions"]},
            "pins": [pin for pin in document["pins"] if pin["region"] != "all"],
            "loads": [load | {"vector": turn.apply(load["vector"]).tolist()}],
        }
    )
    return verified(job, api.optimize(job))


def meshes(name):
    found = [reached(name), reached(name, slanted), reached(name, scattered), turned(name)]
    spread = max(found) / min(found) - 1
    put_row(
        PAGE,
        f"`{name}`, said otherwise",
        *map(micro, found),
        missed(f"{spread:.1%}", spread > 0.05),
    )


TABLES = {measured: MEASURED, further: FURTHER, meshes: MEASURED, halved: MEASURED}
tables = [each for each in TABLES if each.__name__ in sys.argv] or TABLES
for table in tables:
    for chosen in [each for each in TABLES[table] if each in sys.argv] or TABLES[table]:
        table(chosen)
