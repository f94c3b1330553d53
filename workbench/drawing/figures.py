"""Each part of a document as a figure.

Figures are made once for a document. A pose only places them, which is what keeps playback quick.
"""

import cmath
import math
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
import shapely

from workbench.arrays import Floats
from workbench.drawing import meshes, symbols
from workbench.drawing.figure import Figure
from workbench.drawing.palette import series
from workbench.drawing.shapes import Circle, Path, Shape, Style, arc
from workbench.drawing.solids import solids
from workbench.model import parts
from workbench.model.document import Item
from workbench.model.fields import GROUND, Part
from workbench.model.masses import centre_line
from workbench.model.plugin_data import points_named
from workbench.model.sketch import Sketch
from workbench.model.slots import slot_through

_GROUND = Style("GROUND", "faint")
_GUIDE = Style("GUIDES", "faint")
_PITCH = Style("GUIDES", "faint", dashed=True)
_MOTOR = Style("MOTORS", "motor", weight=1.8)
_LOAD = Style("LOADS", "warning", weight=1.6)
_PIN = Style("PINS", "ink", "paper", weight=1.3)
_DOT = Style("PINS", None, "ink")
_OBSTACLE = Style("OBSTACLES", "faint", "faint", 0.25)


def figures(sketch: Sketch, unit: float) -> list[Figure]:
    """From back to front."""
    return list(solids(sketch, unit) if sketch.document.is_spatial else _Figures(sketch, unit).all())


