"""A mechanism is half built for most of its life. All that reads one must then answer, or refuse in words."""

import random
import sys
from contextlib import suppress

import numpy as np
import pytest

import workbench
import workbench_resources
from linkages import events, four_bar
from workbench import registry, reporting
from workbench.drawing import overlays
from workbench.drawing.figures import figures
from workbench.drawing.forces import ForceArrows
from workbench.model.check import checked
from workbench.model.document import Item
from workbench.model.edits import building, deleting, geometry, values
from workbench.model.examples import example
from workbench.model.sketch import Sketch
from workbench.solver.preview import preview

EXAMPLES = workbench_resources.examples()


def tampered(document, chance):
    sketch = Sketch(document)
    point, other = chance.choices(list(document.points), k=2)
    body = Item("bodies", chance.choice(list(document.bodies)))
    item = chance.choice([body, Item("points", point), *(item for item, _ in document.attachments())])
    far = sketch.size * chance.choice([0.1, 1, 1e6]) * complex(chance.gauss(), chance.gauss())
    edits = [
        lambda: deleting.delete(document, [item]),
        lambda: deleting.delete(document, [Item("motors", name) for name in document.motors]),
        lambda: building.set_ground(document, point, point not in document.ground),
        lambda: building.add_body(document, "bar", [point, chance.choice([other, far])])[0],
        lambda: building.add_motor(document, chance.choice([body, Item("points", point)]))[0],
        lambda: building.add_stop(document, body)[0],
        lambda: building.add_cylinder(document, point, other)[0],
        lambda: building.merge_points(document, point, other),
        lambda: building.attach(document, point, body.name),
        lambda: geometry.move_points(sketch, {point: chance.choice([sketch.points[other], far])}),
        lambda: values.with_parameters(
            document, {chance.choice([*document.parameters, "none"]): chance.choice([0, -1, 35, 1e9, 1e-9])}
        ),
    ]
    return checked(chance.choice(edits)()).document


def read_everything(document):
    sketch = Sketch(document)
    figures(sketch, sketch.size / 20)
    overlays.from_plugins(sketch, sketch.pose, sketch.size / 20)
    preview(sketch)
    motion = workbench.solve(document, 7)
    for name in motion:
        with suppress(workbench.InputError):
            assert len(motion[name]) == len(motion["t"])
    for name in motion.measures.from_plugins:
        with suppress(workbench.InputError):
            assert (value := motion.measure(f"`{name}`")) is None or np.isfinite(value)
    if len(motion["t"]):
        if motion.reactions:
            ForceArrows(motion).outer(0, 1.0)
        list(reporting.blocks(motion))


@pytest.fixture
def no_plugin_crashes(monkeypatch):
    """The registry would pass over a hook that crashes, so here only a refusal gets that far."""

    def report(_, problem):
        assert isinstance(sys.exception(), workbench.WorkbenchError | None), problem

    monkeypatch.setattr(registry.Registry, "report", report)


@pytest.mark.parametrize("seed", [*range(40), 160])
def test_any_edits_leave_a_document_that_can_be_read(seed, no_plugin_crashes):
    chance, document = random.Random(seed), workbench.load(EXAMPLES[seed % len(EXAMPLES)]).but(simulated=False)
    for _ in range(chance.randint(1, 3)):
        with suppress(workbench.InputError):
            document = tampered(document, chance) if document.bodies else document
    with suppress(workbench.WorkbenchError):
        read_everything(document)


def test_a_spring_on_a_free_body_has_no_force_yet():
    loose = four_bar(loads={"spring": {"type": "spring", "points": ["B", "O"], "stiffness": 1, "free_length": 100}})
    assert np.isnan(workbench.solve(loose.but(motors={}), 2)["rocker.Q.fx"]).all()


def test_a_limit_on_an_angle_in_space_is_refused():
    with pytest.raises(workbench.InputError, match="planar mechanisms only"):
        building.add_stop(example("bennett"), Item("bodies", "link1"))


@pytest.mark.parametrize(("length", "warnings"), [(3e6, 0), (3e7, 1)])
def test_a_body_out_of_all_proportion_is_warned_of(length, warnings):
    motion = workbench.solve(building.add_body(four_bar(), "bar", ["A", length + 0j])[0], 3)
    assert len(events(motion, "unsupported")) == warnings
