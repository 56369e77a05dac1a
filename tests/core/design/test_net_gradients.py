"""The derivatives of the stages for crossing and trimmed stripes, against central differences."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from diffstripes.core.design import search_model
from diffstripes.core.design.lay.net import Laid
from diffstripes.core.design.polish.edges import Edges
from diffstripes.core.design.sheet.net import NetSearch, NetSheet
from diffstripes.core.design.sheet.plain import Plain
from diffstripes.core.design.symmetry import Plane, Symmetry, fold
from diffstripes.core.design.trim.densities import Densities
from diffstripes.core.shell.solve.newton import TIGHT
from diffstripes.core.study.build.problem import build_problem
from diffstripes.core.study.build.route import build_route
from diffstripes.core.study.laminate.own_mesh import as_laminate
from diffstripes.core.study.model import Model
from gradient_jobs import CHAINS, TILE, assert_slope, chain, noise

LINEAR = {"weight": {"loads": [{"kind": "gravity", "vector": [3, 2, -9]}]}} | {
    name: CHAINS[name]
    for name in ("stiffen", "match", "relax", "overlay", "constraints", "two goals over two cases")
}
NONLINEAR = {"tile": TILE} | {name: CHAINS[name] for name in ("bend", "soften", "buckling")}
CASES = [(name, True) for name in LINEAR] + [(name, False) for name in NONLINEAR]


@pytest.fixture(autouse=True)
def tight(monkeypatch):
    monkeypatch.setattr(search_model, "TOLERANCE", TIGHT)


def staged(name, crossing=True, trim=True):
    shape = "tube" if name in ("match", "overlay", "soften") else "plate"
    job = chain(shape, **(LINEAR | NONLINEAR)[name] | {"mesh": {"cells": [12, 10], "refine": 0}})
    job = replace(
        job,
        stripes=replace(job.stripes, crossing=crossing, spacing=0.024),
        optimizer=replace(job.optimizer, trim=trim, widths=True),
    )
    model = Model(job)
    problem = build_problem(model)
    return problem, build_route(model, cache(lambda: as_laminate(model)), problem, 1.0)._brief


@pytest.mark.parametrize(("name", "linear"), CASES)
def test_densities(name, linear):
    problem, brief = staged(name)
    shell = brief.fine()
    if linear:
        shell.linearise()
    densities = Densities(brief, shell, Symmetry(brief.mesh, brief.planes))
    values = 0.6 + 0.1 * noise(brief.sites.max() + 1)

    def at(change):
        return densities.evaluate(values + change, 4.0, 2.5, problem.scales)

    assert_slope(lambda d: at(d).goal, at(0).by_values, 1e-5)
    assert_slope(lambda d: at(d).widened, at(0).widened_by_values, 1e-5)


@pytest.mark.parametrize("name", ["stiffen", "overlay", "weight", "tile"])
@pytest.mark.parametrize("crossing", [True, False])
def test_the_widths_of_a_sheet(name, crossing):
    problem, brief = staged(name, crossing)
    plain = Plain(problem, brief)
    search = NetSearch(problem, brief, plain)
    widths = search.even + 0.03 * noise(*search.even.shape)

    def at(change):
        return search.evaluate(plain.painted, widths + change)

    assert_slope(lambda d: at(d).goal, at(0).by_widths, 1e-5)
    assert_slope(lambda d: at(d).share, at(0).share_by_widths, 1e-5)


@pytest.mark.parametrize("slides", [True, False])
def test_edges(slides):
    problem, brief = staged("constraints", trim=not slides)
    brief = replace(brief, mend=lambda level_set: level_set)
    folded = fold(brief.mesh, brief.planes)
    sheet = NetSheet(brief.mesh, brief.painted, np.full((2, len(brief.painted)), 0.4), 1, [])
    laid = Laid(brief, sheet, folded)
    edges = Edges(brief, laid.pattern(), folded, laid if slides else None)
    values, weights = 0.05 * noise(len(edges.start)), noise(len(brief.painted))

    def draw(change):
        return edges.draw(values + change, None, problem.settings)

    assert_slope(lambda d: weights @ draw(d).pattern.level_set, draw(0).pull_back(weights), 1e-7)


@pytest.mark.parametrize("spin", [0, 2, 4])
def test_the_mean_over_mirror_images(spin):
    mesh = Model(chain("tube")).part.mesh
    symmetry = Symmetry(mesh, [Plane(mesh.centroid, np.array([0.6, 0.8, 0]))])
    field, weights = noise(2, len(mesh.vertices), 2) @ [1, 1j * bool(spin)]
    assert np.vdot(weights, symmetry(field, spin)).real == pytest.approx(
        np.vdot(symmetry.pull_back(weights, spin), field).real
    )
