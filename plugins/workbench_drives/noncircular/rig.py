"""Two outlines turned by their law, to measure how they meet and to trim where they clash."""

import cmath
import math
from dataclasses import dataclass

import numpy as np
import shapely

from workbench.arrays import Flags, Floats, Vectors
from workbench.progress import checkpoint
from workbench_drives.noncircular.cutting import outline_of, polygon
from workbench_drives.noncircular.laws import Law

_TRIMMING_STEPS = 8  # between two of the angles
_MESH_REACH = 2.5  # in modules, from the pitch point


@dataclass(frozen=True, eq=False)
class Rig:
    """`angles` are the driver's, and bring every tooth of both gears into mesh. All is seen from the driven gear."""

    law: Law
    centre_distance: float
    module: float
    driver: Vectors
    angles: Floats

    def turn(self, driven: Vectors) -> tuple[Floats, float]:
        """The area that the gears share at each angle, and the furthest that they part."""
        fixed, overlaps, gap = polygon(driven), np.zeros_like(self.angles), 0.0
        shapely.prepare(fixed)
        for index, angle in enumerate(self.angles):
            checkpoint((2 + index / len(self.angles)) / 3)
            moving = self._driver_at(angle)
            if fixed.intersects(moving):
                overlaps[index] = fixed.intersection(moving).area
            else:
                gap = max(gap, self._gap(angle, fixed, moving))
        return overlaps, gap

    def relieved(self, driven: Vectors, clashes: Flags) -> Vectors:
        """Without what the driver passes through around the angles that clash."""
        fine = np.arange(0, len(self.angles) - 1, 1 / _TRIMMING_STEPS)
        near = np.interp(fine, np.arange(len(clashes)), np.convolve(clashes, [1, 1, 1], "same")) > 0
        fixed, shavings = polygon(driven), []
        for angle in np.interp(fine[near], np.arange(len(clashes)), self.angles):
            checkpoint()
            shavings.append(fixed.intersection(self._driver_at(angle)))
        # Closing the gaps between the shavings takes off the ridges that the steps would leave.
        ridge = self.centre_distance * 1e-3
        removed = shapely.union_all(shavings).buffer(ridge * 1.001, quad_segs=4).buffer(-ridge, quad_segs=4)
        return outline_of(shapely.simplify(fixed.difference(removed), ridge / 200))

    def _gap(self, angle: float, driven: shapely.Polygon, driver: shapely.Polygon) -> float:
        """Around the pitch point only, as the distance between whole outlines costs the square of their size."""
        output, ratio, _ = (float(values[0]) for values in self.law.at(np.array([angle])))
        pitch, reach = cmath.rect(-self.centre_distance / (1 + ratio), output), _MESH_REACH * self.module
        box = pitch.real - reach, pitch.imag - reach, pitch.real + reach, pitch.imag + reach
        gap = shapely.clip_by_rect(driven.exterior, *box).distance(shapely.clip_by_rect(driver.exterior, *box))
        return gap if math.isfinite(gap) else reach

    def _driver_at(self, angle: float) -> shapely.Polygon:
        output = self.law.at(np.array([angle]))[0]
        return polygon((self.driver * np.exp(1j * angle) - self.centre_distance) * np.exp(1j * output))
