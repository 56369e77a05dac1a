"""The four parts on which designs are measured, each of which can be meshed in several ways."""

import numpy as np
from diffstripes.core.surface.shapes import primitives
from scipy.spatial import Delaunay

from .parts import IN_PLANE, box, force, part

TARGETS = {"cantilever": 8.9e-6, "dome": 3.5e-6, "trough": 62e-6, "table": 3.7e-6}  # joules


def grid(width, height, edge):
    mesh = primitives.plate(width, height, round(width / edge), round(height / edge))
    return mesh.vertices[:, :2], mesh.triangles


def slanted(width, height, edge):
    """Coarser, and with all diagonals one way."""
    points = grid(width, height, 4 * edge / 3)[0]
    return points, Delaunay(points + np.outer(points[:, 1], [0.01, 0])).simplices


def scattered(width, height, edge):
    """As a scan or a remesher leaves it: no two triangles alike, and no symmetry."""
    points = grid(width, height, 0.8 * edge)[0]
    free = (points > 0) & (points < [width, height])
    points = points + free * np.random.default_rng(24).uniform(-0.25, 0.25, points.shape) * edge
    return points, Delaunay(points).simplices


def _surface(mesher, width, height, lift):
    flat, triangles = mesher(width, height, 2)
    first, second = (flat[triangles[:, k]] - flat[triangles[:, 0]] for k in (1, 2))
    proper = np.abs(first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]) > 1e-6
    return {"vertices": np.transpose(lift(*flat.T)), "triangles": triangles[proper], "unit": "mm"}


def _ball(radius, *centre):
    return {"sphere": {"centre": np.divide(centre, 1000).tolist(), "radius": radius / 1000}}


def _on_feet(mesh, spacing, ends, top):
    feet = {f"foot {i}{j}": box(ends[i], ends[j]) for i in (0, 1) for j in (0, 1)}
    document = part(mesh, spacing, feet | {"top": top}, [force("top", 0, 0, -1)])
    return document | {"pins": [{"region": name} for name in feet]}


def _plate(mesher, width, height, **keys):
    if mesher is not grid:
        return _surface(mesher, width, height, lambda x, y: (x, y, 0 * x))
    return {"shape": "plate", "width": width / 1000, "height": height / 1000, **keys}


def cantilever(mesher=grid):
    """A flat bracket, loaded in its plane."""
    regions = {"root": box(x=(0, 0)), "tip": box(x=(80, 80), y=(15, 25))}
    return part(_plate(mesher, 80, 40), 5, regions, [force("tip", 0, -1, 0)], IN_PLANE)


def dome(mesher=grid):
    """A cap on four feet, pressed on its crown."""

    def lift(x, y):
        return x - 48, y - 48, -((x - 48) ** 2 + (y - 48) ** 2) / 160

    return _on_feet(_surface(mesher, 96, 96, lift), 9, ((-48, -40), (40, 48)), _ball(9, 0, 0, 0))


def trough(mesher=grid):
    """A third of a tube, clamped at one end and pressed down at the other."""

    def lift(x, y):
        angle = np.pi / 6 + y / 80 * 2 * np.pi / 3
        return x, 40 * np.cos(angle), 40 * np.sin(angle)

    regions = {"root": box(x=(0, 2)), "tip": box(x=(110, 112))}
    return part(_surface(mesher, 112, 80, lift), 9, regions, [force("tip", 0, 0, -1)])


def table(mesher=grid):
    """A ribbed plate on four feet, pressed in its middle."""
    mesh = _plate(mesher, 96, 96, edge=0.002)
    document = _on_feet(mesh, 12, ((0, 6), (90, 96)), _ball(16, 48, 48, 0))
    document["shell"] |= {"soft": "PLA", "construction": "overlay", "height": 0.004}
    document["stripes"]["stiff_share"] = 0.2
    return document | {"optimizer": {"budget": 0.2, "narrowest": 0.0012}}


MEASURED = {each.__name__: each for each in (cantilever, dome, trough, table)}


def shaped(document, spacing=None):
    """With both keys on."""
    stripes = document["stripes"] | {"crossing": True} | ({"spacing": spacing} if spacing else {})
    return document | {"stripes": stripes, "optimizer": document["optimizer"] | {"trim": True}}


def widened(document):
    """The best that release cac20b1 can do: one family, whose widths vary."""
    return document | {"optimizer": document["optimizer"] | {"widths": True}}


def opened(document):
    """As trimmed openwork without rims."""
    return shaped(document) | {"shell": document["shell"] | {"soft": "none", "rim": 0}}
