"""A construction as it is drawn on paper, a step at a time. Whatever lies far off is cut at the edge of the sheet."""

import cmath
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeGuard

import numpy as np

from workbench.arrays import dot
from workbench.drawing.shapes import Circle, Path, Shape, Style, Text, arc, bounds
from workbench.drawing.symbols import arrow_head, direction
from workbench.model.units import with_unit
from workbench_synthesis.geometry import Plane, foot

LINE = Style("CONSTRUCTION", "faint")
DASHED = LINE._replace(dashed=True)
INPUT, OUTPUT = Style("CONSTRUCTION", "series0"), Style("CONSTRUCTION", "series2")

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_AROUND = np.exp(0.25j * np.pi * np.array([1, 3, 7, 5, 0, 4, 2, 6]))


def sub(letter: str, *numbers: int) -> str:
    """A name with its subscript: A₁, R₁₂."""
    return letter + "".join(map(str, numbers)).translate(_SUBSCRIPTS)


def one(value: Plane) -> complex:
    """The place in an array of one."""
    return complex(np.ravel(value)[0])


class Mark(NamedTuple):
    """A named point; or with `towards`, a pointer to one off the sheet; or without `is_point`, only words."""

    label: str
    place: complex
    towards: complex = 0j
    is_point: bool = True


@dataclass
class Step:
    sentence: str
    shapes: list[Shape] = field(default_factory=list)
    marks: list[Mark] = field(default_factory=list)


class Construction:
    """The sheet is a disc round the `anchors`. Each drawing method adds to the newest step, and skips a NaN."""

    def __init__(self, anchors: Iterable[Plane], unit: str) -> None:
        places = np.concatenate([np.ravel(anchor) for anchor in anchors]).astype(complex)
        low, high = bounds(places[np.isfinite(places)].tolist())
        self.centre, self.size, self._unit = (low + high) / 2, abs(high - low) or 1.0, unit
        self.radius = 1.1 * self.size
        self.steps: list[Step] = []

    def step(self, sentence: str) -> None:
        self.steps.append(Step(sentence))

    def holds(self, place: Plane) -> bool:
        return abs(one(place) - self.centre) <= self.radius

    def add(self, shape: Shape) -> None:
        self.steps[-1].shapes.append(shape)

    def point(self, label: str, place: Plane, along: Plane = 0j) -> None:
        """A point at infinity is NaN, and lies `along` a direction."""
        place = one(place)
        if self.holds(place):
            self.steps[-1].marks.append(Mark(label, place))
        elif cmath.isfinite(place) or along:
            is_far = cmath.isfinite(place)
            towards = direction(place - self.centre if is_far else one(along))
            where = f"{with_unit(abs(place - self.centre), self._unit, 2)} off" if is_far else "at infinity"
            self.steps[-1].marks.append(Mark(f"{label} {where}", self.centre + 0.7 * self.size * towards, towards))

    def points(self, letter: str, places: Plane, prime: str = "", first: int = 1) -> None:
        for number, place in enumerate(places, start=first):
            self.point(sub(letter, number) + prime, place)

    def segment(self, start: Plane, end: Plane, style: Style = LINE) -> None:
        start, end = one(start), one(end)
        self._clipped(start, end - start, 0, abs(end - start), style)

    def line(self, through: Plane, along: Plane, *reaching: Plane, style: Style = DASHED) -> None:
        """Long enough to pass some points on it; or across the sheet, if one of them is at infinity."""
        through, along = one(through), direction(one(along))
        spots = np.array([0, *(dot(along, one(place) - through) for place in reaching)])
        spots = np.array([-np.inf, np.inf]) if np.isnan(spots).any() else spots
        self._clipped(through, along, spots.min() - self.size / 12, spots.max() + self.size / 12, style)

    def _clipped(self, through: complex, along: complex, low: float, high: float, style: Style) -> None:
        if not (cmath.isfinite(through) and cmath.isfinite(along) and along):
            return
        along, nearest = direction(along), one(foot(self.centre, through, along))
        half = max(self.radius**2 - abs(nearest - self.centre) ** 2, 0) ** 0.5
        middle = float(dot(along, nearest - through))
        low, high = max(low, middle - half), min(high, middle + half)
        if low < high:
            self.add(Path([through + along * float(low), through + along * float(high)], style))

    def bisector(self, first: Plane, second: Plane, *reaching: Plane) -> None:
        """With its chord, and the square that marks the right angle."""
        first, second = one(first), one(second)
        middle, chord = (first + second) / 2, second - first
        if abs(chord) > 1e-9 * self.size:
            self.segment(first, second)
            self.line(middle, 1j * chord, *reaching)
            side = direction(chord) * min(self.size / 60, abs(chord) / 4)
            if self.holds(middle):
                self.add(Path([middle + side * corner for corner in (1, 1 + 1j, 1j)], LINE))

    def arc(self, centre: Plane, start: Plane, sweep: float, style: Style = DASHED) -> None:
        centre, arm = one(centre), one(start) - one(centre)
        if self.holds(start) and 1e-6 < abs(sweep) < 6.2 and 0 < abs(arm) < 1e3 * self.size:
            self.add(arc(centre, abs(arm), cmath.phase(arm), float(sweep), style))

    def circle(self, centre: Plane, through: Plane, style: Style = DASHED) -> None:
        radius = abs(one(through) - one(centre))
        if self.holds(centre) and radius < self.radius:
            self.add(Circle(one(centre), radius, style))
        elif cmath.isfinite(radius):
            half = min(self.size / radius, 3.0) / 2
            self.arc(centre, through, half, style)
            self.arc(centre, through, -half, style)

    def angle(self, label: str, corner: Plane, start: Plane, sweep: float, ring: int = 0) -> None:
        """From the direction `start`. Each `ring` lies further out."""
        if self.holds(corner) and cmath.isfinite(one(start) * sweep):
            arm = direction(one(start)) * self.size * (0.06 + 0.045 * ring)
            self.arc(corner, one(corner) + arm, sweep, LINE)
            for side in (arm, arm * cmath.rect(1, sweep)):  # its sides, where no other line is drawn along them
                self.segment(corner, one(corner) + 1.15 * side)
            self.steps[-1].marks.append(Mark(label, one(corner) + arm * cmath.rect(1, sweep / 2), is_point=False))

    def extent(self) -> list[complex]:
        return [mark.place for step in self.steps for mark in step.marks]

    def shapes(self, height: float, shown: int | None = None, others: Sequence[Mark] = ()) -> list[Shape]:
        """With labels of this height. Where only some steps are `shown`, the last of them stands out."""
        steps, shapes = self.steps[:shown], list[Shape]()
        for step in steps:
            is_lit = shown is not None and step is steps[-1]
            for shape in step.shapes:
                shapes.append(
                    replace(shape, style=shape.style._replace(stroke="accent", weight=1.6)) if is_lit else shape
                )
        marks = [mark for step in steps for mark in step.marks] + list(others)
        marks = list({(mark.label, np.round(mark.place / self.size, 6)): mark for mark in marks}.values())
        for mark in marks:
            if mark.towards:
                shapes.append(arrow_head(mark.place, mark.towards, height, LINE))
            elif mark.is_point:
                shapes.append(Circle(mark.place, 0.28 * height, Style("POINTS", "ink", "paper")))
        lines = [shape.vertices for step in self.steps for shape in step.shapes if _is_line(shape)]
        return [*shapes, *_labels(marks, np.array([[self.centre, self.centre], *lines]), height)]


