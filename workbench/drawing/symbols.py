"""The textbook symbols. `unit` is half a link's width, and sets the size of them all."""

import cmath
import math
from collections.abc import Sequence
from functools import lru_cache

import shapely

from workbench.drawing.shapes import Circle, Path, Shape, Style, Text, arc


def direction(vector: complex) -> complex:
    return vector / abs(vector) if vector else 1 + 0j


def plate(places: Sequence[complex], radius: float, style: Style) -> Shape:
    """The convex hull of some points, grown by a radius."""
    return _plate(tuple(places), radius, style)


@lru_cache(maxsize=1024)  # a drag draws every body again at each step, and changes few of them
def _plate(places: tuple[complex, ...], radius: float, style: Style) -> Shape:
    corners = hull(places)
    if len(corners) == 1:
        return Circle(corners[0], radius, style)
    vertices, bulges = [], []
    for before, corner, after in zip([corners[-1], *corners], corners, [*corners[1:], corners[0]], strict=False):
        entering, leaving = -1j * direction(corner - before), -1j * direction(after - corner)
        vertices += [corner + radius * entering, corner + radius * leaving]
        bulges += [math.tan(abs(cmath.phase(leaving / entering)) / 4), 0.0]
    return Path(vertices, style, closed=True, bulges=bulges)


def bent_bar(corners: Sequence[complex], radius: float, style: Style) -> Shape:
    """A line of straight legs, grown by a radius."""
    grown = shapely.linestrings([(place.real, place.imag) for place in corners]).buffer(radius, quad_segs=8)
    return Path([complex(x, y) for x, y in shapely.get_coordinates(grown.exterior)[:-1].tolist()], style, closed=True)


def hull(places: Sequence[complex]) -> list[complex]:
    """Counter-clockwise."""
    if len(places) < 3:
        return list(dict.fromkeys(places))
    if len(places) == 3 and (turn := ((places[1] - places[0]).conjugate() * (places[2] - places[0])).imag):
        return list(places if turn > 0 else places[::-1])  # the commonest plate, spared shapely's overhead
    outline = shapely.multipoints([(place.real, place.imag) for place in places]).convex_hull.normalize()
    return list(dict.fromkeys(complex(x, y) for x, y in shapely.get_coordinates(outline)[::-1].tolist()))


def box(centre: complex, along: complex, half_length: float, half_width: float, style: Style) -> Path:
    corners = (-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j)
    return Path([centre + along * complex(c.real * half_length, c.imag * half_width) for c in corners], style, True)


def hatched(start: complex, end: complex, unit: float, style: Style) -> list[Shape]:
    """A line with the ground's hatching on its right."""
    along = direction(end - start)
    count = max(2, min(200, round(abs(end - start) / (0.85 * unit))))
    feet = [start + (end - start) * (k + 0.75) / count for k in range(count)]
    return [Path([start, end], style), *(Path([foot, foot - along * unit * (0.7 + 0.8j)], style) for foot in feet)]


def ground_pivot(unit: float, style: Style) -> list[Shape]:
    stand = Path([0j, unit * (-1.6 - 2.7j), unit * (1.6 - 2.7j)], style._replace(fill="faint", opacity=0.22), True)
    return [stand, *hatched(unit * (-2.5 - 2.7j), unit * (2.5 - 2.7j), unit, style)]


def cross(unit: float, style: Style) -> list[Shape]:
    return [Path([-0.6 * unit * arm, 0.6 * unit * arm], style) for arm in (1 + 0j, 1j)]


def arrow_head(tip: complex, along: complex, unit: float, style: Style) -> Path:
    barbs = [tip - along * unit * complex(1.3, side) for side in (0.5, -0.5)]
    return Path([tip, *barbs], style._replace(fill=style.stroke, dashed=False, weight=1.0), closed=True)


def arrow(tail: complex, tip: complex, unit: float, style: Style) -> list[Shape]:
    along, unit = direction(tip - tail), min(unit, abs(tip - tail) / 2)
    return [Path([tail, tip - along * unit], style), arrow_head(tip, along, unit, style)]


def caption(tip: complex, along: complex, words: str, unit: float, style: Style) -> Text:
    """Just beyond an arrow's tip."""
    note = Text(0j, words, 1.2 * unit, style)
    return note.moved(tip + complex(along.real * (note.width / 2 + unit), along.imag * 1.6 * unit), 1)


def turning_arrow(radius: float, sense: float, unit: float, style: Style) -> list[Shape]:
    """Over the top of the origin; counter-clockwise for `sense` 1."""
    start, sweep = math.pi / 2 - sense * 1.75, sense * 3.2
    end = cmath.rect(1, start + sweep)
    along = 1j * sense * end * cmath.rect(1, sense * 0.15)
    return [arc(0j, radius, start, sweep, style), arrow_head(radius * end + along * unit, along, unit, style)]


def spring(start: complex, end: complex, unit: float, style: Style) -> Path:
    across = 1j * unit * direction(end - start)
    coils = [start + (end - start) * (0.2 + 0.05 * (k + 0.5)) + across * (-1) ** k for k in range(12)]
    return Path([start, start + 0.2 * (end - start), *coils, start + 0.8 * (end - start), end], style)


def cylinder(start: complex, end: complex, barrel: float, unit: float, style: Style) -> list[Shape]:
    along, length = direction(end - start), abs(end - start)
    barrel = min(barrel, 0.9 * length)
    rod = box(start + along * (barrel + length) / 2, along, (length - barrel) / 2, 0.4 * unit, style)
    return [rod, box(start + along * barrel / 2, along, barrel / 2, 1.1 * unit, style)]
