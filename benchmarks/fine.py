"""Fine stripes, designed on the laminate and then resolved: its tables in docs/examples.md.

python benchmarks/fine.py [NAME...]
"""

import sys

from designs.parts import PARTS
from diffstripes.core import api
from examples import OUT, PAGE, changed
from pictures import save_gallery_picture
from tables import put_row

SPACING = 0.0025


def row(name, job):
    best = api.optimize(job)
    save_gallery_picture(job, best, f"fine-{name}", OUT / f"fine-{name}")
    design = api.design_job(changed(job, simulation={"steps": 1, "buckling": False}), best)
    resolved = api.verify(design)
    check = api.export(design, OUT / f"fine-{name}").warnings
    energies = (best.start.energy[0], best.energy[0], resolved.energy[0])
    put_row(
        PAGE,
        f"`{name}`, {1000 * job.stripes.spacing:g} mm",
        *(f"{1e6 * each:,.{int(each < 1e-4) + int(each < 1e-5)}f} µJ" for each in energies),
        f"{energies[2] / energies[1] - 1:+.0%}",
        f"{resolved.stiff_share:.1%}",
        " ".join(check) or "Nothing",
        f"{best.seconds:.0f} s",
    )


def part(name):
    stripes = {"spacing": SPACING, "nozzle": 4e-4}
    return changed(api.Job.from_dict(PARTS[name]), stripes=stripes).modelled_as("laminate")


JOBS = dict.fromkeys(("cantilever", "bracket", "dome"), part) | dict.fromkeys(
    ("shelf-bracket", "hand-fan"), api.load_job
)

if __name__ == "__main__":
    for chosen in sys.argv[1:] or JOBS:
        row(chosen, JOBS[chosen](chosen))
