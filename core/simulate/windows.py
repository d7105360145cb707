"""A box of the grid as a problem of its own, so that work on a few cells costs the same on any grid."""

from collections.abc import Sequence
from dataclasses import fields, replace
from typing import Any

import numpy as np

from ..grid import Box, HardData, Triple, box_between, triple
from .conditions.arrays import in_box
from .patches.bank import ImageBank
from .problem import Problem


def box_around(cells: np.ndarray, margin: Triple) -> Box:
    """Return the box that holds the true `cells` (z, y, x), of which there are some, and a `margin` around them."""
    z, y = np.nonzero(cells.any(axis=2))
    layers, rows = slice(z[0], z[-1] + 1), slice(y.min(), y.max() + 1)
    x = np.flatnonzero(cells[layers, rows].any(axis=(0, 1)))
    return widened((layers, rows, slice(x[0], x[-1] + 1)), margin, cells.shape)


def widened(box: Box, margin: Sequence[int], shape: Sequence[int]) -> Box:
    """Return `box` with a `margin` around it, as far as a grid of `shape` reaches."""
    z, y, x = (
        slice(int(max(part.start - cells, 0)), int(min(part.stop + cells, side)))
        for part, cells, side in zip(box, margin, shape, strict=True)
    )
    return z, y, x


def window_of(problem: Problem, box: Box) -> Problem:
    """Return the problem within `box`: its arrays on the grid are cut, and its data beyond the box left out."""
    start = np.array([part.start for part in box])[:, None]
    shape = triple([part.stop - part.start for part in box])

    def cut(record: object) -> dict[str, object]:
        given = {own.name: getattr(record, own.name) for own in fields(record)}  # type: ignore[arg-type]
        arrays = {name: in_box(value, box) for name, value in given.items() if isinstance(value, np.ndarray)}
        return arrays | {name: within(value) for name, value in given.items() if isinstance(value, HardData)}

    def within(data: HardData) -> HardData:
        if not len(data.cells):
            return data
        places = np.array(np.unravel_index(data.cells, problem.shape)) - start
        kept = ((places.T >= 0) & (shape > places.T)).all(axis=1)
        return HardData(np.ravel_multi_index(tuple(places[:, kept]), shape), data.values[kept])

    variables = tuple(replace(variable, **cut(variable)) for variable in problem.variables)  # type: ignore[arg-type]
    return replace(problem, shape=shape, variables=variables, **cut(problem)).sharing_images_with(problem)  # type: ignore[arg-type]


def window_unit(problem: Problem) -> np.ndarray:
    """Return the size (z, y, x) by which windows are measured: the image's correlation lengths.

    In plan they are drawn halfway together, since a window must be wider than a body for that to move in it.
    """
    lengths = np.array(problem.from_images(ImageBank).lengths, float)
    lengths[1:] = np.sqrt(lengths[1:] * np.sqrt(lengths[1] * lengths[2]))
    return np.asarray(np.clip(lengths, (1, 3, 3), np.maximum(np.divide(problem.shape, 4), (1, 3, 3))))


def random_window(
    centre: Sequence[Any], unit: np.ndarray, scales: tuple[float, float], generator: np.random.Generator
) -> Box:
    """Return a box around the cell `centre`. Its size in `unit` lies between the `scales`, small as often as large."""
    sides = unit * np.exp(generator.uniform(*np.log(scales)) + generator.uniform(-0.3, 0.3, 3))
    first = np.ceil(np.subtract(centre, sides / 2)).astype(int)
    return box_between(np.maximum(first, 0), np.maximum(first + np.rint(sides).astype(int), np.add(centre, 1)))
