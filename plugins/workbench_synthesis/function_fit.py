"""Freudenstein's equation, and the four-bars that fit any number of angle pairs best."""

import warnings

import numpy as np

from workbench.arrays import Floats, cross, dot
from workbench.progress import checkpoint
from workbench.study.search import fit
from workbench_synthesis.geometry import Plane, Real, elbow, turn, wrapped
from workbench_synthesis.linkage import Linkage
from workbench_synthesis.task import Task

# A design is the input's, coupler's and output's lengths in units of the ground, then the two offsets.
_LENGTHS, _ALL = 3, 5
_SHORTEST = 0.02
_OFFSETS_TRIED, _STARTS = 24, 5


def equation(inputs: Plane, outputs: Plane, ground: Plane) -> tuple[Real, Real]:
    """The factors of K₁, K₂ and K₃, and the right side, from the directions of the cranks and the ground."""
    terms = np.broadcast_arrays(1.0, dot(outputs, ground), -dot(inputs, ground))
    return np.stack(terms, axis=-1), dot(inputs, outputs)


class _Problem:
    def __init__(self, task: Task) -> None:
        self.task, self.ground = task, task.far_pivot / task.ground
        self.inputs, self.outputs = task.radians("input"), task.radians("output")
        longest = task.longest / task.ground
        self.low = np.array([_SHORTEST * min(1, longest)] * _LENGTHS + [-np.inf] * 2)
        self.high = np.array([longest] * _LENGTHS + [np.inf] * 2)

    def pins(self, x: Floats, side: Real) -> tuple[Plane, Plane, Real]:
        a, b, c, offset, _ = np.moveaxis(x[..., None], -2, 0)
        pin = a * turn(self.inputs + offset)
        return pin, *elbow(pin, self.ground, b, c, side)

    def errors(self, x: Floats, side: Real) -> Floats:
        """Generated less wanted, and more where the links cannot meet, so that the search is led back."""
        _, pin, cosine = self.pins(x, side)
        errors = wrapped(np.angle(pin - self.ground) - self.outputs - x[..., 4:])
        excess = np.maximum(np.abs(cosine) - np.cos(np.radians(self.task.min_transmission)), 0)
        return np.asarray(errors + np.copysign(100 * excess, errors))

    def starts(self, offsets: Floats) -> list[tuple[Floats, float]]:
        """The best of the linear least-squares solutions at these pairs of offsets, each with its assembly."""
        inputs, outputs = turn(self.inputs + offsets[:, :1]), turn(self.outputs + offsets[:, 1:])
        terms, right = equation(inputs, outputs, self.ground)
        cranks = 1 / (np.linalg.pinv(terms) @ right[..., None])[:, 1:, 0]
        cranks = np.copysign(np.abs(cranks).clip(self.low[0], self.high[0]), cranks)
        a, b = cranks[:, :1] * inputs, self.ground + cranks[:, 1:] * outputs
        coupler = np.sqrt((np.abs(b - a) ** 2).mean(axis=-1)).clip(self.low[0], self.high[0])
        x = np.column_stack([np.abs(cranks[:, 0]), coupler, np.abs(cranks[:, 1]), offsets + np.pi * (cranks < 0)])
        sides = np.where(np.sign(cross(self.ground - a, b - a)).sum(axis=-1) < 0, -1.0, 1.0)
        best = np.argsort((self.errors(x, sides[:, None]) ** 2).sum(axis=-1))[:_STARTS]
        return [(x[k], sides[k]) for k in best]

    def least_squares(self, start: Floats, side: float, free: int) -> tuple[float, Floats, float]:
        def errors(x: Floats) -> Floats:
            return self.errors(np.concatenate([x, start[free:]]), side)

        x, cost = fit(errors, start[:free], self.low[:free], self.high[:free], steps=80)
        return cost, np.concatenate([x, start[free:]]), side

    def minimax(self, start: Floats, side: float, free: int) -> Floats:
        """The least bound on the error, with the bound as one more unknown."""
        from scipy.optimize import Bounds, NonlinearConstraint, minimize  # slow to import

        worst = np.abs(self.errors(start, side)).max()

        def design(unknowns: Floats) -> Floats:
            return np.concatenate([unknowns[:-1], start[free:]])

        def slack(unknowns: Floats) -> Floats:
            checkpoint()
            errors = self.errors(design(unknowns), side) / worst
            return np.asarray(unknowns[-1] - np.concatenate([errors, -errors]))

        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Values in x were outside bounds")
            found = minimize(  # type: ignore[call-overload]  # the stubs allow SLSQP no constraint object
                lambda unknowns: unknowns[-1],
                np.append(start[:free], 1.0),
                method="SLSQP",
                bounds=Bounds(np.append(self.low[:free], 0), np.append(self.high[:free], 1)),
                constraints=NonlinearConstraint(slack, 0, np.inf),
                options={"maxiter": 200, "ftol": 1e-9},
            )
        return design(found.x) if np.abs(self.errors(design(found.x), side)).max() < worst else start


def fitted(task: Task) -> list[Linkage]:
    """One with the angles as they are given, and one with the cranks set at whatever offsets suit them best."""
    problem, found = _Problem(task), []
    ticks = np.linspace(0, np.pi, _OFFSETS_TRIED, endpoint=False)
    grid = np.stack(np.meshgrid(ticks, ticks), axis=-1).reshape(-1, 2)
    name, least = "Minimax" if task.fit == "minimax" else "Least squares", np.inf
    for title, free, offsets in (("angles as given", _LENGTHS, grid[:1]), ("free offsets", _ALL, grid)):
        fits = [problem.least_squares(x, side, free) for x, side in problem.starts(offsets)]
        cost, x, side = min(fits, key=lambda entry: entry[0])
        if least < 1e-16:  # offsets have nothing to add to an exact fit
            break
        least = cost
        if task.fit == "minimax" and cost > 1e-16:
            x = problem.minimax(x, side, free)
        a, b, _ = (task.ground * pin for pin in problem.pins(x, side))
        miss = float(wrapped(np.angle(b[0] - task.far_pivot) - problem.outputs[0] - x[4]))
        found.append(Linkage(0j, a, b, task.far_pivot, turns=task.turns, title=f"{name}, {title}", first_miss=miss))
    return found
