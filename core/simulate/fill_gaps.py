"""Fill the gaps of an array with patterns from its known cells."""

import logging
from typing import Any

import numpy as np

from ..checks import as_volume, whole_number
from ..errors import TerraquiltError
from ..grid import triple
from ..limits import require_memory
from ..variable import looks_categorical
from .gaps.tiles import TiledGapFiller, blends, check_classes
from .runner import settle_seed

log = logging.getLogger(__name__)


def fill_gaps(
    image: Any,
    training_image: Any = None,
    categorical: bool | None = None,
    realizations: int = 1,
    seed: int | None = None,
    threads: int | None = None,
    *,
    multiband: bool = False,
    mask: Any = None,
    blend: str = "auto",
    patch_size: Any = None,
    candidates: int | None = None,
) -> np.ndarray:
    """Fill the NaN of `image` with realistic texture, on the front of FPSIM (Abdollahifard 2016).

    Parameters
    ----------
    image : array (y, x) or (z, y, x)
        Its known cells come back unchanged.
    training_image : array, optional
        Where the patterns come from, if not from the image's own known cells.
    categorical, realizations, seed, threads, patch_size, candidates
        As for `quilt`.
    multiband : bool
        The first axis holds bands, such as red, green and blue. A cell takes them all from one source cell.
    mask : array (y, x) of bool, optional
        Only gaps where it is true are filled.
    blend : "auto", "yes" or "no"
        Whether to bend the fill to meet the gap's edge, and follow a trend. With auto, a single continuous band is.

    Returns
    -------
    array (realization, *image.shape)
    """
    values = _bands(image, "image", multiband)
    training = None if training_image is None else _bands(training_image, "training image", multiband)
    if training is not None and len(training) != len(values):
        raise TerraquiltError(
            f"The image has {len(values)} bands and the training image {len(training)}. Give the same."
        )
    allowed = np.ones(values.shape[2:], bool) if mask is None else np.asarray(mask, bool)
    if allowed.shape != values.shape[2:]:
        raise TerraquiltError(f"The mask has the shape {allowed.shape}, not the image's (y, x), {values.shape[2:]}.")
    if categorical is None:
        categorical = all(looks_categorical(band) for band in (values if training is None else training))
        log.info("The image is read as %s.", "categorical" if categorical else "continuous")
    if categorical and training is not None:
        check_classes(np.unique(values[~np.isnan(values)]), training)
    count = whole_number(realizations, "number of realizations", 1)
    require_memory(count * values.nbytes, f"{count:,} realizations", "Ask for fewer, or use the command.")
    scene = TiledGapFiller(
        lambda rows, columns: (values[..., rows, columns], allowed[rows, columns]),
        *(
            triple(values.shape[1:]),
            training,
            categorical,
            blends(blend, categorical, len(values)),
            patch_size,
            candidates,
        ),
    )
    fields = np.repeat(values[None], count, 0).astype(
        np.result_type(values, values if training is None else training), copy=False
    )
    fills = [fill for _, strip in scene.strips(count, settle_seed(seed), threads) for fill in strip]
    for fill in fills:
        z, y, x = fill.cells
        fields[:, :, z, y, x] = fill.values
    if not fills:
        log.warning("The image has no gap: it is returned unchanged.")
    return fields.reshape(count, *np.shape(image))


def _bands(image: Any, name: str, multiband: bool) -> np.ndarray:
    """Return `image` as (band, z, y, x), in a type that has NaN."""
    values = as_volume(image, name)
    values = values.astype(np.result_type(values, np.float32), copy=False)
    return values[:, None] if multiband else values[None]
