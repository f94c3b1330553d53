"""Motion generation: a coupler through two to five poses exactly, or near to any number of them."""

from collections.abc import Mapping
from functools import lru_cache, partial
from itertools import combinations, pairwise

import numpy as np

from workbench.drawing.shapes import Path
from workbench.errors import InputError, counted
from workbench_synthesis import coupler_fit
from workbench_synthesis.burmester import Curve, dyads, off_circle
from workbench_synthesis.construction import INPUT, OUTPUT, Construction, one, sub
from workbench_synthesis.geometry import Plane, bisector, circle_centre, foot, pole, turn, wrapped
from workbench_synthesis.linkage import Linkage, rate
from workbench_synthesis.methods.method import Choice, Grip, Method, Values
from workbench_synthesis.task import Task

_SIDES = {"input": "A", "output": "B"}
_MOST_EXACT = 5
_REACH = 2.5  # sizes of the task, within which pivots are looked for
_GUESSES = 6


def _turns(task: Task) -> Plane:
    return turn(task.radians("angle") - task.radians("angle")[0])


def _carried(task: Task, pin: Plane) -> Plane:
    """A point of the coupler in every pose, from its place in the first."""
    return task.places + (pin - task.places[0]) * _turns(task)


def _images(task: Task, chosen: Plane) -> Plane:
    """The points that lie round the chosen pivot's partner. A fixed pivot is seen from the coupler in pose 1."""
    return _carried(task, chosen) if task.pivots == "moving" else task.places[0] + (chosen - task.places) / _turns(task)


def _pole(task: Task, first: int, second: int) -> Plane:
    angles = task.radians("angle")
    return pole(task.places[first], task.places[second], angles[second] - angles[first])


@lru_cache(maxsize=4)
def _curve(task: Task, pivots: str) -> Curve | None:
    """The circle-point curve for moving pivots, or the centre-point curve for fixed. None where any point will do."""
    seen = task.but(pivots=pivots)

    def function(places: Plane) -> Plane:
        return off_circle(_images(seen, places[..., None])) / task.size**4

    centre = complex(task.places.mean())
    if np.abs(function(centre + task.size * np.array([0, 1, 0.3 + 1j, -0.7 - 0.4j, 2 - 1.1j]))).max() < 1e-13:
        return None
    for half in 2 * _REACH * task.size * 4.0 ** np.arange(4):
        if (curve := Curve(function, centre, half)).pieces:
            return curve
    raise InputError("no point of the coupler lies on a circle in all four poses, as happens when it never turns")


def _chosen(task: Task, side: str, values: Values) -> Plane:
    place = values[f"{side}_x"] + 1j * values[f"{side}_y"]
    curve = _curve(task, task.pivots) if task.count == 4 else None
    return curve.nearest(place) if curve else place


def _partner(task: Task, side: str, values: Values) -> Plane:
    images = _images(task, _chosen(task, side, values))
    if task.count > 2:
        return circle_centre(images)
    return pole(images[..., :1], images[..., 1:], np.radians(values[f"{side}_turn"]))


def _grips(task: Task, side: str) -> list[Grip]:
    centre, reach = task.places.mean(), _REACH * task.size
    x = Choice(f"{side}_x", False, centre.real - reach, centre.real + reach)
    y = Choice(f"{side}_y", False, centre.imag - reach, centre.imag + reach)
    swing = Choice(f"{side}_turn", True, -170, 170)
    own, other = (sub(_SIDES[side], k) for k in ((1, 0) if task.pivots == "moving" else (0, 1)))

    def placed(place: Plane, _: Values) -> Values:
        return {x.name: place.real, y.name: place.imag}

    def swung(place: Plane, values: Values) -> Values:
        images = _images(task, _chosen(task, side, values))
        first, second = images[..., :1], images[..., 1:]
        centre = foot(place, *bisector(first, second))
        return {swing.name: np.angle((second - centre) * np.conj(first - centre), deg=True)}

    grips = [Grip(own, (x, y), partial(_chosen, task, side), placed, slides=task.count == 4)]
    return grips if task.count > 2 else [*grips, Grip(other, (swing,), partial(_partner, task, side), swung, True)]


def _burmester(task: Task, poses: Plane) -> list[tuple[complex, complex]] | None:
    """Each dyad of five of the poses, as its moving pivot in pose 1 and its fixed pivot."""
    found = dyads(task.places[poses], _turns(task)[poses])
    return None if found is None else [(task.places[0] + arm, fixed) for arm, fixed in found]


