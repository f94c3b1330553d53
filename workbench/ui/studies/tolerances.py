"""The Tolerances panel: each dimension's sensitivity, and a Monte Carlo band on a channel and on a trace."""

import math
from collections.abc import Callable, Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from workbench.arrays import Floats
from workbench.drawing.shapes import Region, Shape, Style
from workbench.errors import InputError, counted
from workbench.model.formula import parse, quoted
from workbench.model.units import METRES, with_unit
from workbench.solver.motion import solve
from workbench.study.designs import FEW_DESIGNS, workers_for
from workbench.study.setups import link_sizes, watched_points
from workbench.study.tolerances import Scatter, scatter, sensitivities
from workbench.tables.writing import Cell, heading
from workbench.ui.kit.forms import Form
from workbench.ui.kit.tables import CellModel
from workbench.ui.studies.chart import Curve, Plot
from workbench.ui.studies.frame import Numbers, StudyPanel
from workbench.ui.studies.inputs import FormulaField, chooser, tidied, unit_of

if TYPE_CHECKING:
    from workbench.ui.canvas.canvas import Canvas

_BAND = Style("TOLERANCES", None, "accent", 0.28)
_NO_POINT, _AUTOMATIC = "(none)", "Wide enough to see"
_SCALES = (_AUTOMATIC, "True size", "× 10", "× 100", "× 1000")
_VISIBLE = 0.06  # of a link's length


@dataclass
class Setup:
    vary: Numbers
    formula: str
    point: str
    scale: str = _AUTOMATIC
    samples: int = 300
    frames: int = 181
    seed: int = 0


@dataclass
class Results:
    """`slopes` are per unit of each parameter, in every frame."""

    setup: Setup
    unit: str
    values: dict[str, float]
    times: Floats | None = None  # None for a measure, which has one value for the motion
    slopes: dict[str, Floats] = field(default_factory=dict)
    found: Scatter | None = None
    band: tuple[Floats, Floats] | None = None
    rings: list[list[complex]] = field(default_factory=list)
    magnified: float = 1


