"""Pins as boundaries, rigid bodies and equations."""

from collections.abc import Sequence

import numpy as np
from scipy import linalg
from scipy.spatial import KDTree

from ...numerics.arrays import Floats, Ints, scatter
from ...shell.supports.base import arms_about, axis_mask, cross_matrices
from ...shell.supports.grip import Grip
from ...shell.supports.periodic import Periodic, seam_nodes
from ...shell.supports.pin import Pin
from .cards import MM, Cards
from .wedges import MIDDLE, Wedges

_TURN_A_STEP = np.radians(0.1)
_CELLS_ACROSS = 10  # of the patches whose middles stand for a floating part


def add_grip(cards: Cards, wall: Wedges, grip: Grip, name: str) -> None:
    body = wall.body
    nodes = wall.numbers[wall.columns(body.cut.nodes_of(grip.vertices))]
    centre = (body.rest - arms_about(body, grip.vertices, grip.centre))[0, :3]
    moving, turning = cards.nodes(np.array([centre, centre]))[:, None]
    cards.node_set(name, nodes)
    cards.model.append(f"*RIGID BODY,NSET={name},REF NODE={moving[0]},ROT NODE={turning[0]}")
    for axis, letter in enumerate("xyz"):
        cards.take(nodes, axis)
        if letter in grip.axes:
            cards.hold(moving, axis, grip.move[axis])
        if letter not in grip.turns:
            cards.hold(turning, axis)


def add_pin(cards: Cards, wall: Wedges, pin: Pin) -> None:
    nodes = wall.body.cut.nodes_of(pin.vertices)
    nodes = nodes[wall.body.cut.present[nodes]]
    edges, axes = wall.edges_among(nodes), np.flatnonzero(axis_mask(pin.axes)).tolist()
    if pin.clamp:
        places = wall.columns(nodes)
        held = wall.numbers[places]
    else:
        # A wedge has no node in the middle of its side, so one is added for the hinge to hold.
        middles = cards.nodes(wall.mesh.vertices[wall.mesh.edges[edges]].mean(axis=1))
        stations = np.concatenate([nodes, wall.count + edges])
        places = np.full(len(stations), MIDDLE), stations
        held = np.concatenate([wall.numbers[MIDDLE, nodes], middles])
        for bottom, top, middle in zip(*wall.over_edges(edges), middles, strict=True):
            for axis in axes:
                cards.equation([(bottom, axis, 1), (top, axis, 1), (middle, axis, -2)])

    if pin.turn:
        _turn(cards, wall, pin, held, places)
    else:
        for axis in axes:
            cards.hold(held, axis, pin.move[axis])


def _turn(cards: Cards, wall: Wedges, pin: Pin, held: Ints, places: tuple[Ints, Ints]) -> None:
    """By Rodrigues' formula. Moved straight to its end, the region would be squeezed on the way."""
    fractions = np.linspace(0, 1, int(pin.turn / _TURN_A_STEP) + 2)
    angles, skew = pin.turn * fractions, cross_matrices(pin.rotate / pin.turn)
    drivers = [cards.driver(course) for course in (fractions, np.sin(angles), 1 - np.cos(angles))]
    arms = wall.at_levels(arms_about(wall.body, pin.vertices, pin.centre))[places]
    ways = MM * np.stack(np.broadcast_arrays(pin.move, arms @ skew.T, arms @ skew @ skew), axis=-1)
    for node, way in zip(held, ways, strict=True):
        for axis in np.flatnonzero(axis_mask(pin.axes)).tolist():
            terms = [(each, 0, -part) for each, part in zip(drivers, way[axis], strict=True)]
            if np.abs(way[axis]).max() > 1e-9:
                cards.equation([(node, axis, 1), *terms])
            else:
                cards.hold(np.array([node]), axis)


def add_periodic(cards: Cards, wall: Wedges, periodic: Periodic) -> None:
    """Each unknown movement across the seams is one axis of a node of its own."""
    unknowns = cards.nodes(np.zeros((periodic.free.shape[2], 3)))
    for seam, free in zip(periodic.seams[::-1], periodic.free[::-1], strict=True):
        given = cards.nodes(np.zeros(3))
        sources, images = seam_nodes(seam, wall.body)
        image_of = np.full(wall.numbers.shape[1], -1)
        image_of[sources] = images
        edges = wall.edges_among(sources)
        copies = wall.mesh.find_edges(image_of[wall.mesh.edges[edges]])
        image_of[wall.count + edges[copies >= 0]] = wall.count + copies[copies >= 0]
        level, station = wall.columns(sources)
        pairs = np.stack([wall.numbers[level, image_of[station]], wall.numbers[level, station]], 1)
        pairs = pairs[(image_of[station] >= 0) & (pairs[:, 0] > 0)]
        for axis in range(3):
            cards.hold(given, axis, seam.move[axis])
            across = [(node, 0, -share) for node, share in zip(unknowns, free[axis], strict=True)]
            for image, source in pairs.tolist():
                cards.equation(
                    [(image, axis, 1), (source, axis, -1), (given[0], axis, -1), *across]
                )


def stop_floating(cards: Cards, wall: Wedges, means: Floats, untied: Ints) -> None:
    """As in the simulation, the motions that no pin stops vanish on average.

    An equation over every vertex would fill the matrix, so each patch has one speak for it.
    """
    mesh = wall.body.cut.mesh
    points, weights, owners = wall.mesh.vertices, mesh.vertex_areas, np.zeros(len(means), dtype=int)
    present = wall.body.cut.present[: len(means)]
    owners[:] = present.argmax()  # for the gaps, whose means are zero
    for part in range(mesh.parts.max() + 1):
        own = np.flatnonzero((mesh.parts == part) & present)
        candidates = np.intersect1d(own, untied) if np.isin(own, untied).sum() > 2 else own
        low, spans = points[own].min(axis=0), np.ptp(points[own], axis=0)
        cells = (points[own] - low) // (
            np.maximum(spans, 1e-3 * spans.max()) * 1.001 / _CELLS_ACROSS
        )
        patch = np.unique(cells, axis=0, return_inverse=True)[1].ravel()
        middles = scatter(patch, weights[own, None] * points[own], patch.max() + 1)
        middles /= np.bincount(patch, weights[own])[:, None]
        owners[own] = candidates[KDTree(points[candidates]).query(middles)[1]][patch]
    speakers, owner = np.unique(owners, return_inverse=True)
    rows = scatter(owner, means, len(speakers)).reshape(-1, means.shape[2]).T
    values = [(int(node), axis) for node in wall.numbers[MIDDLE, speakers] for axis in range(3)]
    _add_solved(cards, values, rows)


def _add_solved(cards: Cards, values: Sequence[tuple[int, int]], rows: Floats) -> None:
    """Equations over the same values, recombined so that each sets one that the others lack."""
    free = np.array([value not in cards.taken for value in values])
    pivots = linalg.qr(rows * free, mode="r", pivoting=True)[1][: len(rows)]
    others = np.setdiff1d(np.arange(len(values)), pivots)
    for pivot, factors in zip(pivots, np.linalg.solve(rows[:, pivots], rows), strict=True):
        cards.equation([(*values[pivot], 1), *((*values[k], factors[k]) for k in others)])
