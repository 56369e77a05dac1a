"""Meshes on which a product of two indices needs more than 32 bits."""

import numpy as np
import pytest
from diffstripes.core import api
from diffstripes.core.shell.solve import system
from diffstripes.core.surface.limits import check_unknowns

SAME = {"young": 1e7, "poisson": 0}
needs_windows = pytest.mark.skipif(
    np.arange(1).itemsize > 4, reason="slow, and telling only where integers have 32 bits"
)


@pytest.fixture(autouse=True)
def short_integers(monkeypatch):
    """The ranges that numpy 1 makes on Windows, on any system. `make test-windows` has the rest."""

    def shortened(make):
        def short(*arguments, **options):
            made = np.asarray(make(*arguments, **options))
            return made.astype(np.int32) if made.dtype == int and "dtype" not in options else made

        return short

    if np.arange(1).itemsize > 4:
        pairs = shortened(np.triu_indices)
        monkeypatch.setattr(np, "triu_indices", lambda *arguments: tuple(pairs(*arguments)))
        monkeypatch.setattr(np, "arange", shortened(np.arange))


def plate(document, *cells):
    document["mesh"] |= {"cells": cells, "refine": 0}
    document["stripes"] = {"along": "y", "spacing": "10 mm", "stiff_share": 0.4}
    return document


def test_stripes_on_more_than_23170_vertices(cantilever):
    result = api.stripes(api.Job.from_dict(plate(cantilever, 400, 60)))
    assert len(result.vertices) > 23_170
    assert result.stiff_share == pytest.approx(0.4, abs=0.005)


@pytest.mark.slow
@pytest.mark.full
def test_a_grip_on_more_than_46340_unknowns(cantilever):
    job = plate(cantilever, 200, 40)
    job["shell"] |= {"soft": SAME, "stiff": SAME}
    job["pins"].append({"kind": "grip", "region": "tip", "turns": "none"})
    job["loads"][0]["vector"] = [1e-4, 0, 0]
    result = api.optimize(api.Job.from_dict(job), 0)
    assert result.dofs > 46_340
    assert result.displacement[0, :, 0].max() == pytest.approx(1e-4 * 0.04 / (1e7 * 2e-5), rel=1e-3)


@needs_windows
def test_a_tile_of_more_than_46340_unknowns(cantilever):
    job = {key: plate(cantilever, 240, 40)[key] for key in ("mesh", "shell", "stripes")}
    job["shell"] |= {"soft": SAME, "stiff": SAME}
    result = api.simulate(api.Job.from_dict(job | {"loads": [{"kind": "tile", "directions": 2}]}))
    assert result.dofs > 46_340
    stretch = 1.05  # the default; a neo-Hookean bar then carries E (λ − 1/λ) / 2
    assert result.modulus == pytest.approx(1e7 * (stretch - 1 / stretch) / 2 / (stretch - 1))


@needs_windows
@pytest.mark.parametrize("format", ["3mf", "svg"])
def test_an_export_of_more_than_65536_vertices(cantilever, tmp_path, format):
    done = api.export(api.Job.from_dict(plate(cantilever, 400, 170)), tmp_path, format)
    assert done.volumes["stiff"] == pytest.approx(0.4 * 0.04 * 0.02 * 0.001, rel=0.01)
    assert not done.crosses_itself and done.narrowest is None


def test_too_many_pieces_are_refused_though_scipy_counts_them_in_32_bits():
    with pytest.raises(api.InputError, match="20,000 separate pieces"):
        check_unknowns(150_000, np.int32(20_000))


def test_an_overlay_with_no_stripe_at_all_is_its_sheet(cantilever, monkeypatch):
    monkeypatch.setattr(system, "CHUNK", 100)
    cantilever["stripes"] = {"level_set": np.full(17 * 9, -1.0)}
    sheet = api.simulate(api.Job.from_dict(cantilever))
    cantilever["shell"] |= {"construction": "overlay", "height": "1 mm"}
    assert api.simulate(api.Job.from_dict(cantilever)).energy == pytest.approx(sheet.energy)
