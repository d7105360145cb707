"""A 3-D training image whose slices look like 2-D ones.

This is the optimization that Yang et al. (2016, section 5) suggest, after Kopf et al. (2007). From coarse to fine, the
E-step matches the patches on every slice to the image of its direction, and the M-step averages the matches.
"""

import contextlib
import functools
import logging
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from scipy import ndimage

from .. import progress
from ..checks import as_volume, whole_number
from ..classes import looks_categorical
from ..errors import TerraquiltError
from ..geostats.correlation_length import correlation_lengths
from ..grid import Triple, triple
from ..limits import require_cells, require_memory, shape_text
from ..simulate.runner import settle_seed
from ..threads import in_threads
from ..variable import UNKNOWN, Coding, listing
from . import pattern_histograms
from .channels import ClassChannels, ValueChannels, match_histograms, resized
from .slice_family import SliceFamily, other_axes

log = logging.getLogger(__name__)

NAMES = ("plan view", "west-east section", "north-south section")  # by the axis of (z, y, x) that each lies across
MIN_SIDE = 4
MAX_CLASSES = 32  # each is a channel, so time and memory grow with them
_LARGEST_DEFAULT = (100, 250, 250)
_PATCH_SIDE = 8  # smaller patches break up bodies; larger ones find no match that suits all three directions
_COARSEST_LENGTH = 1.5  # cells in a correlation length on the coarsest scale: with fewer, beds blur into each other
_SCALE_RATIO = 1.5  # between one scale and the next
_ITERATIONS = (5, 20)  # on the finest scale, which costs most, and on the coarsest, which lays out the bodies
_UNLIKE_SHARES = 0.3  # slices of one volume seldom differ by more
_DECIDED_ITERATIONS = 2  # the last ones, in which each cell has one class


def build_image(
    plan: Any,
    west_east: Any = None,
    north_south: Any = None,
    shape: Sequence[int | None] | None = None,
    categorical: bool | None = None,
    seed: int | None = None,
    threads: int | None = None,
) -> np.ndarray:
    """Return a (z, y, x) training image whose slices have the patterns of a plan view and of one or two sections.

    Parameters
    ----------
    plan : array (y, x)
        The plan view, with north at the top. NaN is unknown, in the sections too.
    west_east, north_south : array, optional
        Vertical sections as they are drawn: the top row is up, and the first column is west, or north.
        Their cells are as wide as the plan's.
    shape : (layers, rows, columns), optional
        By default that of the images, up to 100 x 250 x 250. Layer 0 of the result is the bottom.
    categorical : bool, optional
        Whether the values are classes. By default it is guessed.
    seed, threads : int, optional
        The result depends on the seed, and not on the threads.

    Examples
    --------
    >>> from terraquilt.core import build_image, make_image
    >>> plan = make_image((40, 40), "ellipses", width=8, length=12, seed=1)
    >>> section = make_image((20, 40), "ellipses", width=3, length=12, seed=2)
    >>> build_image(plan, west_east=section, shape=(10, 20, 20), seed=1).shape
    (10, 20, 20)
    """
    images = _checked_images(plan, west_east, north_south)
    sides = _settle_shape(shape, images)
    if categorical is None:
        categorical = all(looks_categorical(image) for image in images.values())
        log.info("The images are read as %s.", "categorical" if categorical else "continuous")
    coding = Coding.of(np.concatenate([image.ravel() for image in images.values()]), categorical, "set of images")
    codes = {axis: coding.encode(image) for axis, image in images.items()}
    channels: ClassChannels | ValueChannels = ValueChannels(list(images.values()))
    if categorical:
        _check_classes(coding.levels, codes)
        channels = ClassChannels(list(codes.values()), len(coding.levels))
    _compare_histograms(images, coding.levels if categorical else None)
    _require_room(sides, images, channels.count)
    generator = np.random.default_rng(settle_seed(seed))
    with progress.part(0, 0.8):
        votes = _optimize(codes, channels, sides, generator, threads)
    if isinstance(channels, ValueChannels):
        return channels.values(votes)
    volume = channels.classes(votes)
    with progress.part(0.8, 1):
        pattern_histograms.match_pattern_histograms(volume, codes, len(coding.levels), generator)
    return np.asarray(coding.levels[volume])


