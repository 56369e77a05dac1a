"""From a laminate to the model that resolves its bands: what is printed, and what is verified."""

from dataclasses import replace

import numpy as np

from ...job.job import Job
from ...job.settings import USUAL_NOZZLE
from ...numerics.arrays import Floats
from ...shell.wall.cut import share_if_cut
from ...stripes.fine import FineStripes
from ...stripes.waves import Waves
from ..model import Model
from ..part.prepare import as_printed, follows_stripes
from ..part.sizes import check_stripe_count

# Edges a period: for so many stripes across the part, or fewer.
EDGES = ((12, 8), (50, 4), (np.inf, 3))
MOST_EDGES = 8
SAME_SHARE = 3e-3


def printed_model(job: Job) -> Model:
    """A job that only lacked the memory to resolve its stripes still lays them as ever."""
    job = as_printed(job)
    stripes = job.stripes
    if job.simulation.model == "auto" and follows_stripes(job.mesh) and stripes.phase is None:
        job = job.modelled_as("stripes")
    model = Model(job)
    return model if model.resolved else with_bands(model)


def with_bands(model: Model) -> Model:
    check_stripe_count(model.part.across)
    fine = model.fine_stripes(model.pattern)
    waves = fine.refined(longest_edge(model))
    finer = refined_model(model, waves)
    layout, shares = finer.plan.layout, shares_on(finer, fine, waves)
    finer.pattern = layout.pattern(waves.along, waves.phase, shares)
    # Cleaning changes the stiff share a little, and so does the mesh.
    wanted = np.average(layout.kept_shares(shares), weights=waves.mesh.vertex_areas)
    excess = share_if_cut(waves.mesh, finer.pattern.level_set) - wanted
    if abs(excess) > SAME_SHARE and not model.plan.ribs:
        shares = shares - np.clip(excess, -0.05, 0.05) * 4 * shares * (1 - shares)
        finer.pattern = layout.pattern(waves.along, waves.phase, shares)
    return finer


def longest_edge(model: Model) -> float:
    """An edge must not reach from a band's side to beyond its middle."""
    spacing, shares = model.job.stripes.spacing, model.pattern.shares
    assert spacing is not None
    edges = next(edges for most, edges in EDGES if model.part.across <= most)
    band = 0.5 if model.plan.ribs else np.percentile(np.minimum(shares, 1 - shares), 10)
    return spacing / min(edges * max(0.35 / max(band, 1e-9), 1), MOST_EDGES)


def refined_model(model: Model, waves: Waves) -> Model:
    """Its bands are cleaned for a usual nozzle, unless the job names one: that leaves no crumbs."""
    job, stripes = model.job.modelled_as("stripes"), model.job.stripes
    assert stripes.spacing is not None
    band = stripes.spacing * min(stripes.stiff_share, 1 - stripes.stiff_share)
    stripes = replace(stripes, nozzle=stripes.nozzle or min(USUAL_NOZZLE, band / 2))
    return Model(replace(job, stripes=stripes), part=model.part.finer(waves.mesh, waves.parents))


def shares_on(finer: Model, fine: FineStripes, waves: Waves) -> Floats:
    shares, sites = fine.shares(waves), finer.sites
    return shares if sites is None else (np.bincount(sites, shares) / np.bincount(sites))[sites]
