"""Camber, toe and the rest, with the signs of ISO 8855. The tyre is a rigid disc, and the road is level."""

from collections.abc import Callable, Iterator
from functools import cached_property, partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from workbench.arrays import Floats, Vectors, cross
from workbench.solver.layout import SPEED
from workbench_suspension.data import SuspensionData
from workbench_suspension.sides import PlanarSide, Side, SpatialSide

if TYPE_CHECKING:
    from workbench.solver.motion import Motion

OUT, UP, AHEAD = 0, 1, 2
AXES = "x outboard, y up and z forward, for the left wheel: Y, Z and X of ISO 8855"

_VERTICAL = np.array([0.0, 1.0, 0.0])


class Quantity(NamedTuple):
    """`needs` is a role without which it means nothing. "length" stands for the document's unit."""

    title: str
    unit: str
    positive: str
    needs: str = "wheel_centre"


QUANTITIES = {
    "travel": Quantity("Wheel travel", "length", "the wheel centre rises"),
    "rack": Quantity("Rack travel", "length", "the rack moves to the left", "tie_inner"),
    "camber": Quantity("Camber", "deg", "the wheel's top leans outboard"),
    "toe": Quantity("Toe", "deg", "the wheel's front points inboard", "tie_inner"),
    "caster": Quantity("Caster", "deg", "the steering axis leans back", "tie_inner"),
    "kingpin": Quantity("Kingpin inclination", "deg", "the steering axis leans inboard"),
    "scrub": Quantity("Scrub", "length", "the steering axis lands inboard"),
    "trail": Quantity("Trail", "length", "the steering axis lands ahead", "tie_inner"),
    "track_change": Quantity("Track change, one wheel", "length", "the contact moves outboard"),
    "roll_centre": Quantity("Roll-centre height", "length", "it lies above the road"),
    "motion_ratio": Quantity("Motion ratio", "", "the damper closes as the wheel rises"),
    "damper": Quantity("Damper travel", "length", "the damper closes"),
    "plunge": Quantity("Plunge", "length", "the shaft grows longer", "shaft_inner"),
    "inner_angle": Quantity("Inner joint's angle", "deg", "always", "shaft_inner"),
    "outer_angle": Quantity("Outer joint's angle", "deg", "always", "shaft_inner"),
}


class Wheel:
    """Each of `QUANTITIES` is a method, which gives a value a frame."""

    def __init__(self, side: Side) -> None:
        self.side, self._at, self._number = side, side.place, side.sketch.scope

    @cached_property
    def axis(self) -> Floats:
        """Of the wheel's spin, pointing outboard."""
        return _unit(self._at("wheel_centre") - self._at("spindle"))

    @cached_property
    def contact(self) -> Floats:
        return self._contact_of(self._at)

    @cached_property
    def contact_rate(self) -> Floats:
        """The velocity of the upright's own point at the contact."""
        rates = self.side.rates
        return np.asarray(rates.wheel_centre + np.cross(rates.spin, self.contact - self._at("wheel_centre")))

    def _contact_of(self, at: Callable[[str], Floats]) -> Floats:
        radius = self._number(self.side.data.tyre_radius)
        return lowest_point(at("wheel_centre"), at("wheel_centre") - at("spindle"), radius)

    def _kingpin(self) -> Floats:
        return self._at(self.side.data.kingpin_top) - self._at("lower_ball")

    def _kingpin_foot(self) -> Floats:
        """Where the steering axis meets the road, from the contact."""
        ball, along = self._at("lower_ball") - self.contact, self._kingpin()
        return np.asarray(ball - along * _ratio(ball[:, UP], along[:, UP])[:, None])

    def _stretch(self, first: str, second: str) -> Floats:
        now, designed = (np.linalg.norm(at(first) - at(second), axis=1) for at in (self._at, self.side.design))
        return np.asarray(now - designed)

    def travel(self) -> Floats:
        return (self._at("wheel_centre") - self.side.design("wheel_centre"))[:, UP]

    def rack(self) -> Floats:
        return (self._at("tie_inner") - self.side.design("tie_inner"))[:, OUT]

    def camber(self) -> Floats:
        return np.asarray(-np.degrees(np.arcsin(self.axis[:, UP])))

    def toe(self) -> Floats:
        return _lean(self.axis[:, AHEAD], self.axis[:, OUT])

    def caster(self) -> Floats:
        return _lean(-self._kingpin()[:, AHEAD], self._kingpin()[:, UP])

    def kingpin(self) -> Floats:
        return _lean(-self._kingpin()[:, OUT], self._kingpin()[:, UP])

    def scrub(self) -> Floats:
        return -_dot(self._kingpin_foot(), _unit(self.axis * (1 - _VERTICAL)))

    def trail(self) -> Floats:
        return _dot(self._kingpin_foot(), _unit(np.cross(self.axis, _VERTICAL)))

    def track_change(self) -> Floats:
        return (self.contact - self._contact_of(self.side.design))[:, OUT]

    def roll_centre(self) -> Floats:
        """Where the normal to the contact's path, in the front view, meets the centre plane."""
        half_track = self.contact[:, OUT] - self._number(self.side.data.centre_plane)
        return half_track * _ratio(self.contact_rate[:, OUT], self.contact_rate[:, UP])

    def motion_ratio(self) -> Floats:
        along, rates = _unit(self._at("damper_upper") - self._at("damper_lower")), self.side.rates
        return _ratio(_dot(rates.damper_lower, along), rates.wheel_centre[:, UP])

    def damper(self) -> Floats:
        return -self._stretch("damper_upper", "damper_lower")

    def plunge(self) -> Floats:
        return self._stretch("spindle", "shaft_inner")

    def inner_angle(self) -> Floats:
        inner = self._at("shaft_inner")
        axis = inner - self._at("gearbox") if "gearbox" in self.side.names else np.eye(3)[[OUT]]
        return _bend(axis, self._at("spindle") - inner)

    def outer_angle(self) -> Floats:
        return _bend(self._at("spindle") - self._at("shaft_inner"), self.axis)

    def wheel_speed(self) -> Floats:
        """In its bearing, positive rolling forward."""
        spin = self.side.kinematics.spin
        return _dot((spin(str(self.side.data.wheel), SPEED) - spin(self.side.upright, SPEED)).T, self.axis)


