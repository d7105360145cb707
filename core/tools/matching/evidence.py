"""What the realizations must agree with: heads and drawdowns, their errors, and the wells that are held out."""

import logging
from dataclasses import dataclass

import numpy as np

from ...errors import TerraquiltError
from ...flow.observations import ObservedHeads
from ...io.exchange.modflow.transient import require_transient
from ...io.flow.drawdowns import read_drawdowns
from ...options import MatchheadsOptions
from ..flow.setting import FlowSetting

log = logging.getLogger(__name__)

_USUAL_ERROR = 0.02  # of the range of the observations
_FEWEST_TO_HOLD_OUT = 10  # wells


@dataclass(frozen=True)
class HeadEvidence:
    """The heads, and after them the drawdowns, which stand in `points` in the place of heads."""

    points: ObservedHeads
    times: np.ndarray  # NaN for a head
    errors: np.ndarray

    @property
    def has_drawdowns(self) -> bool:
        """Whether there are any."""
        return not np.isnan(self.times).all()

    def held_out(self, share: float, seed: int) -> np.ndarray:
        """Return which observations lie in a random `share` of the wells."""
        places, wells = np.unique(np.c_[self.points.x, self.points.y], axis=0, return_inverse=True)
        count = round(share * len(places)) if len(places) >= _FEWEST_TO_HOLD_OUT else 0
        return np.isin(wells.ravel(), np.random.default_rng(seed).permutation(len(places))[:count])


def read_evidence(options: MatchheadsOptions, setting: FlowSetting) -> HeadEvidence:
    """Return the observed heads of the `setting`, with any drawdowns."""
    parts = []
    if heads := setting.observations:
        parts.append((heads, np.full(len(heads.x), np.nan), _error(options.head_error, heads, "heads", "head")))
    if options.drawdowns and setting.simulation:
        require_transient(setting.simulation.simulation)
        readings, times = read_drawdowns(options.drawdowns, setting.box, setting.ground, setting.units)
        error = _error(options.drawdown_error or options.head_error, readings, "drawdowns", "drawdown")
        parts.append((readings, times, error))
    points, times, errors = zip(*parts, strict=True)
    x, y, tops, bottoms, values = np.hstack([(own.x, own.y, own.tops, own.bottoms, own.heads) for own in points])
    return HeadEvidence(
        ObservedHeads(x, y, tops, bottoms, values, tuple(name for own in points for name in own.names)),
        np.concatenate(times),
        np.repeat(errors, [len(own) for own in times]),
    )


def _error(given: float | None, points: ObservedHeads, plural: str, word: str) -> float:
    if given:
        return given
    if not (error := _USUAL_ERROR * float(np.ptp(points.heads))):
        raise TerraquiltError(f"The {plural} have no range from which to guess their error. Give it (--{word}-error).")
    log.warning(
        "The error of the %s is taken as %.3g, 2%% of their range. Give yours (--%s-error).", plural, error, word
    )
    return error
