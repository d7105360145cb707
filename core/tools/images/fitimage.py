"""`terraquilt fitimage`: fit a training image to the hard data, and write the page that sets it beside them."""

from dataclasses import replace

import numpy as np

from ....definitions.images.fitimage import TOOL
from ... import progress
from ...errors import TerraquiltError
from ...grid import HardData
from ...inference.fit_image import fitted_image
from ...inference.request import FittedImage
from ...io.output import write_text
from ...io.raster.writer import write_image
from ...io.tables.proportions import Classes
from ...options import FitimageOptions
from ...simulate.runner import settle_seed
from ..reading.fitted import fit_record, request_of
from ..reading.site import Site, read_site
from ..settings import recorded


def run(options: FitimageOptions) -> dict[str, object]:
    """Fit the image, and return its style and the width of its bodies."""
    site = read_site(options)
    data = site.carried(site.hard_data[0])
    seed = settle_seed(options.seed)
    settings = recorded(options, TOOL)
    if class_codes := getattr(site.samples, "class_codes", None):
        settings["class_codes"] = class_codes
    settings["fit"] = fit_record(site.grid, _background(options, site, data))
    request = request_of(settings, site.grid, site.strata.shape if site.strata else site.grid.shape)
    with progress.part(0, 0.6):
        fit = fitted_image(data, site.categorical[0], request, seed)
    if options.report:
        _write_page(options.report, fit, data, site, recorded(options, TOOL) | {"seed": seed})
    grid = replace(site.grid, shape=fit.image.shape)
    write_image(options.output, fit.image, grid, site.categorical[0], site.legend, TOOL.name, settings, seed)
    return {"style": fit.objects, "body_width": float(f"{fit.sizes.across:.4g}")}


def _background(options: FitimageOptions, site: Site, data: HardData) -> float | None:
    if not options.background:
        return None
    if not site.categorical[0]:
        raise TerraquiltError("A background is a class, but the hard data are read as continuous. Leave it out.")
    return Classes(tuple(np.unique(data.values).tolist()), site.legend.names).code(options.background, "background")


def _write_page(path: str, fit: FittedImage, data: HardData, site: Site, settings: dict[str, object]) -> None:
    from ...report.fitting import fitting_page

    account = site.accounts[0]
    page = fitting_page(fit, data, site.grid, site.legend.names, account, settings)
    write_text(path, page)
