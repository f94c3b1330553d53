"""The four-bars whose coupler comes nearest to many points or poses: a wide seeded sample, then descent from the best.

Lengths here are in units of the task's size, from the middle of its points.
"""

from collections.abc import Sequence

import numpy as np

from workbench.arrays import Floats, cross
from workbench.progress import checkpoint
from workbench_synthesis.accuracy import angle_weight
from workbench_synthesis.descent import Designs, costed, descend, joined, ordered
from workbench_synthesis.geometry import Plane, Real, elbow, turn, wrapped
from workbench_synthesis.linkage import Linkage, passes
from workbench_synthesis.task import Task

# A design's dimensions. P lies ALONG and ACROSS the coupler from A. The input's angles count from the ground line
# and PHASE, the poses' from the coupler and TILT. SIDE is the assembly, ±1.
X, Y, SLOPE, INPUT, COUPLER, OUTPUT, GROUND, ALONG, ACROSS, PHASE, TILT, SIDE = range(12)
_LINKS = slice(INPUT, GROUND + 1)

_ROUNDS, _SAMPLE, _STARTS, _FINALISTS, _SHOWN = 4, 5000, 120, 24, 6
_STEPS = 400  # of the finalists' descent
_MOST_SEARCHED = 20  # positions; the rest join for the last descent
_SHORTEST = 0.01
_MARGIN = np.radians(0.05)  # the penalty is soft, so it starts a little early


class _Problem:
    def __init__(self, task: Task, chosen: Sequence[int] | Real) -> None:
        self.task, self.centre = task, task.places.mean()
        self.targets = (task.places[chosen] - self.centre) / task.size
        self.tilts = task.radians("angle")[chosen] if "angle" in task.table else None
        self.timing = None
        if "input" in task.table:
            self.timing = (np.unwrap(task.radians("input")) if task.turns is None else task.turns)[chosen]
        longest = task.longest / task.size
        self.low, self.high = np.full(12, -np.inf), np.full(12, np.inf)
        self.low[_LINKS], self.high[_LINKS] = _SHORTEST * min(1, longest), longest
        self.low[[ALONG, ACROSS]], self.high[[ALONG, ACROSS]] = -longest, longest
        for unused in [SIDE] + [PHASE] * (self.timing is None) + [TILT] * (self.tilts is None):
            self.low[unused] = self.high[unused] = 0
        self._steepest = np.cos(np.radians(task.min_transmission) + _MARGIN)
        self.firmness = 1 / np.sin(np.radians(max(task.min_transmission, 2)))

    @staticmethod
    def pins(x: Floats, angles: Floats) -> tuple[Plane, Plane, Plane, Real]:
        """A, B and P, with A₀ at 0 and the ground along x; and the cosine of the transmission angle."""
        size = np.moveaxis(x[..., None], -2, 0)
        a = size[INPUT] * turn(angles) * turn(size[PHASE])
        b, cosine = elbow(a, size[GROUND], size[COUPLER], size[OUTPUT], size[SIDE])
        return a, b, a + (b - a) * ((size[ALONG] + 1j * size[ACROSS]) / size[COUPLER]), cosine

    def misses(self, x: Floats, angles: Floats) -> Floats:
        a, b, p, cosine = self.pins(x, angles)
        size = np.moveaxis(x[..., None], -2, 0)
        apart = size[X] + 1j * size[Y] + p * turn(size[SLOPE]) - self.targets
        # Between the positions, the transmission angle is at its worst where the input lies along the ground.
        first, last = (end(angles, axis=-1, keepdims=True) + size[PHASE] for end in (np.min, np.max))
        excess = np.maximum(np.abs(cosine) - self._steepest, 0)
        for angle, span in ((0.0, size[GROUND] - size[INPUT]), (np.pi, size[GROUND] + size[INPUT])):
            there = (size[COUPLER] ** 2 + size[OUTPUT] ** 2 - span**2) / (2 * size[COUPLER] * size[OUTPUT])
            is_passed = self.task.full_turn | passes(first, last, angle)
            excess = excess + is_passed * np.maximum(np.abs(there) - self._steepest, 0)
        parts = [apart.real, apart.imag, self.firmness * excess]
        if self.tilts is not None:
            tilt = wrapped(np.angle(b - a) + size[SLOPE] + size[TILT] - self.tilts)
            parts.append(tilt * angle_weight(self.task) / self.task.size)
        return np.stack(parts, axis=-1)

    def descend(self, designs: Designs, steps: int) -> Designs:
        return descend(self.misses, designs, self.low, self.high, steps, self.timing is not None)

    def sample(self, random: np.random.Generator) -> Designs:
        """Random proportions and timings. Their best place, size and coupler point follow by linear least squares."""
        x = np.zeros((_SAMPLE, 12))
        a = np.exp(random.uniform(np.log(0.04), np.log(4), _SAMPLE))
        # Coupler and output reach over every distance from A to B₀, or for a rocker, over some.
        is_crank = self.task.full_turn | (random.random(_SAMPLE) < 0.5)
        total = (1 + a) * np.exp(random.uniform(np.where(is_crank, 0, -0.7), 1))
        difference = random.uniform(-1, 1, _SAMPLE) * np.where(is_crank, np.abs(1 - a), 0.8 * total)
        x[:, _LINKS] = np.column_stack([a, (total + difference) / 2, (total - difference) / 2, np.ones(_SAMPLE)])
        x[:, SIDE] = random.choice([-1, 1], _SAMPLE)
        start = random.uniform(-np.pi, np.pi, (_SAMPLE, 1))
        if self.timing is None:
            angles = start + self._timings(random)
        else:
            x[:, [PHASE]], angles = start, np.tile(self.timing, (_SAMPLE, 1))
        pin, other, _, _ = self.pins(x, angles)
        basis = np.stack([np.ones_like(pin), pin, (other - pin) / x[:, [COUPLER]]], axis=-1)
        normal = basis.conj().mT @ basis + 1e-9 * np.eye(3)
        origin, scale, arm = np.linalg.solve(normal, basis.conj().mT @ self.targets[:, None])[..., 0].T
        arm = arm * turn(-np.angle(scale))
        x[:, _LINKS] *= np.abs(scale)[:, None]
        x[:, [X, Y, SLOPE, ALONG, ACROSS]] = np.column_stack(
            [origin.real, origin.imag, np.angle(scale), arm.real, arm.imag]
        )
        if self.tilts is not None:
            x[:, TILT] = np.angle((turn(self.tilts) * np.conj(other - pin)).sum(axis=-1)) - x[:, SLOPE]
        return costed(self.misses, self.bounded(x), angles)

    def bounded(self, x: Floats) -> Floats:
        return np.where(self.low < self.high, np.clip(x, self.low, self.high), x)

    def _timings(self, random: np.random.Generator) -> Floats:
        """Between even steps and steps in proportion to the distance, over part of a turn or round the closed loop."""
        chords = np.abs(np.diff(self.targets, append=self.targets[0])) + 1e-9
        steps = chords ** random.uniform(0.2, 1, (_SAMPLE, 1)) * random.lognormal(0, 0.15, (_SAMPLE, len(chords)))
        shares = np.cumsum(steps, axis=-1) - steps
        round_loop = 2 * np.pi * shares / steps.sum(axis=-1, keepdims=True)
        part = shares / shares[:, -1:] * random.uniform(0.3, 2 * np.pi, (_SAMPLE, 1))
        senses = random.choice([-1.0, 1.0], (_SAMPLE, 1))
        return ordered(senses * np.where(random.random((_SAMPLE, 1)) < 0.5, round_loop, part), senses)

    def design_of(self, linkage: Linkage) -> Designs:
        """For a linkage that stands in the chosen positions."""
        x, size = np.zeros(12), self.task.size
        origin, coupler = (linkage.a0 - self.centre) / size, linkage.b[0] - linkage.a[0]
        arm = (linkage.p - linkage.a)[0] * turn(-np.angle(coupler)) / size
        x[[X, Y, SLOPE, ALONG, ACROSS]] = (
            origin.real,
            origin.imag,
            np.angle(linkage.b0 - linkage.a0),
            arm.real,
            arm.imag,
        )
        x[_LINKS], x[SIDE] = linkage.lengths[:, 0] / size, np.sign(cross(linkage.b0 - linkage.a[0], coupler))
        x[TILT] = 0 if self.tilts is None else self.tilts[0] - np.angle(coupler)
        angles = np.unwrap(linkage.from_ground)[None]
        senses = np.where(angles[:, -1:] < angles[:, :1], -1.0, 1.0)
        return costed(self.misses, self.bounded(x[None]), ordered(angles, senses))

    def linkage_of(self, x: Floats, angles: Floats, title: str) -> Linkage:
        def placed(local: Plane) -> Plane:
            return self.centre + self.task.size * (x[X] + 1j * x[Y] + local * turn(x[SLOPE]))

        a, b, p, _ = self.pins(x, angles)
        return Linkage(placed(0), placed(a), placed(b), placed(x[GROUND]), placed(p), angles - angles[0], title)


