import pytest


@pytest.fixture
def cantilever():
    """A small job document: a strip, clamped at one end, with stripes across it."""
    return {
        "format": 1,
        "mesh": {"shape": "plate", "width": "40 mm", "height": "20 mm", "cells": [16, 8]},
        "shell": {"thickness": "1 mm", "soft": "TPU 95A", "stiff": "PLA"},
        "stripes": {"along": [0.4, 1, 0], "spacing": "16 mm"},
        "regions": {
            "root": {"box": [[0, -1, -1], [0, 1, 1]]},
            "tip": {"box": [["40 mm", -1, -1], ["40 mm", 1, 1]]},
        },
        "pins": [{"region": "root"}],
        "loads": [{"kind": "force", "region": "tip", "vector": [0, 0, "-1 mN"]}],
        "goals": [{"kind": "stiffen"}],
    }
