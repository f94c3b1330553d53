"""What the methods for angle pairs share: the two cranks, inversion on one of them, and relative poles."""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from workbench.arrays import Floats, dot
from workbench.errors import InputError
from workbench_synthesis.construction import INPUT, LINE, OUTPUT, Construction, sub
from workbench_synthesis.geometry import Plane, bisector, circle_centre, foot, heading, meet, turn, wrapped
from workbench_synthesis.linkage import Linkage
from workbench_synthesis.methods.method import Choice, Grip, Method, Values
from workbench_synthesis.task import Hold, Task

_SAME = 1e-9


class Crank(NamedTuple):
    name: str
    letter: str
    symbol: str
    pivot: Plane
    angles: Floats

    @property
    def turns(self) -> Floats:
        return np.asarray(wrapped(self.angles - self.angles[0]))

    def pins(self, first: Plane) -> Plane:
        """Its pin in every position."""
        return self.pivot + (first - self.pivot) * turn(self.turns)

    def draw(self, sheet: Construction, first: Plane) -> None:
        """In every position, with its turns."""
        pins = self.pins(first)
        for k, pin in enumerate(pins):
            sheet.segment(self.pivot, pin, INPUT if self.name == "input" else OUTPUT)
            if k:
                sheet.angle(sub(self.symbol, 1, k + 1), self.pivot, pins[0] - self.pivot, self.turns[k], k - 1)
        sheet.points(self.letter, pins)


class Cranks:
    """The designer chooses the pin of the `free` crank, and looks at it from the one that is `held`."""

    def __init__(self, task: Task, hold: Hold | None = None) -> None:
        self.task = task
        driver = Crank("input", "A", "φ", np.complex128(0), task.radians("input"))
        follower = Crank("output", "B", "ψ", task.far_pivot, task.radians("output"))
        self.free, self.held = (driver, follower) if (hold or task.hold) == "output" else (follower, driver)

    def inverted(self, pin: Plane) -> Plane:
        """The free pin in every position, turned about the held crank's pivot until that crank is in position 1."""
        return self.held.pivot + (self.free.pins(pin) - self.held.pivot) * turn(-self.held.turns)

    def pole_rays(self, first: int, second: int) -> tuple[Plane, Plane]:
        """The ground line, turned back about each pivot by half its crank's turn."""
        ground = heading(self.held.pivot - self.free.pivot)
        free, held = (ground * turn(-wrapped(c.angles[second] - c.angles[first]) / 2) for c in (self.free, self.held))
        return free, held

    def relative_pole(self, first: int, second: int) -> Plane:
        """NaN where equal turns put it at infinity."""
        free, held = self.pole_rays(first, second)
        return meet(self.free.pivot, free, self.held.pivot, held)

    def linkage(self, pin: Plane, held_pin: Plane, title: str, key: tuple[int, ...] = ()) -> Linkage:
        a, b = self.free.pins(pin), self.held.pins(held_pin)
        a, b = np.broadcast_arrays(*((a, b) if self.free.name == "input" else (b, a)))
        return Linkage(0j, a, b, self.task.far_pivot, turns=self.task.turns, title=title, key=key)

    def pin(self, values: Values) -> Plane:
        name = self.free.name
        return self.free.pivot + values[f"{name}_length"] * turn(np.radians(values[f"{name}_angle"]))

    def held_pin(self, values: Values) -> Plane:
        """The centre of the inverted points' circle; with only two, where the chosen ray meets their bisector."""
        if self.task.count > 2:
            return circle_centre(self.inverted(self.pin(values)))
        return meet(*self._bisector(values), self.held.pivot, turn(np.radians(values[f"{self.held.name}_angle"])))

    def _bisector(self, values: Values) -> tuple[Plane, Plane]:
        points = self.inverted(self.pin(values))
        return bisector(points[..., :1], points[..., 1:])

    def grips(self) -> list[Grip]:
        """For `pin` and `held_pin`."""
        free, held, size = self.free, self.held, self.task.size
        length, angle = Choice(f"{free.name}_length", False, size / 10, 3 * size), _any_angle(free)

        def polar(place: Plane, _: Values) -> Values:
            return {length.name: np.abs(place - free.pivot), angle.name: np.angle(place - free.pivot, deg=True)}

        def ray(place: Plane, values: Values) -> Values:
            return {f"{held.name}_angle": np.angle(foot(place, *self._bisector(values)) - held.pivot, deg=True)}

        grips = [Grip(sub(free.letter, 1), (length, angle), self.pin, polar)]
        slider = Grip(sub(held.letter, 1), (_any_angle(held),), self.held_pin, ray, slides=True)
        return grips if self.task.count > 2 else [*grips, slider]

    def sheet(self, *anchors: Plane) -> Construction:
        """With the ground drawn as its first step."""
        sheet = Construction([self.free.pivot, self.held.pivot, *anchors], self.task.unit)
        sheet.step("Draw the ground, from the input's pivot A₀ to the output's pivot B₀.")
        sheet.segment(self.free.pivot, self.held.pivot, LINE)
        for crank in (self.free, self.held):
            sheet.point(sub(crank.letter, 0), crank.pivot)
        return sheet

    def near(self, pins: Plane) -> Plane:
        """Those that are close enough to decide the size of the sheet."""
        return pins[np.abs(pins) < 8 * self.task.size]

    def draw_pole(self, sheet: Construction, first: int, second: int, ring: int = 0) -> None:
        place, rays = self.relative_pole(first, second), self.pole_rays(first, second)
        ground = self.held.pivot - self.free.pivot
        for crank, ray in zip((self.free, self.held), rays, strict=True):
            sheet.line(crank.pivot, ray, place)
            label = f"−{sub(crank.symbol, first + 1, second + 1)}/2"
            sheet.angle(label, crank.pivot, ground, float(np.angle(ray / ground)), ring)
        sheet.point(sub("R", first + 1, second + 1), place, rays[0])

    def draw_inversion(self, sheet: Construction, pin: Plane) -> None:
        pins, inverted = self.free.pins(pin), self.inverted(pin)
        for k in range(1, len(pins)):
            sheet.segment(self.held.pivot, pins[k])
            sheet.segment(self.held.pivot, inverted[k])
            sheet.arc(self.held.pivot, pins[k], -self.held.turns[k])
            label = f"−{sub(self.held.symbol, 1, k + 1)}"
            sheet.angle(label, self.held.pivot, pins[k] - self.held.pivot, -self.held.turns[k], k - 1)
        sheet.points(self.free.letter, inverted[1:], "′", first=2)

    def draw_linkage(self, sheet: Construction, pin: Plane, held_pin: Plane) -> None:
        sheet.step("Join A₀, A₁, B₁ and B₀: this is the four-bar in position 1.")
        for start, end in ((self.free.pivot, pin), (pin, held_pin), (held_pin, self.held.pivot)):
            sheet.segment(start, end)
        sheet.points(self.held.letter, self.held.pins(held_pin))


