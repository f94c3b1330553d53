"""The region that a moving outline covers.

Whatever it covers later than the start, one of its edges has advanced over. So the region is the first pose together
with the strips that advancing edges leave. A strip spans many steps, which keeps the union small.
"""

from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from workbench.arrays import Vectors, xy
from workbench.progress import checkpoint
from workbench_doors.regions import region

_NOISE = 1e-9  # as shares of the outline's size
_SEAM = 1e-7
_FIRST_END, _SECOND_END = 1, 2


def swept_region(outlines: Iterable[Vectors]) -> BaseGeometry:
    """The union over some outlines, each given as `[corner, time]`."""
    pieces: list[BaseGeometry] = []
    size = 0.0
    for corners in outlines:
        own_size = float(np.abs(corners[:, 0] - corners[0, 0]).max())
        size = max(size, own_size)
        pieces.append(region(corners[:, 0]))
        for first, second in _edges(corners):
            checkpoint()
            pieces += _strips(first, second, _NOISE * own_size)
    # Strips meet along lines that rounding leaves a hair apart.
    return shapely.union_all(pieces).buffer(_SEAM * size, quad_segs=1)


def _edges(corners: Vectors) -> list[tuple[Vectors, Vectors]]:
    """Each edge's ends, with the outside on its right. An outline that crosses itself has that on both sides."""
    forwards = [(first, second) for first, second in pairwise([*corners, corners[0]]) if first[0] != second[0]]
    backwards = [(second, first) for first, second in forwards]
    polygon = shapely.Polygon(xy(corners[:, 0]))
    if not polygon.is_valid:
        return forwards + backwards
    return forwards if polygon.exterior.is_ccw else backwards


def _strips(first: Vectors, second: Vectors, noise: float) -> Iterator[BaseGeometry]:
    edge = second - first
    inwards = 1j * edge[:-1] / np.abs(edge[:-1])
    gain_first, gain_second = (-(np.diff(end) / inwards).real for end in (first, second))
    advancing = _FIRST_END * (gain_first > noise) + _SECOND_END * (gain_second > noise)
    cuts = [0, *(np.flatnonzero(np.diff(advancing)) + 1).tolist(), len(advancing)]
    for start, stop in pairwise(cuts if len(advancing) else ()):
        poses, steps = slice(start, stop + 1), slice(start, stop)
        if advancing[start] == _FIRST_END + _SECOND_END:
            yield from _between(first[poses], second[poses])
        elif advancing[start]:
            # The edge turns about a place on itself: where it crosses its own line of a step before.
            share = (gain_first[steps] / (gain_first[steps] - gain_second[steps])).clip(0, 1)
            crossing = first[poses][1:] + share * edge[poses][1:]
            crossing = np.round(crossing / (10 * noise)) * (10 * noise)  # a hinge must not wander
            yield from _between((first if advancing[start] == _FIRST_END else second)[poses], crossing)


def _between(tip: Vectors, root: Vectors) -> Iterator[BaseGeometry]:
    """The strip between two paths, halved until no piece overlaps itself. `root` has a place a pose, or a step."""
    strip = shapely.Polygon(xy(np.concatenate([tip, root[::-1]])))
    if strip.is_valid:
        yield strip
    elif len(tip) == 2:
        yield shapely.make_valid(strip)
    else:
        middle = len(tip) // 2
        yield from _between(tip[: middle + 1], root[: middle + (len(root) == len(tip))])
        yield from _between(tip[middle:], root[middle:])
