"""What the motion adds to a drawing: traces, arrows, transmission angles, instant centres and free motions."""

import cmath
from collections.abc import Collection, Iterator
from typing import TYPE_CHECKING

import numpy as np
import shapely
from numpy.typing import NDArray

from workbench import registry
from workbench.drawing import symbols
from workbench.drawing.palette import series
from workbench.drawing.shapes import Circle, Path, Shape, Style, Text, arc
from workbench.model.fields import GROUND
from workbench.model.sketch import Pose, Sketch
from workbench.model.space import View
from workbench.model.units import with_unit

if TYPE_CHECKING:
    from workbench.solver.motion import Motion

_TRACE = Style("TRACES", "trace", weight=1.5)
_ARROWS = {"v": Style("SPEEDS", "good", weight=1.6), "a": Style("ACCELERATIONS", "warning", weight=1.6)}
_FARTHEST_CENTRE = 12  # in body lengths; beyond that a centrode is on its way to infinity


def _places(motion: "Motion", name: str, prefix: str = "", view: View | None = None) -> NDArray[np.complex128]:
    """As they are seen. A spatial motion is seen in its document's view, unless another is given."""
    if motion.document.is_spatial:
        right, up, _ = (view or motion.document.view).axes @ [motion[f"{name}.{prefix}{axis}"] for axis in "xyz"]
        return np.asarray(right + 1j * up)
    return np.asarray(motion[f"{name}.{prefix}x"] + 1j * motion[f"{name}.{prefix}y"])


def _curves(places: NDArray[np.complex128], style: Style, tolerance: float = 0.0) -> Iterator[Path]:
    """One path for each run of places that are determined, less those that stray from it by under `tolerance`."""
    for run in np.split(places, np.flatnonzero(np.diff(np.isfinite(places))) + 1):
        if len(run) > 1 and np.isfinite(run[0]) and (run != run[0]).any():
            if tolerance:
                line = shapely.simplify(shapely.linestrings(run.real, run.imag), tolerance, preserve_topology=False)
                run = shapely.get_coordinates(line) @ np.array([1, 1j])
            yield Path(run.tolist(), style)


def traces(motion: "Motion", tolerance: float = 0.0, view: View | None = None) -> list[Shape]:
    return [
        path
        for point in motion.kinematics.sketch.traces
        for path in _curves(_places(motion, point, "", view), _TRACE, tolerance)
    ]


def from_plugins(sketch: Sketch, pose: Pose, unit: float) -> list[Shape]:
    data = sketch.document.plugins
    return list(registry.installed().gather("overlay", sketch, pose, unit, among=data)) if data else []


def arrow_scale(motion: "Motion", prefix: str) -> float:
    """Drawn length per unit of speed ("v") or acceleration ("a"). Spikes near a limit do not set it."""
    sizes = np.abs([_places(motion, point, prefix) for point in motion.kinematics.sketch.moving_points])
    sizes = sizes[np.isfinite(sizes)]
    return 0.45 * motion.kinematics.sketch.size / (float(np.percentile(sizes, 90)) or 1.0) if sizes.size else 0.0


def arrows(
    motion: "Motion", frame: int, pose: Pose, prefix: str, scale: float, unit: float, named: Collection[str]
) -> list[Shape]:
    shapes: list[Shape] = []
    longest, style = 3 * motion.kinematics.sketch.size, _ARROWS[prefix]
    for point in motion.kinematics.sketch.moving_points:
        rates = motion.kinematics.point(point)[1 + (prefix == "a"), :, frame]
        place, vector = pose.points[point], pose.view.project(rates) if pose.space else complex(*rates)
        if abs(vector) * scale > unit / 4:
            along, is_cut = symbols.direction(vector), abs(vector) * scale > longest
            tip = place + along * min(abs(vector) * scale, longest)
            shapes += symbols.arrow(place, tip, unit, style._replace(dashed=is_cut))
            if point in named:
                text = with_unit(float(np.linalg.norm(rates)), motion.unit_of(f"{point}.{prefix}x"), 4)
                shapes.append(symbols.caption(tip, along, text, unit, style))
    return shapes


