"""What an editor asks of the worker comes back as it would from a call."""

import time
from pathlib import Path

import numpy as np
import pytest
from diffstripes.core import api
from diffstripes.core.job.export_options import ExportOptions
from diffstripes.core.study.export.fabricate import fabricate
from diffstripes.core.study.export.write import export_files
from diffstripes.core.study.part.for_editor import with_original
from diffstripes.core.worker.messages import TASK_FILE
from diffstripes.core.worker.packing import pack, unpack
from diffstripes.core.worker.process import Worker


def test_one_worker_answers_task_after_task_and_outlasts_a_refusal(cantilever, tmp_path):
    job, worker = api.Job.from_dict(cantilever), Worker("serve")

    def answer(*task):
        worker.ask(pack(list(task)))
        while not (messages := worker.poll()):
            time.sleep(0.01)
        return messages[0]

    try:
        refusal = answer(fabricate, job, ExportOptions.read({"repeat": [2, 2]}))
        assert isinstance(refusal, api.InputError) and "periodic" in str(refusal)
        flat = ExportOptions.read({"stripes_only": True, "allowance": "2 mm"})
        made = unpack(answer(fabricate, job, flat)[TASK_FILE])
        assert made.pattern.mesh.areas.sum() == pytest.approx(0.04 * 0.02)
        task = job, ExportOptions.read({"format": "stl"}), tmp_path
        assert unpack(answer(export_files, *task)[TASK_FILE]) == export_files(*task)
    finally:
        worker.close()


def test_a_solids_part_can_be_sent_and_still_carries_values():
    path = Path(__file__).parents[3] / "benchmarks/verification/solids/bracket.stl"
    document = {
        "mesh": {"file": str(path), "unit": "mm", "wall": "solid"},
        "stripes": {"along": "x", "spacing": "30 mm"},
    }
    part, original = with_original(api.Job.from_dict(document))
    sent, shape = unpack(pack((part, original)))
    heights = part.given.vertices[:, 2]
    assert sent.solid and np.array_equal(shape.vertices, original.vertices)
    assert np.array_equal(sent.carry(heights, ""), part.carry(heights, ""))
