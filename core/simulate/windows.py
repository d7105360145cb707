"""A box of the grid as a problem of its own, so that work on a few cells costs the same on any grid."""

from dataclasses import fields, replace

import numpy as np

from ..grid import Box, HardData, Triple, box_between, triple
from .conditions.arrays import in_box
from .problem import Problem


def box_around(cells: np.ndarray, margin: Triple) -> Box:
    """Return the box that holds the true `cells` (z, y, x), of which there are some, and a `margin` around them."""
    spans = [np.flatnonzero(cells.any(axis=others))[[0, -1]] for others in ((1, 2), (0, 2), (0, 1))]
    first, last = np.transpose(spans)
    return box_between(np.maximum(first - margin, 0), np.minimum(last + margin + 1, cells.shape))


def window_of(problem: Problem, box: Box) -> Problem:
    """Return the problem within `box`: its arrays on the grid are cut, and its data beyond the box left out."""
    start = np.array([part.start for part in box])[:, None]
    shape = triple([part.stop - part.start for part in box])

    def cut(record: object) -> dict[str, object]:
        given = {own.name: getattr(record, own.name) for own in fields(record)}  # type: ignore[arg-type]
        arrays = {name: in_box(value, box) for name, value in given.items() if isinstance(value, np.ndarray)}
        return arrays | {name: within(value) for name, value in given.items() if isinstance(value, HardData)}

    def within(data: HardData) -> HardData:
        places = np.array(np.unravel_index(data.cells, problem.shape)) - start
        kept = ((places.T >= 0) & (shape > places.T)).all(axis=1)
        return HardData(np.ravel_multi_index(tuple(places[:, kept]), shape), data.values[kept])

    variables = tuple(replace(variable, **cut(variable)) for variable in problem.variables)  # type: ignore[arg-type]
    return replace(problem, shape=shape, variables=variables, **cut(problem)).sharing_images_with(problem)  # type: ignore[arg-type]
