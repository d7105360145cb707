"""From the arguments `bodies` and `blocks` to their place in a problem."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...checks import real_number
from ...classes import listing
from ...errors import TerraquiltError
from ...grid import NO_DATA, HardData
from ..conditions.arrays import at_cells, on_grid
from ..problem import Block, Problem


def with_collective(problem: Problem, bodies: Any, blocks: Any) -> Problem:
    """Return the problem with these conditions. `bodies` may be a `HardData` of labels too."""
    if blocks is not None and not isinstance(blocks, list | tuple):
        raise TerraquiltError("Give the blocks as a list of (mask, mean, tolerance).")
    checked = tuple(_checked_block(problem, block, number) for number, block in enumerate(blocks or (), 1))
    return replace(problem, bodies=NO_DATA if bodies is None else _checked_bodies(problem, bodies), blocks=checked)


def _checked_bodies(problem: Problem, bodies: Any) -> HardData:
    if not isinstance(bodies, HardData):
        labels = np.broadcast_to(np.nan_to_num(on_grid(bodies, problem.shape, "array of bodies")), problem.shape)
        if (labels % 1).any():
            raise TerraquiltError("The labels of the bodies must be whole numbers, with 0 where there is none.")
        bodies = HardData(np.flatnonzero(labels), labels[labels != 0].astype(np.int64))
    if not len(bodies.cells):
        return NO_DATA
    if not problem.primary.categorical:
        raise TerraquiltError(
            "Bodies are joined through a class, but the image's (first) variable is continuous. Leave them out, or "
            "set the variable type to categorical."
        )
    cells, labels = bodies
    data = problem.primary.hard_data
    faults = {"with no hard datum, so its class is unknown. Give one": ~np.isin(cells, data.cells)}
    if problem.mask is not None:
        outside = ~at_cells(problem.mask, cells, problem.shape)
        faults["outside the study area, where nothing can join it. Take its label away"] = outside
    for fault, found in faults.items():
        if found.any():
            raise TerraquiltError(f"The body {labels[found].tolist()[0]!r} has a cell {fault}.")
    classes = data.values[np.argsort(data.cells)[np.searchsorted(np.sort(data.cells), cells)]]
    for label in np.unique(labels).tolist():
        if len(own := np.unique(classes[labels == label])) > 1:
            raise TerraquiltError(
                f"The data of the body {label!r} have the classes {listing(own)}, and a body has one. "
                "Label only the data, or the intervals, of the class that joins them."
            )
    return bodies


def _checked_block(problem: Problem, block: Any, number: int) -> Block:
    if not isinstance(block, Block):
        if not isinstance(block, list | tuple) or len(block) != 3:
            raise TerraquiltError(f"Give the blocks as a list of (mask, mean, tolerance). Number {number} is not one.")
        mask = np.nan_to_num(on_grid(block[0], problem.shape, f"mask of block {number}")) != 0
        block = Block(np.flatnonzero(np.broadcast_to(mask, problem.shape)), block[1], block[2], f"block {number}")
    cells, name, variable = block.cells, block.name, problem.primary
    if variable.categorical and len(variable.coding.levels) > 2:
        raise TerraquiltError(
            "A block has a mean, but the image has more than two classes, whose codes have none. "
            "Give the share of a class in an area as proportions."
        )
    if not isinstance(block.mean, int | float | np.number) or not np.isfinite(block.mean):
        raise TerraquiltError(f"The mean of {name} must be a number, not {block.mean!r}.")
    mean, tolerance = float(block.mean), real_number(block.tolerance, f"tolerance of {name}", 0)
    if not tolerance:
        raise TerraquiltError(f"The tolerance of {name} is 0, which no realization would meet. Give more.")
    if problem.mask is not None:
        cells = cells[at_cells(problem.mask, cells, problem.shape)]
    if not len(cells):
        raise TerraquiltError(f"There is no cell to simulate in {name}. Check its place, or leave it out.")
    exact = np.isin(variable.hard_data.cells, cells) & (not variable.data_error)
    known = variable.hard_data.values[exact].astype(float)
    extremes = [extreme([extreme(image) for image in variable.images]) for extreme in (np.nanmin, np.nanmax)]
    least, most = ((known.sum() + float(value) * (len(cells) - len(known))) / len(cells) for value in extremes)
    if not least - tolerance <= mean <= most + tolerance:
        raise TerraquiltError(
            f"The mean of {name} is {mean:g}, but the image's values and the data there allow only {least:g} to "
            f"{most:g}. Check its unit."
        )
    return Block(cells, mean, tolerance, name)
