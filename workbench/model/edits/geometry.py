"""Edits that move points and set dimensions."""

import cmath
import math
from collections.abc import Collection, Iterable, Mapping

from workbench.errors import InputError
from workbench.model.document import Document, Item
from workbench.model.edits.values import put
from workbench.model.fields import GROUND
from workbench.model.parts import Body, Distance
from workbench.model.scope import Scope
from workbench.model.sketch import Pose, Sketch


def position(place: complex, size: float = 0.0) -> tuple[float, float]:
    """Rounded just enough to lose noise: a parallelogram must stay one to far better than the solver can tell."""
    digits = 13 - math.ceil(math.log10(size or abs(place) or 1))
    return round(place.real, digits) + 0.0, round(place.imag, digits) + 0.0


def coordinates(place: Iterable[float], size: float) -> tuple[float, ...]:
    return tuple(position(complex(value), size)[0] for value in place)


def lifted(document: Document) -> Document:
    """In a spatial document, give the points that were just drawn on the screen their third coordinate."""
    if not any(len(place) == 3 for place in document.points.values()):
        return document
    scope, view = Scope(document.parameters), document.view
    flat = {name: scope.xy(place) for name, place in document.points.items() if len(place) == 2}
    if flat and not view.is_flat:
        raise InputError("in space, draw in the front, side or top view")
    return document.but(
        points={**document.points, **{name: tuple(view.lift(at).tolist()) for name, at in flat.items()}}
    )


def has_formula(values: object) -> bool:
    return any(map(has_formula, values)) if isinstance(values, tuple) else isinstance(values, str)


def sketched_in(document: Document, pose: Pose) -> Document:
    """The same mechanism, with this pose as its sketch."""
    sketch = Sketch(document)
    moved: dict[str, tuple[float, ...]] = {
        name: position(pose.points[name], sketch.size)
        for name, place in sketch.points.items()
        if abs(pose.points[name] - place) > 1e-12 * sketch.size
    }
    if document.is_spatial:
        far = (name for name, place in sketch.space.items() if math.dist(pose.space[name], place) > 1e-12 * sketch.size)
        moved = {name: coordinates(pose.space[name], sketch.size) for name in far}
    turned = {
        name: body.but(angle=round(math.degrees(pose.angles[name]), 11) % 360 or None)
        for name, body in document.bodies.items()
        if len(body.points) == 1 and not pose.space and abs(pose.angles[name] - sketch.pose.angles[name]) > 1e-12
    }
    if not (moved or turned):
        return document
    lost = {name for name in moved if has_formula(document.points[name])}

    def keeping_formulas(body: Body) -> Body:
        takes_shape_from_lost = (
            len(body.points) > 1 and body.length is None and not body.shape and lost & {*body.points}
        )
        return body.but(shape=tuple(document.points[p] for p in body.points)) if takes_shape_from_lost else body

    bodies = {name: keeping_formulas(body) for name, body in document.bodies.items()}
    return document.but(points={**document.points, **moved}, bodies=bodies | turned)


def shifted(number: float | str, change: float) -> float | str:
    """A formula stays a formula."""
    if not isinstance(number, str):
        return number + change
    return f"{number} {'-' if change < 0 else '+'} {abs(change):.12g}" if change else number


def move_points(sketch: Sketch, targets: Mapping[str, complex]) -> Document:
    """Move points of an assembled sketch. Bodies change shape to suit, but keep their dimensions."""
    document, points = sketch.document, dict(sketch.document.points)
    for name, target in targets.items():
        step = target - sketch.points[name]
        steps = sketch.view.lift(step).tolist() if document.is_spatial else (step.real, step.imag)
        points[name] = tuple(
            shifted(old, by) if isinstance(old, str) else coordinates([old + by], sketch.size)[0]
            for old, by in zip(points[name], coordinates(steps, sketch.size / 100), strict=True)
        )

    def following(body: Body) -> Body:
        reshaped = body.shape and 0 < len(targets.keys() & body.points) < len(body.points)
        return body.but(shape=None) if reshaped and not has_formula(body.shape) else body

    return document.but(points=points, bodies={name: following(body) for name, body in document.bodies.items()})


