"""A depth-buffered rasteriser: which triangle each pixel sees, and where on it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..numerics.arrays import Floats, Ints, ranges
from ..numerics.lazy import cached_property

_BATCH_ROWS = 200_000  # bounds the memory that long, thin triangles take


@dataclass(frozen=True, eq=False)
class Fragments:
    """Each side of a face is a plane, which at (column, row, 1) is the far corner's weight."""

    pixels: Ints  # (k,) covered pixels, counted row by row
    faces: Ints  # (k,)
    triangles: Ints
    planes: Floats  # (m, 3, 3)
    width: int

    @cached_property
    def corners(self) -> Ints:
        """(k, 3): the vertices of the pixels' faces."""
        return self.triangles.take(self.faces, axis=0)

    @cached_property
    def weights(self) -> Floats:
        """(k, 3): barycentric."""
        return np.stack([self._at_pixels(self.planes[:, corner]) for corner in range(3)], axis=1)

    def interpolate(self, values: Floats) -> Floats:
        return self.of_corners(values[self.triangles])

    def of_corners(self, values: Floats) -> Floats:
        """From values (m, 3) at each face's own corners."""
        return self._at_pixels(np.einsum("fc,fck->fk", values, self.planes))

    @cached_property
    def _places(self) -> tuple[Floats, Floats]:
        row = self.pixels // self.width
        return (self.pixels - row * self.width).astype(float), row.astype(float)

    def _at_pixels(self, planes: Floats) -> Floats:
        across, down, result = (each.take(self.faces) for each in np.ascontiguousarray(planes.T))
        for slope, place in zip((across, down), self._places, strict=True):
            result += np.multiply(slope, place, out=slope)
        return result


def rasterise(points: Floats, triangles: Ints, width: int, height: int) -> Fragments:
    """`points` (n, 3) are column, row and nearness to the viewer."""
    planes, spans = _scan(points, triangles, width, height)
    slopes = np.einsum("fc,fck->fk", points[triangles, 2], planes)
    nearest, seen = np.full(width * height, -np.inf), np.full(width * height, -1, np.int32)
    for face, row, first, count in spans:
        start, slope = row * width + first, slopes[face, 0]
        at_first = slope * first + slopes[face, 1] * row + slopes[face, 2]
        along = np.arange(count.sum()) - np.repeat(np.cumsum(count) - count, count)
        pixel = np.repeat(start, count) + along
        nearness = np.repeat(at_first, count) + np.repeat(slope, count) * along
        np.maximum.at(nearest, pixel, nearness)
        wins = nearness == nearest.take(pixel)
        seen[pixel[wins]] = np.repeat(face.astype(np.int32), count)[wins]
    pixels = np.flatnonzero(seen >= 0)
    return Fragments(pixels, seen.take(pixels).astype(np.intp), triangles, planes, width)


def silhouette(points: Floats, triangles: Ints, width: int, height: int) -> Ints:
    """The pixels that any face covers."""
    layers = np.zeros(width * height + 1, np.int32)
    for _, row, first, count in _scan(points, triangles, width, height)[1]:
        np.add.at(layers, row * width + first, np.int32(1))
        np.add.at(layers, row * width + first + count, np.int32(-1))
    return np.flatnonzero(np.cumsum(layers[:-1], dtype=np.int32) > 0)


def _scan(
    points: Floats, triangles: Ints, width: int, height: int
) -> tuple[Floats, Iterator[tuple[Ints, Ints, Ints, Ints]]]:
    """The faces' planes; and in batches, each span's face, row, first column and length."""
    x, y = points[triangles, 0], points[triangles, 1]
    x1, y1, x2, y2 = (np.roll(values, -shift, axis=1) for shift in (1, 2) for values in (x, y))
    planes = np.stack([y1 - y2, x2 - x1, x1 * y2 - x2 * y1], axis=-1)
    areas = planes[..., 2].sum(axis=1)
    visible = np.abs(areas) > 1e-7
    planes /= np.where(visible, areas, 1)[:, None, None]
    top = np.ceil(y.min(axis=1)).clip(0, height).astype(int)
    rows = (np.floor(y.max(axis=1)).clip(-1, height - 1) - top + 1).clip(0) * visible

    def spans(batch: Ints) -> tuple[Ints, Ints, Ints, Ints]:
        owner, row = ranges(top[batch], rows[batch])
        first, count = _spans(planes[batch[owner]], row, width)
        return batch[owner], row, first.astype(int), count.astype(int)

    splits = np.searchsorted(np.cumsum(rows), np.arange(_BATCH_ROWS, rows.sum(), _BATCH_ROWS))
    return planes, map(spans, np.split(np.arange(len(triangles)), splits))


def _spans(planes: Floats, row: Ints, width: int) -> tuple[Floats, Floats]:
    """The first column, and the number of columns, at which no weight is negative."""
    slope = planes[..., 0]
    crossing = -(planes[..., 1] * row[:, None] + planes[..., 2]) / np.where(slope, slope, 1)
    first = np.ceil(np.where(slope > 1e-9, crossing, 0).max(axis=1) - 1e-6).clip(0, width)
    last = np.floor(np.where(slope < -1e-9, crossing, width).min(axis=1) + 1e-6)
    return first, (last.clip(-1, width - 1) - first + 1).clip(0)
