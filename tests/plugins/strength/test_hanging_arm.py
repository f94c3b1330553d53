"""A bus door on its arm, against a worked calculation."""

import math

import pytest
from pytest import approx

import workbench
from linkages import document, ramp, rotary
from workbench.model.edits.values import convert_units
from workbench.model.examples import example
from workbench.model.scope import Scope
from workbench.model.sections import Tube
from workbench.model.sketch import Sketch
from workbench_strength.arm import rules
from workbench_strength.arm.calculation import Calculation
from workbench_strength.data import Bolts, settings_of


def calculated(door=None, **changes):
    door = door or example("hanging-door")
    return Calculation(Sketch(door), settings_of(door).arms[0].but(**changes), workbench.solve(door, 37))


def checks(**changes):
    return {check.name: check for check in calculated(**changes).checks}


@pytest.mark.parametrize("unit", ["mm", "m"])
def test_the_leaf_its_supports_and_the_arms_legs(unit):
    found = calculated(convert_units(example("hanging-door"), unit))
    assert found.forces.mass == approx(61.918)
    assert [edge.real for edge in found.hanging.edges] == approx([-320, 360])
    _, along, stay, factored_stay, arm, factored_arm = (row[3] for row in found.loads_table().rows)
    assert along == approx(892.95, abs=0.005)
    assert [stay, arm] == approx([-1604.6, 3211.8], abs=0.05)
    assert [factored_stay, factored_arm] == approx([-2407, 4818], abs=0.5)
    long, short = (row[2:] for row in found.legs_table().rows)
    assert [*long, *short] == approx([4818, 1460, 0, 4818, 877, 1460], abs=0.5)


def test_the_tube_and_the_least_section():
    tube, found = Tube(diameter=52, thickness=6).properties(Scope({})), checks()
    assert tube.area == approx(867.1, abs=0.05)
    assert [tube.inertia, tube.modulus, tube.plastic_modulus] == approx([233_244, 8971, 12_768], abs=0.5)
    assert tube.area * found["Shear"].utilisation == approx(55, abs=0.5)
    assert tube.modulus * found["Bending"].utilisation == approx(6130, abs=5)
    assert tube.plastic_modulus * checks(modulus="plastic")["Bending"].utilisation == approx(6130, abs=5)
    assert found["Bending with torsion"].demand == approx(math.hypot(876.8, 0.75**0.5 * 1459.7) / 8.971, rel=1e-4)


def test_lateral_buckling():
    assert rules.twisting_moment(4.2244, 606, 26_300 * 3630, 70_000 * 1800) == approx(2401.9e3, abs=50)
    assert rules.warping_moment(2, 100, 1000, 70_000, 5) == approx(350_000 * math.pi**2)
    slender = rules.slenderness(6666, 265, 1771.1e3)
    assert slender == approx(0.9987, abs=5e-5)
    assert rules.reduction(slender, 0.76) == approx(0.468, abs=5e-4)
    assert rules.bending_resistance(6666, 265, rules.reduction(slender, 0.76)) == approx(787e3, abs=500)
    assert rules.reduction(0.39, 0.76) == 1


def test_a_deep_thin_flat_buckles_sideways_before_it_yields():
    data = workbench.to_data(example("hanging-door"))
    data["bodies"]["arm"]["section"] = {"type": "rectangle", "width": 100, "height": 5}
    found = checks(door=workbench.from_data(data))
    assert found["Bending"].resistance == approx(5 * 100**2 / 6 * 250 / 1.05e3)
    critical = math.pi / 970 * math.sqrt(26_300 * 0.323 * 100 * 5**3 * 70_000 * 100 * 5**3 / 12) / 1e3
    assert 0.7 * critical < found["Lateral buckling"].resistance < critical
    assert (found["Bending"].passes, found["Lateral buckling"].passes) == (True, False)


def test_the_weld():
    weld = checks(throat=3)["Fillet weld"]
    assert weld.resistance == approx(546.5, abs=0.05)
    assert math.sqrt(weld.demand**2 - (876.82e3 / (math.pi * 26**2)) ** 2) == approx(373.2, abs=0.05)
    assert not weld.passes
    assert not checks(throat=2.5)["Weld throat"].passes


def test_aluminium_is_weaker_beside_its_weld():
    assert "beside a weld" in " ".join(calculated().cautions)
    found = checks(throat=3, welded_yield=125, welded_ultimate=185)
    assert found["Fillet weld"].resistance == approx(546.5 * 185 / 295, abs=0.05)
    assert found["Beside the weld"].utilisation == approx(2 * found["Bending with torsion"].utilisation)


def test_the_bolts():
    assert rules.preload(800, rules.STRESS_AREAS["M12"]) == approx(47.2e3, abs=50)
    slip = checks()["Bolt slip"]
    assert slip.resistance / 4 == approx(15.1e3, abs=50)
    assert slip.demand == approx(29.15e3, abs=5)
    classes = [checks(bolts=Bolts(radius=60, surface=surface))["Bolt slip"].resistance for surface in "ACD"]
    assert classes == approx([slip.resistance * mu / 0.4 for mu in (0.5, 0.3, 0.2)])
    with pytest.raises(workbench.InputError, match="3 or more"):
        checks(bolts=Bolts(radius=60, count=2))


def test_with_no_stay_the_arm_takes_the_leafs_couple_in_its_worst_pose():
    arm = {"points": ["O", "A"], "section": {"type": "round", "diameter": 30}, "material": "steel"}
    leaf = {"points": ["A"], "outline": [[-100, -10], [500, -10], [500, 10], [-100, 10]]}
    door = document(
        {"O": 0, "A": 400},
        "O",
        {"arm": arm, "leaf": leaf},
        motors={"a": rotary("arm", ramp(0, 90)), "b": rotary("leaf", ramp(0, 0))},
        plugins={"strength": {"arms": [{"body": "arm", "abuse": 100, "load_factor": 1}]}},
    )
    assert calculated(door).legs_table().rows[0][2:] == approx([100, 100 * 0.9, 100 * 0.5])
    with pytest.raises(workbench.InputError, match="not pinned to the ground"):
        calculated(door, body="leaf")
