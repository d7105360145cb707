"""`terraquilt gaussianfield`: simulate Gaussian fields, optionally through points."""

import contextlib

import numpy as np

from ....definitions.images.gaussianfield import TOOL
from ...grid import NO_DATA
from ...io.hard_data.placement import place_samples
from ...io.hard_data.samples import read_samples
from ...io.output import write_text
from ...io.raster.header import Header
from ...io.raster.writer import check_room, writing
from ...io.vector.polygons import read_polygons
from ...options import GaussianfieldOptions
from ...simulate.runner import settle_seed
from ...synthetic.gaussian import GaussianField
from ..reading.conditions.bounds import read_bounds
from ..reading.grid import announced
from ..reading.surfaces import with_z_range
from ..settings import recorded
from ..simulation.long_runs import numbers_of
from .blank_grid import blank_grid, spacing_of

_MODEL = (
    "model",
    "correlation_length",
    "minor_length",
    "vertical_length",
    "direction",
    "mean",
    "standard_deviation",
    "nugget",
)
_DRAWS_SHOWN = 10  # realizations whose values at the bounds go into the report's variogram


def run(options: GaussianfieldOptions) -> None:
    """Simulate the fields and write them."""
    grid = blank_grid(options)
    samples = read_samples(options, grid.crs, categorical=False) if options.hard_data else None
    grid = announced(with_z_range(options, grid, None, samples))
    check_room(options.output, grid, options.realizations * grid.shape[0], 4, False)
    placement = place_samples(samples, grid, False) if samples else None
    data = placement.data if placement else NO_DATA
    bounds = read_bounds(options.lower, options.upper, grid, placement)
    mask = read_polygons(options.mask, grid).cover() if options.mask else None
    model = {name: getattr(options, name) for name in _MODEL}
    method = GaussianField(grid.shape, hard_data=data, spacing=spacing_of(grid), bounds=bounds, **model)
    numbers = numbers_of(options.first_realization, options.realizations, options.seed)
    seed = settle_seed(options.seed)
    parameters = recorded(options, TOOL) | method.settings
    header = Header(
        categorical=False,
        realizations=options.realizations,
        first_realization=options.first_realization,
        tool=TOOL.name,
        parameters=parameters,
        seed=seed,
    )
    fields = method.fields(numbers, seed, options.threads)
    draws = []
    with contextlib.closing(fields), writing(options.output, grid, header, method.dtype) as writer:
        for index, field in enumerate(fields):
            writer.write(index, field, mask)
            draws += [field.flat[method.observed]] if index < _DRAWS_SHOWN else []
        if options.report:
            from ...report.variogram import gaussian_page

            page = gaussian_page(method.variogram, method.observations, np.array(draws), method.is_fitted, parameters)
            write_text(options.report, page)
