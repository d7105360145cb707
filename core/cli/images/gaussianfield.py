"""`terraquilt gaussianfield`: simulate Gaussian fields, optionally through points."""

import argparse
import contextlib
import logging
from typing import Any

import numpy as np

from ....definitions.images.gaussianfield import TOOL
from ...io.raster.header import Header
from ...io.raster.writer import check_room, writing
from ...io.tables.hard_data import read_hard_data
from ...io.vector.polygons import read_polygons
from ...simulate.runner import settle_seed
from ...synthetic.gaussian import GaussianField
from ..options import recorded
from .blank_grid import blank_grid

log = logging.getLogger(__name__)

_MODEL = ("model", "correlation_length", "minor_length", "vertical_length", "direction")


def run(options: argparse.Namespace) -> None:
    """Simulate the fields and write them."""
    grid, spacing = blank_grid(options)
    check_room(options.output, grid, options.realizations * grid.shape[0], 4, False)
    data, _ = read_hard_data(options, grid, False)
    mask = read_polygons(options.mask, grid).cover() if options.mask else None
    moments = _moments(options, data.values)
    model: dict[str, Any] = {name: getattr(options, name) for name in _MODEL} | moments
    method = GaussianField(grid.shape, hard_data=data, spacing=spacing, **model)
    seed = settle_seed(options.seed)
    parameters = recorded(options, TOOL) | method.settings | moments
    header = Header(
        categorical=False, realizations=options.realizations, tool=TOOL.name, parameters=parameters, seed=seed
    )
    fields = method.fields(options.realizations, seed, options.threads)
    with contextlib.closing(fields), writing(options.output, grid, header, method.dtype) as writer:
        for index, field in enumerate(fields):
            writer.write(index, field, mask)


def _moments(options: argparse.Namespace, values: np.ndarray) -> dict[str, float]:
    """Return the mean and the standard deviation: the user's, else the data's, else 0 and 1."""
    mean, deviation = options.mean, options.standard_deviation
    if mean is None:
        mean = float(values.mean()) if len(values) else 0.0
    if deviation is None:
        deviation = float(values.std(ddof=1)) if len(np.unique(values)) > 1 else 1.0
    log.info("Mean %g, standard deviation %g.", mean, deviation)
    return {"mean": mean, "standard_deviation": deviation}
