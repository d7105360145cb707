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
_NONLINEAR_CLOSURE = 1e-7  # likewise, where outlets or cells may run dry: each tenfold costs another outer iteration
# Of the flow through a cell of the tightest ground, which sets the heads of lenses. Measured by the flow through the
# most permeable cell, the solver would stop before it had begun on them.
_FLOW_CLOSURE = 1e-4
_STALL = 1e-7  # a few times the root of what the solver adds
_HARMLESS_STALL = 1e-4  # of the fall in head
_MOST_JITTER = 1e-3  # likewise
_AMPLE_FLOW = 1e6  # the least conductance times the fall, in a model that is scaled out of the stall's reach

# How each attempt at a water table damps its steps: theta, kappa and gamma. The first is the fastest where it works.
_DAMPING = ((0.9, 0.1, 0.0), (0.7, 0.05, 0.1))
ATTEMPTS = len(_DAMPING)


class _Scales(NamedTuple):
    """The sizes of a model's numbers."""

    fall: float  # in head
    level: float  # the head that is furthest from 0
    least: float  # conductance between two cells
    greatest: float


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
    rounding = 1e3 * float(np.spacing(scales.level))
    is_linear = not (unconfined or len(model.rivers.cells) or len(model.seepage.cells))
    head_closure = max((_HEAD_CLOSURE if is_linear else _NONLINEAR_CLOSURE) * scales.fall, rounding)
    head_closure = max(head_closure, min(stall_error(model), _HARMLESS_STALL) * scales.fall / 100)
    flow_closure = _FLOW_CLOSURE * scales.least * scales.fall / max(model.grid.shape[1:])
    flow_closure = max(flow_closure, _STALL * (1 if unconfined else math.sqrt(scales.greatest)))
    # Each outer iteration rounds the terms of a lens anew, which moves its head by that rounding times the contrast.
    jitter = min(10 * float(np.spacing(scales.level)) * scales.greatest / scales.least, _MOST_JITTER * scales.fall)
    nonlinear = [f"OUTER_DVCLOSE {max(10 * head_closure, jitter):.3g}", f"OUTER_MAXIMUM {10 if is_linear else 200}"]
    if unconfined:
        names = ("THETA", "KAPPA", "GAMMA")
        nonlinear += ["UNDER_RELAXATION DBD"]
        nonlinear += [f"UNDER_RELAXATION_{name} {value}" for name, value in zip(names, _DAMPING[attempt], strict=True)]
    linear = [
        f"INNER_MAXIMUM {(3000 if is_linear else 100) * (1 + 4 * attempt)}",
        f"INNER_DVCLOSE {head_closure:.3g}",
        f"INNER_RCLOSE {flow_closure:.3g}",
        f"LINEAR_ACCELERATION {'BICGSTAB' if unconfined else 'CG'}",
        f"RELAXATION_FACTOR {0 if attempt else 0.97}",
    ]
    options = block_text("OPTIONS", ["PRINT_OPTION SUMMARY"])
    return options + block_text("NONLINEAR", nonlinear) + block_text("LINEAR", linear)
