"""Following one branch while the inputs move along a straight line.

Each step predicts to second order and corrects by Newton's method. It is accepted only if no block's determinant
has changed by much. A determinant cannot reach zero unseen, so steps shrink towards every singular pose and never
jump one. Once they are short, the follower tries to leap. If the curve that joins the two ends of the leap meets
every equation all the way, the pose between is a change point, and that curve is the smooth branch through it. If
not, the steps go on shrinking: round the corner of a near miss, or into a limit position, where they stall.
"""

import math

from workbench.arrays import Floats
from workbench.solver.kernel.compiler import entry, inline, inner, pasted
from workbench.solver.kernel.newton import close, factor, find_rates, residual, volume
from workbench.solver.kernel.primitives import refresh
from workbench.solver.layout import ACCELERATION, CLOSED, POSITION, SPEED, Anchors, Blocks, Scratch

ARRIVED, STALLED, FULL = range(3)

_LONGEST_MOVE = 0.1
_FIRST_MOVE = 0.002
_SHORTEST_STEP = 1e-12
# A step may at most double. To jump a zero, even a double one that keeps its sign, the step before would have had
# to halve the determinant, which this forbids.
_VOLUME_CHANGE = -math.log(0.6)
_FIRST_LEAP_MOVE = 0.008
_LAST_LEAP_MOVE = 1e-6
_GOLDEN = (math.sqrt(5) - 1) / 2


@inline
def hermite_weights(x: float, span: float) -> tuple[float, float, float, float, float]:
    """Weights of the rise, and of each end's two derivatives, for the quintic through two anchors."""
    y = 1 - x
    return (
        x * x * x * (10 - 15 * x + 6 * x * x),
        span * x * y * y * y * (1 + 3 * x),
        -span * x * x * x * y * (1 + 3 * y),
        span * span * x * x * y * y * y / 2,
        span * span * x * x * x * y * y / 2,
    )


@inline
def blend(
    start: Floats, end: Floats, weights: tuple[float, float, float, float, float], body: int, out: Floats
) -> None:
    for k in range(out.shape[2]):
        out[body, POSITION, k] = start[body, POSITION, k] + (
            weights[0] * (end[body, POSITION, k] - start[body, POSITION, k])
            + weights[1] * start[body, SPEED, k]
            + weights[2] * end[body, SPEED, k]
            + weights[3] * start[body, ACCELERATION, k]
            + weights[4] * end[body, ACCELERATION, k]
        )


@inner
def _set_inputs(anchors: Anchors, distance: float, scratch: Scratch) -> None:
    for i in range(len(anchors.origin)):
        scratch.inputs[POSITION, i] = anchors.origin[i] + distance * anchors.direction[i]
        scratch.inputs[SPEED, i] = anchors.direction[i]
        scratch.inputs[ACCELERATION, i] = 0.0


@inner
def _settle(system: Blocks, anchors: Anchors, k: int, scratch: Scratch, volumes: Floats) -> int:
    """Close anchor k and find its rates and volumes. Returns the block that would not close, or −1."""
    _set_inputs(anchors, anchors.distances[k], scratch)
    for index in range(len(system.blocks)):
        block = system.blocks[index]
        if not close(system, block, anchors.states[k], scratch):
            return index
        find_rates(system, block, anchors.states[k], scratch)
        volumes[k % 2, index, 0], volumes[k % 2, index, 1] = volume(block, scratch)
    return -1


@inline
def _predicted(state: Floats, body: int, k: int, step: float) -> float:
    return float(state[body, POSITION, k] + step * (state[body, SPEED, k] + step / 2 * state[body, ACCELERATION, k]))


@inner
def _advance(system: Blocks, anchors: Anchors, k: int, step: float, scratch: Scratch, volumes: Floats) -> int:
    """Predict and correct anchor k + 1. Returns the block that failed, or that strayed from its prediction."""
    here, there = anchors.states[k], anchors.states[k + 1]
    anchors.distances[k + 1] = anchors.distances[k] + step
    for body in system.order:
        for j in range(here.shape[2]):
            there[body, POSITION, j] = _predicted(here, body, j, step)
    failed = _settle(system, anchors, k + 1, scratch, volumes)
    if failed >= 0:
        return failed
    allowed = 0.1 * step * _largest(here, SPEED) + 1e-9
    for index in range(len(system.blocks)):
        block = system.blocks[index]
        for body in system.order[block.first_body : block.first_body + block.bodies]:
            for j in range(here.shape[2]):
                if abs(there[body, POSITION, j] - _predicted(here, body, j, step)) > allowed:
                    return index
    return -1


@inner
def _largest(state: Floats, level: int) -> float:
    largest = 1.0  # the input's own rate
    for body in range(len(state)):
        for k in range(state.shape[2]):
            largest = max(largest, abs(state[body, level, k]))
    return largest


