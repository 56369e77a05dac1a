"""The table and pictures of docs/how-it-works/sizing.md.

python benchmarks/lightest.py [PART...]
"""

import sys
from dataclasses import replace

from designs.measured import cantilever, table
from designs.parts import force
from diffstripes.core import api
from diffstripes.core.report.result_picture import draw_design
from diffstripes.core.study.sizing.limits import limits_used
from pictures import IMAGES
from tables import missed, put_row

PAGE = IMAGES.parent / "how-it-works/sizing.md"


def lightened(document, region, load, sag, **ranges):
    limits = [{"kind": "travel", "region": region, "most": sag}]
    changes = {"goals": [{"kind": "lighten"}], "constraints": limits, "optimizer": ranges}
    return api.Job.from_dict(document | changes | {"loads": [force(region, *load)]})


def ribbed_table(highest):
    ranges = {"thickness": ["0.6 mm", "4 mm"], "height": ["1 mm", highest], "narrowest": "1.2 mm"}
    return lightened(table(), "top", (0, 0, -10), "0.1 mm", **ranges)


def open_cantilever(**shell):
    document = cantilever()
    document["shell"] |= {"soft": "none", **shell}
    return lightened(document, "tip", (0, -20, 0), "0.2 mm", thickness=["0.6 mm", "6 mm"])


PARTS = {
    "hook": (lambda: api.load_job("hook"), 0.6),
    "table": (lambda: ribbed_table("6 mm"), 0.6),
    "table-with-low-ribs": (lambda: ribbed_table("4 mm"), 0.6),
    "cantilever": (lambda: open_cantilever(rim=0), 0.85),
    "cantilever-with-rim": (open_cantilever, 0.85),
}
SHOWN = ("hook", "table", "cantilever")


def limit_used(job, design):
    """The share of the job's tightest limit, after `verify`."""
    checked = api.verify(replace(design, goals=(), constraints=job.constraints))
    return limits_used(job, checked).max()


def lighter(job, best):
    """The stiffest design with 90% of the mass, at the same sizes."""
    shell = api.design_job(job, best).shell
    skin = shell.thickness / shell.height if shell.height else 0
    budget = 0.9 * (skin + best.stiff_share) - skin
    options = replace(job.optimizer, budget=budget, thickness=None, height=None)
    changes = {"goals": [{"kind": "stiffen"}], "constraints": [], "optimizer": options}
    other = api.Job.from_dict(job.to_dict() | changes | {"shell": shell})
    return api.design_job(other, api.optimize(other))


def measure(name):
    make, target = PARTS[name]
    best = api.optimize(job := make())
    if name in SHOWN:
        picture = draw_design(best, (840, 680)).reduce(2)
        picture.quantize(128).save(IMAGES / f"light-{name}.png")
    thickness, mass = best.plain_walls[2, :2]
    used, leaner = (
        limit_used(job, each) for each in (api.design_job(job, best), lighter(job, best))
    )
    ribs = f" + {1e3 * best.height:.3g}" * (best.height > 0)
    put_row(
        PAGE,
        f"`{name}`",
        f"{1e3 * thickness:.3g} mm, {1e3 * mass:.3g} g",
        f"{1e3 * best.thickness:.3g}{ribs} mm, {1e3 * best.mass:.3g} g",
        missed(f"{best.mass / mass:.0%}", best.mass > target * mass),
        f"{target:.0%}",
        missed(f"{used:.0%}", used > 1.03),
        missed(f"{leaner:.0%}", leaner <= 1),
        f"{best.seconds:.0f} s",
    )
    print(*best.warnings, sep="\n")


for chosen in sys.argv[1:] or PARTS:
    measure(chosen)
