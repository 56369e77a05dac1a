"""These tests run inside a real Blender that has the zip installed: use tools/test-blender."""

import os
import subprocess

import bpy
import pytest


@pytest.fixture
def iterations():
    return int(os.environ.get("DIFFSTRIPES_ITERATIONS", "6"))


@pytest.fixture
def blender():
    """Start another Blender on the same profile, without this one's copy of pytest."""
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}

    def run(*arguments):
        command = [bpy.app.binary_path, *map(str, arguments)]
        return subprocess.run(
            command, env=environment, capture_output=True, text=True, timeout=3600
        )

    return run
