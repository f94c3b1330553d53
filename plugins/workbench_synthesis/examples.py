"""The worked example that each method opens with."""

from contextlib import suppress
from typing import Any

import numpy as np

from workbench.errors import WorkbenchError
from workbench.model import examples
from workbench.model.document import Document
from workbench.model.edits.values import convert_units
from workbench.model.sketch import Sketch
from workbench_synthesis.dimensions import changeable
from workbench_synthesis.methods.cognates import coupler_points
from workbench_synthesis.methods.method import Method
from workbench_synthesis.task import Task

_TABLES: dict[str, dict[str, list[float]]] = {  # in millimetres
    "freudenstein": {"input": [140, 95, 50], "output": [125, 98, 72]},
    "pole": {"input": [120, 60], "output": [110, 70]},
    "relative-pole": {"input": [150, 100, 50], "output": [125, 102, 72]},
    "inversion": {"input": [150, 100, 50], "output": [130, 100, 65]},
    "position-reduction": {"input": [160, 120, 80, 40], "output": [130, 112, 88, 66]},
    "motion": {"x": [0, 70, 160, 235], "y": [150, 200, 205, 160], "angle": [0, -8, -25, -55]},
    "path": {"x": [0, 50, 100, 150, 165, 120, 55, 0], "y": [150, 150, 150, 150, 175, 205, 205, 178]},
}
_OPTIONS: dict[str, dict[str, Any]] = {
    "function": {"formula": "log10(x)", "x_range": (1, 2), "input_range": (45, 105), "output_range": (135, 225)},
    "path": {"full_turn": True, "max_length": 400, "min_transmission": 30},
}
_TARGETS, _STRETCH = 6, 1.15
_MOST_MARKED = 6


def example(method: Method, document: Document) -> Task:
    """In the document's unit. A method that works on a mechanism takes the document, if it can."""
    if not method.needs_mechanism:
        table = {name: np.array(values, dtype=float) for name, values in _TABLES.get(method.name, {}).items()}
        return Task(table, ground=200, **_OPTIONS.get(method.name, {})).in_unit(document.length_unit)
    if document.is_spatial or not (document.bodies if method.has_table else coupler_points(document)):
        document = convert_units(examples.example(), document.length_unit)
    task = Task(unit=document.length_unit, mechanism=document)
    if not method.has_table:
        return task.but(point=next(iter(coupler_points(document))))
    marked = [name for name in changeable(document) if name.partition(".")[0] in document.bodies]
    point = next(iter([*Sketch(document).traces, *Sketch(document).moving_points[::-1]]), "")
    return with_targets(task.but(point=point, vary=tuple(marked[-_MOST_MARKED:]), min_transmission=15))


def with_targets(task: Task) -> Task:
    """Targets a little off the mechanism's own motion, for the user to start from; none if it does not run."""
    from workbench.solver.motion import solve  # slow to import

    def stretched(values: Any) -> Any:
        return np.round(values.mean() + _STRETCH * (values - values.mean()), 3)

    with suppress(WorkbenchError, KeyError, StopIteration, ValueError):
        assert task.mechanism is not None
        motion = solve(task.mechanism)
        driven = f"{next(iter(task.mechanism.motors))}.position"
        travel = motion[driven]
        stops = np.linspace(travel.min(), travel.max(), _TARGETS, endpoint=False)
        frames = np.abs(travel - stops[:, None]).argmin(axis=1)
        own = {"angle": f"{task.body}.angle"} if task.body else {}
        own = {"x": f"{task.point}.x", "y": f"{task.point}.y", **own} if task.point else {"output": own["angle"]}
        own |= {} if task.point else {"input": driven}
        table = {name: np.round(motion[channel][frames], 3) for name, channel in own.items()}
        if all(len(values) and np.isfinite(values).all() for values in table.values()):
            return task.but(table=table | {name: stretched(table[name]) for name in table.keys() & {"x", "output"}})
    return task.but(table={})