def _four_bars(task: Task, poses: Plane) -> list[Linkage]:
    numbered = enumerate(_burmester(task, poses) or (), start=1)
    return [
        Linkage(a0, _carried(task, a), _carried(task, b), b0, task.places, title=f"Dyads {first} and {second}")
        for (first, (a, a0)), (second, (b, b0)) in combinations(numbered, 2)
    ]


class MotionGeneration(Method):
    name, title, kind = "motion", "Motion: poses", "poses"

    def options(self, task: Task) -> tuple[str, ...]:
        own = ("max_length", "min_transmission", "seed") if self.searches(task) else ("pivots",) * (task.count < 5)
        return "fit", *own, "full_turn", "driver"

    def searches(self, task: Task) -> bool:
        return task.count > _MOST_EXACT or (task.fit != "exact" and task.count > 2)

    def variants(self, task: Task) -> Mapping[str, Task]:
        exact = task.but(fit="exact")
        found = {f"Chosen {kind} pivots": exact.but(pivots=kind) for kind in ("moving", "fixed") if task.count < 5}
        found |= {"Burmester": exact} if task.count == _MOST_EXACT else {}
        found |= {"Best fit": task.but(fit="least-squares")} if task.count > 2 else {}
        return found | {"Input turning fully": task.but(full_turn=True)}

    def prepared(self, task: Task) -> Task:
        task = super().prepared(task)
        if task.fit == "minimax":
            raise InputError("poses are met exactly or by least squares; minimax is for angle pairs")
        angles, near = task.radians("angle"), 1e-9 * task.size
        for first, second in () if self.searches(task) else combinations(range(task.count), 2):
            if abs(task.places[first] - task.places[second]) + abs(wrapped(angles[first] - angles[second])) < 1e-9:
                raise InputError(f"poses {first + 1} and {second + 1} are the same; take one away")
        poles = np.array([_pole(task, 0, k) for k in range(1, task.count)])
        if task.count > 2 and (
            np.abs(poles - poles[0]).max() < near or np.abs(task.places - task.places[0]).max() == 0
        ):
            at = task.places[0] if np.isnan(poles[0]) else np.round(poles[0], 9) + 0
            raise InputError(f"all the poses turn about ({at.real:.6g}, {at.imag:.6g}), so one pin there guides them")
        return task

    def grips(self, task: Task) -> list[Grip]:
        if task.count >= _MOST_EXACT or self.searches(task):
            return []
        return [grip for side in _SIDES for grip in _grips(task, side)]

    def linkages(self, task: Task, values: Values) -> list[Linkage]:
        if self.searches(task):
            random = np.random.default_rng(task.seed)
            fives = [np.sort(random.choice(task.count, 5, replace=False)) for _ in range(_GUESSES * (task.count > 4))]
            guesses = [linkage for poses in fives for linkage in _four_bars(task, poses)]
            return coupler_fit.fitted(task, guesses + [linkage.reversed() for linkage in guesses])
        if task.count == _MOST_EXACT:
            either = [(linkage, linkage.reversed()) for linkage in _four_bars(task, np.arange(5))]
            return [min(drives, key=lambda linkage: float(rate(linkage, task).cost)) for drives in either]
        ends = [(_chosen(task, side, values), _partner(task, side, values)) for side in _SIDES]
        (a, a0), (b, b0) = ends if task.pivots == "moving" else (pair[::-1] for pair in ends)
        pins = np.broadcast_arrays(_carried(task, a), _carried(task, b))
        return [Linkage(a0, pins[0], pins[1], b0, task.places, title=f"Through {task.count} poses")]

    def why_none(self, task: Task) -> str:
        if self.searches(task):
            return "no four-bar within the longest link allowed comes near these poses"
        if task.count < _MOST_EXACT:
            is_sliding = task.count > 2 and np.abs(_turns(task) - 1).max() < 1e-12
            return (
                "the poses slide along a straight line, which takes a slider" if is_sliding else super().why_none(task)
            )
        found = _burmester(task, np.arange(5))
        if found is None:
            return "these poses are so regular that they fix no single dyad; take one away, and choose the pivots"
        has = counted(len(found), "real dyad") if found else "no real dyad"
        return f"these five poses have {has}, and a four-bar needs two; move a pose, or fit them by least squares"

    def construction(self, task: Task, values: Values, linkage: Linkage | None) -> Construction | None:
        if self.searches(task) or (linkage is None and task.count == _MOST_EXACT):
            return None
        ends = [] if linkage is None else [linkage.a0, linkage.a, linkage.b, linkage.b0]
        chosen = [_chosen(task, side, values) for side in _SIDES if values]
        sheet = Construction([task.places, *chosen, *(end for end in ends if _is_near(task, end))], task.unit)
        sheet.step("The coupler gets from each pose to another by a turn about their pole.")
        for first, second in combinations(range(task.count), 2):
            if task.count < 4 or sheet.holds(_pole(task, first, second)):
                along = 1j * (task.places[second] - task.places[first])
                sheet.point(sub("P", first + 1, second + 1), _pole(task, first, second), along)
        if task.count > 3:
            _draw_curves(sheet, task)
        if linkage is not None:
            _draw_dyad(sheet, task, "A", linkage.a0, linkage.a)
            _draw_dyad(sheet, task, "B", linkage.b0, linkage.b)
            sheet.step("Join A₀, A₁, B₁ and B₀: this is the four-bar in pose 1.")
            for start, end in pairwise(ends):
                sheet.segment(start, end)
        return sheet


