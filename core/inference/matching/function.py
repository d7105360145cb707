"""`match_observations`: realizations that agree with what was observed, through any forward model."""

import functools
import logging
import math
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from ...checks import whole_number
from ...errors import TerraquiltError
from ...limits import require_memory
from ...simulate.runner import seeds_of, settle_seed
from ...simulate.simulator import Simulator
from ...threads import in_threads
from .proposals import Proposer
from .search import Matcher
from .tuning import MatchTuning
from .verdict import Verdict

log = logging.getLogger(__name__)

Job = TypeVar("Job")
Done = TypeVar("Done")


@dataclass(frozen=True)
class Matches:
    """What `match_observations` found. The first axis of each array but `unmet` runs over the realizations."""

    fields: np.ndarray
    misfits: np.ndarray  # the root mean square of the residuals, each over its error. About 1 is right
    runs: np.ndarray  # of the forward model
    matched: np.ndarray  # false where the search ended short of a match: that field is only the nearest found
    simulated: np.ndarray  # what the forward model gives for each field
    unmet: np.ndarray  # the flat indices of the observations that no realization came near


def match_observations(
    simulator: Simulator,
    forward: Callable[[np.ndarray], Any],
    observed: Any,
    error: Any,
    realizations: int = 1,
    seed: int | None = None,
    threads: int | None = None,
    max_runs: int | None = None,
    *,
    scheduler: str | None = None,
) -> Matches:
    """Change realizations until a forward model's output agrees with the observations within their error.

    Each starts as the best of some free realizations. Windows of it are then drawn anew, and kept or refused by
    simulated annealing. A forecast, learnt from the runs so far, picks the windows that are worth a run. Hard data and
    all conditions hold throughout. The search ends at the first misfit that the true field might have.

    Parameters
    ----------
    simulator : Simulator
    forward : function
        Takes a field, and returns what would be observed in it. It may return NaN for a field that it cannot solve,
        which is then refused. Threads call it side by side, unless `threads` is 1.
    observed : array
        NaN is left out.
    error : number or array like `observed`
        The standard deviation of each observation's error, with that of the forward model.
    realizations, seed, threads : int, optional
        Realization i depends on the seed and on i alone.
    max_runs : int, optional
        The most runs of `forward` for each realization; 1,000 if None.
    scheduler : str, optional
        The address of a Dask scheduler, whose workers then do the searches.

    Returns
    -------
    Matches
        With `fields`, `misfits`, `runs`, `matched`, `simulated` and `unmet`. A warning is logged unless all `matched`.

    Examples
    --------
    >>> from terraquilt.core import Simulator, make_image, match_observations, quilt
    >>> simulator = Simulator(quilt, make_image((120, 120), seed=1), (40, 60))
    >>> def sand_by_half(field):
    ...     return [field[:20].mean(), field[20:].mean()]
    >>> result = match_observations(simulator, sand_by_half, [0.4, 0.2], 0.02, realizations=2, seed=1)
    >>> result.fields.shape, result.matched.tolist()
    ((2, 40, 60), [True, True])
    """
    if not isinstance(simulator, Simulator) or not callable(forward):
        raise TerraquiltError(
            "Give a Simulator, such as Simulator(quilt, image, shape), and then a function of a field."
        )
    values, errors = _checked_observations(observed, error)
    count = whole_number(realizations, "number of realizations", 1)
    runs = MatchTuning.runs if max_runs is None else whole_number(max_runs, "greatest number of runs", 1)
    cells = math.prod(simulator.shape)
    require_memory(16 * count * cells, f"{count:,} realization(s) in one array", "Ask for fewer.")
    seed, known = settle_seed(seed), np.flatnonzero(~np.isnan(values))
    checked = functools.partial(_checked_output, forward, values.shape, known)
    matcher = Matcher(Proposer(simulator, seed), checked, values.flat[known], errors.flat[known], runs)
    outcomes = list(side_by_side(matcher, seeds_of(seed, count), cells, threads, scheduler))

    verdict = Verdict(np.array([own.simulated for own in outcomes]), matcher.observed, matcher.errors)
    if np.isnan(verdict.misfits).all():
        raise TerraquiltError("The forward model returned NaN for every field that it was given. Check it on one.")
    if warning := verdict.warning([f"observed[{place}]" for place in known], range(count)):
        log.warning("%s", warning)
    simulated = np.full((count, values.size), np.nan)
    simulated[:, known] = verdict.simulated
    return Matches(
        fields=np.array([own.field for own in outcomes]),
        misfits=verdict.misfits,
        runs=np.array([own.runs for own in outcomes]),
        matched=verdict.matched,
        simulated=simulated.reshape(count, *values.shape),
        unmet=known[verdict.unmet],
    )


def side_by_side(
    search: Callable[[Job], Done], jobs: Sequence[Job], cells: int, threads: int | None, scheduler: str | None
) -> Generator[Done, None, None]:
    """Yield the outcome of each job in order, from this machine's threads or from the workers of a `scheduler`."""
    if not scheduler:
        yield from in_threads(search, jobs, threads, 4 * cells)
        return
    from ...simulate.cluster import open_cluster

    with open_cluster(scheduler) as cluster:
        yield from cluster.map(cluster.send(search), jobs, cells)


def _checked_observations(observed: Any, error: Any) -> tuple[np.ndarray, np.ndarray]:
    try:
        values: np.ndarray = np.atleast_1d(np.ma.filled(np.ma.asarray(observed, float), np.nan))
        errors = np.broadcast_to(np.asarray(error, float), values.shape)
    except (TypeError, ValueError) as cause:
        raise TerraquiltError("Give the observations as numbers, and one error for all or one for each.") from cause
    if np.isnan(values).all() or np.isinf(values).any():
        raise TerraquiltError("The observations must be finite numbers, of which there is at least one.")
    if not (np.isfinite(errors) & (errors > 0))[~np.isnan(values)].all():
        raise TerraquiltError("Each observation's error must be a standard deviation above 0.")
    return values, errors


def _checked_output(
    forward: Callable[[np.ndarray], Any], shape: tuple[int, ...], known: np.ndarray, field: np.ndarray, _: np.ndarray
) -> np.ndarray:
    output = forward(field)
    if output is None:
        raise TerraquiltError("The forward model returned nothing. It must return what would be observed.")
    values = np.asarray(output, float)
    if values.size == 1 and np.isnan(values).all():
        return np.full(len(known), np.nan)
    if values.squeeze().shape != np.empty(shape).squeeze().shape:
        raise TerraquiltError(
            f"The forward model returned the shape {values.shape}, but the observations have {shape}."
        )
    return np.asarray(values.flat[known])
