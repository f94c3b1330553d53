"""Fitting any mechanism to targets.

The unknowns are the marked dimensions and every joint's place at every target; the links and joints are constraints.
The solver meets those constraints at each trial, so the optimiser sees only the dimensions, every joint type is
served, and each trial is a mechanism that runs through all of its motion on one branch.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import count
from typing import NamedTuple

import numpy as np

from workbench.arrays import Floats, Ints, dot
from workbench.errors import InputError, WorkbenchError
from workbench.model.check import checked
from workbench.model.document import Document
from workbench.model.edits.geometry import sketched_in
from workbench.model.grashof import four_bars
from workbench.model.laws import Ramp
from workbench.model.parts import RotaryMotor
from workbench.model.sketch import Sketch
from workbench.model.units import with_unit
from workbench.progress import checkpoint, share
from workbench.solver.assembly import Projector
from workbench.solver.indicators import transmission_angle, transmissions
from workbench.solver.layout import POSITION, SPEED
from workbench.solver.mechanism import Mechanism
from workbench.solver.motion import Motion, solve
from workbench.solver.planar import PlanarEquations
from workbench.study.search import Score, Search, fit
from workbench_synthesis import accuracy
from workbench_synthesis.dimensions import Dimensions
from workbench_synthesis.geometry import Plane, wrapped
from workbench_synthesis.solution import Graph, Solution
from workbench_synthesis.task import Task

_FRAMES, _TRIALS, _STEPS = 181, 320, 30


class _Run(NamedTuple):
    """A trial's whole motion, and the motor's position, the point's place and the body's angle at each target."""

    motion: Motion
    inputs: Floats
    places: Plane
    angles: Floats
    transmission: float | None


class _Problem:
    def __init__(self, task: Task, document: Document) -> None:
        self.task, self.document = task, document
        [(self._name, self._motor)] = document.motors.items()
        drawn = solve(document, _FRAMES)
        if drawn.mobility != 1 or len(drawn["t"]) < 2:
            cause = drawn.events[-1].message if drawn.events else "it does not move"
            raise InputError(f"the mechanism must run from its one motor before it can be fitted: {cause}")
        self.size = drawn.kinematics.mechanism.sketch.size
        self.is_timed = "input" in task.table
        travel = drawn[f"{self._name}.position"]
        wanted = task.table["input"] if self.is_timed else travel
        self.keeps_law = drawn.complete and travel.min() <= wanted.min() and wanted.max() <= travel.max()
        stops = np.concatenate([travel, wanted])
        ends = float(stops.min()), float(stops.max())
        if ends[0] == ends[1]:
            raise InputError(f"the motor '{self._name}' stands still, so give it a travel to find the targets in")
        self.first, self.last = ends if abs(ends[0] - travel[0]) <= abs(ends[1] - travel[0]) else ends[::-1]
        self._is_loop = isinstance(self._motor, RotaryMotor) and abs(ends[1] - ends[0] - 360) < 1e-6

    def steady(self, document: Document) -> Document:
        """With a motor that covers its whole travel, and every target's, in one second."""
        law = Ramp.model_validate({"from": self.first, "to": self.last})
        return document.but(motors={self._name: self._motor.but(law=law)}, duration=1)

    def run(self, document: Document) -> _Run | None:
        """None where it does not assemble, or stops."""
        with suppress(WorkbenchError):
            # Any pose near the sketch will do, and a failure needs no diagnosis, which makes this the quicker way.
            equations = PlanarEquations(checked(document))
            projector = Projector(equations, equations.pins() + equations.joints)
            closed = projector.close(equations.sketched_state())
            if not projector.holds(closed):
                return None
            mechanism = Mechanism(Sketch(self.steady(sketched_in(document, equations.pose(closed)))))
            motion = Motion(mechanism, np.linspace(0, 1, _FRAMES))
            if motion.complete:
                return self._at_targets(mechanism, motion)
        return None

    def _state(self, motion: Motion, level: int = POSITION) -> tuple[Plane, Floats]:
        task, moving, none = self.task, motion.kinematics, np.zeros(len(motion.kinematics.times))
        return (
            moving.vectors(task.point, level) if task.point else none,
            moving.rotation(task.body, level) if task.body else none,
        )

    def _at_targets(self, mechanism: Mechanism, motion: Motion) -> _Run | None:
        task, weight = self.task, accuracy.angle_weight(self.task)
        if self.is_timed:
            times = nearest = (task.table["input"] - self.first) / (self.last - self.first)
        else:
            places, angles = self._state(motion)
            costs = np.abs(places - task.places[:, None]) ** 2
            if task.body:
                costs += (weight * wrapped(angles - task.radians("angle")[:, None])) ** 2
            times = nearest = _frames_in_order(costs, self._is_loop) / (_FRAMES - 1)
        for is_last in (True,) if self.is_timed else (False, False, False, True):
            distinct, back = np.unique(times % 1 if self._is_loop else times, return_inverse=True)
            there = Motion(mechanism, distinct)
            if not there.complete:
                return None
            places, angles = (array[back] for array in self._state(there))
            if not is_last:  # slide each position along the motion, to where it comes nearest to its target
                speed, spin = (array[back] for array in self._state(there, SPEED))
                tilt = wrapped(angles - task.radians("angle")) if task.body else 0
                slope = dot(speed, places - task.places) + weight**2 * spin * tilt
                step = np.nan_to_num(slope / (np.abs(speed) ** 2 + (weight * spin) ** 2))
                times = np.clip(times - step, nearest - 1 / _FRAMES, nearest + 1 / _FRAMES)
                times = times if self._is_loop else times.clip(0, 1)
                sense = 1 if nearest[-1] >= nearest[0] else -1
                times = sense * np.maximum.accumulate(sense * times)
        each = [90 - np.abs(transmission_angle(motion.kinematics, at) - 90).max() for at in transmissions(mechanism)]
        turns = np.floor(times[0] + 0.05) if self._is_loop and not self.is_timed else 0
        inputs = self.first + (times - turns) * (self.last - self.first)
        return _Run(motion, inputs, places, angles, float(min(each)) if each else None)

    def misses(self, run: _Run) -> Floats:
        """In units of a typical body, with a penalty last for a poor transmission angle."""
        task = self.task
        shortfall = 0 if run.transmission is None else max(task.min_transmission - run.transmission, 0)
        if not task.point:
            return np.append(wrapped(run.angles - task.radians("output")), shortfall)
        apart = (run.places - task.places) / self.size
        tilts = (
            wrapped(run.angles - task.radians("angle")) * accuracy.angle_weight(task) / self.size if task.body else []
        )
        return np.concatenate([apart.real, apart.imag, tilts, [shortfall]])

    def solution(self, title: str, document: Document, run: _Run, changes: str) -> Solution:
        task, motion = self.task, run.motion
        if task.point:
            tilts = run.angles - task.radians("angle") if task.body else None
            found = accuracy.of_places(task, run.inputs, run.places, tilts)
        else:
            found = accuracy.of_angles(run.inputs, run.angles - task.radians("output"))
        mechanism = motion.kinematics.mechanism
        sketch = mechanism.sketch
        remarks = [found.words, changes]
        if not self.keeps_law:
            document = self.steady(document).but(duration=document.duration)
            ends = (with_unit(end, document.travel_unit(self._motor)) for end in (self.first, self.last))
            remarks.append(f"The motor now runs steadily from {' to '.join(ends)}.")
        loops = [loop.kind for loop in four_bars(sketch)]
        return Solution(
            title=title,
            document=sketched_in(document, mechanism.pose),
            defects=[],
            verdict=["No defect: the motor drives it through all of its travel."],
            remarks=remarks,
            lengths={n: abs(sketch.shapes[n][b.points[1]]) for n, b in document.bodies.items() if len(b.points) > 1},
            grashof=loops[0] if len(loops) == 1 else None,
            transmission=run.transmission,
            input_angles=run.inputs.tolist(),
            choices={},
            accuracy=found,
            graph=found.graph or Graph("miss", task.unit if task.point else "deg", run.inputs, 0 * run.inputs),
            frames=[motion.pose(frame) for frame in range(_FRAMES)],
        )