def move_obstacles(document: Document, names: Collection[str], change: complex) -> Document:
    moved = {
        name: tuple((shifted(x, change.real), shifted(y, change.imag)) for x, y in document.obstacles[name])
        for name in names
    }
    return document.but(obstacles={**document.obstacles, **moved})


def distance_between(sketch: Sketch, first: str, second: str, carrier: str = "") -> float | str:
    """The dimension between two points of one body or of the ground, or else their distance."""
    carrier = carrier or _carrier(sketch, first, second)
    if body := sketch.document.bodies.get(carrier):
        given = [d.length for d in body.distances if {*d.between} == {first, second}] + [body.length]
        if given[0] is not None:
            return given[0]
    return sketch.span(carrier, first, second)


def set_distance(
    document: Document, first: str, second: str, length: float | str | None, carrier: str = ""
) -> Document:
    """Dimension a body, or with None, free it. Between two ground points, it moves the second."""
    sketch = Sketch(document)
    carrier = carrier or _carrier(sketch, first, second)
    if carrier == GROUND and length is not None:
        if sketch.scope(length) <= 0:
            raise InputError("a distance must be more than 0")
        ends = ([*map(sketch.scope, document.points[point])] for point in (first, second))
        direction = [(b - a) / (sketch.distance(first, second) or 1) for a, b in zip(*ends, strict=True)]
        steps = zip(document.points[first], coordinates(direction, 1), strict=True)
        return put(document, Item("points", second), tuple(_advanced(at, length, share) for at, share in steps))
    body = document.bodies[carrier]
    if len(body.points) == 2:
        return put(document, Item("bodies", carrier), body.but(length=length, shape=None, distances=()))
    distances = tuple(distance for distance in body.distances if {*distance.between} != {first, second})
    if length is not None:
        distances += (Distance(between=(first, second), length=length),)
    return put(document, Item("bodies", carrier), body.but(distances=distances))


def _advanced(start: float | str, length: float | str, share: float) -> float | str:
    if not isinstance(length, str):
        return shifted(start, length * share)
    step = length if share == 1 else f"({length})*{share:.15g}"
    return start if share == 0 else step if start == 0 else f"{start} + {step}"


def _carrier(sketch: Sketch, first: str, second: str) -> str:
    if first == second or (carrier := sketch.carrier((first, second))) is None:
        raise InputError("a dimension needs two points of one body, or of the ground")
    return carrier


def with_points(document: Document, name: str, points: tuple[str, ...]) -> Body:
    """A body with points added or taken away, and all the rest of it where it was."""
    sketch, body = Sketch(document), document.bodies[name]
    if points == body.points:
        return body
    if document.is_spatial:
        return body.but(
            points=points,
            length=None,
            shape=None,
            wheel=body.wheel if body.wheel and {*body.wheel.axle} <= {*points} else None,
        )
    origin, back = sketch.points[body.points[0]], cmath.rect(1, -sketch.pose.angles[name])
    local = {p: sketch.shapes[name].get(p, (sketch.points[p] - origin) * back) for p in points}
    distances = tuple(distance for distance in body.distances if {*distance.between} <= {*points})
    if body.length is not None and {*body.points} <= {*points}:
        distances = (Distance(between=(body.points[0], body.points[1]), length=body.length),)
    path = tuple(point for point in body.path if point in points)
    changed = body.but(points=points, length=None, angle=None, distances=distances, path=path if len(path) > 1 else ())
    if body.shape:
        given = dict(zip(body.points, body.shape, strict=True))
        first, *others = map(sketch.scope.xy, body.shape)
        turn = cmath.rect(1, cmath.phase(others[0] - first)) if others else 1
        changed = changed.but(
            shape=tuple(given.get(p) or position(first + local[p] * turn, sketch.size) for p in points)
        )
    if points[:2] == body.points[:2]:
        return changed
    back = cmath.rect(1, -cmath.phase(local[points[1]] - local[points[0]])) if len(points) > 1 else 1 / back

    def reframed(place: tuple[float | str, float | str]) -> tuple[float, float]:
        return position((sketch.scope.xy(place) - local[points[0]]) * back, sketch.size)

    outline, centre = body.outline and tuple(map(reframed, body.outline)), body.centre and reframed(body.centre)
    return changed.but(outline=outline, centre=centre)
