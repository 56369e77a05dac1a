"""From pressing Simulate to the result on the object, over the solve alone. It needs bpy."""

import json
import subprocess
import sys

from .common import Line

SCRIPT = """
import json, os, time
import bpy, diffstripes, numpy as np
from diffstripes.core import api
from diffstripes.diffstripes_addon.convert.object_to_job import job_of
from diffstripes.diffstripes_addon.running import live, spare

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
    design.view.live, before = True, design.report.settings_digest
    design.loads[0].force.z *= 1.01
    while design.report.settings_digest == before:
        time.sleep(live.tick())

def timed(work):
    live.stop()
    spare.keep_ready()
    time.sleep(2)  # as the user thinks
    began = time.perf_counter()
    work()
    return time.perf_counter() - began

works = ops.simulate, edit, lambda: api.simulate(job)
times = [[timed(each) for each in works] for _ in range(5)]
print(json.dumps(np.median(times, axis=0).tolist()), flush=True)
os._exit(0)
"""


def pressing():
    lines = subprocess.check_output([sys.executable, "-P", "-c", SCRIPT], text=True).splitlines()
    press, edit, solve = json.loads(next(line for line in lines if line.startswith("[")))
    yield Line("From Simulate to the result", press, solve, 1.3, note="the tutorial's plate")
    yield Line("From an edit to the live answer", edit, solve, 1, note="the same")


BENCHMARKS = [pressing]
