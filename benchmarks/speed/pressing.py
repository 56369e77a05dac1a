"""From a button or an edit to the answer on the object, on the tutorial's plate. It needs bpy."""

import json
import subprocess
import sys

from .common import Line

SCRIPT = """
import json, os, time
import bpy, diffstripes, numpy as np
from diffstripes.core import api
from diffstripes.diffstripes_addon.convert.object_to_job import job_of
from diffstripes.diffstripes_addon.results.snapshot import Snapshot
from diffstripes.diffstripes_addon.running import live, spare
from diffstripes.diffstripes_addon.running.simulate_optimize import Solve

bpy.ops.wm.read_homefile(use_empty=True)
diffstripes.register()
bpy.ops.mesh.primitive_plane_add(size=0.1)
obj, ops = bpy.context.object, bpy.ops.diffstripes
for name, ends in (("Near", [0, 1]), ("Far", [2, 3])):
    obj.vertex_groups.new(name=name).add(ends, 1, "REPLACE")
ops.make_design()
ops.prepare_mesh()
design = obj.diffstripes
design.spacing = 0.02
ops.add_pin(vertex_group="Near")
ops.add_load(vertex_group="Far")
design.loads[0].force = (0, 0, -0.147)
ops.simulate()
job = job_of(obj)

def edit():
    before = design.report.settings_digest
    design.loads[0].force.z *= 1.01
    while design.report.settings_digest == before:
        time.sleep(live.tick())

def timed(work):
    spare.keep_ready()
    time.sleep(2)  # as the user thinks
    began = time.perf_counter()
    work()
    return time.perf_counter() - began

def simulate_live():
    design.view.live = True
    edit()
    design.view.live = False
    live.tick()

def first_picture():
    run = Solve("optimize", obj, Snapshot.of(obj, start))
    while run.advance() and not (run.shown and run.shown.draft):
        time.sleep(0.01)
    runs.append(run)

works = ops.simulate, simulate_live, lambda: api.simulate(job)
found = np.median([[timed(each) for each in works] for _ in range(3)], axis=0).tolist()

ops.add_goal()
design.crossing = design.trim = True
ops.simulate()
start, runs, firsts = job_of(obj), [], []
simulate = np.median([timed(ops.simulate) for _ in range(3)])
for _ in range(3):
    firsts.append(timed(first_picture))
    runs[-1].cleanup.close()
drafted = api.design_job(start, runs[0].shown.draft)
ratio = api.simulate(drafted).energy[0] / api.simulate(start).energy[0]

def redraw():
    before = live.watch._watch.drafter.last
    design.loads[0].force.x += 0.02
    while live.watch._watch.drafter.last is before:
        time.sleep(live.tick())

design.view.live_design = True
drafts = [timed(redraw) for _ in range(6)][1:]
print(json.dumps([*found, np.median(firsts), simulate, ratio, np.median(drafts)]), flush=True)
os._exit(0)
"""


def pressing():
    lines = subprocess.check_output([sys.executable, "-P", "-c", SCRIPT], text=True).splitlines()
    found = json.loads(next(line for line in lines if line.startswith("[")))
    press, edit, solve, first, simulate, ratio, draft = found
    if ratio >= 1:
        raise RuntimeError(f"The first picture's design stores {ratio:.2f} of the start's energy.")
    yield Line("From Simulate to the result", press, solve, 1.3)
    yield Line("From an edit to the live answer", edit, solve, 1)
    note = f"it moves {ratio:.2f} times as far as the start"
    yield Line("From Optimize to the first better design", first, simulate, 1, note=note)
    yield Line("From an edit to the live design's draft", draft, 1, 1)


BENCHMARKS = [pressing]
