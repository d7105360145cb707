"""Make the realizations on a Dask cluster, through the same runner."""

import asyncio
import contextlib
import functools
import logging
import math
import sys
import warnings
from collections.abc import Callable, Generator, Iterator, Sequence
from typing import Any

import numpy as np

from ... import __version__
from .. import progress
from ..errors import TerraquiltError
from ..threads import submitted
from .runner import Method, seeds_of

log = logging.getLogger(__name__)

_PATIENCE = 5  # seconds, for the scheduler's answer
_CELLS_IN_FLIGHT = 2**30  # realizations wait on the workers, not here
_MIN_AHEAD = 64  # a cluster that grows with its load must see some


def run_on_cluster(
    method: Method, realizations: int | Sequence[int], seed: int, address: str
) -> Generator[np.ndarray, None, None]:
    """Yield the realizations that `runner.run` would, made by the workers of the scheduler at `address`."""
    seeds = seeds_of(seed, realizations)
    with open_cluster(address) as cluster:
        yield from cluster.map(cluster.send(method.realize), seeds, math.prod(method.problem.shape))


@contextlib.contextmanager
def open_cluster(address: str) -> Iterator["Cluster"]:
    """Connect to the scheduler at `address`."""
    with _connected(address) as client:
        yield Cluster(client, address)


class Cluster:
    """Workers, and what has been sent to them. A handle stands for an object there, which each fetches once."""

    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        with self._explained():
            self._threads = sum(client.nthreads().values())
        log.info("The cluster at %s has %d threads.", address, self._threads)

    def send(self, value: object) -> Any:
        """Return a handle for `value`. A task's result, unlike scattered data, is made again if its workers die."""
        with self._explained(), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            return self._client.submit(functools.partial(_same, value), pure=False)

    def call(self, function: Any, argument: object) -> Any:
        """Return a handle for what the `function` of that handle returns."""
        with self._explained():
            return self._client.submit(_call, function, functools.partial(_same, argument), __version__, pure=False)

    def map(self, function: Any, jobs: Sequence[Any], cells: int) -> Generator[Any, None, None]:
        """Yield what the `function` of that handle returns for each job, which is so many `cells`."""
        ahead = max(min(max(3 * self._threads, _MIN_AHEAD), _CELLS_IN_FLIGHT // max(cells, 1)), self._threads, 1)
        futures = submitted(lambda job: _Watched(self.call(function, job)), jobs, ahead)
        with self._explained(), contextlib.closing(futures):
            for done in range(len(jobs)):
                yield next(futures).result()
                progress.report((done + 1) / len(jobs))

    @contextlib.contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except TerraquiltError:
            raise
        except (Exception, asyncio.CancelledError) as error:  # a cluster can fail in any way
            cause = " ".join(str(error).split()).rstrip(".")
            raise TerraquiltError(
                f"The cluster at {self._address} failed ({type(error).__name__}: {cause}). Check that it is still "
                "running, that its workers have enough memory, and that they and the scheduler have the same "
                "Terraquilt and Dask installed as this machine."
            ) from error


class _Watched:
    """A cluster's future that says so when it waits for a worker, which on a batch system can take hours."""

    def __init__(self, future: Any) -> None:
        self._future, self.cancel = future, future.cancel

    def result(self) -> np.ndarray:
        while True:
            with contextlib.suppress(TimeoutError, asyncio.TimeoutError):
                self._future.exception(_PATIENCE)
                break
            if not self._future.client.nthreads():
                log.warning("The cluster has no worker: waiting for one. Start one, or cancel.")
                break
        return self._future.result()


def _connected(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError as error:
        raise TerraquiltError(
            "A scheduler needs Dask. In QGIS, run 'Set up the engine' with 'Install Dask too'. Elsewhere, install the "
            f"package 'distributed' for {sys.executable}. Or leave the scheduler out."
        ) from error
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)  # it prints a traceback for what it also raises
    try:
        return Client(address, timeout=_PATIENCE, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise TerraquiltError(
            f"No Dask scheduler answers at {address} ({error}). Start one, check that its address has the form "
            "tcp://host:8786, or leave the scheduler out to run on this machine."
        ) from error


def _same(value: object) -> object:
    return value


def _call(function: Callable[[Any], Any], argument: Callable[[], Any], version: str) -> Any:
    """The argument comes wrapped, since Dask would take a tuple apart."""
    if version != __version__:
        raise TerraquiltError(
            f"A worker of the cluster has Terraquilt {__version__}, and this machine {version}. Install one everywhere."
        )
    return function(argument())
