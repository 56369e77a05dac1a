"""The stripes against SciPy's eigen-solver, and against themselves after a stroke."""

import numpy as np
from diffstripes.core import api
from diffstripes.core.stripes import fields
from diffstripes.core.stripes.canvas import Canvas
from diffstripes.core.stripes.layout import Layout
from diffstripes.core.stripes.mirror import Mirror
from diffstripes.core.stripes.phases import StripeField
from diffstripes.core.surface.shapes import primitives
from diffstripes.core.surface.tangents import turn
from scipy import sparse
from scipy.sparse.linalg import eigsh

from .common import Line, medians


def _swirled(cells):
    """A square with eight edges to a stripe, under a field that makes the stripes branch."""
    mesh = primitives.plate(1, 1, cells, cells)
    x, y, _ = mesh.vertices.T
    angles = 0.8 * np.sin(4 * x) * np.cos(3 * y) + x
    return mesh, turn(mesh, fields.from_vectors(mesh, np.array([1.0, 0, 0])), angles), 8 / cells


def many_vertices():
    mesh, along, spacing = _swirled(316)
    field, found = StripeField(mesh, along, spacing), {}
    (part,), (mode,) = field.parts, field.start().modes
    problem = part.problem
    matrix = problem.cholesky.matrix(problem.values(mode.omega))
    matrix = (
        sparse.kron(matrix.real, np.eye(2)) + sparse.kron(matrix.imag, [[0, -1], [1, 0]])
    ).tocsc()
    mass = sparse.diags(problem.mass).tocsc()
    table = {"vertices": mesh.vertices, "triangles": mesh.triangles}
    job = api.Job.from_dict({"mesh": table, "stripes": {"along": along, "spacing": spacing}})

    def theirs():
        found["value"] = eigsh(matrix, 1, mass, sigma=0, tol=1e-12)[0][0]

    times = medians(3, lambda: api.stripes(job), theirs)
    note = f"eigenvalues {abs(found['value'] / mode.value - 1):.0e} apart"
    yield Line("Stripes on 100,000 vertices", *times, 8, faster=True, note=note)


def brush_stroke():
    mesh, along, spacing = _swirled(100)
    layout = Layout(mesh, Mirror(mesh, {}), np.zeros(len(along)))
    canvas = Canvas(layout, StripeField(mesh, along, spacing).start(), 0.5)
    centres = iter(np.linspace([0.2, 0.3, 0], [0.8, 0.7, 0], 21))

    def warm():
        distance = np.linalg.norm(mesh.vertices - next(centres), axis=1)
        canvas.turn(np.radians(20) * np.maximum(1 - (distance / 0.1) ** 2, 0) ** 2)
        canvas.pattern()

    def cold():
        layout.spread(StripeField(mesh, canvas.along, spacing).start(), 0.5)

    note = "21 dabs of 20°, a fifth of the part wide"
    yield Line("Stripes after a stroke", *medians(21, warm, cold), 2, faster=True, note=note)


BENCHMARKS = [many_vertices, brush_stroke]
