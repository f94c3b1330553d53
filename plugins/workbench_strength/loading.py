"""All that acts on a bar, its weight and inertia included, in its own frame. Units are N and mm."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from workbench.arrays import Floats, Vectors
from workbench.drawing.paper import millimetres
from workbench.model.parts import Rack
from workbench.solver.dynamics.loads import Action
from workbench.solver.dynamics.reactions import Reactions
from workbench.solver.layout import ACCELERATION, SPEED
from workbench_strength.bars import Bar
from workbench_strength.spread import spread_of


class PointLoad(NamedTuple):
    """A value a frame, since a pin in a slot moves along the bar. `is_held` says that it is a joint's."""

    station: Floats
    force: Vectors
    couple: Floats
    is_held: bool


class BarLoading(NamedTuple):
    """At a place p on the bar, the load a millimetre is `even + slope · p`."""

    bar: Bar
    points: list[PointLoad]
    even: Vectors
    slope: Vectors


def loading_of(reactions: Reactions, name: str, bar: Bar) -> BarLoading:
    motion = reactions.motion
    document, scale = motion.document, millimetres(motion.document.length_unit)
    first, spread = document.bodies[name].points[0], spread_of(motion.sketch, name, bar)
    back, origin = np.exp(-1j * motion.rotation(name)), motion.vectors(first)

    def local(place: Vectors) -> Vectors:
        return np.asarray((place - origin) * back * scale)

    def on_bar(place: Vectors, enters_at: Vectors, force: Vectors, couple: Floats | float, is_held: bool) -> PointLoad:
        """What acts off the bar's line reaches it through a stiff bracket."""
        station = bar.nearest_station(enters_at)
        return PointLoad(station, force, couple + ((place - bar.place_at(station)).conj() * force).imag, is_held)

    def point_loads() -> Iterator[PointLoad]:
        for action in reactions.actions(name):
            axle, is_held = _axle(reactions, action), action.source.section == "points"
            place, force = local(action.place), action.force * back
            yield on_bar(place, local(motion.vectors(axle)) if axle else place, force, 1e3 * action.couple, is_held)

    points, nothing = list(point_loads()), np.zeros(len(motion.times), complex)
    if not (spread.per_length or spread.lump or spread.turning_per_length):
        return BarLoading(bar, points, nothing, nothing)  # even where the accelerations are undetermined

    # By d'Alembert, a kilogram at p is loaded with pull + (ω² − iα) p.
    gravity = motion.sketch.scope.xy(document.gravity) if document.gravity else 0j
    pull = (gravity - motion.vectors(first, ACCELERATION) * scale / 1e3) * back
    flung, turned = motion.rotation(name, SPEED) ** 2 / 1e3, -1j * motion.rotation(name, ACCELERATION) / 1e3
    if spread.lump:
        at = nothing + spread.lump_at
        points.append(on_bar(at, at, spread.lump * (pull + (flung + turned) * at), 0.0, False))
    slope = spread.per_length * flung + spread.turning_per_length * turned
    at_middle = spread.per_length * (pull + (flung + turned) * spread.middle)
    return BarLoading(bar, points, at_middle - slope * spread.middle, np.asarray(slope, complex))


def _axle(reactions: Reactions, action: Action) -> str | None:
    """The force on a wheel's teeth reaches a bar at the wheel's hub."""
    if action.point is not None or action.source.section != "joints":
        return None
    mesh, sketch = reactions.motion.document.joints[action.source.name], reactions.motion.sketch
    if isinstance(mesh, Rack):
        return sketch.document.bodies[action.body].points[0] if action.body == mesh.pinion else None
    return sketch.pivot(action.body, getattr(mesh, "carrier", action.body))