def _checked_images(*given: Any) -> dict[int, np.ndarray]:
    """Return the images by the axis that they lie across, with the bottom row of a section first."""
    if given[1] is None and given[2] is None:
        raise TerraquiltError("A plan view says nothing of the thickness of bodies. Give one vertical section, or two.")
    images = {}
    for axis, values in enumerate(given):
        if values is None and axis:
            continue
        image = as_volume(values, NAMES[axis])
        if len(image) > 1 or min(image.shape[1:]) < MIN_SIDE:
            raise TerraquiltError(
                f"The {NAMES[axis]} has {shape_text(image.shape)} cells. "
                f"Give a 2-D image of at least {MIN_SIDE} x {MIN_SIDE}."
            )
        known = image[~np.isnan(image)]
        if not len(known) or known.min() == known.max():
            raise TerraquiltError(f"The {NAMES[axis]} has one value or none, so no pattern. Check its nodata value.")
        images[axis] = image[0, ::-1] if axis else image[0]
    return images


def _image_sides(images: Mapping[int, np.ndarray], axis: int) -> list[int]:
    """Return the cells along `axis` of each image that shows it."""
    return [image.shape[other_axes(across).index(axis)] for across, image in images.items() if across != axis]


def _settle_shape(shape: Sequence[int | None] | None, images: Mapping[int, np.ndarray]) -> Triple:
    if shape is not None and np.array(shape, object).shape != (3,):
        raise TerraquiltError(f"The shape must be (layers, rows, columns), not {shape!r}.")
    sides = [
        min(max(_image_sides(images, axis)), _LARGEST_DEFAULT[axis])
        if shape is None or shape[axis] is None
        else whole_number(shape[axis], f"number of {name}", MIN_SIDE)
        for axis, name in enumerate(("layers", "rows", "columns"))
    ]
    log.info("The image will have %s cells.", shape_text(sides))
    return triple(sides)


def _check_classes(classes: np.ndarray, codes: Mapping[int, np.ndarray]) -> None:
    if len(classes) > MAX_CLASSES:
        raise TerraquiltError(
            f"The images have {len(classes)} classes, and the limit is {MAX_CLASSES}. "
            "Merge some, or set the variable type to continuous."
        )
    present = {axis: np.isin(np.arange(len(classes)), image) for axis, image in codes.items()}
    if np.count_nonzero(np.all(list(present.values()), axis=0)) < 2:
        held = "; ".join(f"the {NAMES[axis]} has {listing(classes[own])}" for axis, own in present.items())
        raise TerraquiltError(f"The images share fewer than two classes: {held}. Give a class one code in all of them.")
    for axis, own in present.items():
        if not own.all():
            log.warning("The %s lacks the classes %s, which will come out ragged.", NAMES[axis], listing(classes[~own]))


def _compare_histograms(images: Mapping[int, np.ndarray], classes: np.ndarray | None) -> None:
    """Point out images that no one volume can resemble, as when two classes have exchanged their codes."""
    known = {axis: image[~np.isnan(image)] for axis, image in images.items()}
    levels = np.array([np.median(own) for own in known.values()]) if classes is None else classes
    counted = np.less_equal if classes is None else np.equal
    shares = np.array([[counted(own, level).mean() for own in known.values()] for level in levels])
    worst = np.ptp(shares, axis=1).argmax()
    if np.ptp(shares[worst]) > _UNLIKE_SHARES:
        log.warning(
            "The images differ much: the share of %s %g is %s. The result takes the mean. Check that they have the "
            "same %s.",
            "values up to" if classes is None else "class",
            levels[worst],
            ", ".join(f"{share:.2f} in the {NAMES[axis]}" for axis, share in zip(known, shares[worst], strict=True)),
            "unit" if classes is None else "codes",
        )


def _require_room(shape: Triple, images: Mapping[int, np.ndarray], channels: int) -> None:
    remedy = "Ask for fewer columns, rows or layers, or crop the images."
    require_cells(shape, "image", remedy)
    per_cell = max(30 * (channels + 1), 3 * pattern_histograms.BYTES_PER_CELL)
    patterns = 2 * _PATCH_SIDE**2 * channels * sum(image.size for image in images.values())
    require_memory(per_cell * math.prod(shape) + patterns, f"an image of {shape_text(shape)} cells", remedy)


