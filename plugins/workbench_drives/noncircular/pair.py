"""A pair of non-circular gears: cut, turned through a cycle as a check, and drawn."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from workbench.arrays import Vectors
from workbench.drawing import teeth as standard
from workbench.drawing.shapes import Circle, Drawing, Path, Shape, Style
from workbench.errors import InputError
from workbench.model.units import with_unit
from workbench.progress import checkpoint
from workbench_drives.noncircular.cutting import Cutter, cut, outline_of, polygon
from workbench_drives.noncircular.laws import Law
from workbench_drives.noncircular.pitch import PitchCurve, obliquity, pitch_curves
from workbench_drives.noncircular.rig import Rig

MOST_TEETH = 500

_CHECKS_A_TOOTH = 5
_STEEPEST = math.radians(65)
_CLASH, _MOST_OVERLAP = 0.003, 0.008  # in modules squared
_MOST_GAP = 0.05  # in modules, beyond the backlash


@dataclass(frozen=True, eq=False)
class Gear:
    """`outline` and `pitch` are complex positions about its own axle, as it stands at theta = 0."""

    outline: Vectors
    pitch: Vectors
    teeth: int
    cutter: Cutter

    @cached_property
    def light_outline(self) -> Vectors:
        """With few enough vertices to animate."""
        return outline_of(shapely.simplify(polygon(self.outline), 0.004 * self.cutter.module))


@dataclass(frozen=True, eq=False)
class Pair:
    """The driver turns counter-clockwise about (0, 0), and the driven gear clockwise about (`centre_distance`, 0).

    `overlap` is the greatest area that they share, and `gap` their greatest distance, as the law turns them.
    """

    law: Law
    centre_distance: float
    driver: Gear
    driven: Gear
    module: float
    bore: float
    unit: str
    overlap: float
    gap: float
    warnings: tuple[str, ...]

    def frames(self, angle: float) -> list[tuple[complex, complex]]:
        """Each gear's axle and turn, with the driver at an angle in radians."""
        output = float(self.law.at(np.array([angle]))[0][0])
        return [(0j, cmath.rect(1, angle)), (complex(self.centre_distance), cmath.rect(1, -output))]

    def shapes(self, angle: float = 0.0, to_cut: bool = False, scale: float = 1.0) -> list[Shape]:
        """To look at, with the pitch curves, or else exact and bare."""
        shapes: list[Shape] = []
        named = ("DRIVER", "series0", self.driver), ("DRIVEN", "series1", self.driven)
        for (layer, colour, gear), (axle, turn) in zip(named, self.frames(angle), strict=True):
            axle, turn = axle * scale, turn * scale
            outline = gear.outline if to_cut else gear.light_outline
            shapes.append(Path((axle + turn * outline).tolist(), Style(layer, colour, colour, 0.25), closed=True))
            if self.bore:
                shapes.append(Circle(axle, scale * self.bore / 2, Style(layer, colour, "paper")))
            if not to_cut:
                shapes.append(Path((axle + turn * gear.pitch).tolist(), Style("PITCH", "faint", dashed=True), True))
        return shapes

    def drawing(self, apart: bool = True) -> Drawing:
        """Closed outlines and bores only. Drawn `apart`, the cut round one gear does not nick the other."""
        clear = self.driver.outline.real.max() - self.driven.outline.real.min() + 2 * self.module
        shift = complex(clear - self.centre_distance) * apart
        shapes = [s.moved(shift * (s.style.layer == "DRIVEN"), 1) for s in self.shapes(to_cut=True)]
        return Drawing(shapes, self.unit, "Non-circular gears")


