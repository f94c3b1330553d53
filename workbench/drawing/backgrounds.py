"""Backgrounds and target paths: making them, drawing them, and snapping to them."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from workbench.arrays import Vectors
from workbench.drawing.shapes import Circle, Path, Raster, Shape, Style
from workbench.model.backgrounds import Background, Curves, pixels_of, unpacked
from workbench.model.sketch import Sketch

BACKGROUND = Style("BACKGROUND", "background")
TARGET = Style("PATHS", "good", dashed=True, weight=1.3)


_MOST_MARKS = 60  # on a target path; with more positions it is a curve, and not a list of places to visit
_LONGEST_RUN = 200


def from_curves(curves: Iterable[Path]) -> Background:
    return Background(curves=";".join(map(_packed, curves)))


def _packed(curve: Path) -> str:
    vertices = [*curve.vertices, *curve.vertices[: curve.closed]]
    if not curve.bulges:
        return " ".join([f"{vertex.real:.12g} {vertex.imag:.12g} 0" for vertex in vertices])
    pairs = zip(vertices, [*curve.bulges, 0.0], strict=False)
    return " ".join([f"{vertex.real:.12g} {vertex.imag:.12g} {bulge:.12g}" for vertex, bulge in pairs])


def paths_of(curves: Curves, style: Style = BACKGROUND) -> Iterator[Path]:
    """In the background's own coordinates. A long curve comes in pieces, so that no one of them is slow to paint."""
    for first, end in pairwise(curves.starts.tolist()):
        for start in range(first, max(end - 1, first + 1), _LONGEST_RUN):
            run = slice(start, min(start + _LONGEST_RUN + 1, end))
            places, bulges = curves.places[run].tolist(), curves.bulges[run].tolist()
            closed = len(places) > 2 and places[0] == places[-1]
            yield Path(places[: len(places) - closed], style, closed, bulges[: len(places) - closed] * any(bulges))


def raster_of(background: Background) -> Raster:
    pixels = pixels_of(background.picture)
    return Raster(background.placed(0j), background.placed(complex(pixels.shape[1], pixels.shape[0])), pixels)


def shapes_of(background: Background) -> list[Shape]:
    if background.picture:
        return [raster_of(background)]
    paths = paths_of(unpacked(background.curves), BACKGROUND._replace(owner=("background",)))
    return [path.moved(background.placed(0j), background.scale) for path in paths]


def corners_of(background: Background) -> tuple[complex, complex]:
    if background.picture:
        raster = raster_of(background)
        return raster.low, raster.high
    low, high = _edges(unpacked(background.curves)).corners
    return background.placed(low), background.placed(high)


def target_paths(sketch: Sketch, unit: float) -> list[Shape]:
    shapes: list[Shape] = []
    for name, positions in sketch.document.paths.items():
        places = [sketch.scope.xy(position) for position in positions]
        shapes.append(Path(places, TARGET._replace(owner=("paths", name))))
        if len(places) <= _MOST_MARKS:
            shapes += [Circle(place, 0.4 * unit, Style(TARGET.layer, None, TARGET.stroke)) for place in places]
    return shapes


def extent(sketch: Sketch) -> list[complex]:
    document = sketch.document
    corners = [corner for background in document.backgrounds.values() for corner in corners_of(background)]
    return corners + [sketch.scope.xy(position) for positions in document.paths.values() for position in positions]


def snapped(sketch: Sketch, place: complex, reach: float) -> complex | None:
    """The nearest end, centre or target within reach; failing those, the nearest place on a curve."""
    marks = [sketch.scope.xy(p) for positions in sketch.document.paths.values() for p in positions]
    on_curves: list[complex] = []
    for background in sketch.document.backgrounds.values():
        if background.curves:
            edges = _edges(unpacked(background.curves))
            local, radius = (place - background.placed(0j)) / background.scale, reach / background.scale
            marks += map(background.placed, _nearest(edges.marks, local))
            on_curves += map(background.placed, _nearest(edges.feet(local, radius), local))
    for candidates in (marks, on_curves):
        if near := [candidate for candidate in candidates if abs(candidate - place) <= reach]:
            return min(near, key=lambda candidate: abs(candidate - place))
    return None


def _nearest(places: Vectors, place: complex) -> list[complex]:
    return [complex(places[np.abs(places - place).argmin()])] if len(places) else []


class _Edges:
    """Every straight edge and every arc of some curves, as arrays."""

    def __init__(self, curves: Curves) -> None:
        is_edge = np.diff(curves.places) != 0
        is_edge[curves.starts[1:-1] - 1] = False
        start, end, bulge = curves.places[:-1][is_edge], curves.places[1:][is_edge], curves.bulges[:-1][is_edge]
        is_arc = np.abs(bulge) > 1e-9
        self._middles, self._halves = ((start + end) / 2)[~is_arc], ((end - start) / 2)[~is_arc]
        start, end, bulge = start[is_arc], end[is_arc], bulge[is_arc]
        self._centres = (start + end) / 2 + 1j * (end - start) * (1 - bulge * bulge) / (4 * bulge)
        self._spokes, self._sweeps = start - self._centres, 4 * np.arctan(bulge)
        self._half_lengths, self._radii = np.abs(self._halves), np.abs(self._spokes)
        self.marks: Vectors = np.concatenate([curves.places, self._centres])
        every = np.arange(len(self._centres))
        outermost = np.concatenate([curves.places, *(self._on_arcs(every, 1j**quarter) for quarter in range(4))])
        xs, ys = outermost.real, outermost.imag
        self.corners = complex(xs.min(), ys.min()), complex(xs.max(), ys.max())

    def _on_arcs(self, arcs: NDArray[np.intp], directions: complex | Vectors) -> Vectors:
        """Where a ray from each arc's centre meets it, for those that it does meet."""
        sense = np.sign(self._sweeps[arcs])
        turned = (sense * np.angle(directions / self._spokes[arcs])) % (2 * np.pi)
        places = self._centres[arcs] + self._spokes[arcs] * np.exp(1j * sense * turned)
        return np.asarray(places[turned <= np.abs(self._sweeps[arcs])])

    def feet(self, place: complex, reach: float) -> Vectors:
        """The nearest place on each edge that may pass within reach."""
        lines = np.flatnonzero(np.abs(self._middles - place) <= self._half_lengths + reach)
        middles, halves = self._middles[lines], self._halves[lines]
        arcs = np.flatnonzero(np.abs(np.abs(self._centres - place) - self._radii) <= reach)
        on_lines = middles + halves * np.clip(((place - middles) / halves).real, -1, 1)
        return np.concatenate([on_lines, self._on_arcs(arcs, place - self._centres[arcs])])


_edges = lru_cache(maxsize=32)(_Edges)
