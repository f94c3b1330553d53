"""The constraint multipliers λ, from Jᵀλ = M·q̈ − Q. The transpose is triangular too, so blocks go last to first."""

import math
from typing import Any

from workbench.arrays import Floats, Records
from workbench.solver.kernel.compiler import entry, inline, pasted
from workbench.solver.kernel.factor import factor_lq
from workbench.solver.kernel.newton import fill_matrix, residual
from workbench.solver.kernel.primitives import cross, point_motion, times, vector
from workbench.solver.layout import ACCELERATION, ANGLE, CRANK, DYAD, TURN, Blocks, Scratch, X, Y

_SINGULAR = 1e-6  # nearer than this to a dead point, a force is all rounding error


@entry
def inertial_loads(states: Floats, masses: Records, gravity: complex, out: Floats) -> None:
    """`out[frame, body, coordinate]`: M·q̈ less the weight."""
    for frame in range(len(states)):
        for body in range(len(masses)):
            own, state = masses[body], states[frame]
            force, moment = 0j, 0.0
            if own.mass != 0 or own.inertia != 0:  # a massless body needs no rates, and at a limit it has none
                force = times(own.mass, point_motion(state, body, own.centre)[2] - gravity)
                moment = own.inertia * state[body, ACCELERATION, ANGLE] + cross(
                    vector(state, body, TURN) * own.centre, force
                )
            out[frame, body, X], out[frame, body, Y], out[frame, body, ANGLE] = force.real, force.imag, moment


@inline
def _push(needed: Floats, state: Floats, body: int, local: complex, force: complex) -> None:
    needed[body, X] -= force.real
    needed[body, Y] -= force.imag
    needed[body, ANGLE] -= cross(vector(state, body, TURN) * local, force)


@inline
def _carry(system: Blocks, row: int, force: complex, state: Floats, needed: Floats, out: Floats, frame: int) -> None:
    """Let the pin whose rows start here carry a force."""
    pin = system.rows[row]
    _push(needed, state, pin.a, pin.on_a, force)
    _push(needed, state, pin.b, pin.on_b, -force)
    out[row, frame], out[row + 1, frame] = force.real, force.imag


@inline
def _crank(system: Blocks, block: Any, state: Floats, needed: Floats, out: Floats, frame: int) -> None:
    body, drive = system.rows[block.first_row].a, system.rows[block.first_row + 2]
    _carry(system, block.first_row, complex(needed[body, X], needed[body, Y]), state, needed, out, frame)
    torque = out[block.first_row + 2, frame] = needed[body, ANGLE] / drive.weight_a
    needed[drive.a, ANGLE] -= drive.weight_a * torque
    needed[drive.b, ANGLE] -= drive.weight_b * torque
    needed[drive.c, ANGLE] -= drive.weight_c * torque


@inline
def _arm_and_moment(pin: Any, middle: complex, state: Floats, needed: Floats) -> tuple[complex, float]:
    """From a dyad's outer pin to its middle one, and the moment that the body needs about the outer one."""
    turn = vector(state, pin.a, TURN)
    moment = needed[pin.a, ANGLE] - cross(turn * pin.on_a, complex(needed[pin.a, X], needed[pin.a, Y]))
    return turn * (middle - pin.on_a), moment


@inline
def _dyad(system: Blocks, block: Any, state: Floats, needed: Floats, out: Floats, frame: int) -> None:
    """The middle pin's force F on the second body meets r2 × F = M2 and r1 × −F = M1."""
    first = block.first_row
    r1, moment1 = _arm_and_moment(system.rows[first], system.rows[first + 4].on_b, state, needed)
    r2, moment2 = _arm_and_moment(system.rows[first + 2], system.rows[first + 4].on_a, state, needed)
    area = cross(r1, r2)
    is_regular = area * area > _SINGULAR**2 * (r1 * r1.conjugate()).real * (r2 * r2.conjugate()).real
    force = times(-1 / area if is_regular else math.nan, times(moment1, r2) + times(moment2, r1))
    _carry(system, first + 4, force, state, needed, out, frame)
    for row in (first, first + 2):
        body = system.rows[row].a
        _carry(system, row, complex(needed[body, X], needed[body, Y]), state, needed, out, frame)


@pasted
def _general(system: Blocks, block: Any, state: Floats, needed: Floats, probe: float, scratch: Scratch) -> None:
    """Leaves the multipliers in `scratch.right`. Those of redundant rows are arbitrary multiples of `probe`."""
    width, found = state.shape[2], scratch.right
    residual(system, block, state, scratch)
    fill_matrix(system, block, scratch)
    factor_lq(scratch, block.rows, block.bodies * width, block.rank)
    for i in range(block.rank, block.rows):
        found[i] = probe * (1.5 + math.sin(block.first_row + 2.0 * i))
    for i in range(block.rank - 1, -1, -1):
        total = 0.0
        for j in range(block.bodies * width):
            total += scratch.matrix[i, j] * needed[system.order[block.first_body + j // width], j % width]
        for k in range(i + 1, block.rows):
            total -= scratch.lower[k, i] * found[k]
        found[i] = total / scratch.lower[i, i] if scratch.lower[i, i] > _SINGULAR else math.nan
    for i in range(block.rank - 1, -1, -1):
        found[i], found[scratch.pivots[i]] = found[scratch.pivots[i]], found[i]
    for i in range(block.rows):
        row = system.rows[block.first_row + i]
        for slot, body in enumerate((row.a, row.b, row.c)):
            for k in range(width):
                needed[body, k] -= found[i] * scratch.gradients[i, slot, k]


@entry
def multipliers(system: Blocks, states: Floats, needed: Floats, probe: float, scratch: Scratch, out: Floats) -> None:
    """`out[row, frame]`. What is left in `needed[frame, body]` is what the joints could not supply."""
    for frame in range(len(states)):
        for index in range(len(system.blocks) - 1, -1, -1):
            block = system.blocks[index]
            if block.form == CRANK:
                _crank(system, block, states[frame], needed[frame], out, frame)
            elif block.form == DYAD:
                _dyad(system, block, states[frame], needed[frame], out, frame)
            else:
                _general(system, block, states[frame], needed[frame], probe, scratch)
                for i in range(block.rows):
                    out[block.first_row + i, frame] = scratch.right[i]
