"""Quick estimates of many four-bars at once, in closed form, for the search. The door opens to the left."""

import math
from typing import NamedTuple

import numpy as np

from workbench.arrays import Floats, Vectors
from workbench_doors.designer.brief import ARM_WIDTH, Site
from workbench_doors.door import widest_opening
from workbench_doors.regions import Box, corners

# The steps are finest at the start, where the leaf passes the jambs.
_PROGRESS = np.linspace(0, 1, 110) ** 1.7
_MOST_SKEW = 0.1  # how far the stay's pin may lie from a parallelogram's, as a share of the doorway
_FOOT = 15.0  # how far the bracket runs past its pins


class Linkages(NamedTuple):
    """Closed poses, a design a row. The arm turns clockwise by `turn`."""

    pivot: Vectors
    stay_pivot: Vectors
    pin: Vectors
    stay_pin: Vectors
    turn: Floats

    @classmethod
    def of(cls, designs: Floats) -> "Linkages":
        pivot, stay_pivot, pin, skew = (designs[:, [k]] + 1j * designs[:, [k + 1]] for k in (0, 2, 4, 6))
        return cls(pivot, stay_pivot, pin, pin + stay_pivot - pivot + skew, designs[:, [8]])

    def bracket(self, site: Site) -> tuple[Vectors, Vectors]:
        """The box on the leaf that holds both pins."""
        pins = np.array([self.pin, self.stay_pin])
        low, high = pins.real.min(axis=0) - _FOOT, pins.real.max(axis=0) + _FOOT
        return low + 0.5j * site.leaf_thickness, high + 1j * (pins.imag.max(axis=0) + ARM_WIDTH / 2)


def _pin_zone(site: Site) -> Box:
    low, high = site.leaf
    return low + _FOOT + 0.5j * site.leaf_thickness, high - _FOOT + 1j * site.bracket_depth


def bounds(site: Site) -> tuple[list[float], list[float]]:
    """Of a design: the two pivots, the arm's pin, the stay's skew, and the turn."""
    left, right = sorted(site.handed(corner).real for corner in site.zone)
    (near, far), (low, high), skew = site.zone, _pin_zone(site), _MOST_SKEW * site.width
    return (
        [left, near.imag] * 2 + [low.real, low.imag, -skew, -skew, math.radians(40)],
        [right, far.imag] * 2 + [high.real, high.imag, skew, skew, math.radians(185)],
    )


def first_guess(site: Site) -> list[float]:
    """A parallelogram that starts square to the wall, with its flat pose midway through the turn that is not used."""
    low, _ = bounds(site)
    x, y, travel = low[0] + 2 * ARM_WIDTH, low[1], site.clear_width + site.gap
    arm = max(0.52 * travel, min(0.95 * site.reach_outside, 0.6 * travel))
    turn, base = math.acos(1 - travel / arm), 1.05 * site.pivot_spacing
    tilt = (math.pi - turn) / 2
    return [x, y, x + base * math.cos(tilt), y + base * math.sin(tilt), x + arm, y, 0, 0, turn]


class Estimates(NamedTuple):
    """A value a design. `transmission` is in degrees, and goes below 0 for a loop that cannot close."""

    clear_width: Floats
    reach_outside: Floats
    open_angle: Floats
    transmission: Floats
    clearance: Floats
    stand_off: Floats
    pivot_spacing: Floats
    pin_overhang: Floats


def estimate(site: Site, linkages: Linkages) -> Estimates:
    pivot, stay_pivot, closed_pin, closed_stay_pin, turn = linkages
    with np.errstate(divide="ignore", invalid="ignore"):  # the search drops a design with two points at one place
        pin = pivot + (closed_pin - pivot) * np.exp(-1j * turn * _PROGRESS)
        coupler, stay, across = abs(closed_stay_pin - closed_pin), abs(closed_stay_pin - stay_pivot), stay_pivot - pin
        branch = np.sign(((closed_stay_pin - closed_pin) / across[:, :1]).imag)
        cosine = ((coupler**2 + abs(across) ** 2 - stay**2) / (2 * coupler * abs(across))).clip(-1, 1)
        stay_pin = pin + coupler * across / abs(across) * (cosine + 1j * branch * np.sqrt(1 - cosine**2))
        flatness = np.abs((coupler**2 + stay**2 - _extremes(linkages, across) ** 2) / (2 * coupler * stay)).max(axis=1)
        rotation = (stay_pin - pin) / (closed_stay_pin - closed_pin)

        leaf = pin + np.multiply.outer(corners(site.leaf), np.ones_like(pin)) * rotation - closed_pin * rotation
        wall_corners = np.array([corner for wall in site.walls for corner in corners(wall)])
        seen_from_leaf = closed_pin + np.subtract.outer(wall_corners, pin) / rotation
        clearances = [_clearance(leaf, wall) for wall in site.walls] + [_clearance(seen_from_leaf, site.leaf)]
        if not site.arms_overhead:
            pins = np.array([pin, stay_pin])
            clearances += [_clearance(pins, wall) - ARM_WIDTH / 2 for wall in site.walls]
            clearances += [_clearance(seen_from_leaf, linkages.bracket(site))]
            clearances += [np.minimum(pivot.real, stay_pivot.real)[:, 0] - ARM_WIDTH / 2]

    opened = leaf[:, :, -1]
    return Estimates(
        clear_width=np.minimum(widest_opening([opened.real], site.width)[1], site.width - opened.real.max(axis=0)),
        reach_outside=-leaf.imag.min(axis=(0, 2)),
        open_angle=np.degrees(np.abs(np.angle(rotation[:, -1]))),
        transmission=np.degrees(np.arccos(flatness.clip(0, 1)) - (flatness - 1).clip(0)),
        clearance=np.min(clearances, axis=0),
        stand_off=-opened.imag.min(axis=0),
        pivot_spacing=np.abs(stay_pivot - pivot)[:, 0],
        pin_overhang=_distance(closed_stay_pin[:, 0], _pin_zone(site)),
    )


def _extremes(linkages: Linkages, across: Vectors) -> Floats:
    """The least and greatest distance from the arm's pin to the stay's pivot, which may fall between two steps."""
    arm, base = linkages.pin - linkages.pivot, linkages.stay_pivot - linkages.pivot
    towards, ends = np.angle(arm / base), np.abs(across[:, [0, -1]])
    least = np.where(towards % math.tau <= linkages.turn, abs(abs(arm) - abs(base)), ends.min(axis=1, keepdims=True))
    most = np.where((towards + math.pi) % math.tau <= linkages.turn, abs(arm) + abs(base), ends.max(1, keepdims=True))
    return np.hstack([least, most])


def _distance(places: Vectors, box: Box | tuple[Vectors, Vectors]) -> Floats:
    """Negative within the box, so that the search can find its way out."""
    low, high = box
    x = np.maximum(low.real - places.real, places.real - high.real)
    y = np.maximum(low.imag - places.imag, places.imag - high.imag)
    return np.where((x > 0) & (y > 0), np.sqrt(x * x + y * y), np.maximum(x, y))


def _clearance(paths: Vectors, box: Box | tuple[Vectors, Vectors]) -> Floats:
    """Of `[corner, design, step]` from a box, allowing for the most that a path can cut a corner between steps."""
    distances, steps = _distance(paths, box), np.diff(paths)
    nearer = np.minimum(distances[..., :-1], distances[..., 1:])
    squares = (nearer * np.abs(nearer) - (steps.real**2 + steps.imag**2) / 4).min(axis=(0, 2))
    return np.asarray(np.sign(squares) * np.sqrt(np.abs(squares)))
