"""What a simulation tool does where its units or its surfaces differ from one realization to the next."""

import contextlib
import functools
from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ....definitions.parameter import Tool
from ... import progress
from ...errors import TerraquiltError
from ...io.raster.header import Band, Header
from ...io.raster.writer import check_room, writing
from ...limits import SMALLER_GRID, require_memory, shape_text
from ...options import SimulationOptions, SiteOptions
from ...simulate.runner import seed_of
from ...targets import Targets
from ...threads import in_threads
from ..quiet import quiet
from ..reading.site import Site, read_site
from ..scheduler import cluster_of
from ..simulation.long_runs import fingerprint_of, numbers_of, resumable
from ..simulation.simulate import of_run, plain_settings, prepared, what_was_read
from .filling import Filling, warn_of_data_outside
from .fills import UnitFill, classes_of, read_site_in_units
from .frames import Frame, Frames, frames_between, open_units

_BYTES_PER_CELL = 20  # beside the method's own: the units, the masks, and the field on two grids


@contextlib.contextmanager
def open_site(options: SiteOptions) -> Iterator[tuple[Site, list[UnitFill], Frames]]:
    """Yield the site, what its units are to be filled with, and their realizations."""
    if options.units:
        with open_units(options) as frames:
            site, fills = read_site_in_units(options, frames)
            warn_of_data_outside(site, frames.read(0))
            yield site, fills, frames
    else:
        site = read_site(options)
        frames = frames_between(options, site)
        yield site, [UnitFill(frames.pile.units[0], "main", options.layering)], frames


def simulate_within_units(options: SimulationOptions, tool: Tool, method_type: Callable[..., Any]) -> None:
    """Fill each realization of the units, and write it."""
    refuse_coupled(method_type, tool.name)
    if options.target_shares:
        raise TerraquiltError("Each realization has its own units, and so its own targets. Leave TARGET_SHARES out.")
    numbers = numbers_of(options.first_realization, options.realizations, options.seed)
    with open_site(options) as (site, fills, frames), contextlib.ExitStack() as outputs:
        site.require_taken(method_type, tool.name)
        frames.require(numbers)
        grid = site.grid
        check_room(options.output, grid, len(numbers) * len(site.names) * grid.shape[0], 1, all(site.categorical))
        require_memory(_BYTES_PER_CELL * grid.cells, f"a realization of {shape_text(grid.shape)} cells", SMALLER_GRID)
        read = [tool.name, plain_settings(options, tool), what_was_read(site), fills, frames.fingerprint]
        fingerprint = fingerprint_of(*read)
        seed, store = outputs.enter_context(resumable(options.output, fingerprint, options.seed, numbers))
        prepare = functools.partial(prepared, method_type, options=options, tool=tool)
        filling = Filling(site, fills, frames.read(0), prepare, seed)
        header = of_run(_header(filling), site, options, tool, {"fills": filling.settings})
        header = replace(header, seed=seed, fingerprint=fingerprint, surfaces=frames.ground)
        missing = [number for number in numbers if number not in store.finished]
        jobs = Jobs(missing, lambda number: (frames.of_number(number), seed_of(seed, number)))
        outputs.enter_context(progress.part(1 - len(missing) / len(numbers), 1))
        made = outputs.enter_context(contextlib.closing(_made(filling, jobs, options)))
        writer = outputs.enter_context(writing(options.output, grid, header, filling.dtype))
        for index, number in enumerate(numbers):
            if number in missing:
                store.add(number, field := next(made))
            else:
                field = store.get(number).values
            writer.write(index, field)
            del field  # before the next one is made
        next(made, None)


def refuse_coupled(method_type: Any, tool: str) -> None:
    """Refuse a method whose realizations must share one grid."""
    if hasattr(method_type, "realize_together"):
        raise TerraquiltError(
            f"The realizations of {tool} depend on each other, so they cannot lie in different units or surfaces. "
            "Use another method, or single surfaces."
        )


class Jobs(Sequence[tuple[Frame, np.random.SeedSequence]]):
    """The frame and the seed of some realizations. Each is read as it is begun, by the thread that owns the files."""

    def __init__(self, keys: Sequence[Any], read: Callable[[Any], tuple[Frame, np.random.SeedSequence]]) -> None:
        self._keys, self._read = keys, read

    def __len__(self) -> int:
        return len(self._keys)

    def __getitem__(self, index: Any) -> Any:
        return self._read(self._keys[index])


def _made(filling: Filling, jobs: Jobs, options: SimulationOptions) -> Generator[np.ndarray, None, None]:
    cells = 2 * len(filling.site.names) * filling.site.grid.cells
    with quiet("simulate", "inference"), cluster_of(options.scheduler) as cluster:
        if cluster:
            yield from cluster.map(cluster.send(filling.realize), jobs, 16 * cells)
        else:
            yield from in_threads(filling.realize, jobs, options.threads, cells)


def _header(filling: Filling) -> Header:
    site = filling.site
    legends = (replace(site.legend, names=filling.names), *site.legends[1:])
    bands = []
    for variable, (name, categorical, legend) in enumerate(zip(site.names, site.categorical, legends, strict=True)):
        classes = classes_of(*(zone[variable] for zone in site.images)) if variable and categorical else filling.classes
        bands.append(Band(name, categorical, tuple(classes.tolist()) if categorical else (), legend))
    steered = [name for name in site.given if name in ("auxiliary", "soft_data", "proportions", "rotation", "scaling")]
    steered += ["zones"] if len(filling.fills) > 1 or "zones" in site.given else []
    steered += ["layering"] if any(fill.is_simulated and fill.layering != "flat" for fill in filling.fills) else []
    return Header.of_bands(
        bands,
        targets=Targets(tuple(steered)) if steered else None,
        data_summary=site.data_summary,
    )
