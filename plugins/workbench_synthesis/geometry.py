"""Plane geometry on complex numbers. Every function takes arrays too, and gives NaN where there is no answer."""

from typing import Any

import numpy as np

from workbench.arrays import cross, dot

Plane = Any
"""A place or a direction, or an array of them."""
Real = Any
"""A number, or an array of them."""

quietly = np.errstate(all="ignore")
"""Decorates work in which NaN stands for a construction that fails."""

_PARALLEL = 1e-12


def turn(angle: Real) -> Plane:
    return np.exp(1j * angle)


def heading(vector: Plane) -> Plane:
    return turn(np.angle(vector))


def wrapped(angle: Real) -> Real:
    """Within ±π."""
    return (angle + np.pi) % (2 * np.pi) - np.pi


def meet(first: Plane, along_first: Plane, second: Plane, along_second: Plane) -> Plane:
    """Where two lines cross, each given by a point and a direction."""
    sine = cross(along_first, along_second)
    is_parallel = np.abs(sine) <= _PARALLEL * np.abs(along_first * along_second)
    return first + along_first * (cross(second - first, along_second) / np.where(is_parallel, np.nan, sine))


def foot(place: Plane, through: Plane, along: Plane) -> Plane:
    """The nearest point of a line."""
    return through + heading(along) * dot(heading(along), place - through)


def bisector(first: Plane, second: Plane) -> tuple[Plane, Plane]:
    """The perpendicular bisector, as a point and a direction."""
    return (first + second) / 2, 1j * (second - first)


def pole(first: Plane, second: Plane, angle: Real) -> Plane:
    """The centre of the rotation by `angle` that takes one point to the other."""
    tangent = np.tan(angle / 2)
    return (first + second) / 2 + 0.5j * (second - first) * (1 / np.where(np.abs(tangent) < _PARALLEL, np.nan, tangent))


def circle_centre(points: Plane) -> Plane:
    """The centre of the circle through the points along the last axis. Some may coincide, if three differ."""
    mean = points.mean(axis=-1, keepdims=True)
    z = points - mean
    spread, skew, pull = ((term).sum(axis=-1, keepdims=True) for term in (np.abs(z) ** 2, z * z, z * np.abs(z) ** 2))
    determinant = spread**2 - np.abs(skew) ** 2
    is_straight = determinant <= 1e-14 * spread**2
    return mean + (spread * pull - skew * np.conj(pull)) * (1 / np.where(is_straight, np.nan, determinant))


def elbow(start: Plane, end: Plane, first: Real, second: Real, side: Real) -> tuple[Plane, Real]:
    """The pin between two links that stand on `start` and `end`, and the cosine of the angle between them.

    `side` is 1 for the pin on the left of start→end. Links that cannot meet give a cosine beyond ±1.
    """
    apart = np.abs(end - start)
    along = (first**2 - second**2 + apart**2) / (2 * apart)
    across = np.sqrt(np.maximum(first**2 - along**2, 0))
    cosine = (first**2 + second**2 - apart**2) / (2 * first * second)
    return start + (end - start) / apart * (along + 1j * side * across), cosine
