"""The search model on which designs are searched."""

import numpy as np
import pytest
from diffstripes.core.shell.element.material import Solid
from diffstripes.core.shell.graded.body import GradedShell
from diffstripes.core.shell.graded.laws import Laws
from diffstripes.core.shell.graded.linear import LinearShell
from diffstripes.core.shell.loads.force import Force
from diffstripes.core.shell.solve.equilibrium import solve
from diffstripes.core.shell.solve.system import Case
from diffstripes.core.shell.supports.pin import Pin
from diffstripes.core.shell.wall.body import Shell
from diffstripes.core.shell.wall.overlay import OverlaidShell
from diffstripes.core.surface.shapes import primitives

SOFT, STIFF = Solid(1e9, 0), Solid(3e9, 0)


def moved(shell, density, force):
    """The tip's mean movement on the linear shell, and the case."""
    x = shell.mesh.vertices[:, 0]
    tip = np.flatnonzero(x > x.max() - 1e-9)
    case = Case([Pin(np.flatnonzero(x < x.min() + 1e-9))], [Force(tip, np.array(force))])
    common, density = GradedShell(shell), np.full(len(shell.mesh.areas), density)
    body = common.graded(Laws(common, 0.01).dense(density, density))
    return LinearShell(body, [case]).solve(body)[0].displacement[tip, :3].mean(axis=0)


@pytest.mark.parametrize("density", [0.0, 0.5, 1.0])
def test_a_strip_stretches_and_bends_as_a_beam(density):
    strip = Shell(primitives.plate(0.1, 0.01, 30, 3), 1e-3, SOFT, STIFF)
    young = 1e9 + 2e9 * density
    assert moved(strip, density, [1.0, 0, 0])[0] == pytest.approx(0.1 / (young * 1e-5), rel=1e-3)
    sag = 0.1**3 / (3 * young * 0.01 * 1e-9 / 12)
    assert moved(strip, density, [0, 0, 1.0])[2] == pytest.approx(sag, rel=0.01)


def test_an_overlay_bends_as_a_beam_of_two_layers():
    strip = OverlaidShell(primitives.plate(0.1, 0.01, 30, 3), 1e-3, SOFT, STIFF, height=2e-3)
    stiffnesses, depths = np.array([1e9 * 1e-3, 3e9 * 2e-3]), np.array([1e-3, 2e-3])
    rigidity = stiffnesses @ depths**2 / 12 + stiffnesses.prod() / stiffnesses.sum() * 1.5e-3**2
    sag = 0.1**3 / (3 * 0.01 * rigidity)
    assert moved(strip, 1.0, [0, 0, 1.0])[2] == pytest.approx(sag, rel=0.01)


def test_a_dome_moves_as_the_resolved_one():
    mesh = primitives.dome(0.03, 10, 0.9)
    shell, height = Shell(mesh, 1e-3, SOFT, Solid(3e9, 0.35)), mesh.vertices[:, 2]
    top = np.flatnonzero(height > height.max() - 1e-3)
    rim = np.flatnonzero(height < height.min() + 1e-6)
    case, common = Case([Pin(rim)], [Force(top, np.array([0.05, 0, -0.1]))]), GradedShell(shell)
    whole = np.ones(len(mesh.areas))
    body = common.graded(Laws(common, 0.01).dense(whole, whole))
    wanted = solve(shell.cut(np.ones(len(height))), case).displacement[top, :3].mean(axis=0)
    for end in (LinearShell(body, [case]).solve(body)[0], solve(body, case)):
        assert end.displacement[top, :3].mean(axis=0)[::2] == pytest.approx(wanted[::2], rel=0.05)
