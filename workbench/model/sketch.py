"""A document's geometry as numbers. Positions are complex, x + iy, so that turning is multiplying."""

import cmath
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from workbench.arrays import Floats
from workbench.errors import InputError
from workbench.model.distances import with_distances
from workbench.model.document import Document
from workbench.model.fields import GROUND, references
from workbench.model.parts import Body
from workbench.model.scope import Scope
from workbench.model.space import VIEWS, View, unit


@dataclass(frozen=True)
class Pose:
    """Where every point is, and each body's angle in radians.

    A spatial pose has its points in `space`, and `points` is how they are seen in `view`.
    """

    points: Mapping[str, complex]
    angles: Mapping[str, float]
    space: Mapping[str, Floats] = field(default_factory=dict)
    view: View = VIEWS["front"]

    def seen_from(self, view: View) -> "Pose":
        if not self.space:
            return self
        return Pose({name: view.project(place) for name, place in self.space.items()}, {}, self.space, view)

    def depth(self, point: str) -> float:
        return self.view.depth(self.space[point])


class Sketch:
    """The points as drawn, and the true shape of each body in its own frame."""

    def __init__(self, document: Document, scope: Scope | None = None) -> None:
        self.document = document
        self.scope = scope or Scope(document.parameters)
        self.view = document.view
        self.space: dict[str, Floats] = {}
        if document.is_spatial:
            self.space = {name: np.array([*map(self.scope, place)]) for name, place in document.points.items()}
            self.points = {name: self.view.project(place) for name, place in self.space.items()}
        else:
            self.points = {name: self.scope.xy(position) for name, position in document.points.items()}
        self.shapes = {GROUND: {name: self.points[name] for name in document.ground}}
        for name, body in document.bodies.items():
            try:
                self.shapes[name] = self._shape(body)
            except InputError as error:
                raise InputError(f"body '{name}': {error}") from None
        self.owners: dict[str, list[str]] = {name: [] for name in self.points}
        for owner, shape in self.shapes.items():
            for point in shape:
                self.owners[point].append(owner)

    def solid(self, body: str) -> dict[str, Floats]:
        """A spatial body's true shape, lying anywhere."""
        part = self.document.bodies[body]
        places = [self.space[point] for point in part.points]
        if part.length is not None:
            places[1] = places[0] + self.scope(part.length) * (
                unit(places[1] - places[0]) if self.distance(*part.points) else np.eye(3)[0]
            )
        elif part.shape:
            places = [np.array([*map(self.scope, place), 0])[:3] for place in part.shape]
        return dict(zip(part.points, places, strict=True))

    def distance(self, first: str, second: str) -> float:
        """Between two points, as they are drawn."""
        if self.space:
            return math.dist(self.space[first], self.space[second])
        return abs(self.points[first] - self.points[second])

    def span(self, body: str, first: str, second: str) -> float:
        """Between two points of a body, or of the ground."""
        if self.space and body != GROUND:
            return math.dist(self.solid(body)[first], self.solid(body)[second])
        return self.distance(first, second) if self.space else abs(self.shapes[body][first] - self.shapes[body][second])

    def _shape(self, body: Body) -> dict[str, complex]:
        if self.space:  # only its points' names mean anything; see `solid`
            return dict.fromkeys(body.points, 0j)
        if body.length is not None:
            return dict(zip(body.points, (0j, complex(self.scope(body.length))), strict=True))
        places = [self.scope.xy(place) for place in body.shape] if body.shape else self._drawn(body)
        if body.distances:
            given = {frozenset(map(body.points.index, d.between)): self.scope(d.length) for d in body.distances}
            places = with_distances(places, given)
        # The body's own frame starts at its first point and aims at its second, however `shape` was written.
        back = cmath.rect(1, -_direction(places))
        return {name: (place - places[0]) * back for name, place in zip(body.points, places, strict=True)}

    def _angle(self, body: Body) -> float:
        return _direction(self._drawn(body)) if body.angle is None else math.radians(self.scope(body.angle))

    def _drawn(self, body: Body) -> list[complex]:
        return [self.points[name] for name in body.points]

    @cached_property
    def pose(self) -> Pose:
        """The pose as drawn, which need not meet the dimensions."""
        angles = {name: self._angle(body) for name, body in self.document.bodies.items()}
        return Pose(self.points, angles, self.space).seen_from(self.view)

    @cached_property
    def reaches(self) -> dict[str, float]:
        """How far each body extends from its first point."""
        bodies = self.document.bodies.items()
        return {name: max(self.span(name, body.points[0], point) for point in body.points) for name, body in bodies}

    @cached_property
    def size(self) -> float:
        """The length of a typical body."""
        if sizes := sorted(filter(None, self.reaches.values())):
            return sizes[len(sizes) // 2]
        first = next(iter(self.points), "")
        return max((self.distance(first, point) for point in self.points), default=0) or 1.0

    @cached_property
    def moving_points(self) -> list[str]:
        return [point for point, owners in self.owners.items() if owners and GROUND not in owners]

    @cached_property
    def traces(self) -> tuple[str, ...]:
        """The points whose paths are drawn: unless the document lists them, those that a body merely carries."""
        if self.document.traces is not None:
            return tuple(point for point in self.document.traces if self.owners[point])
        used = {point for _, part in self.document.attachments() for point in references(part, "points")}
        bodies = self.document.bodies.values()
        return tuple(p for body in bodies for p in body.points[2:] if len(self.owners[p]) == 1 and p not in used)

    def outline(self, body: str) -> list[complex]:
        """A body's outline in its own frame; empty if it has none."""
        part = self.document.bodies[body]
        if part.outline or part.thickness is None:
            return [self.scope.xy(corner) for corner in part.outline or ()]
        along, half = [place.real for place in self.shapes[body].values()], 0.5j * self.scope(part.thickness)
        return [min(along) - half, max(along) - half, max(along) + half, min(along) + half]

    def pivot(self, body: str, base: str) -> str | None:
        """A pin that joins two bodies."""
        return next((point for point in self.shapes[body] if point in self.shapes[base]), None)

    def carrier(self, points: Iterable[str]) -> str | None:
        """The body, or the ground, that holds all these points."""
        first, *others = points
        return next((body for body in self.owners[first] if all(p in self.shapes[body] for p in others)), None)

    def placed(self, body: str, local: Iterable[complex], pose: Pose) -> list[complex]:
        """Positions in a body's own frame, as they lie in a pose."""
        if body == GROUND:
            return list(local)
        origin, turn = pose.points[self.document.bodies[body].points[0]], cmath.rect(1, pose.angles[body])
        return [origin + place * turn for place in local]


def _direction(places: list[complex]) -> float:
    return cmath.phase(places[1] - places[0]) if len(places) > 1 else 0.0