def _any_angle(crank: Crank) -> Choice:
    return Choice(f"{crank.name}_angle", True, -180, 180)


def sliding(crank: Crank, size: float, along: Plane) -> Grip:
    """The pin on a line through its pivot, whose direction `along(values)` gives. Behind the pivot, it is negative."""
    choice = Choice(f"{crank.name}_length", False, size / 10, 3 * size)
    return Grip(
        sub(crank.letter, 1),
        (choice,),
        lambda values: crank.pivot + values[choice.name] * along(values),
        lambda place, values: {choice.name: dot(along(values), place - crank.pivot)},
        slides=True,
    )


class PairMethod(Method):
    kind = "pairs"

    def options(self, task: Task) -> tuple[str, ...]:
        return "ground", "ground_angle", "full_turn", "driver"

    def prepared(self, task: Task) -> Task:
        task = super().prepared(task)
        inputs, outputs = task.radians("input"), task.radians("output")
        for first, second in () if self.searches(task) else combinations(range(task.count), 2):
            if abs(wrapped(inputs[first] - inputs[second])) < _SAME:
                both = f"positions {first + 1} and {second + 1}"
                if abs(wrapped(outputs[first] - outputs[second])) < _SAME:
                    raise InputError(f"{both} are the same; take one away")
                raise InputError(f"{both} have the same input angle, and a linkage cannot give two outputs for it")
        for name, angles in (("input", inputs), ("output", outputs)):
            if np.abs(wrapped(angles - angles[0])).max() < _SAME and (task.count > 2 or name == "input"):
                raise InputError(f"the {name} has the same angle in every position, so there is nothing to link")
        return task

    def why_none(self, task: Task) -> str:
        cranks = Cranks(task)
        if not self.grips(task) and np.abs(wrapped(cranks.free.turns - cranks.held.turns)).max() < _SAME:
            return (
                "input and output turn alike, so every parallelogram meets these positions and this method cannot "
                "pick one; use inversion on two or three of them"
            )
        return super().why_none(task)
