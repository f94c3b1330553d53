"""The two curves that roll on each other without slipping."""

import math
from dataclasses import dataclass

import numpy as np

from workbench.arrays import Floats, Vectors
from workbench_drives.noncircular.laws import ANGLES, STEPS, Law


@dataclass(frozen=True, eq=False)
class PitchCurve:
    """A closed curve about the origin, counter-clockwise. `angles` gives the driver's as each place meets its mate."""

    places: Vectors
    headings: Floats
    distances: Floats
    angles: Floats

    @property
    def length(self) -> float:
        return float(self.distances[-1])

    @property
    def curvature(self) -> Floats:
        """Negative where it is concave."""
        return np.asarray(np.gradient(self.headings, self.distances))

    def at(self, distances: Floats) -> tuple[Vectors, Vectors]:
        """The places at some distances along it, and its directions there."""
        within = distances % self.length
        headings = np.interp(within, self.distances, self.headings)
        return np.interp(within, self.distances, self.places), np.exp(1j * headings)


def pitch_curves(law: Law, centre_distance: float) -> tuple[PitchCurve, PitchCurve]:
    """The driver's, mirrored in the x axis so that it too runs counter-clockwise, and the driven gear's."""
    lobe = math.tau / float(law.turns)  # how far the driver turns for a turn of the driven gear
    return (
        _curve(law, centre_distance, ANGLES, is_driver=True),
        _curve(law, centre_distance, np.linspace(0, lobe, STEPS * math.ceil(1 / law.turns) + 1), is_driver=False),
    )


def obliquity(law: Law) -> Floats:
    """The angle by which the curves' common tangent leans from square to the line of centres."""
    return np.asarray(np.arctan(law.slope / (law.ratio * (1 + law.ratio))))


def _curve(law: Law, centre_distance: float, angles: Floats, is_driver: bool) -> PitchCurve:
    output, ratio, slope = law.at(angles)
    radius, growth = centre_distance * ratio / (1 + ratio), centre_distance * slope / (1 + ratio) ** 2
    speeds, lean = np.hypot(radius, growth), np.arctan2(growth, radius)
    distances = np.append(0, np.cumsum((speeds[1:] + speeds[:-1]) / 2 * np.diff(angles)))
    if is_driver:
        return PitchCurve(radius * np.exp(1j * angles), angles + math.pi / 2 - lean, distances, angles)
    return PitchCurve((radius - centre_distance) * np.exp(1j * output), output - math.pi / 2 + lean, distances, angles)