def _lengths(codes: Mapping[int, np.ndarray], categorical: bool) -> np.ndarray:
    """Return the correlation length along z, y and x: the mean of the images that show that axis."""
    lengths = np.full((len(codes), 3), np.nan)
    for own, (axis, image) in zip(lengths, codes.items(), strict=True):
        own[list(other_axes(axis))] = correlation_lengths(image[None], categorical)[1:]
    return np.asarray(np.nanmean(lengths, axis=0))


def _optimize(
    codes: Mapping[int, np.ndarray],
    channels: ClassChannels | ValueChannels,
    shape: Triple,
    generator: np.random.Generator,
    threads: int | None,
) -> np.ndarray:
    """Return the last M-step's averages, as (z, y, x, channel)."""
    # Each axis is coarsened by its own length, since beds are far wider than they are thick.
    lengths = _lengths(codes, isinstance(channels, ClassChannels))
    room = np.array([min(shape[axis], min(_image_sides(codes, axis)) // 2) for axis in range(3)])
    patch = np.minimum(room, _PATCH_SIDE)
    coarsest = np.maximum(np.minimum(lengths / _COARSEST_LENGTH, room / patch), 1)
    shares = np.linspace(1, 0, math.ceil(math.log(coarsest.max(), _SCALE_RATIO)) + 1) if coarsest.max() > 1 else [0]
    scales = [(coarsest**share, round(np.interp(share, (0, 1), _ITERATIONS))) for share in shares]
    work = np.cumsum([0, *(iterations / factors.prod() for factors, iterations in scales)])
    noise = generator.standard_normal((*np.round(shape / coarsest).astype(int), channels.count), np.float32)
    volume = ndimage.gaussian_filter(noise, (*(lengths / coarsest / 2), 0))
    families: dict[int, SliceFamily] = {}
    for number, (factors, iterations) in enumerate(scales):
        finest = number == len(scales) - 1
        sides = triple(np.round(shape / factors))
        finer = {
            axis: SliceFamily(axis, channels.of(image), image != UNKNOWN, sides, factors, patch, generator)
            for axis, image in codes.items()
        }
        if empty := [axis for axis, family in finer.items() if not len(family.patterns.cells)]:
            if finest:
                block = " x ".join(str(patch[axis]) for axis in other_axes(empty[0])[::-1])
                raise TerraquiltError(f"The {NAMES[empty[0]]} has no {block} cells without nodata. Fill its gaps.")
            continue
        for axis, coarser in families.items():
            finer[axis].inherit(coarser)
        families = finer
        quantiles = np.mean([family.quantiles for family in families.values()], axis=0)
        volume = match_histograms(resized(volume.astype(np.float32), sides), quantiles)
        for iteration in range(iterations):
            votes = _iterate(volume, list(families.values()), 1 if iteration else 2, generator, threads)
            if not finest or isinstance(channels, ValueChannels):
                volume = match_histograms(votes, quantiles)  # averaging loses contrast
            elif iteration + 1 >= iterations - _DECIDED_ITERATIONS:
                volume = channels.of(channels.classes(votes))
            else:
                volume = votes.round().astype(np.uint8)
            progress.report(np.interp(number + (iteration + 1) / iterations, range(len(work)), work / work[-1]))
    return votes


def _iterate(
    volume: np.ndarray,
    families: Sequence[SliceFamily],
    passes: int,
    generator: np.random.Generator,
    threads: int | None,
) -> np.ndarray:
    """Make an E-step of so many `passes` in each family of slices, and the M-step."""
    e_step = functools.partial(SliceFamily.match_and_vote, volume=volume, passes=passes)
    sums = np.zeros((*volume.shape[:3], volume.shape[3] + 1), np.float32)
    with progress.listening(lambda share: None), contextlib.closing(in_threads(e_step, families, threads)) as votes:
        for own in votes:
            sums += own
    tie_breaks = 0.01 * generator.random(volume.shape, np.float32)
    return np.asarray(sums[..., :-1] / sums[..., -1:] + tie_breaks)