def _is_line(shape: Shape) -> TypeGuard[Path]:
    return isinstance(shape, Path) and len(shape.vertices) == 2 and not shape.bulges


def _labels(marks: Sequence[Mark], lines: Plane, height: float) -> Iterator[Text]:
    """Points' names come first, each on the free side furthest from the lines. One that finds no room is left out."""
    taken = [(mark.place, 1.4 * height, 1.4 * height) for mark in marks if mark.is_point]
    taken += [(mark.place - 1.2j * height, 2.6 * height, 1.6 * height) for mark in marks if mark.label.endswith("₀")]
    starts, spans = lines[:, 0], lines[:, 1] - lines[:, 0]
    for mark in sorted(marks, key=lambda mark: not mark.is_point):
        text = Text(0j, mark.label, height, Style("LABELS", "ink" if mark.is_point else "faint"))
        gaps = height * np.array([[1.0], [2.0]] if mark.is_point else [[0.2], [1.0]])
        spots = (mark.place + _AROUND * gaps + (_AROUND.real * text.width + 1.4j * _AROUND.imag * height) / 2).ravel()
        along = np.clip(dot(spans, spots[:, None] - starts) / np.maximum(np.abs(spans) ** 2, 1e-300), 0, 1)
        clearance = np.abs(starts + along * spans - spots[:, None]).min(axis=1).clip(0, 1.1 * height)
        for at in spots[np.argsort(0.3 * np.abs(spots - mark.place) - clearance, kind="stable")].tolist():
            if all(
                2 * abs((at - other).real) > text.width + wide or 2 * abs((at - other).imag) > 1.4 * height + high
                for other, wide, high in taken
            ):
                taken.append((at, text.width, 1.4 * height))
                yield text.moved(at, 1)
                break
