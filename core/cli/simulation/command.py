"""The command that every simulation method shares: read, pose the problem, and stream realizations to the output."""

import argparse
import contextlib
import logging
from collections.abc import Callable, Generator
from dataclasses import replace
from typing import Any

import numpy as np

from ....definitions import shared
from ....definitions.conditions import EVERY_CONDITION
from ....definitions.parameter import Tool
from ...grid import NO_DATA, Grid
from ...io.raster.header import Header, Legend
from ...io.raster.image import Raster, read_raster
from ...io.raster.resample import resampled
from ...io.raster.writer import check_room, writing
from ...limits import SMALLER_GRID, require_memory, shape_text
from ...simulate import runner
from ...simulate.arguments import make_problem
from ...simulate.problem import Problem
from ...variable import looks_categorical
from ..grid import output_grid
from ..options import categorical_of, recorded

log = logging.getLogger(__name__)

_BYTES_PER_CELL = 8  # of one realization under way, where its method does not say


def simulate(options: argparse.Namespace, tool: Tool, method_type: Callable[..., Any]) -> None:
    """Run a method. It is made from the problem and every option that is not a shared one."""
    count = options.realizations
    problem, grid, legend = read_problem(options)
    check_room(options.output, grid, count * grid.shape[0], 1, problem.primary.categorical)
    _require_memory(method_type, problem)
    mask = read_mask(options, grid)
    common = {parameter.name for parameter in (*shared.SIMULATION, *EVERY_CONDITION)}
    own = {p.name: getattr(options, p.name) for p in tool.parameters if p.name not in common}
    method = method_type(problem, **own)
    _require_memory(method, problem)
    seed = runner.settle_seed(options.seed)
    categorical = problem.primary.categorical
    header = Header(
        categorical=categorical,
        classes=tuple(problem.primary.coding.levels.tolist()) if categorical else (),
        legend=legend,
        realizations=count,
        tool=tool.name,
        parameters=recorded(options, tool) | {name: v for name, v in method.settings.items() if v is not None},
        seed=seed,
    )
    fields = _realizations(method, tool, options, seed)
    with contextlib.closing(fields), writing(options.output, grid, header, problem.dtype) as writer:
        for index in range(count):
            writer.write(index, next(fields), mask)  # no name holds a field while the next is made
        next(fields, None)


def read_problem(options: argparse.Namespace) -> tuple[Problem, Grid, Legend]:
    """Read the training image, the grid and the hard data."""
    image = read_raster(options.training_image, "training image", options.bands, categorical_of(options))
    categorical = looks_categorical(image.values) if image.categorical is None else image.categorical
    kind = "categorical" if categorical else "continuous"
    log.info("Training image: %s cells, read as %s.", shape_text(image.values.shape), kind)
    grid = output_grid(options, image)
    image = resampled(image, grid, categorical)
    hard_data, legend = NO_DATA, image.legend
    if options.hard_data or options.class_table:
        from ...io.tables.hard_data import read_hard_data

        hard_data, names = read_hard_data(options, grid, categorical, legend.names)
        legend = replace(legend, names=names)
    values = _narrowed(image) if categorical else image.values
    return (
        make_problem(values, grid.shape, categorical, hard_data, data_error=getattr(options, "data_error", None)),
        grid,
        legend,
    )


def _narrowed(image: Raster) -> np.ndarray:
    """Return classes as bytes if they fit: realizations take the image's type."""
    with np.errstate(invalid="ignore"):
        narrow = image.values.astype(np.uint8)
    return narrow if np.array_equal(narrow, image.values) else image.values


def read_mask(options: argparse.Namespace, grid: Grid) -> np.ndarray | None:
    """Return which (y, x) of `grid` lie in the study area, or None if all do."""
    if not options.mask:
        return None
    from ...io.vector.polygons import read_polygons

    return read_polygons(options.mask, grid).cover()


def _require_memory(method: Any, problem: Problem) -> None:
    stated = getattr(method, "bytes_per_cell", None)  # a property of the class has no value yet
    size = stated if isinstance(stated, int | float) else _BYTES_PER_CELL
    what = f"a realization of {shape_text(problem.shape)} cells"
    require_memory((size + problem.dtype.itemsize) * int(np.prod(problem.shape)), what, SMALLER_GRID)


def _realizations(method: Any, tool: Tool, options: argparse.Namespace, seed: int) -> Generator[np.ndarray, None, None]:
    if address := getattr(options, "scheduler", None):
        if not isinstance(method, runner.CoupledMethod):
            from ...simulate.cluster import run_on_cluster

            return run_on_cluster(method, options.realizations, seed, address)
        log.warning("%s couples its realizations, so it runs locally: the scheduler is not used.", tool.name)
    return runner.run(method, options.realizations, seed, options.threads)
