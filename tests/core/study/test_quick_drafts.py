"""The drafts of live design."""

import numpy as np
import pytest
from diffstripes.core import api
from diffstripes.core.study.live.redesign import live_job, redraft
from diffstripes.core.surface.remesh.clusters import clustered
from diffstripes.core.surface.shapes import primitives


def bracket(cantilever, way):
    stripes = {"along": "x", "spacing": "10 mm", "crossing": True}
    load = cantilever["loads"][0] | {"vector": way}
    changes = {"stripes": stripes, "loads": [load], "optimizer": {"trim": True}}
    return api.Job.from_dict(cantilever | changes | {"simulation": {"buckling": False}})


def test_a_draft_is_stiffer_than_the_start_and_keeps_the_budget_from_edit_to_edit(cantilever):
    pulled, bent = bracket(cantilever, [1, 0, 0]), bracket(cantilever, [0, 1, 0])
    start = api.optimize(bent, 0)
    draft, last = redraft(live_job(pulled, None), None)
    for _ in range(2):
        job = live_job(api.design_job(bent, draft), last)
        draft, last = redraft(job, last)
    assert job.freedom == 1 and job.optimizer.budget == pytest.approx(start.stiff_share, abs=1e-9)
    assert draft.stiff_share == pytest.approx(start.stiff_share, abs=2e-3) and not draft.dofs
    assert api.optimize(api.design_job(bent, draft), 0).energy[0] < 0.75 * start.energy[0]


def test_a_plain_wall_has_no_draft(cantilever):
    shell = {"thickness": "1 mm", "stiff": "PLA", "construction": "plain"}
    assert redraft(api.Job.from_dict(cantilever | {"shell": shell}), None) is None


@pytest.mark.parametrize("mesh", [primitives.plate(4, 3, 40, 30), primitives.dome(2, 24, 0.9)])
def test_a_rough_copy_keeps_the_area_and_a_region(mesh):
    region = mesh.vertices[:, :1] < np.quantile(mesh.vertices[:, 0], 0.2)
    rough, kept = clustered(mesh, 0.35, region)
    assert len(rough.vertices) < len(mesh.vertices) / 3
    assert rough.areas.sum() == pytest.approx(mesh.areas.sum(), rel=0.02)
    np.testing.assert_array_equal(
        kept, rough.vertices[:, :1] <= mesh.vertices[region[:, 0], 0].max()
    )
