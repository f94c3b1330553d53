"""Burmester's dyads: the points of a moving body that lie on one circle in four or five poses."""

from collections.abc import Callable

import numpy as np
import shapely
from numpy.polynomial import Polynomial

from workbench.arrays import Floats, cross, dot
from workbench_synthesis.geometry import Plane, Real

# Any rotation will do that no symmetry of the poses can line up with.
_ASKEW = np.linalg.qr(np.array([[0.31, -0.83, 0.47], [0.77, 0.29, -0.53], [0.41, 0.61, 0.89]]))[0]
_FURTHEST = 1e6  # sizes of the task, past which a pivot is a slider
_GRID = 241


def dyads(origins: Plane, rotations: Plane) -> list[tuple[complex, complex]] | None:
    """Each moving pivot m, in the body's frame, with its fixed pivot f. None where there is no end of them.

    |origin + rotation·m − f|² = R² is linear in 1, m, f, m·conj(f) and a constant: eight numbers. Five poses leave
    a projective plane of them, in which the two that must equal m·conj(f) are conics. These meet in four points.
    """
    centre = origins.mean()
    size = np.abs(origins - centre).max()
    if not size:
        return None
    d = (origins - centre) / size
    carried = np.conj(d) * rotations
    terms = [np.abs(d) ** 2 / 2, carried.real, -carried.imag, -d.real, -d.imag, -rotations.real, rotations.imag]
    _, strengths, directions = np.linalg.svd(np.column_stack([*terms, np.ones(len(d))]))
    if strengths[-1] < 1e-12 * strengths[0]:
        return None
    w, mx, my, fx, fy, u, v, _ = directions[5:].T @ _ASKEW
    product = np.outer(w, u + 1j * v) - np.outer(mx + 1j * my, fx - 1j * fy)
    crossings = _crossings((product + product.T).real, (product + product.T).imag)
    if crossings is None:
        return None
    found: list[tuple[complex, complex]] = []
    for at in crossings:
        moving, fixed = ((x + 1j * y) @ at / (w @ at) for x, y in ((mx, my), (fx, fy)))
        radii = np.abs(d + rotations * moving - fixed)
        is_dyad = max(abs(moving), abs(fixed)) < _FURTHEST and np.ptp(radii) <= 1e-7 * radii[0]
        if is_dyad and all(abs(moving * size - other) > 1e-6 * size for other, _ in found):
            found.append((complex(moving * size), complex(fixed * size + centre)))
    return sorted(found, key=lambda dyad: abs(origins[0] + rotations[0] * dyad[0] - dyad[1]))


def _crossings(first: Floats, second: Floats) -> list[Floats] | None:
    """The real (x, y, 1) on two conics, from the roots of their resultant, each polished by Newton's method."""
    (a1, b1, c1), (a2, b2, c2) = (
        (q[1, 1], Polynomial([2 * q[1, 2], 2 * q[0, 1]]), Polynomial([q[2, 2], 2 * q[0, 2], q[0, 0]]))
        for q in (first / np.abs(first).max(), second / np.abs(second).max())
    )
    above, below = a1 * c2 - a2 * c1, a1 * b2 - a2 * b1
    resultant = above**2 - below * (b1 * c2 - b2 * c1)
    if not np.abs(resultant.coef).max() > 1e-14:
        return None
    crossings = []
    for x in resultant.roots():
        at = np.array([x.real, -above(x.real) / below(x.real), 1.0])
        if abs(x.imag) < 1e-4 * (1 + abs(x)) and np.isfinite(at).all():
            for _ in range(8):
                slopes = np.array([first @ at, second @ at])
                at[:2] -= np.linalg.lstsq(2 * slopes[:, :2], slopes @ at)[0]
            crossings.append(at)
    return crossings


def off_circle(points: Plane) -> Real:
    """Zero where the four points along the last axis lie on one circle."""
    a, b, c = np.moveaxis(points[..., 1:] - points[..., :1], -1, 0)
    return dot(a, a) * cross(b, c) + dot(b, b) * cross(c, a) + dot(c, c) * cross(a, b)


class Curve:
    """The places within a square where a smooth function is 0, traced by marching squares."""

    def __init__(self, function: Callable[[Plane], Real], centre: complex, half: float) -> None:
        from scipy.spatial import KDTree  # slow to import

        self._function, self._step = function, 1e-6 * half
        ticks = np.linspace(-half, 1.003 * half, _GRID)  # uneven, so that no symmetry puts the curve on a grid line
        grid = centre + ticks + 1j * ticks[:, None]
        values = function(grid)

        def crossings(near: tuple[slice, slice], far: tuple[slice, slice]) -> Plane:
            share = values[near] / (values[near] - values[far])
            return np.where(
                (values[near] > 0) != (values[far] > 0), grid[near] + share * (grid[far] - grid[near]), np.nan
            )

        across, up = crossings(np.s_[:, :-1], np.s_[:, 1:]), crossings(np.s_[:-1, :], np.s_[1:, :])
        edges = np.stack([across[:-1], up[:, 1:], across[1:], up[:, :-1]], axis=-1)
        ends = edges[np.isfinite(edges)].reshape(-1, 2)  # a cell is crossed an even number of times
        self.pieces: list[Plane] = []
        if len(ends):
            merged = shapely.line_merge(shapely.multilinestrings(np.stack([ends.real, ends.imag], axis=-1)))
            self.pieces = [shapely.get_coordinates(line) @ [1, 1j] for line in shapely.get_parts(merged)]
            self._samples, self._spacing = np.concatenate(self.pieces), ticks[1] - ticks[0]
            self._tree = KDTree(np.column_stack([self._samples.real, self._samples.imag]))

    def nearest(self, places: Plane) -> Plane:
        """Exactly on the curve. A place that is on it already stays where it is."""
        places = np.asarray(places)
        apart, index = self._tree.query(np.stack([places.real, places.imag], axis=-1))
        at = np.where(apart < 3 * self._spacing, places, self._samples[index])
        for _ in range(5):
            value = self._function(at)
            slope = sum((self._function(at + self._step * axis) - value) * axis for axis in (1, 1j)) / self._step
            at = at - value / np.conj(slope)
        return at
