"""Make the realizations on a Dask cluster, through the same runner."""

import asyncio
import contextlib
import functools
import logging
import math
import sys
import warnings
from collections.abc import Generator
from typing import Any

import numpy as np

from ... import __version__
from ..errors import TerraquiltError
from .runner import Method, in_order, seeds_of

log = logging.getLogger(__name__)

_PATIENCE = 5  # seconds, for the scheduler's answer
_CELLS_IN_FLIGHT = 2**30  # realizations wait on the workers, not here
_MIN_AHEAD = 64  # a cluster that grows with its load must see some


def run_on_cluster(method: Method, count: int, seed: int, address: str) -> Generator[np.ndarray, None, None]:
    """Yield the realizations that `runner.run` would, made by the workers of the scheduler at `address`."""
    with _connected(address) as client:
        try:
            threads = sum(client.nthreads().values())
            log.info("The cluster at %s has %d threads.", address, threads)
            room = _CELLS_IN_FLIGHT // math.prod(method.problem.shape)
            ahead = max(min(max(3 * threads, _MIN_AHEAD), room), threads, 1)
            # A task's result, unlike scattered data, is made again if every worker that holds it dies.
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Sending large graph")
                sent = client.submit(functools.partial(_same, method), pure=False)

            def submit(seeds: np.random.SeedSequence) -> Any:
                return _Watched(client.submit(_realize, sent, seeds, __version__, pure=False))

            yield from in_order(submit, seeds_of(seed, count), ahead)
        except TerraquiltError:
            raise
        except (Exception, asyncio.CancelledError) as error:  # a cluster can fail in any way
            cause = " ".join(str(error).split()).rstrip(".")
            raise TerraquiltError(
                f"The cluster at {address} failed ({type(error).__name__}: {cause}). Check that it is still running, "
                "that its workers have enough memory, and that they and the scheduler have the same Terraquilt and "
                "Dask installed as this machine."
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


def _same(method: Method) -> Method:
    return method


def _realize(method: Method, seed: np.random.SeedSequence, version: str) -> np.ndarray:
    if version != __version__:
        raise TerraquiltError(
            f"A worker of the cluster has Terraquilt {__version__}, and this machine {version}. Install one everywhere."
        )
    return method.realize(seed)
