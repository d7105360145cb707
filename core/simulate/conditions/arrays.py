"""Arrays on the grid: their axes are (z, y, x), each of the grid's length or of length 1."""

import logging
from typing import Any

import numpy as np

from ...checks import as_volume
from ...errors import TerraquiltError
from ...grid import Box, Triple
from ...sampling import even_indices

log = logging.getLogger(__name__)

_SAMPLE_SIZE = 2**16


def on_grid(values: Any, shape: Triple, name: str) -> np.ndarray:
    """Return a number, a map (y, x) or a volume as single-precision values on the grid, NaN where unknown."""
    volume = as_volume(np.reshape(values, (1, 1)) if np.isscalar(values) or _is_0d(values) else values, name)
    if any(side not in (1, length) for side, length in zip(volume.shape, shape, strict=True)):
        raise TerraquiltError(
            f"The {name} has the shape {np.shape(values)}, but the grid has {shape[shape[0] == 1 :]}. "
            "Give an array of the grid's shape. An axis along which it does not vary may have the length 1."
        )
    with np.errstate(over="ignore"):
        single = np.ascontiguousarray(volume, np.float32)
    if np.isinf(single).any():
        raise TerraquiltError(f"There are huge values in the {name}. If they are unknown, set them to NaN or nodata.")
    return single


def _is_0d(values: Any) -> bool:
    return isinstance(values, np.ndarray) and values.ndim == 0


def require_known(values: np.ndarray, mask: np.ndarray | None, name: str) -> None:
    """Refuse values that say nothing about any cell to simulate."""
    known = ~np.isnan(values)
    if not (known if mask is None else known & mask).any():
        place = "of the grid" if mask is None else "inside the mask"
        raise TerraquiltError(f"The {name} is known in no cell {place}. Check its extent and its nodata value.")


def report_holes(values: np.ndarray, mask: np.ndarray | None, name: str, outcome: str) -> None:
    """Log the share of the cells to simulate in which `values` are unknown: as a warning, if that is most of them."""
    unknown = np.isnan(values)
    if not unknown.any():
        return
    if mask is not None:
        unknown, mask = np.broadcast_arrays(unknown, mask)
    if share := float(np.mean(unknown, where=True if mask is None else mask)):
        level = logging.WARNING if share > 0.5 else logging.INFO
        log.log(level, "The %s is unknown in %.3g%% of the cells, %s.", name, 100 * share, outcome)


def as_list(arrays: Any) -> list[Any]:
    """Return a list or tuple as a list, None as an empty one, and anything else as its only item."""
    if arrays is None:
        return []
    return list(arrays) if isinstance(arrays, list | tuple) else [arrays]


def at_cells(values: np.ndarray, cells: np.ndarray, shape: Triple) -> np.ndarray:
    """Return `values` (..., z, y, x) on the grid at the flat indices `cells`, as (..., cell)."""
    z, y, x = np.unravel_index(cells, shape)
    return np.broadcast_to(values, (*values.shape[:-3], *shape))[..., z, y, x]


def in_box(values: np.ndarray, box: Box) -> np.ndarray:
    """Return the part of `values` (..., z, y, x) on the grid that lies in `box`."""
    z, y, x = (part if side > 1 else slice(None) for part, side in zip(box, values.shape[-3:], strict=True))
    return values[..., z, y, x]


def sample_cells(shape: Triple, mask: np.ndarray | None) -> np.ndarray:
    """Return the flat indices of the cells inside `mask`; on a large grid, of an even sample of them."""
    count = int(np.prod(shape))
    wanted = _SAMPLE_SIZE if mask is None else int(_SAMPLE_SIZE / mask.mean())
    cells = np.arange(count) if count <= wanted else even_indices(count, wanted)
    return cells if mask is None else cells[at_cells(mask, cells, shape)]


def with_holes_filled(values: np.ndarray) -> np.ndarray:
    """Return `values` with the nearest known value in each unknown cell."""
    unknown = np.isnan(values)
    if not unknown.any():
        return values
    from scipy.ndimage import distance_transform_edt

    return values[tuple(distance_transform_edt(unknown, return_distances=False, return_indices=True))]


def stretched(values: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    """Return `values` with so many cells along each axis, each a copy of the nearest."""
    nearest = [((np.arange(new) + 0.5) * old / new).astype(int) for old, new in zip(values.shape, shape, strict=True)]
    return values[np.ix_(*nearest)]
