"""What an image from fitimage carries: the grid of its site, and how to fit it again to fewer data."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ...grid import Grid, HardData, Triple, triple
from ...inference.request import FitRequest
from ...io.raster.image import read_header
from ...io.raster.warp import is_raster
from ...options import SiteOptions
from .grid import takes_layers_from_a_raster


class StoredFit(NamedTuple):
    """The settings and the seed in the tag of a fitted image."""

    settings: Mapping[str, Any]
    seed: int

    @classmethod
    def of(cls, path: str | None) -> "StoredFit | None":
        """Read them, if the image at `path` has any."""
        header = read_header(path, "training image") if path and is_raster(path) else None
        return cls(header.parameters, header.seed or 0) if header and "fit" in header.parameters else None

    def with_grid(self, options: SiteOptions, image: Grid) -> SiteOptions:
        """Return the options with the grid of the fit in what they leave open. The image's own is of no use."""
        fit = self.settings["fit"]
        if options.mask and not is_raster(options.mask) and not (options.like or options.extent):
            from .study_area import extent_in

            extent, crs = extent_in(options.mask, options.crs or image.crs)
            options = replace(options, extent=extent, crs=crs)
        elif not (options.like or options.extent) and options.crs in (None, self.settings.get("crs")):
            options = replace(options, extent=tuple(fit["extent"]))
        has_layers = bool(options.layers) or options.z_origin is not None or options.z_size not in (None, image.z_size)
        has_layers |= takes_layers_from_a_raster(options)
        bounded_alike = all(
            bool(getattr(options, n)) == (n in self.settings) for n in ("top_surface", "bottom_surface")
        )
        if has_layers or not bounded_alike or fit["layers"] == 1:
            return options
        return replace(options, layers=fit["layers"], z_origin=fit["z_origin"])

    def refitted(self, data: HardData, categorical: bool, grid: Grid, shape: Triple, like: np.ndarray) -> np.ndarray:
        """Return an image of the size of `like`, fitted to `data`. They lie on `shape`, with the cells of `grid`."""
        from ...inference.fit_image import fitted_image

        request = request_of(self.settings, grid, shape)._replace(shape=triple(like.shape))
        if request.background is not None and request.background not in data.values:
            request = request._replace(background=None)
        return fitted_image(data, categorical, request, self.seed).image


def fit_at(options: SiteOptions, grid: Grid) -> StoredFit | None:
    """Return the fit of the training image, if it was to data on `grid` and can be made again."""
    fit = StoredFit.of(options.training_image)
    if not fit or options.zones or options.image_auxiliary:  # which belong to the image as it is
        return None
    west, south, east, north = fit.settings["fit"]["extent"]
    return fit if west < grid.east and grid.west < east and south < grid.north and grid.south < north else None


def fit_record(grid: Grid, background: float | None) -> dict[str, Any]:
    """Return the entry "fit" of an image's settings."""
    return {"extent": grid.bounds, "layers": grid.shape[0], "z_origin": grid.z_origin, "background": background}


def request_of(settings: Mapping[str, Any], grid: Grid, shape: Triple) -> FitRequest:
    """Return what the `settings` of fitimage ask for data on `shape`, with the cells of `grid`."""
    return FitRequest(
        shape,
        spacing=(grid.z_size, grid.cell_height, grid.cell_width),
        objects=settings["objects"],
        background=settings["fit"]["background"],
        **{name: settings.get(name) for name in ("width", "length", "thickness", "direction")},
    )
