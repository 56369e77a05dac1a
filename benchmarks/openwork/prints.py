"""What a slicer and a mesh library find in an exported lattice."""

import os
import re
import subprocess
import tempfile
from pathlib import Path
from time import perf_counter

import numpy as np
import trimesh
from diffstripes.core import api

REPAIRS = ("degenerate_facets", "edges_fixed", "facets_removed", "facets_reversed", "open_edges")


def _slicer(folder, *arguments):
    command = ["prusa-slicer", "--datadir", Path(folder, "profile"), *arguments]
    return subprocess.check_output(command, env=os.environ | {"LC_ALL": "C.UTF-8"}, text=True)


def sliced(job, slices=True):
    """The STL's megabytes, its bodies and repairs in PrusaSlicer, and the seconds to read it."""
    with tempfile.TemporaryDirectory() as folder:
        (path,) = api.export(job, folder, "stl").files
        began = perf_counter()
        facts = dict(re.findall(r"^(\w+) = +(\S+)", _slicer(folder, "--info", path), re.MULTILINE))
        seconds = perf_counter() - began
        if slices:
            _slicer(folder, "--export-gcode", "-o", Path(folder, "part.gcode"), path)
        mended = sum(int(facts.get(each, 0)) for each in REPAIRS) + (facts["manifold"] != "yes")
        return path.stat().st_size / 1e6, int(facts["number_of_parts"]), mended, seconds


def faults(job, nozzle=4e-4):
    """In words; empty for a closed solid in one piece, with no strut below the nozzle."""
    with tempfile.TemporaryDirectory() as folder:
        done = api.export(job, folder, "stl", nozzle=nozzle)
        (solid,) = map(trimesh.load, done.files)
    closed = solid.is_watertight and solid.is_winding_consistent and solid.volume > 0
    found = {"open": not closed, "in pieces": solid.body_count != 1, "narrow": done.narrowest}
    return [name for name, fault in found.items() if fault]


def overhangs(job):
    """Printed along z: the tips that would start in the air, and the longest bridge in mm.

    A bridge is a connected underside that is within 30° of level.
    """
    with tempfile.TemporaryDirectory() as folder:
        (solid,) = map(trimesh.load, api.export(job, folder, "stl").files)
    heights, lowest = solid.vertices[:, 2], np.full(len(solid.vertices), np.inf)
    np.minimum.at(lowest, solid.edges[:, 0], heights[solid.edges[:, 1]])
    above = heights > heights.min() + 1
    tips = above & (lowest > heights + 0.1) & (solid.vertex_normals[:, 2] < 0)  # half a layer
    level = (solid.face_normals[:, 2] < -np.cos(np.radians(30))) & above[solid.faces].all(axis=1)
    pairs = solid.face_adjacency[level[solid.face_adjacency].all(axis=1)]
    labels = trimesh.graph.connected_component_labels(pairs, len(level))
    spans = (
        np.ptp(solid.triangles[labels == each].reshape(-1, 3), axis=0)
        for each in np.unique(labels[level])
    )
    return int(tips.sum()), max(map(np.linalg.norm, spans))
