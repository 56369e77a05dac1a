"""A design in CalculiX: from its exported deck, and from its STL."""

import re
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from diffstripes.core import api
from diffstripes.core.study.model import Model
from verification import calculix

STEP = re.compile(r"\*STEP,NLGEOM.*\n\*STATIC\n.*\n")


def movement_apart(job, result):
    """The deck takes the whole load in one increment, to save time."""
    deck, model = STEP.sub("*STEP,NLGEOM\n*STATIC\n1.,1.\n", calculix.decks(job)[0]), Model(job)
    solid = model.body(model.pattern).cut.present[: len(result.vertices)]
    return calculix.apart(result.displacement[0, solid], calculix.run(deck))


def buckling_factor(job):
    """Linear buckling wants a linear material."""
    stiff = job.shell.stiff
    deck = STEP.sub("*STEP\n*BUCKLE\n3,1e-4\n", calculix.decks(job)[0])
    deck = re.sub(
        r"\*HYPERELASTIC.*\n.*\n", f"*ELASTIC\n{stiff.young / 1e6},{stiff.poisson}\n", deck
    )
    deck = deck.partition("*NODE FILE")[0] + "*END STEP\n"
    rows = re.findall(r"^\s+\d+\s+(\S+E\S+)$", _printed(deck), re.MULTILINE)
    return min(each for each in map(float, rows) if each > 0)


def _printed(deck):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "part.inp").write_text(deck, "utf-8")
        subprocess.run(["ccx", "part"], cwd=folder, check=True, capture_output=True)
        return Path(folder, "part.dat").read_text("utf-8")


def _tetrahedra(job):
    """Points in millimetres, and the ten nodes of each, in CalculiX's order."""
    import gmsh

    with tempfile.TemporaryDirectory() as folder:
        (path,) = api.export(job, folder, "stl").files
        gmsh.initialize()
        gmsh.option.setNumber("General.Verbosity", 1)
        gmsh.merge(str(path))
    gmsh.model.geo.addVolume([gmsh.model.geo.addSurfaceLoop([1])])
    gmsh.model.geo.synchronize()
    gmsh.option.setNumber("Mesh.SecondOrderLinear", 1)
    gmsh.model.mesh.generate(3)
    gmsh.model.mesh.setOrder(2)
    tags, points, _ = gmsh.model.mesh.getNodes()
    nodes = gmsh.model.mesh.getElementsByType(11)[1].reshape(-1, 10)
    gmsh.finalize()
    order = np.argsort(tags)
    return points.reshape(-1, 3)[order], np.searchsorted(tags[order], nodes)[:, [*range(8), 9, 8]]


def cantilever_travel(job):
    """Of the loaded end, in metres, with the exported solid as quadratic tetrahedra."""
    (points, cells), stiff = _tetrahedra(job), job.shell.stiff
    x, y, _ = points.T
    # An even load on a quadratic face goes to the middles of its sides.
    faces = cells[
        :, [[0, 1, 2, 4, 5, 6], [0, 1, 3, 4, 8, 7], [1, 2, 3, 5, 9, 8], [0, 2, 3, 6, 9, 7]]
    ]
    faces = faces.reshape(-1, 6)
    faces = faces[((x > 80 - 1e-4) & (abs(y - 20) < 5 + 1e-4))[faces].all(axis=1)]
    areas = np.linalg.norm(
        np.cross(*(points[faces[:, k]] - points[faces[:, 0]] for k in (1, 2))), axis=1
    )
    shares = np.bincount(faces[:, 3:].ravel(), np.repeat(areas, 3), len(x)) / (3 * areas.sum())
    lines = [
        "*NODE,NSET=WALL",
        *(f"{n},{a:.7f},{b:.7f},{c:.7f}" for n, (a, b, c) in enumerate(points, 1)),
    ]
    lines += ["*ELEMENT,TYPE=C3D10,ELSET=ALL"]
    lines += (",".join(map(str, [n, *nodes])) for n, nodes in enumerate(cells + 1, 1))
    lines += ["*MATERIAL,NAME=M", "*ELASTIC", f"{stiff.young / 1e6},{stiff.poisson}"]
    lines += ["*SOLID SECTION,ELSET=ALL,MATERIAL=M", "*STEP", "*STATIC", "*BOUNDARY"]
    lines += (f"{n + 1},1,3" for n in np.flatnonzero(x < 1e-4))
    lines += ["*CLOAD", *(f"{n + 1},2,{-shares[n]:.8f}" for n in np.flatnonzero(shares))]
    lines += ["*NODE FILE", "U", "*END STEP", ""]
    return -shares @ calculix.run("\n".join(lines))[:, 1], len(cells)