class TolerancesPanel(StudyPanel):
    verb = "Sample"
    setup: Setup

    def __init__(self, canvas: "Canvas") -> None:
        self.results: Results | None = None
        super().__init__(canvas)
        self.chart.picked.connect(self._go_to_time)
        self.session.stage.moved.connect(self._show_cursor)

    def _usual(self, name: str) -> tuple[float, ...]:
        (value, unit), length_unit = self.variables[name], self.session.editor.document.length_unit
        return (float(f"{1e-4 / METRES[length_unit] if unit == length_unit else abs(value) / 1000 or 0.1:.1g}"),)

    def new_setup(self) -> Setup:
        sketch, motion = self.session.editor.sketch, self.session.stage.motion
        vary = {name: self._usual(name) for name in link_sizes(sketch)[:6] or self.likely_variables(3)}
        point = next(iter(watched_points(sketch)), _NO_POINT)
        plotted = [
            name for name in (sketch.document.plot.y if sketch.document.plot else ()) if motion and name in motion
        ]
        channel = next(iter(plotted), f"{point}.x" if point != _NO_POINT else "t")
        return Setup(
            vary, ".".join(map(quoted, channel.split("."))), _NO_POINT if sketch.document.is_spatial else point
        )

    def is_quick(self) -> bool:
        return self.setup.samples <= FEW_DESIGNS

    def lay_out(self, form: Form) -> None:
        setup, sketch = self.setup, self.session.editor.sketch
        self.add_variables(form, "Dimensions", setup.vary, ("Tolerance, ±",), self._usual)
        self.add_heading(form, "Show their effect on")
        entry = FormulaField(self.session, setup.formula, "A channel, or a measure")
        entry.entered.connect(partial(setattr, setup, "formula"))
        form.add("Channel", entry)
        if not sketch.document.is_spatial:
            form.add("Trace of", chooser(setup.point, [_NO_POINT, *sketch.moving_points], partial(self._set, "point")))
            form.add("Draw its band", chooser(setup.scale, _SCALES, partial(self._set, "scale")))
        self.add_heading(form, "Monte Carlo")
        self.add_count(form, "Samples", "samples", 2, 100_000)
        self.add_count(form, "Frames", "frames", 2, 100_000)
        self.add_count(form, "Seed", "seed", 0, 1_000_000_000)
        form.note("Each error is normal, and its tolerance is three standard deviations.")

    def _set(self, name: str, value: str) -> None:
        setattr(self.setup, name, value)
        self.run()

    def prepare(self) -> Callable[[], object]:
        setup, document = deepcopy(self.setup), self.studied(self.setup.vary)
        if not (formula := tidied(setup.formula)):
            raise InputError("give a channel or a measure")
        sizes, size = {name: size for name, (size,) in setup.vary.items()}, self.session.editor.sketch.size
        values = {name: self.variables[name].value for name in sizes}
        self.results = results = Results(setup, unit_of(self.session.stage.motion, formula), values)
        formulas = [formula] + [f"{quoted(setup.point)}.{axis}" for axis in "xy" if setup.point != _NO_POINT]

        def work() -> None:
            slopes = sensitivities(document, sizes, formula, frames=setup.frames)
            nominal = solve(document, setup.frames)
            results.times = nominal["t"] if nominal.measures.varies(parse(formula)) else None
            results.slopes = slopes
            with workers_for(setup.samples) as executor:
                found = scatter(
                    document,
                    sizes,
                    formulas,
                    count=setup.samples,
                    seed=setup.seed,
                    frames=setup.frames,
                    executor=executor,
                )
            if len(formulas) > 1:
                results.magnified = _magnification(setup.scale, found, size)
                results.rings = found.around_trace(1, 2, results.magnified)
            results.band, results.found = found.band(), found

        return work

    def forget_results(self) -> None:
        self.results = None

    @property
    def is_stale(self) -> bool:
        """A band belongs to the very dimensions that it was found for."""
        values = self.results.values.items() if self.results else ()
        return super().is_stale or any(self.variables.get(name, (None,))[0] != value for name, value in values)

    def document_changed(self) -> None:
        self.redrawn.emit()

    def backdrop(self) -> Sequence[Shape]:
        results, is_current = self.results, self.session.stage.is_current and not self.session.editor.is_previewing
        return [Region(results.rings, _BAND)] if results and results.rings and is_current and not self.is_stale else []

    def show_results(self) -> None:
        results = self.results
        self.table.show_cells(self._sensitivities(results) if results else CellModel([], 0, lambda *_: None))
        self.chart.show_plots(_plots(results) if results else [])
        self._show_cursor()
        self.redrawn.emit()
        if not (results and results.found and results.band):
            self.say("Sampling…" if self.worker.is_busy else "")
            return
        found, (low, high) = results.found, results.band
        reach = float(np.fmax.reduce(np.maximum(high - found.nominal, found.nominal - low)[0]))
        words = f"99 % of {len(found.samples):,} mechanisms stay within ±{with_unit(reach, results.unit, 3)}."
        words = words if math.isfinite(reach) else "That value is not determined."
        if results.rings:
            words += f" The band on the trace is magnified {results.magnified:g} times." * (results.magnified != 1)
        if found.failures:
            words += f" Another {counted(found.failures, 'does', 'do')} not complete the motion."
        self.say(words, "warning" if found.failures else "good")

    def _sensitivities(self, results: Results) -> CellModel:
        """Each at the frame where it is greatest, and the largest effect first."""
        rows: list[tuple[float, list[Cell]]] = []
        for name, slope in results.slopes.items():
            most = float(slope[np.nan_to_num(np.abs(slope), nan=-1).argmax()])
            effect, per = abs(most) * results.setup.vary[name][0], self.variables.get(name, (0, ""))[1]
            unit = f"{results.unit} per {per}".strip() if per else results.unit
            rows.append((effect, [name, float(f"{most:.4g}"), unit, float(f"{effect:.4g}")]))
        rows.sort(key=lambda each: -each[0] if each[0] == each[0] else -math.inf)
        headings = ["Dimension", "Sensitivity", "in", heading("Effect", results.unit)]
        return CellModel(headings, len(rows), lambda r, c: rows[r][1][c])

    def _show_cursor(self) -> None:
        if (results := self.results) and results.found and results.times is not None:
            time = self.session.stage.time
            self.chart.mark([(time, float(np.interp(time, results.times, results.found.nominal[0]))), (time, 0.0)])

    def _go_to_time(self, time: float) -> None:
        if self.results and self.results.times is not None:
            self.session.playback.pause()
            self.session.stage.go_to_time(time)


def _magnification(scale: str, found: Scatter, size: float) -> float:
    if scale != _AUTOMATIC:
        return 10.0 ** (_SCALES.index(scale) - 1)
    spread = 2.6 * float(np.nan_to_num(found.samples[:, 1:].std(axis=0)).max())
    if spread < 1e-9 * size:
        return 1
    rounds = (step * 10.0**power for power in range(5) for step in (1, 2, 5))
    return max((factor for factor in rounds if factor * spread <= _VISIBLE * size), default=1)


def _plots(results: Results) -> list[Plot]:
    if not (results.found and results.band):
        return []
    title, nominal = heading(results.setup.formula, results.unit), results.found.nominal[0]
    if results.times is None:
        values = results.found.samples[:, 0, 0]
        counts, edges = np.histogram(np.round(values[np.isfinite(values)], 10), 24)
        return [Plot("Mechanisms", title, edges, bars=counts.astype(float))]
    low, high = (edge[0] for edge in results.band)
    errors = heading("Its error, 99 % band", results.unit)
    return [
        Plot(title, "t [s]", results.times, [Curve(nominal)], band=(low, high)),
        Plot(errors, "t [s]", results.times, band=(low - nominal, high - nominal)),
    ]
