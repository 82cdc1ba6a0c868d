"""The differential equations of a straight beam in one plane, solved by multiple shooting.

The unknowns are the shear, moment, slope and deflection at the start of each span between ends, supports and hinges.
Inside a span they are integrated exactly from piece to piece. Nothing is divided by a piece's length, as it is in a
stiffness matrix, so stations may lie as close together as they like.
"""

from collections.abc import Sequence
from itertools import pairwise
from math import fsum, inf
from typing import NamedTuple

from mdspec.kernels import KernelError
from mdspec.kernels.beam_polynomials import Polynomial, add, integral, multiply

SHEAR, MOMENT, SLOPE, DEFLECTION = range(4)
_CONSTANT = -1
_Form = dict[int, float]  # a linear form: the factor of each unknown, and the constant


class Piece(NamedTuple):
    """A stretch along which the load and the flexibilities are polynomials in t = (x − start)/length."""

    start: float
    length: float
    segment: int
    scale: float  # of the cross-section at its start, over that at the segment's start
    growth: float  # the scale is scale·(1 + growth·t)
    load: Polynomial
    bending: Polynomial  # 1/(E·I)
    shearing: Polynomial  # f_s/(G·A)
    force: float  # applied at its start
    couple: float

    def curves(self, state: Sequence[float], loaded: bool = True) -> list[Polynomial]:
        """Shear, moment, slope and deflection along it, from their values at its start."""
        shear = integral(self.load if loaded else (), state[SHEAR], self.length)
        moment = integral(shear, state[MOMENT], self.length)
        slope = integral(multiply(moment, self.bending), state[SLOPE], self.length)
        gradient = add(slope, multiply(shear, self.shearing), -1.0) if self.shearing else slope
        return [shear, moment, slope, integral(gradient, state[DEFLECTION], self.length)]


class Joint(NamedTuple):
    """An end, a support or a hinge, with the loads applied there."""

    piece: int  # the one that starts here
    stiffness: float
    clamped: bool
    offset: float
    hinged: bool
    force: float
    couple: float


def is_mechanism(joints: Sequence[Joint]) -> bool:
    """Whether the links between the hinges can move without bending."""
    held: set[int] = set()  # the places at which the present link cannot rise
    clamped = False
    for joint in joints:
        if joint.stiffness:
            held.add(joint.piece)
        clamped |= joint.clamped
        if joint.hinged:
            firm = len(held) + clamped >= 2
            if not firm and not clamped and held <= {joint.piece}:
                return True
            held, clamped = {joint.piece} if firm else set(), False
    return len(held) + clamped < 2


def solve(pieces: Sequence[Piece], joints: Sequence[Joint]) -> list[list[Polynomial]]:
    """The four curves of each piece."""
    spans = [pieces[a.piece : b.piece] for a, b in pairwise(joints)]
    starts = [[{4 * n + i: 1.0} for i in range(4)] for n in range(len(spans))]
    ends = [_far_end(span, 4 * n) for n, span in enumerate(spans)]
    equations = [
        equation
        for joint, left, right in zip(joints, [None, *ends], [*starts, None], strict=True)
        for equation in _conditions(joint, left, right)
    ]
    length = sum(piece.length for piece in pieces)
    turn = length * sum(piece.bending[0] * piece.length for piece in pieces)
    unknowns = _solve_linear(equations, [1.0, length, turn, turn * length] * len(spans))
    return [curves for n, span in enumerate(spans) for curves in _march(span, unknowns[4 * n : 4 * n + 4], True)]


def _march(span: Sequence[Piece], state: Sequence[float], loaded: bool) -> list[list[Polynomial]]:
    found = [span[0].curves(state, loaded)]
    for piece in span[1:]:
        after = [sum(curve) for curve in found[-1]]
        if loaded:
            after[SHEAR] += piece.force
            after[MOMENT] -= piece.couple
        found.append(piece.curves(after, loaded))
    return found


def _far_end(span: Sequence[Piece], first: int) -> list[_Form]:
    """The state at a span's end, in terms of the four unknowns at its start."""
    columns = {
        first + SHEAR: _march(span, (1.0, 0.0, 0.0, 0.0), False)[-1],
        first + MOMENT: _march(span, (0.0, 1.0, 0.0, 0.0), False)[-1],
        _CONSTANT: _march(span, (0.0, 0.0, 0.0, 0.0), True)[-1],
    }
    forms = [{key: sum(curves[i]) for key, curves in columns.items()} for i in range(4)]
    forms[SLOPE][first + SLOPE] = 1.0
    forms[DEFLECTION] |= {first + SLOPE: sum(piece.length for piece in span), first + DEFLECTION: 1.0}
    return forms


def _conditions(joint: Joint, left: list[_Form] | None, right: list[_Form] | None) -> list[_Form]:
    """The forms that vanish at a joint: two at an end, and four elsewhere."""
    here = right or left
    assert here

    def jump(i: int, applied: float = 0.0) -> _Form:
        return _combine(_combine({_CONSTANT: -applied}, right[i] if right else {}, 1.0), left[i] if left else {}, -1.0)

    rise = _combine({_CONSTANT: -joint.offset}, here[DEFLECTION], 1.0)
    found = [rise if joint.stiffness == inf else _combine(jump(SHEAR, joint.force), rise, joint.stiffness)]
    found.append(here[SLOPE] if joint.clamped else jump(MOMENT, -joint.couple))
    if left and right:
        found += [jump(DEFLECTION), right[MOMENT] if joint.hinged else jump(SLOPE)]
    return found


def _combine(a: _Form, b: _Form, factor: float) -> _Form:
    return a | {key: a.get(key, 0.0) + factor * c for key, c in b.items()}


def _solve_linear(equations: Sequence[_Form], scales: Sequence[float]) -> list[float]:
    """Gaussian elimination of the banded system, in scaled unknowns, with one round of refinement."""
    rows, constants = [], []
    for equation in equations:
        row = {key: c * scales[key] for key, c in equation.items() if c and key != _CONSTANT}
        size = max(map(abs, row.values()), default=1.0)
        rows.append({key: c / size for key, c in row.items()})
        constants.append(equation.get(_CONSTANT, 0.0) / size)
    x = [0.0] * len(rows)
    for _ in range(2):
        residuals = [fsum([k, *(c * x[i] for i, c in row.items())]) for row, k in zip(rows, constants, strict=True)]
        steps = _eliminate([row | {_CONSTANT: r} for row, r in zip(rows, residuals, strict=True)])
        x = [a + b for a, b in zip(x, steps, strict=True)]
    return [a * scale for a, scale in zip(x, scales, strict=True)]


def _eliminate(rows: list[_Form]) -> list[float]:
    count = len(rows)
    for n in range(count):
        band = range(n, min(n + 8, count))
        best = max((abs(rows[i].get(n, 0.0)), i) for i in band)[1]
        rows[n], rows[best] = rows[best], rows[n]
        pivot = rows[n].pop(n, 0.0)
        if not pivot:
            raise KernelError("The supports do not settle how the load is shared")
        row = rows[n] = {key: c / pivot for key, c in rows[n].items()}
        for i in band[1:]:
            other = rows[i]
            if factor := other.pop(n, 0.0):
                for key, c in row.items():
                    other[key] = other.get(key, 0.0) - factor * c
    x = [0.0] * count + [1.0]  # the last entry is the one at _CONSTANT
    for n in reversed(range(count)):
        x[n] = -sum(c * x[key] for key, c in rows[n].items())
    return x[:count]
