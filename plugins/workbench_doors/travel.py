"""Where outlines are through a motion, at times chosen by how far things move and not by the frames played."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from workbench.arrays import Flags, Floats, Vectors
from workbench.errors import AssemblyError, InputError
from workbench.model.document import Item
from workbench.progress import checkpoint
from workbench.solver.kinematics import Kinematics
from workbench.solver.layout import ANGLE, POSITION
from workbench.solver.mechanism import Mechanism
from workbench.solver.motion import Motion, check_frames, smooth_times

MOST_POSES = 200_000

_STEP = math.radians(0.4)  # for an outline: its turn, or its travel as a share of its size
_STEP_OF_LINK = math.radians(1.5)  # for the bodies and motors that drive it
_REFINEMENTS = 12  # towards a limit position, steps shrink only as the square root of the time


class Poses:
    """The frames of bodies and obstacles at a motion's times. NaN where the motors do not determine them."""

    def __init__(self, motion: Motion, kept: Flags | None = None) -> None:
        self.motion, self.kinematics = motion, motion.kinematics
        self._kept = slice(None) if kept is None else kept
        self.times = self.kinematics.times[self._kept]
        self._frames: dict[Item, tuple[Vectors, Vectors]] = {}

    def frame(self, item: Item) -> tuple[Vectors, Vectors]:
        """The origin, and the direction of the x axis."""
        if item not in self._frames:
            if item.section == "obstacles":
                self._frames[item] = np.zeros(len(self.times), complex), np.ones(len(self.times), complex)
            else:
                origin = self.kinematics.vectors(self.kinematics.document.bodies[item.name].points[0])
                angle = self.kinematics.rotation(item.name)[self._kept]
                self._frames[item] = origin[self._kept], np.cos(angle) + 1j * np.sin(angle)
        return self._frames[item]

    def placed(self, item: Item, local: Vectors) -> Vectors:
        """`[place, time]`."""
        origin, turn = self.frame(item)
        return origin + np.multiply.outer(local, turn)

    def seen_from(self, item: Item, places: Vectors) -> Vectors:
        origin, turn = self.frame(item)
        return (places - origin) * turn.conjugate()

    def knows(self, item: Item) -> bool:
        return bool(np.isfinite(self.frame(item)).all())


class Travel:
    """A mechanism's whole motion, as far as it gets. Raises `AssemblyError` for one that cannot start.

    `solved` is a motion of it that is at hand already, which is used if its motors drive it at the right times.
    """

    def __init__(self, mechanism: Mechanism, solved: Motion | None = None) -> None:
        self.mechanism, sketch = mechanism, mechanism.sketch
        self.outlines: dict[Item, Vectors] = {
            Item("bodies", name): np.array(outline)
            for name in sketch.document.bodies
            if (outline := sketch.outline(name))
        }
        self.bodies = list(self.outlines)
        for name, corners in sketch.document.obstacles.items():
            self.outlines[Item("obstacles", name)] = np.array([sketch.scope.xy(corner) for corner in corners])
        times = smooth_times(mechanism, 0.0)
        if solved is None or type(solved.kinematics) is not Kinematics or not np.array_equal(solved["t"], times):
            solved = Motion(mechanism, times)
        self.motion = solved
        if not len(self.motion["t"]):
            raise AssemblyError(self.motion.events[-1].message)
        self.end = float(self.motion["t"][-1])

    def at(self, times: Floats | Sequence[float]) -> Poses:
        """The times must be in order."""
        return Poses(Motion(self.mechanism, np.asarray(times, dtype=float)))

    @cached_property
    def ends(self) -> Poses:
        """Closed and open."""
        return self.at([0.0, self.end])

    @cached_property
    def poses(self) -> Poses:
        """Close enough together for every corner's path to count as straight between them."""
        turning_points, last = self._turning_points()
        runs_one_way = len(turning_points) == 2 and last == self.end
        poses = Poses(self.motion) if runs_one_way else self.at(np.union1d(np.linspace(0, last, 721), turning_points))
        steps = self._steps(poses)
        for _ in range(_REFINEMENTS):
            if steps.max(initial=0) <= 1.5:
                break
            checkpoint()
            pieces = np.where(steps > 1, np.ceil(1.2 * steps), 1)
            if pieces.sum() > MOST_POSES:
                raise InputError(
                    f"the motion is too long to sweep: it needs more than the limit of {MOST_POSES:,} poses"
                )
            check_frames(int(pieces.sum()), len(self.mechanism.document.bodies))
            counts = np.concatenate([[0], np.cumsum(pieces)])
            poses = self.at(np.interp(np.arange(counts[-1] + 1), counts, poses.times))
            steps = self._steps(poses)
        # Poses that hardly differ, as in a dwell, would give slivers with no direction.
        is_kept = np.diff(np.floor(np.concatenate([[0], np.cumsum(steps)])), prepend=-1) > 0
        return Poses(poses.motion, is_kept | (poses.times == poses.times[-1]) | np.isin(poses.times, turning_points))

    def _turning_points(self) -> tuple[Floats, float]:
        """When motors reverse, and the time after which no new pose is met."""
        drive = self.mechanism.drive
        times = np.unique(drive.landmarks().clip(0, self.end))
        if len(drive.motors) != 1:
            return times, self.end
        positions = drive.at(times)[POSITION, 0]
        covered = np.maximum.accumulate(positions) - np.minimum.accumulate(positions)
        times = times[: int(np.argmax(covered >= covered[-1] * (1 - 1e-12))) + 1]
        return times, float(times[-1])

    def _steps(self, poses: Poses) -> Floats:
        """The size of each step, where 1 is the size aimed at."""
        angles = poses.kinematics.states[:, :, POSITION, ANGLE].T
        inputs = self.mechanism.drive.at(poses.times)[POSITION]
        steps = np.abs(np.diff(np.vstack([angles, inputs]))).max(axis=0) / _STEP_OF_LINK
        for body in filter(poses.knows, self.bodies):
            outline, (origin, turn) = self.outlines[body], poses.frame(body)
            centre = origin + outline.mean() * turn
            size = max(np.abs(outline - outline[0]).max(), np.abs(centre - centre[0]).max() / 2) or 1.0
            steps = np.maximum(steps, np.maximum(np.abs(np.diff(turn)), np.abs(np.diff(centre)) / size) / _STEP)
        return np.asarray(steps)