def transmission_angles(motion: "Motion", pose: Pose, unit: float) -> list[Shape]:
    from workbench.solver.indicators import transmissions

    shapes: list[Shape] = []
    for at in transmissions(motion.kinematics.mechanism):
        pin = pose.points[at.pin]
        first, *second = (pose.points[end] - pin for end in at.ends)
        other = 1j * (pose.points[at.guide[1]] - pose.points[at.guide[0]]) if at.guide else second[0]
        start, sweep = cmath.phase(first), cmath.phase(other * first.conjugate())
        degrees = abs(np.degrees(sweep))
        style = Style("ANGLES", "good" if 40 <= degrees <= 140 else "fault", weight=1.5)
        shapes.append(arc(pin, 4.5 * unit, start, sweep, style))
        shapes.append(Text(pin + cmath.rect(7.8 * unit, start + sweep / 2), f"{degrees:.0f}°", 1.2 * unit, style))
        if at.guide:
            shapes.append(Path([pin, pin + 6 * unit * symbols.direction(other)], style._replace(dashed=True, weight=1)))
    return shapes


def advantages(motion: "Motion", frame: int, pose: Pose, unit: float) -> list[Shape]:
    """Output over input, beside each body that turns on the ground and each point that slides on it."""
    sketch, shapes = motion.kinematics.sketch, list[Shape]()
    driven = {getattr(motor, "body", None) for motor in sketch.document.motors.values()}
    for name, body in sketch.document.bodies.items():
        pivot = sketch.pivot(name, GROUND)
        channel = f"{name}.advantage" if pivot else f"{body.points[0]}.force_advantage"
        if name not in driven and (pivot or len(body.points) == 1) and channel in motion:
            value = abs(motion[channel][frame])
            text = with_unit(value, motion.units[channel], 3) if np.isfinite(value) else "unbounded"
            place = pose.points[pivot or body.points[0]] - 5.2j * unit
            shapes.append(Text(place, f"advantage {text}", 1.2 * unit, Style("ADVANTAGE", "motor")))
    return shapes


def _floating_bodies(motion: "Motion") -> Iterator[tuple[int, str]]:
    sketch = motion.kinematics.sketch
    bodies = () if sketch.document.is_spatial else sketch.document.bodies
    return ((i, name) for i, name in enumerate(bodies) if not sketch.pivot(name, GROUND))


def instant_centres(motion: "Motion", frame: int, pose: Pose, unit: float) -> list[Shape]:
    shapes: list[Shape] = []
    sketch = motion.kinematics.sketch
    for index, body in _floating_bodies(motion):
        centre = complex(motion[f"{body}.ic_x"][frame], motion[f"{body}.ic_y"][frame])
        points = [pose.points[point] for point in sketch.shapes[body]]
        if abs(centre - points[0]) < 100 * _FARTHEST_CENTRE * sketch.size:
            style = Style("CENTRES", series(index))
            shapes += [Path([point, centre], style._replace(dashed=True)) for point in points[:2]]
            shapes += [
                Circle(centre, 0.8 * unit, style),
                *(s.moved(centre, 1) for s in symbols.cross(2.2 * unit, style)),
            ]
    return shapes


def centrodes(motion: "Motion", pose: Pose) -> list[Shape]:
    """The path of each instant centre on the ground, and, dashed, its path on the body, which rolls on the first."""
    shapes: list[Shape] = []
    sketch = motion.kinematics.sketch
    for index, body in _floating_bodies(motion):
        origin, centres = _places(motion, sketch.document.bodies[body].points[0]), _places(motion, body, "ic_")
        leaps = np.abs(np.diff(centres, append=np.nan)) > 4 * sketch.size
        centres[leaps | (np.abs(centres - origin) > _FARTHEST_CENTRE * sketch.size)] = np.nan
        on_body = (centres - origin) * np.exp(-1j * np.radians(motion[f"{body}.angle"]))
        style = Style("CENTRODES", series(index))
        shapes += _curves(centres, style)
        shapes += _curves(np.array(sketch.placed(body, on_body, pose), dtype=complex), style._replace(dashed=True))
    return shapes


def free_motions(pose: Pose, directions: dict[str, list[complex]], unit: float) -> list[Shape]:
    """Double arrows where points can move without any motor moving."""
    style = Style("FREEDOMS", "warning", dashed=True)
    return [
        shape
        for point, vectors in directions.items()
        for vector in vectors
        for sense in (1, -1)
        for shape in symbols.arrow(
            pose.points[point] + sense * vector * 1.4 * unit,
            pose.points[point] + sense * vector * 4.5 * unit,
            0.8 * unit,
            style,
        )
    ]
