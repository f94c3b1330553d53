"""Worked examples for any document, so that a study never starts from a blank form."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from workbench.errors import InputError
from workbench.model.edits.parametrising import dimensions
from workbench.model.fields import GROUND
from workbench.model.formula import Name, quoted
from workbench.model.masses import is_loaded
from workbench.model.sketch import Sketch
from workbench.solver.indicators import transmissions
from workbench.solver.motion import Motion

_OF_A_KIND = 3


class Objective(NamedTuple):
    formula: str
    is_maximised: bool = False

    @property
    def minimised(self) -> str:
        return f"-({self.formula})" if self.is_maximised else self.formula


@dataclass
class Problem:
    """An optimisation, as its form holds it."""

    vary: dict[str, tuple[float, ...]]
    objectives: list[Objective]
    constraints: list[str]
    title: str = ""
    frames: int = 361
    seed: int = 0


def link_sizes(sketch: Sketch) -> list[str]:
    """The parameters and dimensions that are the sizes of links, in the order of the bodies."""
    document, unnamed = sketch.document, dimensions(sketch)
    found = {name: dimension.owner.name for name, dimension in unnamed.items() if dimension.between}
    for name, body in document.bodies.items():
        for length in (body.length, *(distance.length for distance in body.distances)):
            if isinstance(length, str) and isinstance(document.parameters.get(length), int | float):
                found.setdefault(length, name)
    order = {name: index for index, name in enumerate(document.bodies)}
    return sorted(found, key=lambda name: order[found[name]])


def offered_measures(sketch: Sketch, motion: Motion | None) -> list[Objective]:
    """Formulas with one value for the motion: the document's own measures, the plugins', and the usual ones."""
    names = []
    if motion:
        for name in motion.document.measures:
            with suppress(InputError):
                names += [] if motion.measures.varies(Name(name)) else [name]
        names += motion.measures.from_plugins
    return [*(Objective(quoted(name)) for name in names), *usual_measures(sketch, motion).values()]


def usual_problem(sketch: Sketch, motion: Motion | None, vary: dict[str, tuple[float, ...]]) -> Problem:
    """Better the first of the usual measures, and let the second get no worse than it is."""
    offered = list(usual_measures(sketch, motion).values())
    constraints = []
    for kept in offered[1:2]:
        if motion and (now := motion.measure(kept.formula)) is not None:
            slack = 1e-3 * abs(now) * (-1 if kept.is_maximised else 1)
            constraints.append(f"{kept.formula} {'>=' if kept.is_maximised else '<='} {now + slack:.4g}")
    return Problem(vary, offered[:1] or [Objective("")], constraints)


def usual_measures(sketch: Sketch, motion: Motion | None) -> dict[str, Objective]:
    """What designers ask of such a mechanism, by a name for each, and which way is better."""
    return dict(_usual_measures(sketch, motion))


def _usual_measures(sketch: Sketch, motion: Motion | None) -> Iterator[tuple[str, Objective]]:
    document = sketch.document
    for motor in list(document.motors)[:_OF_A_KIND] if is_loaded(sketch) else ():
        yield f"{motor}_peak", Objective(f"max(abs({quoted(motor)}.effort))")
    for at in transmissions(motion.kinematics.mechanism)[:_OF_A_KIND] if motion else ():
        yield f"{at.pin}_transmission", Objective(f"90 - max(abs({quoted(at.pin)}.transmission - 90))", True)
    driven = {getattr(motor, "body", None) for motor in document.motors.values()}
    for body in [b for b in document.bodies if b not in driven and sketch.pivot(b, GROUND)][:_OF_A_KIND]:
        yield f"{body}_swing", Objective(_span(f"{quoted(body)}.angle"), True)
    for point in watched_points(sketch)[:_OF_A_KIND]:
        yield f"{point}_stroke", Objective(_span(f"{quoted(point)}.x"), True)
        yield f"{point}_top_speed", Objective(f"max({quoted(point)}.speed)")


def _span(channel: str) -> str:
    return f"max({channel}) - min({channel})"


def watched_points(sketch: Sketch) -> list[str]:
    """The traced points, or else the last one that moves."""
    moving = sketch.moving_points
    return [point for point in sketch.traces if point in moving] or moving[-1:]


def around(value: float, size: float, share: float = 0.2) -> tuple[float, float]:
    """Round bounds on either side of a value. `size` stands in for a value of 0."""
    reach = share * (abs(value) or size)
    return float(f"{value - reach:.3g}"), float(f"{value + reach:.3g}")
