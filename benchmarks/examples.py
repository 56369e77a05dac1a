"""Run the presets at full size, and write their rows and pictures into docs/examples.md.

python benchmarks/examples.py [NAME...]
"""

import sys
from pathlib import Path

import numpy as np
from diffstripes.core import api
from diffstripes.core.study.part.prepare import prepare_part
from diffstripes.core.surface.mesh import Mesh
from pictures import save_gallery_picture
from tables import put_row

ROOT = Path(__file__).resolve().parents[1]
PAGE, OUT = ROOT / "docs/examples.md", ROOT / "out/examples"

# Table 2 of the paper: unknowns, and the final objective over the first.
PAPER = {
    "variable-stiffness": (11_592, 0.0121),
    "isotropic": (10_481, 0.097),
    "orthotropic": (10_481, 0.0082),
    "tetragonal": (10_481, 0.0127),
    "gripper": (6_718, 0.210),
    "actuator": (11_689, 0.252),
    "insole": (6_681, 0.496),
    "shirt": (8_138, 0.75),  # from its text; its table has 0.828
    "vase": (14_026, 0.835),
}
PRINTED = ("variable-stiffness", "gripper", "actuator", "insole")


def changed(job, **tables):
    document = job.to_dict()
    return api.Job.from_dict(document | {k: document.get(k, {}) | v for k, v in tables.items()})


def optimise(name, job):
    """The best design, and its objective over the start's on this mesh and on one twice as fine."""
    best = api.optimize(job)
    save_gallery_picture(job, best, name, OUT / name)
    ratio = best.objective[-1] / best.objective[0]
    print(f"{name}: {ratio:.3g} after {best.iterations} steps, {best.seconds:.0f} s", flush=True)
    quick = changed(job, simulation={"steps": 1, "buckling": name == "vase"})
    before, after = (api.verify(api.design_job(quick, each)) for each in (best.start, best))
    weights = [goal.weight for goal in job.goals]
    finer = np.average(after.verified_goals[:, 1] / before.verified_goals[:, 1], weights=weights)
    if name in PRINTED:
        ratios = np.average(after.misprinted_goals / before.verified_goals[:, 1:], 0, weights)
        cells = [f"{each:.3g}" for each in ratios]
        if name == "gripper":
            cells = [f"{1000 * gap:.1f} mm" for gap in after.misprinted_figures[0]]
        found = api.export(api.design_job(job, best), OUT / name).warnings
        put_row(PAGE, f"`{name}`, as printed", *cells, " ".join(found) or "Nothing")
    elif name in PAPER:
        print(name, api.export(api.design_job(job, best), OUT / name).warnings, flush=True)
    return best, ratio, finer, after


def _travel(job, result, region):
    """Mean over a region. The finer mesh begins with the job's own vertices."""
    return result.displacement[0, prepare_part(job).region(region)].mean(axis=0)


def _gap(job, result):
    one, other = (
        result.vertices[prepare_part(job).region(name)].mean(axis=0) + _travel(job, result, name)
        for name in ("one_tip", "other_tip")
    )
    return f"{1000 * np.linalg.norm(one - other):.1f} mm"


def _bend(job, result):
    lid = prepare_part(job).region("lid")
    across = np.linalg.lstsq(result.vertices[lid], result.displacement[0, lid], None)[0]
    angle = np.degrees(np.arctan2(-across[0, 2], 1 + across[0, 0]))
    return f"{round((angle + 90) % 360 - 90)}°"


def _stiffnesses(job, result):
    values = (load.vector[2] / _travel(job, result, load.region)[2] / 1000 for load in job.loads)
    return ", ".join(f"{value:.1f}" for value in values) + " N/mm"


def _area(job, result):
    rest, worn = (Mesh(result.vertices + u, result.triangles) for u in (0, result.displacement[0]))
    return f"{worn.areas.sum() / rest.areas.sum() - 1:.1%}"


def _buckling(job, result):
    """Over that of the plain vase on the same mesh."""
    if not len(result.buckling_factor):
        result = api.simulate(changed(api.design_job(job, result), simulation={"steps": 1}))
    plain = job.to_dict()
    plain["mesh"] = {"vertices": result.vertices, "triangles": result.triangles, "refine": 0}
    plain["stripes"] = {"level_set": np.ones(len(result.vertices))}
    plain["shell"] |= {"construction": "through", "height": None, "soft": plain["shell"]["stiff"]}
    plain["simulation"] = {"steps": 1}
    factor = api.simulate(api.Job.from_dict(plain)).buckling_factor
    return f"{result.buckling_factor[0] / factor[0]:.2f}"