class _Figures:
    def __init__(self, sketch: Sketch, unit: float) -> None:
        self.sketch, self.unit, self.document = sketch, unit, sketch.document
        self._sliders = {j.body: j for j in self.document.joints.values() if isinstance(j, parts.Slider)}
        self._trains = meshes.trains(sketch)
        self._racks = {wheel.body for train in self._trains for wheel in train.wheels if train.is_whole_body(wheel)}
        self._gear_radii = {w.body: w.radius for train in self._trains for w in train.wheels if w.radius}

    def all(self) -> Iterator[Figure]:
        document, owners = self.document, self.sketch.owners
        for name, corners in document.obstacles.items():
            yield Figure(Item("obstacles", name), [Path([*map(self.sketch.scope.xy, corners)], _OBSTACLE, closed=True)])
        pivot = symbols.ground_pivot(self.unit, _GROUND)
        anchors = {
            p
            for _, part in document.attachments()
            if isinstance(part, parts.Cylinder | parts.Spring)
            for p in part.points
        }
        marking = points_named(document) | {  # a guide's ends or a doorway's jambs are not pivots
            p for _, part in document.attachments() for key in ("line", "through") for p in getattr(part, key, ())
        }
        for point in document.ground:
            if len(owners[point]) > 1 or point in anchors or point not in marking:
                yield Figure(Item("points", point), pivot, point)
        yield from self._wheels()
        for index, name in sorted(enumerate(document.bodies), key=lambda pair: self._depth(pair[1])):
            yield self._body(name, Style("LINKS", series(index), series(index), 0.3))
        for item, part in document.attachments():
            yield from self._attachment(item, part)
        pin, dot = [Circle(0j, 0.55 * self.unit, _PIN)], [Circle(0j, 0.36 * self.unit, _DOT)]
        cross = symbols.cross(self.unit, _GROUND)
        for point, bodies in owners.items():
            is_pin = len(bodies) > 1 or point in anchors or (bodies == [GROUND] and point not in marking)
            yield Figure(Item("points", point), pin if is_pin else cross if bodies in ([], [GROUND]) else dot, point)

    def _depth(self, body: str) -> int:
        """Wide bodies go behind narrow ones."""
        part = self.document.bodies[body]
        return 0 if part.outline else 1 if len(part.points) > 2 else 2

    def _on(self, item: Item, body: str, shapes: Sequence[Shape]) -> Figure:
        """A figure in a body's own frame."""
        return Figure(item, shapes, None if body == GROUND else self.document.bodies[body].points[0], body)

    def _body(self, name: str, style: Style) -> Figure:
        sketch, unit, item = self.sketch, self.unit, Item("bodies", name)
        places, outline = list(sketch.shapes[name].values()), sketch.outline(name)
        shapes: list[Shape] = [Path(outline, style._replace(layer="OUTLINES"), closed=True)] if outline else []
        if name in self._racks:
            return self._on(item, name, shapes)
        if len(places) > 1 and not (outline and _within(places, outline)):
            shapes.append(self._link(name, style))
        elif not outline and (slider := self._sliders.get(name)):
            carrier, (start, end) = self._line(slider.line)
            block = symbols.box(0j, symbols.direction(end - start), 3 * unit, 1.7 * unit, style)
            return Figure(item, [block], self.document.bodies[name].points[0], carrier)
        elif not outline:
            hub = min(2.6 * unit, 0.6 * self._gear_radii.get(name, math.inf))
            shapes += [Circle(0j, hub, style), Path([0j, hub + 0j], style._replace(fill=None))]
        return self._on(item, name, shapes)

    def _link(self, name: str, style: Style) -> Shape:
        """A bent bar is drawn along its legs, and anything else as a plate."""
        body, shape = self.document.bodies[name], self.sketch.shapes[name]
        if body.path or body.section:
            line = [shape[point] for point in centre_line(self.sketch, name)]
            if len(symbols.hull(line)) > 2 and len(set(line)) == len(line) == len(shape):
                return symbols.bent_bar(line, self.unit, style)
        return symbols.plate(list(shape.values()), self.unit, style)

    def _line(self, points: Sequence[str]) -> tuple[str, list[complex]]:
        carrier = str(self.sketch.carrier(points))
        return carrier, [self.sketch.shapes[carrier][point] for point in points]

    def _pivot(self, body: str, base: str = GROUND) -> str:
        return self.sketch.pivot(body, base) or self.document.bodies[body].points[0]

    def _attachment(self, item: Item, part: Part) -> Iterator[Figure]:
        unit, number = self.unit, self.sketch.scope
        match part:
            case parts.PointOnLine():
                yield self._guide(item, part.line, 0.62)
            case parts.Slider():
                yield self._guide(item, part.line, 1.95 if len(self.document.bodies[part.body].points) == 1 else 1.25)
            case parts.PointOnCircle():
                drawn = abs(self.sketch.points[part.point] - self.sketch.points[part.centre])
                yield Figure(
                    item, [Circle(0j, drawn if part.radius is None else number(part.radius), _PITCH)], part.centre
                )
            case parts.PointOnSpline():
                yield self._slot(item, part)
            case parts.Gear() | parts.Belt() | parts.Rack():
                yield from (self._on(item, *carried) for carried in meshes.pitch_shapes(self.sketch, part))
            case parts.AngleLimit():
                low, high = math.radians(number(part.min)), math.radians(number(part.max))
                ends = [Path([cmath.rect(r * unit, angle) for r in (4.5, 6.5)], _GUIDE) for angle in (low, high)]
                sweep = arc(0j, 5.5 * unit, low, min(high - low, 6.2), _PITCH)
                yield Figure(item, [sweep, *ends], self._pivot(part.body, part.relative_to), part.relative_to)
            case parts.TravelLimit():
                carrier, (start, end) = self._line(part.line)
                along, style = symbols.direction(end - start), _GUIDE._replace(fill="faint")
                stops = [
                    symbols.box(start + along * number(at), along, 0.2 * unit, 2 * unit, style)
                    for at in (part.min, part.max)
                ]
                yield self._on(item, carrier, stops)
            case parts.RotaryMotor():
                turning = symbols.turning_arrow(3.3 * unit, self._sense(part), unit, _MOTOR)
                yield Figure(item, turning, self._pivot(part.body, part.relative_to))
            case parts.LinearMotor():
                carrier, (start, end) = self._line(part.line)
                along = symbols.direction(end - start)
                arrows = [symbols.arrow(-3.6j * unit * along, unit * along * (x - 3.6j), unit, _MOTOR) for x in (3, -3)]
                yield Figure(item, arrows[0] + arrows[1], part.point, carrier)
            case parts.Cylinder(points=(first, second)):
                barrel = 0.8 * float(self._travel(part).min())
                style = Style("MOTORS", "motor", "motor", 0.3)
                yield Figure(
                    item, stretchy=lambda p: symbols.cylinder(p.points[first], p.points[second], barrel, unit, style)
                )
            case parts.Spring(points=(first, second), stiffness=0):
                barrel, style = 0.6 * number(part.free_length), _LOAD._replace(weight=1.2)
                yield Figure(
                    item, stretchy=lambda p: symbols.cylinder(p.points[first], p.points[second], barrel, unit, style)
                )
            case parts.Spring(points=(first, second)):
                yield Figure(
                    item, stretchy=lambda pose: [symbols.spring(pose.points[first], pose.points[second], unit, _LOAD)]
                )
            case parts.Force():
                along = symbols.direction(complex(*map(self._nominal, part.force)))
                yield Figure(item, symbols.arrow(-8 * unit * along, -0.7 * unit * along, unit, _LOAD), part.point)
            case parts.Torque() | parts.FrictionTorque():
                style = _LOAD._replace(dashed=isinstance(part, parts.FrictionTorque))
                turning = symbols.turning_arrow(4.6 * unit, math.copysign(1, self._nominal(part.torque)), unit, style)
                yield Figure(item, turning, self.document.bodies[part.body].points[0])

    def _nominal(self, load: float | str) -> float:
        """A load that varies is drawn as if it were positive; the force arrows show what it really is."""
        return self.sketch.scope(load) if self.sketch.scope.is_constant(load) else 1.0

    def _travel(self, motor: parts.Motor) -> Floats:
        duration = self.sketch.scope(self.document.duration)
        return motor.law.at(np.array([0, duration]), self.sketch.scope, duration).value

    def _sense(self, motor: parts.Motor) -> float:
        first, last = self._travel(motor)
        return -1.0 if last < first - 1e-9 else 1.0

    def _guide(self, item: Item, line: tuple[str, str], half_width: float) -> Figure:
        carrier, (start, end) = self._line(line)
        if carrier != GROUND:
            return self._on(item, carrier, [symbols.plate([start, end], 0.55 * self.unit, _GUIDE)])
        across = 1j * symbols.direction(end - start) * half_width * self.unit
        rails = symbols.hatched(start - across, end - across, self.unit, _GUIDE)
        return Figure(item, rails + symbols.hatched(end + across, start + across, self.unit, _GUIDE))

    def _slot(self, item: Item, joint: parts.PointOnSpline) -> Figure:
        carrier, places = self._line(joint.through)
        slot = slot_through(places, joint.closed)
        middle = slot.at(slot.distances(16))
        across = np.array([0.62j * self.unit * symbols.direction(step) for step in np.gradient(middle)])
        walls = [Path((middle + side * across).tolist(), _GUIDE._replace(stroke="ink")) for side in (1, -1)]
        return self._on(item, carrier, walls)

    def _wheels(self) -> Iterator[Figure]:
        """A click on a wheel picks its body."""
        colours = {name: series(index) for index, name in enumerate(self.document.bodies)} | {GROUND: "faint"}
        for train in self._trains:
            for wheel in train.wheels:
                item = Item("joints", wheel.meshes[0].name) if wheel.body == GROUND else Item("bodies", wheel.body)
                outline = train.outline(wheel, Style("GEARS", colours[wheel.body], colours[wheel.body], 0.2))
                yield Figure(item, [outline], wheel.at, wheel.body, placing=partial(train.frame, wheel))


def _within(places: Sequence[complex], outline: Sequence[complex]) -> bool:
    region = shapely.make_valid(shapely.polygons([(corner.real, corner.imag) for corner in outline]))
    points = shapely.points([(place.real, place.imag) for place in places])
    return bool(np.all(shapely.distance(region, points) <= 1e-6 * region.length))
