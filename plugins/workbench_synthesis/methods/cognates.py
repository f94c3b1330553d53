"""Roberts's cognates: the two other four-bars that draw the same coupler curve."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

import numpy as np

from workbench.arrays import cross
from workbench.errors import InputError, did_you_mean
from workbench.model.document import Document
from workbench.model.grashof import four_bars
from workbench.model.sketch import Sketch
from workbench_synthesis.construction import INPUT, OUTPUT, Construction
from workbench_synthesis.geometry import Plane, elbow, turn
from workbench_synthesis.linkage import Linkage, rate
from workbench_synthesis.methods.method import Method, Values
from workbench_synthesis.solution import Solution
from workbench_synthesis.task import Task

_POSITIONS = 24


def coupler_points(document: Document) -> dict[str, tuple[str, str, str, str]]:
    """Each point that rides on a four-bar's coupler, with that four-bar's pins from the driven side round."""
    sketch, found = Sketch(document), {}
    driven = {getattr(motor, "body", None) for motor in document.motors.values()}
    for (_, coupler, second), pins, _ in four_bars(sketch):
        for point in sketch.shapes[coupler]:
            if point not in pins:
                found[point] = (pins[3], pins[2], pins[1], pins[0]) if second in driven else pins
    return found


@lru_cache(maxsize=2)
def _original(task: Task) -> Linkage:
    """From the start of the motion: once round for a crank, and otherwise most of the way to the further limit."""
    from workbench.solver.motion import solve  # slow to import

    if task.mechanism is None:
        raise InputError("cognates need a mechanism that has a four-bar with a point on its coupler")
    points = coupler_points(task.mechanism)
    if not points:
        raise InputError("the mechanism has no four-bar with a point on its coupler; add one with the Tracer tool")
    point = task.point or next(iter(points))
    if point not in points:
        raise InputError(f"'{point}' is not a point on a four-bar's coupler{did_you_mean(point, points)}")
    motion = solve(task.mechanism, 1)
    at = (motion.pose(0) if len(motion["t"]) else motion.kinematics.mechanism.pose).points
    a0, a, b, b0, p = (np.complex128(at[name]) for name in (*points[point], point))
    if min(abs(p - a), abs(p - b)) < 1e-6 * abs(b - a):
        raise InputError(f"'{point}' lies on a pin, so it draws a circle, and there are no cognates")
    low, high = (float(end[0]) for end in Linkage(a0, np.array([a]), np.array([b]), b0).reach())
    span = 2 * np.pi if np.isinf(high) else 0.95 * max(low, high, key=abs)
    turns = np.linspace(0, span, _POSITIONS + 1)
    pins = a0 + (a - a0) * turn(turns)
    others, _ = elbow(pins, b0, abs(b - a), abs(b - b0), 1 if cross(b0 - a, b - a) >= 0 else -1)
    return Linkage(a0, pins, others, b0, pins + (others - pins) * (p - a) / (b - a), turns)


def cognates(linkage: Linkage) -> tuple[Linkage, Linkage]:
    """On A₀ and on B₀. Both are driven from the third pivot, where the second keeps the original's timing."""
    a0, a, b, b0, p = linkage.a0, linkage.a, linkage.b, linkage.b0, linkage.p
    assert p is not None
    shape: Plane = (p[0] - a[0]) / (b[0] - a[0])
    c0 = a0 + shape * (b0 - a0)
    return (
        Linkage(c0, c0 + shape * (b - b0), a0 + p - a, a0, p, title="Cognate on A₀"),
        Linkage(c0, c0 + (1 - shape) * (a - a0), b0 + p - b, b0, p, linkage.turns, "Cognate on B₀"),
    )


class Cognates(Method):
    name, title, kind = "cognates", "Cognates", "points"
    has_table, needs_mechanism = False, True

    def options(self, task: Task) -> tuple[str, ...]:
        return ("point",)

    def prepared(self, task: Task) -> Task:
        task.check()
        places = _original(task).p
        assert places is not None
        return super().prepared(task.but(table={"x": places.real, "y": places.imag}))

    def linkages(self, task: Task, values: Values) -> list[Linkage]:
        first, second = cognates(_original(task))
        first = min(first, first.reversed(), key=lambda linkage: float(rate(linkage, task).cost))
        return [replace(linkage, key=(k,)) for k, linkage in enumerate((first, second))]

    def solutions(self, task: Task, values: Mapping[str, float]) -> list[Solution]:
        """The positions are only samples of the curve, so a verdict that numbered them would mean nothing."""
        words = "It draws the same curve, but its input meets a dead point, and drives only part of it."
        found = super().solutions(task, values)
        return [replace(solution, verdict=[words]) if solution.defects else solution for solution in found]

    def construction(self, task: Task, values: Values, linkage: Linkage | None) -> Construction:
        original = _original(task)
        left, right = cognates(original)
        a0, b0, c0, p = original.a0, original.b0, left.a0, task.places[0]
        a, b, d, e, f, g = (pins[0] for pins in (original.a, original.b, left.b, left.a, right.b, right.a))
        sheet = Construction([a0, b0, c0, a, b, d, e, f, g, task.places], task.unit)
        steps: tuple[tuple[str, dict[str, Plane]], ...] = (
            ("Start from the four-bar A₀ABB₀, whose coupler carries P.", {"A₀": a0, "A": a, "B": b, "B₀": b0, "P": p}),
            ("Complete the parallelograms A₀APD and B₀BPF.", {"D": d, "F": f}),
            ("On DP and PF, draw the triangles DPE and PFG similar to ABP.", {"E": e, "G": g}),
            ("Complete the parallelogram EPGC₀: C₀ stays still, as A₀B₀C₀ is similar to ABP too.", {"C₀": c0}),
            ("A₀DEC₀ and B₀FGC₀ are the cognates, and each guides P along the same curve.", {}),
        )
        lines: tuple[list[tuple[Plane, ...]], ...] = (
            [(a0, a, b, b0), (a, p, b)],
            [(a0, d, p), (b0, f, p)],
            [(d, e, p), (f, g, p)],
            [(e, c0, g), (a0, b0, c0, a0)],
            [(a0, d, e, c0), (b0, f, g, c0)],
        )
        for (sentence, points), chains in zip(steps, lines, strict=True):
            sheet.step(sentence)
            for label, place in points.items():
                sheet.point(label, place)
            for chain, style in zip(chains, (INPUT, OUTPUT), strict=True):
                for start, end in pairwise(chain):
                    sheet.segment(start, end, *(() if points else (style,)))
        return sheet