def _frames_in_order(costs: Floats, is_loop: bool) -> Ints:
    """The frame for each target that makes the sum of `costs[target, frame]` least, forwards or backwards.

    Round a loop they start near the frame that suits the first target best, and may count beyond its ends.
    """
    total, best = costs.shape[1], (np.inf, np.zeros(0, np.int64))
    for sense in (1, -1):
        starts = (
            [costs[0].argmin() - sense * lead for lead in (0, total // 12)] if is_loop else [(total - 1) * (sense < 0)]
        )
        for start in starts:
            frames = start + sense * np.arange(total)
            totals = costs[:, frames % (total - 1) if is_loop else frames]
            for target in range(1, len(totals)):
                totals[target] += np.minimum.accumulate(totals[target - 1])
            chosen = [total - 1]
            for row in totals[::-1]:
                chosen.append(int(row[: chosen[-1] + 1].argmin()))
            if totals[-1].min() < best[0]:
                best = totals[-1].min(), frames[chosen[:0:-1]]
    return best[1]


def fitted(task: Task) -> list[Solution]:
    """The best near the mechanism as drawn, and the best of a wide search if that is better."""
    assert task.mechanism is not None
    problem = _Problem(task, task.mechanism)
    dimensions = Dimensions(task.mechanism, task.vary, task.latitude / 100)
    wall = np.full(task.count * (2 * bool(task.point) + bool(task.body)) + 1, 1e3)

    def misses(x: Floats) -> Floats:
        run = problem.run(dimensions.applied(x))
        return wall if run is None else problem.misses(run)

    def judge(designs: Floats) -> Iterator[Score | None]:
        for x in designs:
            checkpoint()
            yield None if (found := misses(x)) is wall else Score(float(found @ found))

    def polished(start: Floats, part: int) -> tuple[Floats, float]:
        tried = count()

        def counted_misses(x: Floats) -> Floats:
            checkpoint(min(1, next(tried) / (_STEPS * (len(x) + 1))))
            return misses(x)

        with share(part, 3):
            return fit(counted_misses, start, dimensions.low, dimensions.high, _STEPS)

    nearest = polished(dimensions.start, 0)
    found = {"Nearest to the drawing": nearest}
    if nearest[1] > 1e-18:
        search = Search(judge, dimensions.low.tolist(), dimensions.high.tolist())
        with share(1, 3):
            search.explore(task.seed, _TRIALS, dimensions.start.tolist())
        wide = nearest if np.allclose(search.best.x, dimensions.start) else polished(search.best.x, 2)
        found = {"Wide search": wide} | found if wide[1] < 0.99 * nearest[1] else found
    solutions = []
    for title, (x, _) in found.items():
        if run := problem.run(document := dimensions.applied(x)):
            solutions.append(problem.solution(title, document, run, dimensions.in_words(x)))
    if not solutions:
        raise InputError("no design within this latitude runs through the motor's travel and all the targets")
    return solutions