def make_pair(
    law: Law,
    centre_distance: float,
    teeth: int,
    pressure_angle: float = 20,
    backlash: float = 0,
    bore: float = 0,
    unit: str = "mm",
) -> Pair:
    """Raises `InputError` where the gears cannot be made, or would not run."""
    counts = _counts(law, teeth)
    if not 1e-9 < centre_distance < 1e9:
        raise InputError("the centre distance must be more than 0, and under 1e9")
    if not 10 <= pressure_angle <= 35:
        raise InputError("the pressure angle must lie between 10° and 35°")
    curves = pitch_curves(law, centre_distance)
    module = curves[0].length / (math.pi * teeth)
    if not 0 <= backlash <= module / 2:
        raise InputError(f"the backlash must lie between 0 and half the module, {with_unit(module / 2, unit, 3)}")
    rack = Cutter(module, math.radians(pressure_angle), backlash)
    gears, warnings = [], list(_steepness(law, rack))
    for index, (name, curve, count) in enumerate(zip(("driver", "driven gear"), curves, counts, strict=True)):
        checkpoint(index / 3)
        _check_room(name, curve, rack, bore, unit)
        cutter = rack.fitted_to(curve)
        remains = cut(curve, cutter, count, first_gap=0.0 if index else 0.5)
        if sorted(shapely.area(shapely.get_parts(remains)))[-2:-1] > [0.2 * module**2]:
            raise InputError(f"the undercut severs teeth of the {name}; use more teeth or a larger pressure angle")
        outline, pitch = outline_of(remains), curve.places[:-1:30]
        gears.append(
            Gear(outline, pitch, count, cutter) if index else Gear(outline[::-1].conj(), pitch.conj(), count, cutter)
        )
        warnings += _warnings(name, curve, cutter, count, unit)
    longer = curves[counts[1] > counts[0]]
    rolled = np.linspace(0, longer.length, _CHECKS_A_TOOTH * max(counts) + 2)
    rig = Rig(law, centre_distance, module, gears[0].outline, np.interp(rolled, longer.distances, longer.angles))
    overlaps, gap = rig.turn(gears[1].outline)
    if (clashes := overlaps > _CLASH * module**2).any():
        gears[1] = replace(gears[1], outline=rig.relieved(gears[1].outline, clashes))
        overlaps, gap = rig.turn(gears[1].outline)
        warnings.append("The teeth would strike each other away from the pitch point, so the driven gear is trimmed.")
    overlap = float(overlaps.max())
    if overlap > _MOST_OVERLAP * module**2 or gap > backlash + _MOST_GAP * module:
        raise InputError(
            f"the gears would not run: they overlap by up to {with_unit(overlap, f'{unit}²', 2)} and part by up to "
            f"{with_unit(gap, unit, 2)}. Use more teeth, or a law whose ratio changes more gently"
        )
    return Pair(law, centre_distance, gears[0], gears[1], module, bore, unit, overlap, gap, tuple(warnings))


def _counts(law: Law, teeth: int) -> tuple[int, int]:
    driven, step = teeth / law.turns, law.turns.numerator
    if driven.denominator != 1:
        raise InputError(
            f"the driven gear would have {float(driven):.4g} teeth; for the driver, use a multiple of {step}"
        )
    for name, count in (("driver", teeth), ("driven gear", int(driven))):
        if not standard.FEWEST_TEETH <= count <= MOST_TEETH:
            raise InputError(f"the {name} would have {count} teeth, and needs {standard.FEWEST_TEETH} to {MOST_TEETH}")
    return teeth, int(driven)


def _check_room(name: str, curve: PitchCurve, rack: Cutter, bore: float, unit: str) -> None:
    root = polygon(curve.places).exterior.distance(shapely.Point(0, 0)) - standard.ROOT * rack.addendum
    if root <= 0:
        raise InputError(f"the teeth of the {name} would reach its axle; use more teeth, or a ratio nearer to 1")
    if not 0 <= bore < 2 * root:
        raise InputError(f"the bore must be under {with_unit(2 * root, unit, 3)}, to clear the teeth of the {name}")


def _warnings(name: str, curve: PitchCurve, cutter: Cutter, count: int, unit: str) -> Iterator[str]:
    curvature = curve.curvature

    def where(index: np.intp) -> str:
        radius = with_unit(1 / abs(curvature[index]), unit, 3)
        return f"a radius of {radius} at theta = {math.degrees(curve.angles[index]) % 360:.0f}°"

    if cutter.count:
        yield (
            f"The {name} is concave, down to {where(curvature.argmin())}, so a rack cannot cut it. "
            f"Its teeth are those of a pinion cutter with {cutter.count} teeth."
        )
    # The mate's tip passes the end of the line of action where the curve's radius is under addendum / sin²α.
    if (excess := curvature.max() * cutter.addendum / math.sin(cutter.pressure_angle) ** 2) > 1:
        yield (
            f"The {name} is undercut where it bends to {where(curvature.argmax())}. "
            f"It takes {math.ceil(count * excess)} teeth on that gear, or a larger pressure angle, to avoid this."
        )


def _steepness(law: Law, rack: Cutter) -> Iterator[str]:
    if (steepest := np.abs(obliquity(law)).max() + rack.pressure_angle) > _STEEPEST:
        yield (
            f"The teeth push at up to {math.degrees(steepest):.0f}° to the direction of motion, "
            "so the pair may jam or slip out of mesh."
        )
