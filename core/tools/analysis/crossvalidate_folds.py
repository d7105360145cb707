"""The simulation of a cross-validation's folds, on this machine or on a cluster."""

import contextlib
import functools
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from ...options import CrossvalidateOptions
from ...simulate import runner
from ...validation.cross.folds import Survey
from ...validation.cross.simulation import Simulator
from ..reading.site import Site
from ..simulation.simulate import realizations_of, require_memory_for

if TYPE_CHECKING:
    from ...simulate.cluster import Cluster


class Folds:
    """One image's inputs. They go to a `cluster` once, for all methods and folds, which are prepared there."""

    def __init__(self, site: Site, survey: Survey, cluster: "Cluster | None") -> None:
        self._site, self._survey, self._cluster = site, survey, cluster
        self._sent = cluster.send(functools.partial(_prepared, site)) if cluster else None

    def simulator(self, options: CrossvalidateOptions, tool: str, method_type: Any) -> Simulator:
        """Return the function that yields each realization's values at the hidden cells."""

        def simulate(hidden: np.ndarray, seed: int) -> Iterator[np.ndarray]:
            if self._cluster and not hasattr(method_type, "realize_together"):
                realize = self._cluster.call(self._sent, (method_type, hidden, self._with_others(hidden)))
                yield from self._cluster.map(realize, runner.seeds_of(seed, options.realizations), len(hidden))
                return
            fold = _Fold(self._site, method_type, hidden, self._with_others(hidden))
            fields = realizations_of(fold.method, tool, options.realizations, seed, options.threads, options.scheduler)
            with contextlib.closing(fields):
                yield from map(fold.at_hidden, fields)

        return simulate

    def _with_others(self, hidden: np.ndarray) -> np.ndarray:
        """Add the cells of what a hidden borehole says of the other variables."""
        plan = self._survey.shape[1] * self._survey.shape[2]
        others = np.setdiff1d(np.concatenate([data.cells for data in self._site.hard_data]), self._survey.data.cells)
        return np.union1d(hidden, others[np.isin(others % plan, hidden % plan)])


class _Fold:
    """A method that is ready for the problem without the data in the cells `left_out`, of which `hidden` are scored."""

    def __init__(self, site: Site, method_type: Any, hidden: np.ndarray, left_out: np.ndarray) -> None:
        self._site, self._hidden, self._left_out = site, hidden, left_out
        problem = site.problem(hidden=left_out)
        require_memory_for(method_type, problem)
        self.method = method_type(problem)
        require_memory_for(self.method, problem)
        places = np.unravel_index(hidden, site.grid.shape)
        self._inside = True if site.mask is None else np.broadcast_to(site.mask, site.grid.shape)[places]

    def at_hidden(self, field: np.ndarray) -> np.ndarray:
        """Return a realization's first variable, whose cells come first, at the hidden cells."""
        return np.where(self._inside, np.take(self._site.on_grid(field, hidden=self._left_out), self._hidden), np.nan)

    def realize(self, seed: np.random.SeedSequence) -> np.ndarray:
        return self.at_hidden(self.method.realize(seed))


def _prepared(site: Site, fold: tuple[Any, np.ndarray, np.ndarray]) -> Callable[..., np.ndarray]:
    return _Fold(site, *fold).realize
