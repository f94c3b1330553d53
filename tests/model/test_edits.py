import pytest
from numpy.testing import assert_allclose

import workbench
import workbench_resources
from linkages import document, four_bar, place, slider_crank
from workbench.model.check import checked
from workbench.model.document import Item
from workbench.model.edits import building, copying, geometry, values
from workbench.model.edits.deleting import delete
from workbench.model.fields import NOUNS
from workbench.model.sketch import Sketch
from workbench.solver.mechanism import Mechanism

EXAMPLES = [pytest.param(workbench.load(path), id=path.stem) for path in workbench_resources.examples()]
examples = pytest.mark.parametrize("example", EXAMPLES)
planar_examples = pytest.mark.parametrize("example", [each for each in EXAMPLES if not each.values[0].is_spatial])


def everything(example):
    return [Item(section, name) for section in NOUNS for name in example.section(section)]


def assert_same_motion(first, second, image=lambda z: z):
    one, other = workbench.solve(first, 9), workbench.solve(second, 9)
    for a, b in zip(first.points, second.points, strict=True):
        assert_allclose(place(other, b), image(place(one, a)), atol=1e-6)


@examples
def test_renaming_everything_changes_nothing(example):
    renamed = example
    for item in everything(example):
        renamed = values.rename(renamed, item, f"my {item.name}")
    assert_same_motion(example, renamed)
    channels = (workbench.simulate if renamed.simulated else workbench.solve)(renamed.but(duration=0.01), 2)
    assert all(name in channels for name in renamed.plot.y)


@examples
def test_another_unit_is_the_same_mechanism(example):
    inches = {"mm": 25.4, "cm": 2.54}[example.length_unit]
    assert_same_motion(example, values.convert_units(example, "in"), lambda z: z / inches)


@examples
@pytest.mark.parametrize("vertical", [True, False])
def test_a_mirror_image_moves_as_one(example, vertical):
    image = (lambda z: 20 - z.conj()) if vertical else (lambda z: 20j + z.conj())
    assert_same_motion(example, copying.mirrored(example, 10, vertical), image)


@planar_examples
def test_sketching_it_in_a_later_pose_changes_nothing(example):
    assert_same_motion(example, geometry.sketched_in(example, workbench.solve(example, 21).pose(1)))


@examples
def test_deleting_any_part_leaves_a_sound_document(example):
    for item in everything(example):
        assert not checked(delete(example, [item])).document.has(item)


@planar_examples
def test_a_pasted_copy_doubles_the_freedoms(example):
    doubled, added = copying.paste(example, copying.extract(example, everything(example)), 5000)
    assert doubled.parameters == example.parameters
    assert len(added) == len(everything(example)) - len(example.parameters) - len(example.measures)
    assert Mechanism(doubled).mobility == 2 * Mechanism(example).mobility


def test_deleting_takes_what_depended_on_it_and_nothing_else():
    loads = {
        "push": {"type": "force", "body": "piston", "point": "B", "force": [1, 0]},
        "twist": {"type": "torque", "body": "rod", "torque": 1},
    }
    left = delete(slider_crank(loads=loads, plot={"y": ["piston.angle", "B.x"]}), [Item("bodies", "piston")])
    assert (list(left.points), list(left.bodies)) == (["O", "G", "A", "B"], ["crank", "rod"])
    assert (list(left.joints), list(left.motors), list(left.loads), left.plot.y) == ([], ["drive"], ["twist"], ("B.x",))


def test_deleting_a_parameter_leaves_its_value():
    parametric = document({"O": 0, "A": ["2*a", 0]}, "O", {"bar": "OA"}, parameters={"a": "1 + 2"})
    assert Sketch(delete(parametric, [Item("parameters", "a")])).points["A"] == 6


def test_deleting_a_plates_first_point_leaves_its_outline_in_place():
    plate = {"points": ["A", "B", "C"], "outline": [[0, 0], [10, 0], [0, 10]]}
    sketch = Sketch(delete(document({"A": 1, "B": 1 + 5j, "C": 4 + 9j}, "", {"plate": plate}), [Item("points", "A")]))
    assert sketch.placed("plate", sketch.outline("plate"), sketch.pose) == pytest.approx([1, 1 + 10j, -9])


def test_the_three_sides_of_a_plate_can_be_set_in_turn():
    plate = document({"A": 0, "B": 100, "C": 40 - 70j}, "", {"plate": "ABC"})
    for first, second, length in (("A", "C", 60), ("A", "B", 80), ("B", "C", 100)):
        plate = geometry.set_distance(plate, first, second, length)
    assert Sketch(plate).shapes["plate"] == pytest.approx({"A": 0, "B": 80, "C": -60j})
    with pytest.raises(workbench.InputError, match="do not make a triangle"):
        checked(geometry.set_distance(plate, "B", "C", 200))


def test_a_bar_keeps_its_dimension_when_it_gains_a_point():
    bar, (point,) = building.points_at(four_bar(), [50 + 50j])
    plate = building.attach(bar, point, "crank")
    assert geometry.distance_between(Sketch(plate), "O", "A") == 100
    assert Sketch(plate).shapes["crank"][point] == 50 + 50j


def test_a_moved_point_keeps_its_formula():
    moved = geometry.move_points(Sketch(document({"O": ["a", 0]}, "O", {}, parameters={"a": 5})), {"O": 3 + 1j})
    assert moved.points["O"] == ("a - 2", 1)


def test_a_wheel_keeps_its_angle_when_the_sketch_is_redrawn():
    joints = {"mesh": {"type": "gear", "bodies": ["pinion", "arm"], "ratio": -0.5}}
    motors = {"drive": {"type": "rotary", "body": "pinion", "law": {"type": "ramp", "from": 0, "to": 90}}}
    geared = document({"O": 0, "Q": 90, "A": 150}, "OQ", {"pinion": "O", "arm": "QA"}, joints=joints, motors=motors)
    redrawn = geometry.sketched_in(geared, workbench.solve(geared, 2).pose(1))
    assert workbench.solve(redrawn, 2)["arm.angle"] == pytest.approx([0, -45], abs=1e-9)


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"parameters": {"a": -5}}, "body 'bar', length: must be more than 0"),
        ({"points": {"O": (0, 0)}}, "body 'bar' names point 'A', which does not exist"),
        ({"points": {"O": (0, 0), "A": ("b", 0)}}, "point 'A'"),
    ],
)
def test_a_part_that_passed_before_is_checked_again_when_its_meaning_changes(change, fault):
    sound = document({"O": 0, "A": 5}, "O", {"bar": {"points": ["O", "A"], "length": "a"}}, parameters={"a": 5})
    with pytest.raises(workbench.InputError, match=fault):
        checked(sound.but(**change), sound)