def _is_near(task: Task, places: Plane) -> bool:
    return abs(one(places) - complex(task.places.mean())) < 10 * task.size


def _draw_curves(sheet: Construction, task: Task) -> None:
    def draw(poses: list[int], pivots: str, is_first: bool) -> None:
        four = task if task.count == 4 else task.but(table={name: at[poses] for name, at in task.table.items()})
        try:
            curve = _curve(four, pivots)
        except InputError:
            return
        style = INPUT._replace(stroke="series3" if is_first else "series5", weight=1.3, dashed=not is_first)
        for piece in curve.pieces if curve else ():
            inside = np.abs(piece - sheet.centre) < 1.5 * sheet.radius
            for run in np.split(np.arange(len(piece)), np.flatnonzero(np.diff(inside)) + 1):
                if len(run) > 1 and inside[run[0]]:
                    sheet.add(Path(piece[run].tolist(), style))

    if task.count == 4:
        sheet.step("The circle-point curve (pink) holds every point of the coupler whose four places share a circle.")
        draw([0, 1, 2, 3], "moving", True)
        sheet.step("The centres of those circles make the centre-point curve (dashed), which runs through the poles.")
        draw([0, 1, 2, 3], "fixed", False)
        return
    sheet.step("The centre-point curve of poses 1, 2, 3 and 4 (pink) holds every fixed pivot that suits those four.")
    draw([0, 1, 2, 3], "fixed", True)
    sheet.step("That of poses 1, 2, 3 and 5 (dashed) crosses it at three poles and at the Burmester points Z.")
    draw([0, 1, 2, 4], "fixed", False)
    sheet.points("Z", [fixed for _, fixed in _burmester(task, np.arange(5)) or ()])


def _draw_dyad(sheet: Construction, task: Task, letter: str, pivot: Plane, pins: Plane) -> None:
    moving, fixed = sub(letter, 1), sub(letter, 0)
    where = {4: " on its curve", 5: " at a Burmester point"}.get(task.count, "")
    if task.pivots == "moving" and task.count < _MOST_EXACT:
        sheet.step(f"Choose the moving pivot {moving}{where}, and carry it with the coupler into the other poses.")
        images, centre, name = pins, pivot, fixed
        sheet.points(letter, pins)
    else:
        sheet.step(
            f"Choose the fixed pivot {fixed}{where}, and carry it back with the coupler from each pose to the first."
        )
        images, centre, name = _images(task.but(pivots="fixed"), pivot), pins[0], moving
        sheet.point(fixed, pivot)
        for k, image in enumerate(images[1:], start=1):
            sheet.point(fixed + "′" * k, image)
    if task.count == 2:
        sheet.step(f"The link keeps its length, so choose {name} anywhere on the bisector of these two points.")
    else:
        sheet.step(f"The link keeps its length, so {name} is the centre of their circle, where the bisectors meet.")
        sheet.circle(centre, images[0], (INPUT if letter == "A" else OUTPUT)._replace(dashed=True))
    for first, second in pairwise(images):
        sheet.bisector(first, second, centre)
    sheet.point(name, centre)
