"""Runs of MODFLOW side by side, on threads or on a Dask cluster. One that fails costs only itself."""

import contextlib
import functools
import tempfile
from collections.abc import Callable, Generator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ...flow.model import NoSolution
from ...io.exchange.modflow.running import program_on_worker
from ...limits import free_memory
from ...threads import in_threads, settle_threads
from ..scheduler import cluster_of

BYTES_PER_CELL = 900  # of MODFLOW and of our own arrays, for one run

_LARGE_RESULTS = (".cbc", ".trk")  # stay on a cluster's worker


class ModflowRun(NamedTuple):
    """A folder that is ready, and the work to do there with the path of mf6. That must pickle."""

    folder: Path
    work: Callable[[str, Path], Any] | None


class RunOutcome(NamedTuple):
    """What a run's work returned, or else why it failed."""

    value: Any
    failure: str = ""


def side_by_side(
    prepare: Callable[[int], ModflowRun],
    count: int,
    cells: int,
    program: str,
    threads: int | None,
    scheduler: str | None,
) -> Generator[RunOutcome, None, None]:
    """Yield in order the outcomes of `count` runs of so many `cells`, and report progress. Threads share `prepare`."""
    with cluster_of(scheduler) as cluster:
        if cluster is None:
            threads = max(min(settle_threads(threads), int(free_memory() // (BYTES_PER_CELL * cells))), 1)
            yield from in_threads(lambda index: _performed(program, prepare(index)), range(count), threads, cells)
            return
        parcels = _Parcels(prepare, count)
        outcomes = cluster.map(
            cluster.send(functools.partial(_on_worker, program)), parcels, BYTES_PER_CELL * cells // 8
        )
        with contextlib.closing(outcomes):
            for index, (outcome, files) in enumerate(outcomes):
                _unpack(parcels.folders.pop(index), files)
                yield outcome


def _performed(program: str, run: ModflowRun) -> RunOutcome:
    try:
        return RunOutcome(run.work(program, run.folder) if run.work else None)
    except NoSolution as error:
        return RunOutcome(None, str(error))


class _Parcel(NamedTuple):
    """A run, with its files by their paths in its folder: a worker may share no disk with us."""

    work: Callable[[str, Path], Any] | None
    files: dict[str, bytes | None]  # None stands for a folder


class _Parcels(Sequence):
    """The runs, each of which is prepared only when the cluster is ready for it."""

    def __init__(self, prepare: Callable[[int], ModflowRun], count: int) -> None:
        self._prepare = prepare
        self._count = count
        self.folders: dict[int, Path] = {}

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, index: Any) -> Any:
        run = self._prepare(index)
        self.folders[index] = run.folder
        return _Parcel(run.work, _packed(run.folder))


def _on_worker(program: str, parcel: _Parcel) -> tuple[RunOutcome, dict[str, bytes | None]]:
    """Return the outcome, and the files that the run wrote."""
    program = program_on_worker(program)
    with tempfile.TemporaryDirectory() as folder:
        _unpack(Path(folder), parcel.files)
        outcome = _performed(program, ModflowRun(Path(folder), parcel.work))
        files = _packed(Path(folder), _LARGE_RESULTS)
    return outcome, {name: content for name, content in files.items() if content != parcel.files.get(name, b"")}


def _packed(folder: Path, without: tuple[str, ...] = ()) -> dict[str, bytes | None]:
    paths = [path for path in sorted(folder.rglob("*")) if path.suffix not in without]
    return {path.relative_to(folder).as_posix(): None if path.is_dir() else path.read_bytes() for path in paths}


def _unpack(folder: Path, files: dict[str, bytes | None]) -> None:
    for name, content in files.items():
        if content is None:
            (folder / name).mkdir(exist_ok=True)
        else:
            (folder / name).write_bytes(content)
