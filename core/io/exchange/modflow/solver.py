"""The settings of MODFLOW's solver (IMS) for a model of our own.

The solver adds 2e-16 to a sum that it divides by, whatever the units. So it stalls once that sum is as small: the
conductances times the squares of the heads' errors, or with a water table, the squares of the flows. A clay in metres
a second is small enough for it to stop with wrong heads, which it takes for converged.
"""

import math
from typing import NamedTuple

import numpy as np

from ....flow.model import FlowModel
from .blocks import block_text

# Of the fall in head. At a hundred times this, flow across beds of strong contrast is off by 0.1%.
_HEAD_CLOSURE = 1e-9
_NONLINEAR_CLOSURE = 1e-6  # likewise, where outlets or cells may run dry: each tenfold costs another outer iteration
_ROUGH_CLOSURE = 5e-4  # likewise
# Of the flow through a cell of the tightest ground, which sets the heads of lenses. Measured by the flow through the
# most permeable cell, the solver would stop before it had begun on them.
_FLOW_CLOSURE = 1e-4
_STALL = 1e-7  # a few times the root of what the solver adds
_HARMLESS_STALL = 1e-4  # of the fall in head
_MOST_JITTER = 1e-3  # likewise
_AMPLE_FLOW = 1e6  # the least conductance times the fall, in a model that is scaled out of the stall's reach

# How each attempt at a water table damps Newton's steps: by delta-bar-delta, and by going back where the residual
# grows by more than a tolerance. On a thin aquifer that drapes a valley's sides, steps without both do not converge.
_DAMPING = (
    {"THETA": 0.7, "KAPPA": 0.1, "GAMMA": 0.0, "TOLERANCE": 1.05},
    {"THETA": 0.5, "KAPPA": 0.05, "GAMMA": 0.1, "TOLERANCE": 2.0},
)
ATTEMPTS = len(_DAMPING)


class _Scales(NamedTuple):
    """The sizes of a model's numbers."""

    fall: float  # in head
    level: float  # the head that is furthest from 0
    least: float  # conductance between two cells
    greatest: float


class _Closures(NamedTuple):
    """The changes in head, and the residual flow, below which iterations stop."""

    outer: float
    inner: float
    flow: float


def _scales(model: FlowModel) -> _Scales:
    grid, properties = model.grid, model.properties
    levels = np.concatenate([stress.values[0] for stress in (model.fixed, model.rivers, model.seepage)])
    thickness = float((grid.tops - grid.bottoms)[grid.active].mean())
    k = properties.k[grid.active]
    greatest = k.max() * thickness
    if grid.shape[0] > 1:
        greatest = max(greatest, properties.k33[grid.active].max() * math.prod(model.cell_size) / thickness)
    fall = float(np.ptp(levels)) or thickness
    return _Scales(fall, max(float(abs(levels).max()), fall), float(k.min() * thickness), float(greatest))


def stall_error(model: FlowModel) -> float:
    """Return about how wrong the heads may be when the solver stalls, as a share of their fall."""
    scales = _scales(model)
    return _STALL / (scales.least if model.boundaries.unconfined else math.sqrt(scales.least)) / scales.fall


def time_factor(model: FlowModel) -> float:
    """Return by how much to lengthen the unit of time for the solver not to stall. The heads stay the same."""
    if stall_error(model) <= _HARMLESS_STALL:
        return 1.0
    scales = _scales(model)
    least = _AMPLE_FLOW / scales.fall if model.boundaries.unconfined else (_AMPLE_FLOW / scales.fall) ** 2
    return 2.0 ** math.ceil(math.log2(least / scales.least))


def solver_text(model: FlowModel, attempt: int) -> str:
    """Return the IMS file. A later `attempt` is slower, and surer."""
    scales, unconfined = _scales(model), model.boundaries.unconfined
    is_linear = not (unconfined or len(model.rivers.cells) or len(model.seepage.cells))
    rounding = float(np.spacing(scales.level))
    head_closure = max((_HEAD_CLOSURE if is_linear else _NONLINEAR_CLOSURE) * scales.fall, 1e3 * rounding)
    head_closure = max(head_closure, min(stall_error(model), _HARMLESS_STALL) * scales.fall / 100)
    flow_closure = _FLOW_CLOSURE * scales.least * scales.fall / max(model.grid.shape[1:])
    # Below these the residual cannot fall. Under a water table it keeps the rounding of the greatest terms.
    floors = (_STALL, 100 * rounding * scales.greatest) if unconfined else (_STALL * math.sqrt(scales.greatest),)
    flow_closure = max(flow_closure, *floors)
    # Each outer iteration rounds the terms of a lens anew, which moves its head by that rounding times the contrast.
    jitter = min(10 * rounding * scales.greatest / scales.least, _MOST_JITTER * scales.fall)
    closures = _Closures(max(10 * head_closure, jitter), head_closure, flow_closure)
    if unconfined:
        return _newton_text(closures, 100 * (1 + attempt), attempt)
    linear = [f"INNER_MAXIMUM {(3000 if is_linear else 100) * (1 + 4 * attempt)}", "LINEAR_ACCELERATION CG"]
    linear += [f"RELAXATION_FACTOR {0 if attempt else 0.97}"]
    return _text(closures, [f"OUTER_MAXIMUM {10 if is_linear else 200}"], linear)


def rough_solver_text(model: FlowModel) -> str:
    """Return the IMS file for steps of time that only lead towards a water table."""
    scales = _scales(model)
    closure = _ROUGH_CLOSURE * scales.fall
    return _newton_text(
        _Closures(closure, closure / 10, closure * math.sqrt(scales.greatest * scales.least)), 15, attempt=0
    )


def _newton_text(closures: _Closures, iterations: int, attempt: int) -> str:
    damping = _DAMPING[attempt]
    nonlinear = [
        f"OUTER_MAXIMUM {iterations}",
        "UNDER_RELAXATION DBD",
        *(f"UNDER_RELAXATION_{name} {damping[name]}" for name in ("THETA", "KAPPA", "GAMMA")),
        "BACKTRACKING_NUMBER 20",
        f"BACKTRACKING_TOLERANCE {damping['TOLERANCE']}",
        "BACKTRACKING_REDUCTION_FACTOR 0.2",
        f"BACKTRACKING_RESIDUAL_LIMIT {closures.flow / 1000:.3g}",
    ]
    linear = [f"INNER_MAXIMUM {50 * (1 + attempt)}", "LINEAR_ACCELERATION BICGSTAB", "NUMBER_ORTHOGONALIZATIONS 2"]
    return _text(closures, nonlinear, [*linear, "PRECONDITIONER_LEVELS 5", "PRECONDITIONER_DROP_TOLERANCE 1e-4"])


def _text(closures: _Closures, nonlinear: list[str], linear: list[str]) -> str:
    return (
        block_text("OPTIONS", ["PRINT_OPTION SUMMARY"])
        + block_text("NONLINEAR", [f"OUTER_DVCLOSE {closures.outer:.3g}", *nonlinear])
        + block_text("LINEAR", [f"INNER_DVCLOSE {closures.inner:.3g}", f"INNER_RCLOSE {closures.flow:.3g}", *linear])
    )