def fitted(task: Task, guesses: Sequence[Linkage] = ()) -> list[Linkage]:
    """The best few that differ. `guesses` stand in every position, roughly, and join the finalists."""
    every = np.arange(task.count)
    chosen = np.unique(np.linspace(0, task.count - 1, _MOST_SEARCHED).round().astype(int))
    problem, whole = _Problem(task, chosen), _Problem(task, every)
    random, rounds = np.random.default_rng(task.seed), []
    for number in range(_ROUNDS):
        checkpoint(number / (_ROUNDS + 2))
        starts = problem.descend(problem.sample(random).best(_STARTS), 25)
        rounds.append(problem.descend(starts.best(_STARTS // 3), 50))
    checkpoint(_ROUNDS / (_ROUNDS + 2))
    x, angles, _ = problem.descend(joined(*rounds).best(2 * _FINALISTS), _STEPS // 3).best(_FINALISTS)
    checkpoint((_ROUNDS + 1) / (_ROUNDS + 2))
    angles = np.array([np.interp(every, chosen, row) if whole.timing is None else whole.timing for row in angles])
    finalists = joined(costed(whole.misses, x, angles), *map(whole.design_of, guesses))
    finalists = whole.descend(finalists, max(20, _STEPS * len(chosen) // task.count)).best(_FINALISTS)
    whole.firmness *= 100  # a soft penalty lets the search pass, and a firm one holds its result to the limit
    finalists = whole.descend(costed(whole.misses, finalists.dimensions, finalists.angles), 25).best(_FINALISTS)

    name = "Fit" if "angle" in task.table else "Untimed fit" if whole.timing is None else "Timed fit"
    kept: list[Floats] = []
    found: list[Linkage] = []
    for x, angles, _ in zip(*finalists, strict=True):
        linkage = whole.linkage_of(x, angles, f"{name} #")
        if linkage.exists and all(np.abs(np.log(x[_LINKS] / other)).max() > 0.1 for other in kept):
            kept.append(x[_LINKS])
            found.append(linkage)
    return found[:_SHOWN]
