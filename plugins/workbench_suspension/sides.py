"""One wheel's hard points through a motion, seen from the chassis as if it were the left wheel.

Every vector is `[frame, axis]`, so that the quantities need not know whether the model is planar.
"""

from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from workbench.arrays import Floats, Vectors, cross
from workbench.errors import InputError
from workbench.solver.layout import POSITION, SPEED
from workbench_suspension.data import PLUGIN, SuspensionData

if TYPE_CHECKING:
    from workbench.solver.motion import Motion


class Rates(NamedTuple):
    """Velocities while the wheel rises with the rack held, to any common scale. `spin` is the upright's."""

    wheel_centre: Floats
    damper_lower: Floats
    spin: Floats


class Side:
    def __init__(self, motion: "Motion", data: SuspensionData, is_right: bool = False) -> None:
        self.kinematics, self.data, self.is_right = motion.kinematics, data, is_right
        self.names = data.axle.points if data.axle and is_right else data.points
        self.sketch = motion.kinematics.sketch

    def place(self, role: str) -> Floats:
        raise NotImplementedError

    def design(self, role: str) -> Floats:
        """At design height, as a single frame."""
        raise NotImplementedError

    @cached_property
    def rates(self) -> Rates:
        raise NotImplementedError

    @property
    def upright(self) -> str:
        roles = ("lower_ball", "spindle", "wheel_centre")
        if (body := self.sketch.carrier(self.names[role] for role in roles)) is None:
            raise InputError(f"plugins.{PLUGIN}: no body holds {', '.join(roles)}, as the upright must")
        return body


class SpatialSide(Side):
    def place(self, role: str) -> Floats:
        return np.asarray(self.kinematics.point(self.names[role])[POSITION].T)

    def design(self, role: str) -> Floats:
        return self.kinematics.mechanism.pose.space[self.names[role]][None]

    @cached_property
    def rates(self) -> Rates:
        """The same poses are solved again with the road alone moving, so ratios exist even where it rests."""
        motion = self.kinematics
        mechanism, times = motion.mechanism, motion.times
        inputs = mechanism.drive.at(times)
        inputs[SPEED] = np.array([item.name == self.data.road for item in mechanism.drive.items])[:, None]
        states = mechanism.route.solve(times, inputs)
        if len(states) < len(times) or not len(times) or self.upright in motion.free_bodies:
            return Rates(*np.full((3, len(times), 3), np.nan))
        lifted = motion.with_states(times, states)
        hub, damper = (lifted.point(self.names[role])[SPEED].T for role in ("wheel_centre", "damper_lower"))
        return Rates(hub, damper, lifted.spin(self.upright, SPEED).T)


class PlanarSide(Side):
    @cached_property
    def chassis(self) -> tuple[Vectors | complex, Vectors | complex]:
        """Where the chassis has carried the drawing's origin, and how it has turned."""
        if not self.data.axle:
            return 0j, 1 + 0j
        centre, side = map(self.kinematics.vectors, self.data.axle.chassis)
        turn = np.exp(1j * np.angle(side - centre))
        return centre - turn * self.sketch.scope.xy(self.data.design["chassis"]), turn

    def _flat(self, role: str) -> Vectors:
        origin, turn = self.chassis
        seen = (self.kinematics.vectors(self.names[role]) - origin) * np.conj(turn)
        return np.asarray(-seen.conj() if self.is_right else seen)

    def on_the_canvas(self, place: Floats) -> Vectors:
        origin, turn = self.chassis
        return np.asarray(origin + turn * ((-1 if self.is_right else 1) * place[:, 0] + 1j * place[:, 1]))

    def place(self, role: str) -> Floats:
        return _in_space(self._flat(role))

    def design(self, role: str) -> Floats:
        return _in_space(np.array([self.sketch.scope.xy(self.data.design[role])]))

    @cached_property
    def rates(self) -> Rates:
        """The four-bar's closed form, which holds for a simulated motion too. No rate is divided by another."""
        at = self._flat
        lower, upper = at("lower_ball") - at("lower_inner"), at("upper_ball") - at("upper_inner")
        upright = at("upper_ball") - at("lower_ball")
        lower_spin, upper_spin, spin = cross(upper, upright), cross(lower, upright), cross(lower, upper)
        hub = 1j * (lower_spin * lower + spin * (at("wheel_centre") - at("lower_ball")))
        mount = at("damper_lower")
        if self.sketch.carrier((self.names["damper_lower"], self.names["upper_inner"])):
            damper = 1j * upper_spin * (mount - at("upper_inner"))
        elif self.sketch.carrier((self.names["damper_lower"], self.names["lower_inner"])):
            damper = 1j * lower_spin * (mount - at("lower_inner"))
        else:
            damper = hub + 1j * spin * (mount - at("wheel_centre"))
        return Rates(_in_space(hub), _in_space(damper), np.outer(spin, [0, 0, 1]))


def _in_space(places: Vectors) -> Floats:
    return np.column_stack([places.real, places.imag, np.zeros(len(places))])
