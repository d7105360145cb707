"""What every simulation tool does: read, pose the problem, and stream realizations to the output."""

import contextlib
import logging
from collections.abc import Callable, Generator
from dataclasses import replace
from typing import Any

import numpy as np

from ....definitions import shared
from ....definitions.conditions import EVERY_CONDITION
from ....definitions.parameter import Tool
from ...io.raster.header import Band, Header
from ...io.raster.writer import check_room, writing
from ...limits import SMALLER_GRID, require_memory, shape_text
from ...options import SimulationOptions
from ...simulate import runner
from ...simulate.conditions.targets import targets_of
from ...simulate.problem import Problem
from ..reading.site import Site, read_site
from ..settings import recorded

log = logging.getLogger(__name__)

_BYTES_PER_CELL = 8  # of one realization under way, where its method does not say


def simulate(options: SimulationOptions, tool: Tool, method_type: Callable[..., Any]) -> None:
    """Run a method. It is made from the problem and every option that is not a shared one."""
    count = options.realizations
    site = read_site(options)
    site.require_taken(method_type, tool.name)
    grid = site.grid
    check_room(options.output, grid, count * len(site.names) * grid.shape[0], 1, all(site.categorical))
    problem = site.problem()
    require_memory_for(method_type, problem)
    common = {parameter.name for parameter in (*shared.SIMULATION, *EVERY_CONDITION)}
    own = {p.name: getattr(options, p.name) for p in tool.parameters if p.name not in common}
    method = method_type(problem, **own)
    require_memory_for(method, problem)
    seed = runner.settle_seed(options.seed)
    settings = recorded(options, tool) | {name: value for name, value in method.settings.items() if value is not None}
    if class_codes := getattr(site.samples, "class_codes", None):
        settings["class_codes"] = class_codes
    header = replace(_header(site), realizations=count, tool=tool.name, parameters=settings, seed=seed)
    fields = realizations_of(method, tool.name, count, seed, options.threads, options.scheduler)
    with contextlib.closing(fields), writing(options.output, grid, header, problem.dtype) as writer:
        for index in range(count):
            writer.write(index, site.on_grid(next(fields)), site.mask)  # no name holds a field meanwhile
        next(fields, None)


def _header(site: Site) -> Header:
    """Return what the inputs say of the stack: its variables, its targets, and what became of the data."""
    bands = [
        Band(own.name, own.categorical, tuple(own.coding.levels.tolist()) if own.categorical else (), legend)
        for own, legend in zip(site.problem().simulated, site.legends, strict=True)
    ]
    is_joint = len(bands) > 1
    summaries = [placement.summary if placement else "" for placement in site.placements]
    return Header(
        categorical=bands[0].categorical,
        classes=bands[0].classes,
        legend=bands[0].legend,
        variables=len(bands),
        joint=tuple(bands) if is_joint else (),
        targets=targets_of(site.problem(), site.given, site.strata, site.mask),
        data_summary={"text": summaries if is_joint else summaries[0]} if any(summaries) else {},
    )


def require_memory_for(method: Any, problem: Problem) -> None:
    """Refuse a problem of which a method, or its class, cannot hold one realization."""
    stated = getattr(method, "bytes_per_cell", None)  # a property of the class has no value yet
    size = stated if isinstance(stated, int | float) else _BYTES_PER_CELL
    what = f"a realization of {shape_text(problem.shape)} cells"
    require_memory(
        (size + len(problem.simulated) * problem.dtype.itemsize) * int(np.prod(problem.shape)), what, SMALLER_GRID
    )


def realizations_of(
    method: Any, tool: str, count: int, seed: int, threads: int | None, scheduler: str | None
) -> Generator[np.ndarray, None, None]:
    """Yield `count` realizations, made on the cluster of `scheduler` if there is one and the method allows it."""
    if scheduler:
        if not isinstance(method, runner.CoupledMethod):
            from ...simulate.cluster import run_on_cluster

            return run_on_cluster(method, count, seed, scheduler)
        log.warning("%s couples its realizations, so it runs locally: the scheduler is not used.", tool)
    return runner.run(method, count, seed, threads)
