"""The same part in CalculiX, on six-node shell triangles that follow the interfaces."""

import os
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from diffstripes.core.surface.mesh import Mesh

from .common import Row, force, mapped, simulate

SOFT, STIFF = {"young": 26e6, "poisson": 0.4}, {"young": 2.6e9, "poisson": 0.35}


def deck(flat, stiff, place, thickness, load, stiff_material=STIFF):
    """The input for a flat mesh that `place` bends, clamped at x = 0 and loaded at its far end."""
    count = len(flat.vertices)
    points = np.vstack([flat.vertices, flat.vertices[flat.edges].mean(axis=1)])
    elements = np.hstack([flat.triangles, count + flat.triangle_edges]) + 1
    root, tip = (np.abs(points[:, 0] - x) < 1e-9 for x in (0, points[:, 0].max()))
    shares, rim = np.zeros(len(points)), np.flatnonzero(tip[count:])
    np.add.at(shares, flat.edges[rim], flat.edge_lengths[rim, None] / 6)
    shares[count + rim] = 2 * flat.edge_lengths[rim] / 3
    shares /= shares.sum()

    # In millimetres, which its fixed tolerances expect.
    lines = ["*NODE"]
    lines += [
        f"{i},{x:.10g},{y:.10g},{z:.10g}" for i, (x, y, z) in enumerate(1e3 * place(points), 1)
    ]
    for name, material, chosen in (("SOFT", SOFT, ~stiff), ("STIFF", stiff_material, stiff)):
        lines.append(f"*ELEMENT,TYPE=S6,ELSET={name}")
        lines += [",".join(map(str, [i + 1, *elements[i]])) for i in np.flatnonzero(chosen)]
        lines += [f"*MATERIAL,NAME={name}", "*ELASTIC"]
        lines.append(f"{material['young'] / 1e6},{material['poisson']}")
        lines += [f"*SHELL SECTION,ELSET={name},MATERIAL={name}", f"{1e3 * thickness}"]
    for name, chosen in (("ROOT", root), ("TIP", tip)):
        lines += [f"*NSET,NSET={name}", *(f"{i + 1}," for i in np.flatnonzero(chosen))]
    lines += ["*BOUNDARY", "ROOT,1,6", "*STEP,NLGEOM,INC=1000", "*STATIC", "0.1,1", "*CLOAD"]
    lines += [f"{i + 1},3,{load * shares[i]:.10g}" for i in np.flatnonzero(tip)]
    lines += ["*NODE PRINT,NSET=TIP,FREQUENCY=1000", "U", "*END STEP", ""]
    return "\n".join(lines), shares[tip]


def run(text, shares, threads=1):
    """The mean displacement of the loaded end, in metres."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "part.inp").write_text(text)
        environment = {**os.environ, "OMP_NUM_THREADS": str(threads)}
        subprocess.run(
            ["ccx", "part"], cwd=folder, env=environment, check=True, capture_output=True
        )
        heading, *rows = Path(folder, "part.dat").read_text().split("time")[-1].splitlines()
    if float(heading) != 1:
        raise RuntimeError(f"CalculiX stopped at {heading} of the load.")
    return shares @ np.loadtxt(rows)[:, 1:] / 1e3


LENGTH, WIDTH, RADIUS, SPACING, THICKNESS, LOAD = 0.06, 0.02, 0.04, 0.02, 6e-4, -0.05


def _curved(points):
    angle = (points[:, 1] - WIDTH / 2) / RADIUS
    return np.stack([points[:, 0], RADIUS * np.sin(angle), RADIUS * np.cos(angle)], axis=1)


def _stripes(points):
    return np.arcsin(np.sin(2 * np.pi * (points[:, 0] - points[:, 1]) / SPACING))


def _in_calculix(cells, material):
    """Every square's diagonal runs along the stripes, so that no triangle is crossed."""
    points = mapped(3 * cells, cells, lambda u, v: (LENGTH * u, WIDTH * v, 0.0))[0].vertices
    index = np.arange(len(points)).reshape(cells + 1, -1)
    a, b, c, d = index[:-1, :-1], index[:-1, 1:], index[1:, 1:], index[1:, :-1]
    flat = Mesh(points, np.stack([a, b, c, a, c, d], axis=-1).reshape(-1, 3))
    stiff = _stripes(points[flat.triangles].mean(axis=1)) > 0
    return run(*deck(flat, stiff, _curved, THICKNESS, LOAD, material))


def _compared(contrast, our_cells, their_cells):
    """The row, and CalculiX's answer."""
    material = STIFF | {"young": contrast * SOFT["young"]}
    flat, u, _ = mapped(*our_cells, lambda u, v: (LENGTH * u, WIDTH * v, 0.0))
    mesh, level_set = Mesh(_curved(flat.vertices), flat.triangles), _stripes(flat.vertices)
    setup = {"root": u == 0, "tip": u == 1}, [{"region": "root"}], [force("tip", 0, 0, LOAD)]
    tip = simulate(mesh, level_set, THICKNESS, SOFT, *setup, material).displacement[0, u == 1]
    ours, theirs = (tip[1:] + tip[:-1]).mean(axis=0) / 2, _in_calculix(their_cells, material)
    travel = np.linalg.norm(theirs)
    title = f"Curved strip, contrast {contrast}, bent by {travel / LENGTH:.0%} of its length"
    apart = np.linalg.norm(ours - theirs) / travel
    return Row(title, "tip, against CalculiX", apart, -0.03, 0.03), theirs


def curved_strip(quick):
    row, fine = _compared(10, *(((56, 19), 10) if quick else ((128, 43), 24)))
    yield row
    if not quick:
        coarse = _in_calculix(16, STIFF | {"young": 10 * SOFT["young"]})
        change = np.linalg.norm(coarse - fine) / np.linalg.norm(fine)
        yield Row(row.name, "CalculiX's own change, 16 to 24 cells across", change, -0.01, 0.01)
        yield _compared(100, (128, 43), 24)[0]


CHECKS = [curved_strip]
