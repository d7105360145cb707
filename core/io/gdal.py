"""GDAL's settings while we read and write, and the faults that it only logs."""

import contextlib
import functools
import logging
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import rasterio
from rasterio.errors import NotGeoreferencedWarning

_SETTINGS = {
    "GDAL_CACHEMAX": 2**23,  # bytes. The default, 5% of the machine, would fill with bands that are done with.
    "AAIGRID_DATATYPE": "Float64",  # or text would be rounded to single precision
    "GDAL_PNG_WHOLE_IMAGE_OPTIM": "NO",  # the fast path passes over a truncated file
    "GDAL_ERROR_ON_LIBJPEG_WARNING": "TRUE",
}


class _Complaints(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.INFO)
        self.faults: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        # rasterio logs GDAL's errors as information. Libtiff only warns of a tag that is cut off.
        if "signalled an error" in record.getMessage() or "IO error" in record.getMessage():
            self.faults.append(str(record.args[-1]) if isinstance(record.args, tuple) and record.args else "error")


class _ManyBands:
    """rasterio lists all bands anew for each one that it reads or writes, which takes minutes for a 3-D stack."""

    count: int

    @property
    def indexes(self) -> range:
        return range(1, self.count + 1)

    @functools.cached_property
    def mask_flag_enums(self) -> Any:
        return super().mask_flag_enums  # type: ignore[misc]


@functools.cache
def _for_many_bands(kind: type) -> type:
    return type(kind.__name__, (_ManyBands, kind), {})


def open_dataset(path: str | Path, mode: str = "r", **profile: Any) -> Any:
    """Open a raster as `rasterio.open` does."""
    dataset = rasterio.open(path, mode, **profile)
    kind: Any = type(dataset)
    dataset.__class__ = _for_many_bands(kind)
    return dataset


@contextlib.contextmanager
def settings() -> Iterator[None]:
    """Apply the settings."""
    with rasterio.Env(**_SETTINGS), warnings.catch_warnings():
        warnings.simplefilter("ignore", NotGeoreferencedWarning)
        yield


@contextlib.contextmanager
def logged_faults() -> Iterator[list[str]]:
    """Collect the errors that rasterio does not raise, such as a full disk while a file is closed."""
    logger, complaints = logging.getLogger("rasterio"), _Complaints()
    level = logger.level
    logger.setLevel(min(logger.getEffectiveLevel(), logging.INFO))
    logger.addHandler(complaints)
    try:
        yield complaints.faults
    finally:
        logger.removeHandler(complaints)
        logger.setLevel(level)
