"""An image of classes: a truncated plurigaussian field with the logs' statistics, or objects like its bodies."""

import numpy as np

from ..classes import listing, number_text
from ..errors import TerraquiltError
from ..geostats.indicators import indicators
from ..geostats.surveys.hole_variogram import MIN_DOWNHOLE_PAIRS, Bins, PlanVariogram, binned, fitted
from ..geostats.surveys.holes import Holes
from ..grid import HardData
from .contacts import change_rate, downhole_contacts, image_contacts, nearest_contacts
from .object_image import object_image
from .request import DEFAULT_LAYERS, FitRequest, FittedImage
from .truncation import TruncatedField, TruncationRule
from .waves import Lengths, wave_field

_CHANNEL_ELONGATION = 6.0  # bodies that the pairs show to be so long for their width are drawn as channels
_BED_SPAN = 0.5  # of the longest lag. Bodies that reach so far are called beds
_BAND_ELONGATION = 12.0  # of beds in a 2-D image, which is then a section
_THICKEST = 3.0  # the vertical length, in heights of the grid
_CORRECTIONS, _TOLERANCE = 3, 0.04


def class_image(data: HardData, classes: np.ndarray, request: FitRequest, seed: int) -> FittedImage:
    """Fit an image to `data`, whose values are all among `classes`."""
    logs = Holes.of(request.grid, data.cells, indicators(data.values, classes))
    shares = logs.channels[logs.known].mean(axis=0, dtype=float)
    downhole = downhole_contacts(logs)
    has_logs = downhole.sum() >= 2 * MIN_DOWNHOLE_PAIRS
    rule = TruncationRule.fitted(shares, downhole if has_logs else nearest_contacts(logs))
    bins = binned(logs, request.spacing[1:])
    variogram = fitted(bins, {"truncated": rule.variogram}, direction=request.direction)
    style = _style(request, variogram, bins.longest)
    direction = request.direction if request.direction is not None else variogram.direction
    if request.direction is None and not variogram.resolved:
        direction = 90.0
    is_body = np.arange(len(classes)) != _background(request, classes, shares)

    lengths = np.array([_lengths(field, logs, bins, variogram, downhole, request) for field in rule.fields])
    if style == "beds" and request.grid[0] > 1:
        lengths[:, :2] = np.maximum(lengths[:, :2], _BED_SPAN * bins.longest)
    elif style == "beds":
        lengths[:, 0] = np.maximum(lengths[:, 0], _BAND_ELONGATION * lengths[:, 1])
    lengths = _overridden(lengths, rule, is_body, request)
    shape = request.image_shape(Lengths(*lengths.max(axis=0)), direction)

    def drawn() -> np.ndarray:
        seeds = np.random.SeedSequence(seed).spawn(len(lengths))
        fields = (
            wave_field(shape, request.spacing, Lengths(*own), direction, "Gaussian", own_seed)
            for own, own_seed in zip(lengths, seeds, strict=True)
        )
        return rule.cut(fields, int(np.prod(shape))).reshape(shape)

    ranks = drawn()
    # An image of wide beds holds few of them, so its rate of change may miss the logs' by chance.
    for _ in range(_CORRECTIONS if change_rate(downhole) and has_logs and request.thickness is None else 0):
        excess = change_rate(image_contacts(ranks, len(classes), axis=0)) / change_rate(downhole)
        if not excess or abs(excess - 1) < _TOLERANCE:
            break
        lengths[:, 2] *= np.clip(excess, 0.5, 2)
        ranks = drawn()
    sizes = _sizes(lengths, rule, is_body, request)
    if style not in ("lenses", "beds"):
        ranks, sizes = object_image(ranks, is_body, sizes, direction, request._replace(objects=style), seed)
    background = float(classes[~is_body][0])
    return FittedImage(classes[ranks], classes, style, sizes, direction, background, bins, variogram, has_logs, request)


def _style(request: FitRequest, variogram: PlanVariogram, longest_lag: float) -> str:
    if request.objects != "auto":
        return request.objects
    if not variogram.resolved or request.width or request.length:
        return "lenses"
    if variogram.length >= _BED_SPAN * longest_lag and request.grid[0] > 1:
        return "beds"
    return "channels" if variogram.elongation >= _CHANNEL_ELONGATION and min(request.grid[1:]) > 1 else "lenses"


def _background(request: FitRequest, classes: np.ndarray, shares: np.ndarray) -> int:
    if request.background is None:
        return int(shares.argmax())
    if request.background not in classes:
        raise TerraquiltError(
            f"The background class, {number_text(request.background)}, is not in the hard data, which have "
            f"{listing(classes)}. Give one of those, or leave it out to take the commonest."
        )
    return int(np.searchsorted(classes, request.background))


def _lengths(
    field: TruncatedField, logs: Holes, bins: Bins, variogram: PlanVariogram, downhole: np.ndarray, request: FitRequest
) -> Lengths:
    """Return the lengths of one field, from the data that reach it."""
    layers = DEFAULT_LAYERS
    if (field.parts @ downhole @ field.parts.T).sum() >= 2 * MIN_DOWNHOLE_PAIRS:
        layers = min(1 / field.lag_of(downhole), _THICKEST * request.grid[0])
    if not variogram.resolved:
        length = request.unresolved_length(bins)
        return Lengths(length, length, layers * request.spacing[0])
    parts = logs.channels @ field.parts.T.astype(np.float32)
    reaching = Holes(logs.places, parts, np.asarray(parts.any(axis=2)))
    own = fitted(binned(reaching, request.spacing[1:]), {"truncated": field.variogram}, like=variogram)
    length = own.length if own.resolved else variogram.length
    return Lengths(length * variogram.elongation, length, layers * request.spacing[0])


def _sizes(lengths: np.ndarray, rule: TruncationRule, is_body: np.ndarray, request: FitRequest) -> Lengths:
    """Return the mean run of the bodies' classes along each axis, given the `lengths` (field, axis)."""
    cell = max(request.spacing[1:])
    total = rule.shares[is_body].sum()
    sizes = []
    for step, own in zip((cell, cell, request.spacing[0]), lengths.T, strict=True):
        sizes.append(float(step * total / (total - rule.staying(step / own)[is_body].sum())))
    return Lengths(*sizes)


def _overridden(lengths: np.ndarray, rule: TruncationRule, is_body: np.ndarray, request: FitRequest) -> np.ndarray:
    """Return the `lengths` (field, axis) scaled to the sizes that the user gave. A lone width keeps the elongation."""
    fit = _sizes(lengths, rule, is_body, request)
    width = request.width or min(fit.across, request.length or np.inf)
    wanted = np.array([request.length or fit.along * width / fit.across, width, request.thickness or fit.vertical])
    for _ in range(8):  # a run is nearly proportional to the length
        lengths = lengths * wanted / _sizes(lengths, rule, is_body, request)
    return lengths
