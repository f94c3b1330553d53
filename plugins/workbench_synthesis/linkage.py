"""A four-bar standing in each of its positions, and what closed forms say of it.

Positions run along the last axis. Any axes before it hold many linkages at once, for the map and the search.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from workbench.arrays import cross
from workbench_synthesis.geometry import Plane, Real, quietly, wrapped
from workbench_synthesis.task import Task

SLACK = 1e-7  # radians

_WIDEST_RATIO = 1e6
_DEFECT_COST = 100.0
_AMPLE_TRANSMISSION = np.radians(55)


@dataclass(frozen=True, eq=False)
class Linkage:
    """The input turns about `a0` and carries `a`; the output, about `b0`, carries `b`; the coupler may carry `p`."""

    a0: Plane
    a: Plane
    b: Plane
    b0: Plane
    p: Plane | None = None
    turns: Real | None = None
    """The input's turns from position 1, where the way that it takes is prescribed."""
    title: str = ""
    """A "#" in it stands for its rank among the solutions."""
    key: tuple[int, ...] = ()
    """Which of a method's solutions it is, for drawing its construction."""
    first_miss: float = 0.0
    """The structural error in position 1, where angle pairs are only fitted."""

    def reversed(self) -> "Linkage":
        """The same four-bar, driven from its other side."""
        return replace(self, a0=self.b0, a=self.b, b=self.a, b0=self.a0, turns=None)

    @cached_property
    def _sides(self) -> Real:
        return np.abs(np.broadcast_arrays(self.a - self.a0, self.b - self.a, self.b - self.b0, self.b0 - self.a0))

    @property
    def lengths(self) -> Real:
        """Of the input, the coupler, the output and the ground, along the first axis."""
        return self._sides[..., :1]

    @property
    def exists(self) -> Real:
        """Whether its links have lengths, and keep them from one position to the next."""
        shortest, longest = self.lengths.min(axis=0)[..., 0], self.lengths.max(axis=0)[..., 0]
        is_rigid = np.abs(self._sides - self.lengths).max(axis=(0, -1)) <= 1e-6 * shortest
        return is_rigid & (shortest * _WIDEST_RATIO > longest)

    @property
    def assemblies(self) -> Real:
        """The sign of (B − A) × (B − B₀) in each position; 0 at a dead point, which both assemblies share."""
        sine = cross(self.b - self.a, self.b - self.b0) / (self.lengths[1] * self.lengths[2])
        return np.where(np.abs(sine) < SLACK, 0, np.sign(sine))

    @property
    def from_ground(self) -> Real:
        """The input's angle from the ground line."""
        return np.angle((self.a - self.a0) * np.conj(self.b0 - self.a0))

    def reach(self) -> tuple[Real, Real]:
        """How far the input can turn back and on from position 1; infinite for a crank."""
        a, b, c, d = self.lengths
        folded, stretched = ((a * a + d * d - span**2) / (2 * a * d) for span in (b - c, b + c))
        folds, stretches = folded < 1 - 1e-12, stretched > -1 + 1e-12
        near, far = np.arccos(np.clip(folded, -1, 1)), np.arccos(np.clip(stretched, -1, 1))
        start = self.from_ground[..., :1]
        inwards = np.where(folds, near, np.where(stretches, -far, -np.inf)) - np.abs(start)
        outwards = np.where(stretches, far, np.where(folds, 2 * np.pi - near, np.inf)) - np.abs(start)
        return np.where(start < 0, -outwards, inwards), np.where(start < 0, -inwards, outwards)

    def turns_within(self, low: Real, high: Real) -> Real:
        """The input's turn to each position: as prescribed, or else by whichever way is open to it."""
        if self.turns is not None:
            return self.turns + np.zeros_like(low)
        short = wrapped(self.from_ground - self.from_ground[..., :1])
        up, down = short % (2 * np.pi), -(-short % (2 * np.pi))
        rocking = np.where(up <= high + SLACK, up, np.where(down >= low - SLACK, down, short))
        is_home = np.abs(short[..., -1]) < SLACK  # the last position may be the first, a turn later
        up[..., -1], down[..., -1] = (
            np.where(is_home, 2 * np.pi, up[..., -1]),
            np.where(is_home, -2 * np.pi, down[..., -1]),
        )
        is_shorter = -down.min(axis=-1) < up.max(axis=-1)
        goes_down = np.where(in_order(up) == in_order(down), is_shorter, in_order(down))
        return np.where(np.isinf(high), np.where(goes_down[..., None], down, up), rocking)


