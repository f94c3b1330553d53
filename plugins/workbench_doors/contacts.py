"""How near outlines come to each other, and when they first touch.

Two outlines that start apart are always nearest where a corner of one faces the other. So each corner's path is drawn
in the other's frame, and measured against its edges. A path has no gaps, so nothing is too thin to be met.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations, product

import numpy as np
import shapely

from workbench.arrays import Flags, Floats, Vectors, xy
from workbench.model import parts
from workbench.model.document import Item
from workbench.model.sketch import Sketch
from workbench.progress import checkpoint
from workbench_doors.data import Pair
from workbench_doors.regions import places_of, region
from workbench_doors.travel import Poses, Travel

_TOUCHING, _TIGHT = 1e-9, 2e-3  # as shares of the pair's size
_PIECES, _DEPTH = 64, 3  # a suspect step is cut up this finely, this many times over


@dataclass(frozen=True)
class Approach:
    """A pair's least clearance, its time, and its ends. With no clearance, it is their first contact."""

    between: Pair
    clearance: float
    t: float
    ends: tuple[complex, complex]

    @property
    def collides(self) -> bool:
        return self.clearance == 0

    @property
    def names(self) -> tuple[str, str]:
        return self.between[0].name, self.between[1].name


def pairs_that_can_collide(travel: Travel) -> list[Pair]:
    """Each outlined body with each obstacle, and with each other one that it shares no joint with."""
    joined = set(map(frozenset, _joined(travel.mechanism.sketch)))
    obstacles = [item for item in travel.outlines if item.section == "obstacles"]
    apart = [(a, b) for a, b in combinations(travel.bodies, 2) if frozenset((a.name, b.name)) not in joined]
    return [*product(travel.bodies, obstacles), *apart]


def _joined(sketch: Sketch) -> Iterator[tuple[str, str | None]]:
    for owners in sketch.owners.values():
        yield from combinations(owners, 2)
    for joint in sketch.document.joints.values():
        match joint:
            case parts.PointOnLine(line=guide) | parts.PointOnSpline(through=guide):
                yield from product(sketch.owners[joint.point], [sketch.carrier(guide)])
            case parts.PointOnCircle():
                yield from product(sketch.owners[joint.point], sketch.owners[joint.centre])
            case parts.Slider():
                yield joint.body, sketch.carrier(joint.line)
            case parts.Gear() | parts.Belt():
                yield joint.bodies


def approach(travel: Travel, pair: Pair) -> Approach:
    return _Encounter(travel, pair).approach()


class _Encounter:
    def __init__(self, travel: Travel, pair: Pair) -> None:
        self._travel, self._pair = travel, pair
        self._outlines = {item: travel.outlines[item] for item in pair}
        # Not prepared: GEOS crashes on the nearest point of a prepared line to the path of a corner that stays still.
        self._edges = {item: shapely.LineString(xy(np.append(own, own[0]))) for item, own in self._outlines.items()}
        self._size = max(float(np.abs(own - own[0]).max()) for own in self._outlines.values())
        self._touching = _TOUCHING * self._size

    def approach(self) -> Approach:
        poses = self._travel.poses
        start = self._at(poses, 0)
        if start.collides or len(poses.times) == 1:
            return start
        paths = self._paths(poses)
        step = self._nearest_step(paths)
        nearest = self._at(poses, step)
        may_touch = nearest.clearance <= max(np.abs(np.diff(own)).max() for own in paths.values())
        if may_touch and (contact := self._first_contact(poses, _DEPTH)) is not None:
            return Approach(self._pair, 0.0, contact, self._at(self._travel.at([contact]), 0).ends)
        if nearest.clearance < _TIGHT * self._size:  # the chords' error is no longer small beside it
            times = poses.times[max(int(step) - 1, 0) : int(step) + 3]
            closer = self._travel.at(np.linspace(times[0], times[-1], _PIECES))
            nearest = self._at(closer, self._nearest_step(self._paths(closer)))
        nearest = replace(nearest, clearance=max(nearest.clearance, self._touching))
        return nearest if nearest.clearance < start.clearance - self._touching else start

    def _at(self, poses: Poses, step: float) -> Approach:
        """`step` counts poses, and may lie between two."""
        steps, regions = np.arange(len(poses.times)), []
        for item in self._pair:
            origin, turn = (complex(np.interp(step, steps, values)) for values in poses.frame(item))
            regions.append(region(origin + self._outlines[item] * turn / abs(turn)))
        here, there = places_of(shapely.shortest_line(regions[0], regions[1])).tolist()
        clearance = abs(there - here) if abs(there - here) > self._touching else 0.0
        return Approach(self._pair, clearance, float(np.interp(step, steps, poses.times)), (here, there))

    def _paths(self, poses: Poses) -> dict[Item, Vectors]:
        """Each of the pair, with the paths of the other's corners in its frame."""
        checkpoint()
        return {
            still: poses.seen_from(still, poses.placed(moving, self._outlines[moving]))
            for still, moving in (self._pair, self._pair[::-1])
        }

    def _first_contact(self, poses: Poses, depth: int) -> float | None:
        for step in np.flatnonzero(self._suspects(poses)).tolist():
            start, stop = poses.times[step : step + 2].tolist()
            if not depth:
                return float(stop)
            found = self._first_contact(self._travel.at(np.linspace(start, stop, _PIECES + 1)), depth - 1)
            if found is not None:
                return found
        return None

    def _suspects(self, poses: Poses) -> Flags:
        """The steps in which a true path, which bows away from its chord, may reach an edge."""
        suspects = np.zeros(len(poses.times) - 1, dtype=bool)
        for still, paths in self._paths(poses).items():
            edges, slack = self._edges[still], _bow(paths, poses.times) + self._touching
            is_near = shapely.dwithin(edges, shapely.linestrings(xy(paths)), slack.max(axis=1))
            for path, own_slack in zip(paths[is_near], slack[is_near], strict=True):
                chords = shapely.linestrings(xy(np.column_stack([path[:-1], path[1:]])))
                suspects |= shapely.dwithin(edges, chords, own_slack)
        return suspects

    def _nearest_step(self, all_paths: dict[Item, Vectors]) -> float:
        found = []
        for still, paths in all_paths.items():
            gaps = np.asarray(shapely.shortest_line(self._edges[still], shapely.linestrings(xy(paths))))
            corner = int(shapely.length(gaps).argmin())
            path, place = paths[corner], places_of(gaps[corner])[1]
            detours = np.abs(path[:-1] - place) + np.abs(path[1:] - place) - np.abs(np.diff(path))
            step = int(np.argmax(detours <= detours.min() + self._touching))
            share = abs(place - path[step]) / (abs(path[step + 1] - path[step]) or 1.0)
            found.append((gaps[corner].length, step + min(float(share), 1.0)))
        return min(found)[1]


def _bow(paths: Vectors, times: Floats) -> Floats:
    """Four times what a steady acceleration bends a path from its chord in each step, which is a h² / 8."""
    spans = np.maximum(np.diff(times), 1e-100)
    if len(spans) < 2:
        return np.asarray(np.abs(np.diff(paths)))
    accelerations = np.abs(np.diff(np.diff(paths) / spans)) / ((spans[:-1] + spans[1:]) / 2)
    padded = np.pad(accelerations, ((0, 0), (1, 1)), mode="edge")
    return np.asarray(np.maximum(padded[:, :-1], padded[:, 1:]) * spans**2 / 2)