@pasted
def _changed_too_much(before: Floats, after: Floats) -> int:
    for index in range(len(before)):
        if not abs(after[index, 0] - before[index, 0]) < _VOLUME_CHANGE or after[index, 1] != before[index, 1]:
            return index
    return -1


@inner
def _stand_on_bridge(system: Blocks, anchors: Anchors, k: int, x: float, scratch: Scratch) -> None:
    span = anchors.distances[k + 1] - anchors.distances[k]
    _set_inputs(anchors, anchors.distances[k] + x * span, scratch)
    weights = hermite_weights(x, span)
    for body in system.order:
        blend(anchors.states[k], anchors.states[k + 1], weights, body, scratch.state)
        refresh(scratch.state, body)


@pasted
def _bridge_holds(system: Blocks, anchors: Anchors, k: int, scratch: Scratch) -> bool:
    for x in (0.5, 0.2, 0.8):
        _stand_on_bridge(system, anchors, k, x, scratch)
        for block in system.blocks:
            if residual(system, block, scratch.state, scratch) > CLOSED:
                return False
    return True


@inner
def _volume_on_bridge(system: Blocks, index: int, anchors: Anchors, k: int, x: float, scratch: Scratch) -> float:
    _stand_on_bridge(system, anchors, k, x, scratch)
    residual(system, system.blocks[index], scratch.state, scratch)
    factor(system, system.blocks[index], scratch)
    logarithm = volume(system.blocks[index], scratch)[0]
    return -math.inf if math.isnan(logarithm) else logarithm


@pasted
def _least_volume(system: Blocks, index: int, anchors: Anchors, k: int, scratch: Scratch) -> tuple[float, float]:
    """Where on the bridge the block is nearest to singular, by golden section, and its volume there."""
    outer, other, best = 0.0, 1.0, 1 - _GOLDEN
    least = _volume_on_bridge(system, index, anchors, k, best, scratch)
    for _ in range(36):
        trial = best + (1 - _GOLDEN) * (other - best)
        found = _volume_on_bridge(system, index, anchors, k, trial, scratch)
        if found < least:
            outer, best, least = best, trial, found
        else:
            outer, other = trial, outer
    return best, least


@pasted
def _leap(system: Blocks, index: int, anchors: Anchors, k: int, step: float, scratch: Scratch, volumes: Floats) -> bool:
    """Try to cross a change point of a block, which a step of this length has come too near."""
    before = volumes[k % 2, index, 0]
    # The more loops of a block go flat at once, the further off the zero is when the step is first refused.
    for span in (6 * step, 14 * step, 40 * step):
        if _advance(system, anchors, k, span, scratch, volumes) >= 0:
            continue
        if volumes[(k + 1) % 2, index, 0] < before - 1 or not _bridge_holds(system, anchors, k, scratch):
            continue
        x, least = _least_volume(system, index, anchors, k, scratch)
        if least < before - 6:
            anchors.crossings[k], anchors.crossing_blocks[k] = anchors.distances[k] + x * span, index
            return True
    return False


@entry
def follow(
    system: Blocks, anchors: Anchors, first: int, last: int, length: float, scratch: Scratch, volumes: Floats
) -> tuple[int, int, int]:
    """Add anchors after `first`, up to `last` at most. Returns the outcome, the last anchor, and the block at fault."""
    k = first
    culprit = _settle(system, anchors, k, scratch, volumes)
    if culprit >= 0:
        return STALLED, k, culprit
    step = _FIRST_MOVE / _largest(anchors.states[k], SPEED)
    leap_move = _FIRST_LEAP_MOVE
    while anchors.distances[k] < length:
        if k == last:
            return FULL, k, -1
        pace, bend = _largest(anchors.states[k], SPEED), _largest(anchors.states[k], ACCELERATION)
        step = min(step, _LONGEST_MOVE / pace, math.sqrt(_LONGEST_MOVE / bend))
        if step < _SHORTEST_STEP * max(1.0, anchors.distances[k] / 100):
            return STALLED, k, max(culprit, 0)
        step = min(step, length - anchors.distances[k] + _SHORTEST_STEP)
        refused = _advance(system, anchors, k, step, scratch, volumes)
        if refused < 0:
            refused = _changed_too_much(volumes[k % 2], volumes[(k + 1) % 2])
        if refused < 0:
            leap_move = min(_FIRST_LEAP_MOVE, max(leap_move, step * pace / 4))
            k, step = k + 1, 2 * step
            continue
        culprit = refused
        if _LAST_LEAP_MOVE < step * pace < leap_move:
            if _leap(system, culprit, anchors, k, step, scratch, volumes):
                k, leap_move = k + 1, _FIRST_LEAP_MOVE
                continue
            leap_move = step * pace / 2
        step /= 2
    return ARRIVED, k, -1
