"""Teeth as a machine would make them: a cutter rolls on the pitch curve, and takes away all that it passes through.

Gears cut by the same rack are conjugate, and so are those cut by a pinion that the rack has cut.
"""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from workbench.arrays import Floats, Vectors, xy
from workbench.drawing import teeth
from workbench.progress import checkpoint
from workbench_drives.noncircular.pitch import PitchCurve

_POSITIONS = 48  # of the cutter in each gap; the ridges between them are under 0.001 of a module high
_SMOOTHING = 4e-4  # in modules
_CUTTER_TEETH = 12, 60


@dataclass(frozen=True)
class Cutter:
    """A rack, or a pinion of `count` teeth. Its teeth are widened by half the backlash, as it cuts both gears."""

    module: float
    pressure_angle: float
    backlash: float
    count: int | None = None

    def fitted_to(self, curve: PitchCurve) -> "Cutter":
        """A rack cannot roll in a concave stretch, so there it is a pinion that fits well within it."""
        hollow = -float(curve.curvature.min()) * self.module
        if hollow < 1e-6:
            return self
        count = int(np.clip(1.5 / hollow, *_CUTTER_TEETH))
        return Cutter(self.module, self.pressure_angle, self.backlash, count)

    @property
    def addendum(self) -> float:
        """That of the gear which it cuts."""
        return self.module * teeth.addendum(self.pressure_angle)

    def positions(self, rolled: Floats) -> Vectors:
        """One tooth's outline after rolling each distance, seen from the pitch point. The gear lies towards +y."""
        depth, extra = teeth.ROOT * self.addendum, self.backlash / 4
        if self.count is None:
            heights = np.array([-depth, depth])
            flank = math.pi * self.module / 4 + extra - heights * math.tan(self.pressure_angle) + 1j * heights
            return np.asarray(_mirrored(flank) - rolled[:, None])
        radius = self.count * self.module / 2
        base = max(radius * math.cos(self.pressure_angle), radius - depth)
        radii = np.append(radius - 1.1 * depth, base + (radius + depth - base) * np.linspace(0, 1, 40) ** 1.5)
        halves = teeth.involute_half_angle(self.count, self.pressure_angle, radii / self.module) + extra / radius
        flank = (1j * radii * np.exp(-1j * halves))[halves > 0]
        return np.asarray(_mirrored(flank) * np.exp(1j * rolled[:, None] / radius) - 1j * radius)


def _mirrored(flank: Vectors) -> Vectors:
    return np.append(flank, -flank[::-1].conj())


def cut(curve: PitchCurve, cutter: Cutter, count: int, first_gap: float) -> shapely.Geometry:
    """What is left of the blank. The first gap's centre lies `first_gap` pitches along the curve."""
    angle = cutter.pressure_angle
    reach = 1.1 * (math.pi * cutter.module / 4 + teeth.ROOT * cutter.addendum / (math.sin(angle) * math.cos(angle)))
    rolled = np.linspace(-reach, reach, _POSITIONS * (2 if cutter.count else 1), dtype=float)
    tooth, gaps = cutter.positions(rolled), []
    for index in range(count):
        checkpoint()
        places, directions = curve.at((index + first_gap) * curve.length / count + rolled)
        gaps.append(_swept(places[:, None] + directions[:, None] * tooth))
    blank = polygon(curve.places[:-1:4]).buffer(cutter.addendum, quad_segs=32)
    return shapely.simplify(blank.difference(shapely.union_all(gaps)), _SMOOTHING * cutter.module)


def _swept(outlines: Vectors) -> shapely.Geometry:
    """The tooth in each position, and the track of its tip between them, where its corners would leave steps."""
    middle = outlines.shape[1] // 2
    tips = outlines[:, middle - 1 : middle + 1]
    tracks = shapely.convex_hull(shapely.multipoints(xy(np.hstack([tips[1:], tips[:-1]]))))
    return shapely.union_all(np.append(np.asarray(shapely.polygons(xy(outlines))), np.asarray(tracks)))


def polygon(places: Vectors) -> shapely.Polygon:
    return shapely.Polygon(xy(places))


def outline_of(remains: shapely.Geometry) -> Vectors:
    """The edge of the largest piece, counter-clockwise."""
    edge = max(shapely.get_parts(remains), key=lambda piece: piece.area).exterior
    places: Vectors = shapely.get_coordinates(edge)[:-1] @ np.array([1, 1j])
    return places if edge.is_ccw else places[::-1]
