"""Fill the gaps of an array with patterns from its known cells."""

import logging
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..checks import as_volume, whole_number
from ..classes import looks_categorical
from ..errors import TerraquiltError
from ..grid import triple
from ..limits import require_memory
from .gaps.outline import CellSet, keep_to_outline
from .gaps.tiles import TiledGapFiller, check_classes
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
    gap_mask: Any = None,
    enclosed_only: bool = False,
    auxiliary: Any = None,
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
    gap_mask : array (y, x), optional
        Cells where it is neither 0 nor NaN, such as clouds, are gaps too.
    enclosed_only : bool
        Fill only the gaps that known cells surround.
    auxiliary : list of arrays (y, x) or (z, y, x), optional
        What is known inside the gaps, such as another date, in any unit and NaN where unknown. With `multiband`, an
        array of three axes is several of them.
    blend : "auto", "yes" or "no"
        Whether continuous fills are conditioned to the gap's rim by kriging. With auto they are, and then several bands
        go to the nearest colour that the image holds. With no, cells are only copied.

    Returns
    -------
    array (realization, *image.shape)

    Examples
    --------
    >>> import numpy as np
    >>> from terraquilt.core import fill_gaps, make_image
    >>> image = make_image((80, 80), seed=1).astype(float)
    >>> image[30:45, 30:45] = np.nan
    >>> fills = fill_gaps(image, realizations=3, seed=1)
    >>> fills.shape, bool(np.isnan(fills).any())
    ((3, 80, 80), False)
    """
    values = _bands(image, "image", multiband)
    training = None if training_image is None else _bands(training_image, "training image", multiband)
    if training is not None and len(training) != len(values):
        raise TerraquiltError(
            f"The image has {len(values)} bands and the training image {len(training)}. Give the same."
        )
    scene = _ArrayScene(
        values,
        marked=_plan(gap_mask, "gap mask", values, False),
        allowed=_plan(mask, "mask", values, True),
        auxiliary=_auxiliary(auxiliary, values),
        enclosed_only=bool(enclosed_only),
    )
    if categorical is None:
        categorical = all(looks_categorical(band) for band in (scene.known if training is None else training))
        log.info("The image is read as %s.", "categorical" if categorical else "continuous")
    if categorical and training is not None:
        check_classes(np.unique(scene.known[~np.isnan(scene.known)]), training)
    count = whole_number(realizations, "number of realizations", 1)
    require_memory(count * values.nbytes, f"{count:,} realizations", "Ask for fewer, or use the command.")
    filler = TiledGapFiller(
        scene, training=training, categorical=categorical, blend=blend, patch_size=patch_size, candidates=candidates
    )
    fields = np.repeat(values[None], count, 0).astype(
        np.result_type(values, values if training is None else training), copy=False
    )
    fills = [fill for _, strip in filler.strips(count, settle_seed(seed), threads) for fill in strip]
    for fill in fills:
        z, y, x = fill.cells
        fields[:, :, z, y, x] = fill.values
    if not fills:
        log.warning("The image has no gap: it is returned unchanged.")
    return fields.reshape(count, *np.shape(image))


class _ArrayScene:
    """`values` (band, z, y, x) whose NaN and `marked` (y, x) cells are gaps, where that is `allowed` (y, x)."""

    def __init__(
        self, values: np.ndarray, *, marked: np.ndarray, allowed: np.ndarray, auxiliary: np.ndarray, enclosed_only: bool
    ) -> None:
        self.shape = triple(values.shape[1:])
        self.known = np.where(marked, np.nan, values) if marked.any() else values
        self._auxiliary = auxiliary
        self._gaps, blank = CellSet(self.shape), CellSet(self.shape)
        unknown = np.isnan(self.known)
        self._gaps.write(slice(None), unknown.any(0) & allowed)
        blank.write(slice(None), np.all(unknown, axis=0))
        keep_to_outline(self._gaps, blank, enclosed_only)

    def gaps(self, rows: slice, columns: slice) -> np.ndarray:
        return self._gaps.read(rows, columns)

    def values(self, rows: slice, columns: slice) -> np.ndarray:
        return self.known[..., rows, columns]

    def auxiliary(self, rows: slice, columns: slice) -> np.ndarray:
        return self._auxiliary[..., rows, columns]


def _plan(given: Any, name: str, values: np.ndarray, default: bool) -> np.ndarray:
    """Return a mask as (y, x) of bool."""
    if given is None:
        return np.full(values.shape[2:], default)
    plan = as_volume(given, name)
    if plan.shape != (1, *values.shape[2:]):
        raise TerraquiltError(
            f"The {name} has the shape {np.shape(given)}, not the image's (y, x), {values.shape[2:]}."
        )
    return np.nan_to_num(plan[0]) != 0


def _auxiliary(given: Any, values: np.ndarray) -> np.ndarray:
    """Return the auxiliary arrays as (raster, z, y, x). One array may stand for a list of it."""
    shape = values.shape[1:]
    rasters = []
    for number, each in enumerate(given if isinstance(given, Sequence) else [] if given is None else [given], 1):
        volume = as_volume(each, f"auxiliary array {number}")
        if volume.shape[1:] != shape[1:] or (shape[0] > 1 and len(volume) not in (1, shape[0])):
            raise TerraquiltError(
                f"The auxiliary array {number} has the shape {np.shape(each)}, which does not fit the image's cells, "
                f"{shape[shape[0] == 1 :]}. Resample it to them."
            )
        rasters += list(volume[:, None]) if shape[0] == 1 else [np.broadcast_to(volume, shape)]
    return np.array(rasters, np.float32).reshape(-1, *shape)


def _bands(image: Any, name: str, multiband: bool) -> np.ndarray:
    """Return `image` as (band, z, y, x), in a type that has NaN."""
    values = as_volume(image, name)
    values = values.astype(np.result_type(values, np.float32), copy=False)
    return values[:, None] if multiband else values[None]