def in_order(turns: Real) -> Real:
    steps = np.diff(turns)
    return (steps >= -SLACK).all(axis=-1) | (steps <= SLACK).all(axis=-1)


def travel(turns: Real, task: Task) -> tuple[Real, Real]:
    """The least and the greatest turn that the task asks of the input."""
    first = np.minimum(turns.min(axis=-1, keepdims=True), task.curve_turns.min(initial=0))
    last = np.maximum(turns.max(axis=-1, keepdims=True), task.curve_turns.max(initial=0))
    if not task.full_turn:
        return first, last
    rises, span = turns[..., -1:] >= 0, np.maximum(last - first, 2 * np.pi)
    return np.where(rises, first, last - span), np.where(rises, first + span, last)


def passes(first: Real, last: Real, angle: float) -> Real:
    """Whether an angle, or one whole turns from it, lies between two others."""
    return (angle - first) % (2 * np.pi) <= last - first


class Rating(NamedTuple):
    """`transmission` is the worst, in degrees from lining up. `cost` is what Choose for me makes least."""

    is_sound: Real
    transmission: Real
    cost: Real


@quietly
def rate(linkage: Linkage, task: Task) -> Rating:
    """A quick forecast of the solver's verdict. Where there is no linkage, the cost is infinite."""
    low, high = linkage.reach()
    turns, assemblies = linkage.turns_within(low, high), linkage.assemblies
    first, last = travel(turns, task)
    jams = ((first < low - SLACK) | (last > high + SLACK))[..., 0]
    changes_branch = (assemblies > 0).any(axis=-1) & (assemblies < 0).any(axis=-1)
    defects = 1 * jams + changes_branch + ~in_order(turns)

    a, b, c, d = lengths = linkage.lengths
    first, last = first + linkage.from_ground[..., :1], last + linkage.from_ground[..., :1]
    nearest = np.where(passes(first, last, 0), 1, np.maximum(np.cos(first), np.cos(last)))
    furthest = np.where(passes(first, last, np.pi), -1, np.minimum(np.cos(first), np.cos(last)))
    cosines = [(b * b + c * c - a * a - d * d + 2 * a * d * at) / (2 * b * c) for at in (nearest, furthest)]
    worst = np.arccos(np.clip(np.abs(cosines).max(axis=0), 0, 1))[..., 0]

    longest = lengths.max(axis=0)[..., 0]
    if linkage.p is not None:
        longest = np.maximum(longest, np.maximum(np.abs(linkage.p - linkage.a), np.abs(linkage.p - linkage.b))[..., 0])
    ratio = np.log(np.maximum(longest, task.size / 2) / np.minimum(lengths.min(axis=0)[..., 0], task.size))
    defects = defects + (lengths.max(axis=0)[..., 0] > (task.max_length or np.inf) * (1 + 1e-9))
    cost = _DEFECT_COST * defects + np.maximum(1 - worst / _AMPLE_TRANSMISSION, 0) + 0.1 * (1 - np.sin(worst))
    cost = cost + 0.1 * ratio + 0.3 * np.maximum(ratio - np.log(3), 0) ** 2
    if linkage.p is None:  # other things being equal, the cranks should point as the table says
        for name, arm in (("input", linkage.a - linkage.a0), ("output", linkage.b - linkage.b0)):
            cost = cost + 0.1 * (1 - np.cos(np.angle(arm[..., 0]) - task.radians(name)[0]))
    exists = linkage.exists & np.isfinite(cost)
    return Rating(exists & (defects == 0), np.degrees(worst), np.where(exists, cost, np.inf))
