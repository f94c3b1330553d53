"""The axial force, shear and bending moment along a bar, in every frame. Units are N and mm.

Between two loads or corners each is a polynomial of at most the third degree, so its peak is found exactly.
Tension is positive. Seen with the bar running to the right, a sagging moment is positive, and shear is its slope.
"""

from typing import NamedTuple

import numpy as np

from workbench.arrays import Floats, Vectors, cross
from workbench.model.sections import Properties
from workbench_strength.loading import BarLoading, PointLoad


class Peak(NamedTuple):
    """A value a frame, and its station."""

    value: Floats
    station: Floats


class Diagrams:
    """`axial`, `shear` and `moment` are `[power, frame, span]`, in the distance from the span's start."""

    @np.errstate(invalid="ignore", over="ignore")
    def __init__(self, loading: BarLoading) -> None:
        self.bar = bar = loading.bar
        zeros = np.zeros(len(loading.even))
        loads = [*(PointLoad(zeros + at, zeros.astype(complex), zeros, False) for at in bar.stations), *loading.points]
        stations, forces, couples = (np.column_stack([load[field] for load in loads]) for field in range(3))
        order = stations.argsort(axis=1)
        stations, forces, couples = (np.take_along_axis(each, order, 1) for each in (stations, forces, couples))
        places = bar.place_at(stations)
        self.starts, self.spans = stations[:, :-1], np.diff(stations, axis=1)
        start, span = places[:, :-1], self.spans
        along = bar.directions[bar.leg_at(self.starts + span / 2)]

        load, rise = loading.even[:, None] + loading.slope[:, None] * start, loading.slope[:, None] * along
        spread = load * span + rise * span**2 / 2
        couples += cross(places, forces)
        couples[:, 1:] += cross(start, spread) + cross(along, load * span**2 / 2 + rise * span**3 / 3)
        forces[:, 1:] += spread
        force, moment = forces.cumsum(axis=1), couples.cumsum(axis=1)
        self.left_over: tuple[Vectors, Floats] = force[:, -1], moment[:, -1]
        """The force and moment past the bar's end, which are nothing if its loads balance."""

        before = np.stack([force[:, :-1], load, rise / 2, 0 * load]) * along.conj()
        self.axial, self.shear = -before.real, before.imag
        first = cross(start, force[:, :-1]) - moment[:, :-1]
        self.moment = np.stack([first, self.shear[0], self.shear[1] / 2, self.shear[2] / 3])

    def stress(self, section: Properties) -> Peak:
        """|N|/A + |M|/W, which is the larger of the stresses in the two outer fibres."""
        axial, bending = self.axial / section.area, self.moment / section.modulus
        one, other = self.peak(axial + bending), self.peak(axial - bending)
        return Peak(np.maximum(one.value, other.value), np.where(one.value > other.value, one.station, other.station))

    @np.errstate(invalid="ignore", over="ignore", divide="ignore")
    def peak(self, polynomial: Floats, signed: bool = False) -> Peak:
        """Its greatest size or, if `signed`, its greatest value."""
        a, b, c = 3 * polynomial[3], 2 * polynomial[2], polynomial[1]
        q = -(b + np.copysign(np.sqrt(b * b - 4 * a * c), b)) / 2  # the form of the roots that suffers no cancellation
        places = np.fmin(np.fmax(np.stack([0 * a, self.spans, q / a, c / q]), 0), self.spans)
        values = _value(polynomial, places)
        # Loads at one place have a span of no length between them, which no material stands in.
        values = np.where(self.spans <= 1e-7 * self.bar.length, -np.inf, values if signed else np.abs(values))
        by_frame = (len(self.spans), 4 * self.spans.shape[1])
        values, stations = (each.transpose(1, 2, 0).reshape(by_frame) for each in (values, places + self.starts))
        best = np.arange(len(values)), values.argmax(axis=1)
        return Peak(values[best], np.where(np.isfinite(values[best]), stations[best], np.nan))

    @np.errstate(invalid="ignore")
    def curve(self, polynomial: Floats, frame: int, steps: int = 12) -> tuple[Floats, Floats]:
        """Stations and values to draw. A jump shows as two values at one station."""
        kept = self.spans[frame] > 1e-7 * self.bar.length
        places = np.linspace(0, 1, steps + 1)[:, None] * self.spans[frame, kept]
        return (places + self.starts[frame, kept]).T.ravel(), _value(polynomial[:, frame, kept], places).T.ravel()


def _value(polynomial: Floats, x: Floats) -> Floats:
    return np.asarray(polynomial[0] + x * (polynomial[1] + x * (polynomial[2] + x * polynomial[3])))