SHOWN = {
    "gripper": ("Gap between the wing tips", _gap),
    "actuator": ("Bend of the tube", _bend),
    "insole": ("Stiffness of heel, midfoot and forefoot", _stiffnesses),
    "shirt": ("Growth of the shirt's area", _area),
    "vase": ("Buckling load over the plain vase's", _buckling),
}


def preset(name):
    job, (unknowns, target) = api.load_job(name), PAPER[name]
    best, ratio, finer, verified = optimise(name, job)
    ours = [f"{value:.3g}{' (missed)' * int(value > target)}" for value in (ratio, finer)]
    sizes = f"{best.dofs:,} ({unknowns:,})", best.iterations
    put_row(PAGE, f"`{name}`", target, *ours, *sizes)
    if name in SHOWN:
        title, measure = SHOWN[name]
        put_row(PAGE, title, *(measure(job, each) for each in (best.start, best, verified)))


def parallel_start():
    """The tetragonal target of the concentric start, from straight stripes."""
    job = api.load_job("tetragonal")
    document = job.to_dict()
    document["goals"] = api.design_job(job, api.optimize(job, 0)).to_dict()["goals"]
    document["stripes"]["along"] = "x"
    parallel = optimise("tetragonal-parallel", api.Job.from_dict(document))[0]
    saved = np.load(OUT / "tetragonal/result.npz")
    target = saved["target_modulus"]
    for title, before, after in (
        ("Concentric", api.simulate(job).modulus, saved["modulus"]),
        ("Parallel", parallel.start.modulus, parallel.modulus),
    ):
        misses = (
            np.linalg.norm(each - target) / np.linalg.norm(target) for each in (before, after)
        )
        put_row(PAGE, title, *(f"{miss:.1%}" for miss in misses))


def twisted_vases():
    """Even turns of the upright ribs: what stiffens the vase also lowers its buckling load."""
    job = changed(api.load_job("vase"), simulation={"steps": 1})
    upright = api.simulate(job)
    across = np.cross(Mesh(upright.vertices, upright.triangles).normals, upright.along)
    for degrees in (10, 20, 30, 40, 50):
        along = np.cos(np.radians(degrees)) * upright.along + np.sin(np.radians(degrees)) * across
        turned = api.simulate(changed(job, stripes={"along": along}))
        stiffness = upright.energy[0] / turned.energy[0]
        buckling = turned.buckling_factor[0] / upright.buckling_factor[0]
        put_row(PAGE, f"{degrees}°", f"{stiffness:.2f}", f"{buckling:.2f}")


def widths(name):
    """With as much stiff material as the design by directions alone ended with."""
    job = api.load_job(name)
    alone = api.optimize(api.load_job(OUT / name / "design.toml"), 0)
    job = changed(job, optimizer={"widths": True, "budget": alone.stiff_share})
    best, ratio, finer, _ = optimise(f"{name}-widths", job)
    shares = (f"{each.stiff_share:.1%}" for each in (alone, best))
    put_row(PAGE, f"`{name}`, with widths", f"{ratio:.3g}", f"{finer:.3g}", *shares)


def brace():
    job = api.load_job("brace")
    best = api.optimize(job)
    save_gallery_picture(job, best, "brace", OUT / "brace")
    quick = {"steps": 1, "buckling": False}
    verified = api.verify(api.design_job(changed(job, simulation=quick), best))
    titles = ("Down, under 20 N", "Sideways, under 5 N")
    for title, (reached, _, start, straight), (finer, *_) in zip(
        titles, best.goal_figures, verified.goal_figures, strict=True
    ):
        put_row(
            PAGE, title, *(f"{1e3 * each:.2f} mm" for each in (start, straight, reached, finer))
        )
    factors = (f"{each.safety_factors[:, :2].min():.1f}" for each in (best, verified))
    put_row(PAGE, "Safety factor of the materials", "", "", *factors)
    print(f"brace: {best.seconds:.0f} s", *best.warnings, *verified.warnings, sep="\n")


RUNS = {name: lambda name=name: preset(name) for name in PAPER} | {
    "brace": brace,
    "vase-twists": twisted_vases,
    "tetragonal-parallel": parallel_start,
    "variable-stiffness-widths": lambda: widths("variable-stiffness"),
    "insole-widths": lambda: widths("insole"),
}

if __name__ == "__main__":
    for chosen in sys.argv[1:] or RUNS:
        RUNS[chosen]()
