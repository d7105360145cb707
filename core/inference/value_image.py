"""An image of continuous values: a Gaussian field with the data's variogram and histogram."""

import numpy as np
from scipy import special, stats

from ..errors import TerraquiltError
from ..geostats.surveys.hole_variogram import PRACTICAL_RANGES, SHAPES, binned, downhole_model, fitted
from ..geostats.surveys.holes import Holes
from ..grid import HardData
from .request import DEFAULT_LAYERS, FitRequest, FittedImage
from .waves import Lengths, wave_field

_NUGGET_LENGTH = 0.05  # cells


def value_image(data: HardData, request: FitRequest, seed: int) -> FittedImage:
    """Fit an image to continuous `data`."""
    if request.objects not in ("auto", "lenses", "beds") or request.background is not None:
        raise TerraquiltError(
            "Objects and a background are for classes, but the hard data are read as continuous. Leave them out, or "
            "set the variable type to categorical."
        )
    scores = special.ndtri((stats.rankdata(data.values) - 0.5) / len(data.values))
    logs = Holes.of(request.grid, data.cells, scores[None])
    downhole = downhole_model(logs)
    bins = binned(logs, request.spacing[1:])
    # Logs show the roughness far better than pairs of holes do.
    variogram = fitted(bins, {downhole[0]: SHAPES[downhole[0]]} if downhole else SHAPES, direction=request.direction)
    model = variogram.shape if variogram.resolved or downhole else "exponential"
    practical = PRACTICAL_RANGES[model]
    across = variogram.length if variogram.resolved else request.unresolved_length(bins)
    if request.objects == "beds":
        across = max(across, bins.longest / 2)
    across = request.width or min(across * practical, request.length or np.inf)
    ranges = Lengths(
        along=request.length or across * (variogram.elongation if variogram.resolved else 1),
        across=across,
        vertical=request.thickness or practical * (downhole[1] if downhole else DEFAULT_LAYERS) * request.spacing[0],
    )
    direction = variogram.direction if variogram.resolved else 90.0
    direction = direction if request.direction is None else request.direction
    lengths = Lengths(*(size / practical for size in ranges))
    shape = request.image_shape(lengths, direction)
    smooth, rough = np.random.SeedSequence(seed).spawn(2)
    field = wave_field(shape, request.spacing, lengths, direction, model, smooth)
    if variogram.resolved and variogram.nugget:  # it lies between holes, so it is as smooth downward as the rest
        tiny = _NUGGET_LENGTH * min(request.spacing[1:])
        noise = wave_field(shape, request.spacing, Lengths(tiny, tiny, lengths.vertical), direction, model, rough)
        field += noise * np.sqrt(variogram.nugget / variogram.sill)
    image = np.empty(field.size)
    image[np.argsort(field, axis=None)] = np.quantile(data.values, np.linspace(0, 1, field.size), method="hazen")
    style = "beds" if request.objects == "beds" else "lenses"
    has_logs = downhole is not None
    return FittedImage(image.reshape(shape), None, style, ranges, direction, None, bins, variogram, has_logs, request)
