"""A door's measures. Each is worked out when it is first read, and is NaN where it is not determined."""

import cmath
import math
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from workbench.arrays import Floats, Vectors, xy
from workbench.drawing.symbols import direction
from workbench.errors import InputError, listed
from workbench.model.document import Item
from workbench.model.sketch import Sketch
from workbench.solver.mechanism import Mechanism
from workbench.solver.motion import Motion
from workbench_doors.contacts import Approach, approach, pairs_that_can_collide
from workbench_doors.data import DoorData, Doorway, Pair, door_data
from workbench_doors.regions import places_of
from workbench_doors.sweep import swept_region
from workbench_doors.travel import Poses, Travel


class Seating(NamedTuple):
    """A leaf's angles to the doorway in degrees, and how far outside the doorway's line it stands when closed."""

    leaf: str
    closed_angle: float
    open_angle: float
    closed_offset: float


class Door:
    """Where no leaves are named, every body with an outline is swept. Without a doorway, there is no inside."""

    def __init__(self, mechanism: Mechanism, data: DoorData | None = None, solved: Motion | None = None) -> None:
        self.sketch, self.document = mechanism.sketch, mechanism.document
        if self.document.is_spatial:
            raise InputError("sweep and clearance are for planar mechanisms, and this one is spatial")
        self.data = data or door_data(self.document)
        for leaf in self.data.leaves:
            if not self.sketch.outline(leaf):
                raise InputError(f"plugins.doors: the leaf '{leaf}' has no outline; give it an outline or a thickness")
        self.doorway = Doorway.between(self.sketch, self.data.doorway) if self.data.doorway else None
        self.travel = Travel(mechanism, solved)
        self.leaves = _leaves(self.sketch, self.data)

    @cached_property
    def undetermined(self) -> list[Item]:
        """The outlined bodies that the motors leave free."""
        return [body for body in self.travel.bodies if not self.travel.ends.knows(body)]

    @property
    def is_determined(self) -> bool:
        return bool(self.leaves) and not set(self.leaves) & set(self.undetermined)

    def corners(self, poses: Poses) -> list[Vectors]:
        """Each leaf's, as `[corner, time]`."""
        return [poses.placed(leaf, self.travel.outlines[leaf]) for leaf in self.leaves]

    @cached_property
    def swept(self) -> BaseGeometry:
        return swept_region(self.corners(self.travel.poses)) if self.is_determined else shapely.Polygon()

    @cached_property
    def sides(self) -> tuple[BaseGeometry, BaseGeometry] | None:
        """The swept region inside the doorway's line, and outside it."""
        if not (self.doorway and self.is_determined) or self.swept.is_empty:
            return None
        far = 2 * np.abs(places_of(self.swept) - self.doorway.start).max()
        half = far * self.doorway.along * np.array([-1, 1, 1 + 1j, -1 + 1j])
        inside, outside = (self.swept & shapely.Polygon(xy(self.doorway.start + side * half)) for side in (1, -1))
        # A leaf whose face lies on the line leaves a hairline on the other side of it.
        inside, outside = (s if s.area > 1e-5 * self.swept.area else shapely.Polygon() for s in (inside, outside))
        return inside, outside

    @property
    def swept_area(self) -> float:
        return self.swept.area if self.is_determined else math.nan

    @property
    def area_inside(self) -> float:
        return self.sides[0].area if self.sides else math.nan

    @property
    def area_outside(self) -> float:
        return self.sides[1].area if self.sides else math.nan

    @cached_property
    def farthest(self) -> tuple[complex, complex] | None:
        """The places farthest inside and outside, in the doorway's frame."""
        if not (self.doorway and self.is_determined):
            return None
        places = self.doorway.local(np.concatenate(self.corners(self.travel.poses)).ravel())
        return complex(places[places.imag.argmax()]), complex(places[places.imag.argmin()])

    @property
    def reach_inside(self) -> float:
        return max(0.0, self._tidy(self.farthest[0].imag)) if self.farthest else math.nan

    @property
    def reach_outside(self) -> float:
        return max(0.0, self._tidy(-self.farthest[1].imag)) if self.farthest else math.nan

    def openings(self, poses: Poses) -> tuple[Floats, Floats]:
        """Where the widest free part of the doorway starts at each time, and its width."""
        if not (self.doorway and self.is_determined):
            return np.full(len(poses.times), np.nan), np.full(len(poses.times), np.nan)
        return widest_opening([self.doorway.local(leaf).real for leaf in self.corners(poses)], self.doorway.width)

    @property
    def clear_width(self) -> float:
        return self._tidy(self.openings(self.travel.ends)[1][-1])

    @property
    def closed_gap(self) -> float:
        return self._tidy(self.openings(self.travel.ends)[1][0])

    @cached_property
    def seatings(self) -> list[Seating]:
        if not (self.doorway and self.is_determined):
            return []
        found = []
        for leaf, corners in zip(self.leaves, self.corners(self.travel.ends), strict=True):
            axes = _long_axis(self.travel.outlines[leaf]) * self.travel.ends.frame(leaf)[1] / self.doorway.along
            # Squaring a direction forgets which way along the leaf it points.
            closed, opened = (round(math.degrees(cmath.phase(axis**2)) / 2, 6) + 0.0 for axis in axes[[0, -1]])
            offset = self._tidy(-self.doorway.local(corners[:, 0]).imag.min())
            found.append(Seating(leaf.name, closed, opened, offset))
        return found

    @cached_property
    def pairs(self) -> list[Pair]:
        return pairs_that_can_collide(self.travel)

    def ignores(self, pair: Pair) -> bool:
        return any(ignored.items == set(pair) for ignored in self.data.ignore)

    @cached_property
    def unchecked(self) -> list[Pair]:
        return [pair for pair in self.pairs if set(pair) & set(self.undetermined) and not self.ignores(pair)]

    @cached_property
    def approaches(self) -> list[Approach]:
        """The collisions in order of time, and then the rest from the nearest."""
        pairs = (pair for pair in self.pairs if not (self.ignores(pair) or set(pair) & set(self.undetermined)))
        return sorted((approach(self.travel, pair) for pair in pairs), key=lambda found: (found.clearance, found.t))

    @property
    def collisions(self) -> list[Approach]:
        return [found for found in self.approaches if found.collides]

    @property
    def least_clearance(self) -> float:
        return self.approaches[0].clearance if self.approaches and not self.unchecked else math.nan

    @cached_property
    def peak_torque(self) -> float:
        """Of any rotary motor. It needs masses or loads."""
        motion = self.travel.motion
        channels = (f"{name}.effort" for name, motor in self.document.motors.items() if motor.type == "rotary")
        efforts = [np.abs(motion[channel]).max() for channel in channels if channel in motion]
        return float(np.max(efforts)) if efforts else math.nan

    @property
    def caveats(self) -> list[str]:
        """What a reader of the measures must know."""
        notes = [f"{event.message}. The measures end there" for event in self.travel.motion.events if event.ends_motion]
        if self.undetermined:
            notes.append(f"No motor fixes where {listed((body.name for body in self.undetermined), 5)} will go")
        return notes

    def _tidy(self, length: float) -> float:
        """Without the solver's noise, so that flush reads as 0."""
        return 0.0 if abs(length) < 1e-8 * self.sketch.size else float(length)


