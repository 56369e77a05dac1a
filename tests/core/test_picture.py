import numpy as np
import pytest
from diffstripes.core.cli.picture import magnification
from diffstripes.core.cli.raster import rasterise
from diffstripes.core.cli.views import draw_patterns
from diffstripes.core.surface.shapes import plate, sphere


def test_the_rasteriser_sees_the_front_of_a_sphere_without_holes():
    mesh = sphere(40, 20)
    fragments = rasterise(mesh.vertices + np.array([50, 45, 0]), mesh.triangles, 100, 90)
    row, column = np.divmod(fragments.pixels, 100)
    assert len(fragments.pixels) == pytest.approx(np.pi * 40**2, rel=0.01)
    x, y, z = (fragments.interpolate(values) for values in mesh.vertices.T)
    assert np.allclose(x, column - 50) and np.allclose(y, row - 45)
    assert z.min() > -1


def test_an_interface_cuts_through_triangles_on_a_plate_seen_face_on():
    mesh = plate(1, 1, 1, 1)
    (image,) = draw_patterns(mesh, [mesh.vertices[:, 1] - 0.7], (200, 200))
    red = np.array(image)[..., 0]
    stiff_rows = np.flatnonzero(red[:, 60] < 100)
    assert stiff_rows[0] == pytest.approx(4, abs=1)
    assert len(stiff_rows) == pytest.approx(0.3 * 192, abs=1)
    assert np.array_equal(red[:, 60], red[:, 140])


@pytest.mark.parametrize(("share", "factor"), [(0, 1), (0.2, 1), (0.02, 5), (1e-4, 1000)])
def test_only_tiny_motion_is_magnified(share, factor):
    mesh = sphere(0.5, 1)
    assert magnification(mesh, np.tile([0, 0, share], (12, 1))) == factor