def wheels(motion: "Motion", data: SuspensionData) -> dict[str, Wheel]:
    """By the first part of their channels' names."""
    if data.axle:
        return {"left": Wheel(PlanarSide(motion, data)), "right": Wheel(PlanarSide(motion, data, is_right=True))}
    return {"corner": Wheel((SpatialSide if motion.document.is_spatial else PlanarSide)(motion, data))}


def offered(data: SuspensionData, length_unit: str) -> dict[str, str]:
    """The quantities that this suspension has, with their units."""
    return {
        name: length_unit if quantity.unit == "length" else quantity.unit
        for name, quantity in QUANTITIES.items()
        if quantity.needs in data.points
    }


def axle_channels(left: Wheel, right: Wheel) -> Iterator[tuple[str, str, Callable[[], Floats]]]:
    """What takes both wheels, or the road's own axes. The left wheel is on the right of the canvas."""
    chassis, length = left.side, left.side.sketch.document.length_unit
    assert isinstance(chassis, PlanarSide)

    def seen(wheel: Wheel, place: Floats) -> Vectors:
        assert isinstance(wheel.side, PlanarSide)
        return wheel.side.on_the_canvas(place)

    def roll() -> Floats:
        return np.asarray(np.degrees(np.angle(chassis.chassis[1])))

    def heave() -> Floats:
        centre = chassis.design("chassis")
        return np.asarray(seen(left, centre).imag - centre[0, UP])

    def track() -> Floats:
        return np.asarray((seen(left, left.contact) - seen(right, right.contact)).real)

    def roll_centre(part: Callable[[Vectors], Floats]) -> Floats:
        """Where the normals to the two contacts' paths cross. Parallel normals leave it undetermined."""
        first, second = (seen(wheel, wheel.contact) for wheel in (left, right))
        one, other = (
            1j * (seen(wheel, wheel.contact + _unit(wheel.contact_rate)) - seen(wheel, wheel.contact))
            for wheel in (left, right)
        )
        return part(first + one * _ratio(cross(second - first, other), cross(one, other).round(12)))

    yield "left.lean", "deg", lambda: left.camber() - roll()
    yield "right.lean", "deg", lambda: right.camber() + roll()
    yield "axle.heave", length, heave
    yield "axle.roll", "deg", roll
    yield "axle.track", length, track
    yield "axle.roll_centre_x", length, partial(roll_centre, np.real)
    yield "axle.roll_centre_y", length, partial(roll_centre, np.imag)


def _ratio(numerator: Floats, denominator: Floats) -> Floats:
    return np.asarray(numerator / np.where(denominator == 0, np.nan, denominator))


def _dot(first: Floats, second: Floats) -> Floats:
    return np.asarray((first * second).sum(axis=-1))


def _unit(vectors: Floats) -> Floats:
    return _ratio(vectors, np.linalg.norm(vectors, axis=-1, keepdims=True))


def _lean(aside: Floats, along: Floats) -> Floats:
    return np.asarray(np.degrees(np.arctan2(aside, along)))


def _bend(first: Floats, second: Floats) -> Floats:
    return _lean(np.linalg.norm(np.cross(first, second), axis=-1), _dot(first, second))


def lowest_point(centre: Floats, axis: Floats, radius: float) -> Floats:
    """Of a disc."""
    return centre + radius * _unit(np.cross(axis, np.cross(axis, _VERTICAL)))