def _leaves(sketch: Sketch, data: DoorData) -> list[Item]:
    return [
        Item("bodies", name) for name in dict.fromkeys(data.leaves or filter(sketch.outline, sketch.document.bodies))
    ]


def clear_widths(motion: Motion, data: DoorData, doorway: Doorway) -> Floats:
    """The clear width in each of a motion's own frames."""
    poses, sketch = Poses(motion), motion.kinematics.sketch
    leaves = (poses.placed(leaf, np.array(sketch.outline(leaf.name))) for leaf in _leaves(sketch, data))
    return widest_opening([doorway.local(leaf).real for leaf in leaves], doorway.width)[1]


def widest_opening(shadows: list[Floats], width: float) -> tuple[Floats, Floats]:
    """The start and the size of the widest part of 0 to `width` that no shadow, given as `[corner, time]`, covers."""
    lows = np.array([shadow.min(axis=0) for shadow in shadows]).clip(0, width)
    highs = np.array([shadow.max(axis=0) for shadow in shadows]).clip(0, width)
    order, jamb = lows.argsort(axis=0), np.zeros_like(lows[:1])
    starts = np.maximum.accumulate(np.vstack([jamb, np.take_along_axis(highs, order, axis=0)]))
    sizes = np.vstack([np.take_along_axis(lows, order, axis=0), jamb + width]) - starts
    return np.take_along_axis(starts, sizes.argmax(axis=0)[None], axis=0)[0], sizes.max(axis=0)


def _long_axis(outline: Vectors) -> complex:
    """The direction of a leaf's long straight face; or if it is curved, that across which it is thinnest."""
    edges = np.roll(outline, -1) - outline
    longest = complex(edges[np.abs(edges).argmax()])
    if abs(longest) >= 0.7 * np.abs(outline - outline[0]).max():
        return direction(longest)
    hull = places_of(shapely.MultiPoint(xy(outline)).convex_hull)
    directions = np.diff(hull) / np.abs(np.diff(hull))
    return complex(directions[np.ptp(np.divide.outer(hull, directions).imag, axis=0).argmin()])
