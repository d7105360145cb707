"""Read the training image and the hard data as the run did. Its stack holds the settings, so none is asked again."""

import logging
import os
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from ...errors import TerraquiltError
from ...grid import Grid
from ...io.raster.header import Header
from ...options import ValidateOptions
from ...simulate.conditions.local import LOCAL
from ...site.layering import StratigraphicGrid
from ...validation.assessment import LoggedLengths
from ...validation.run import BOREHOLES, Run
from ...validation.targets import Trend
from ..reading.images import Images, read_images
from ..reading.site import Site, read_site
from .validate_inputs import Input

if TYPE_CHECKING:
    from ...io.hard_data.placement import Placement

log = logging.getLogger(__name__)

# Settings that only make sense together: if the user gives one, the run's others do not hold.
_GROUPS = (
    ("value_field", "joint_fields", "lower_field", "upper_field"),
    ("z_field", "top_field", "bottom_field", "collar_field"),
    ("partial_data",),
)
_GROUPS_OF_ONE_FILE = (("x_field", "y_field"), ("data_crs",))  # another file may place its rows otherwise


def read_run_images(options: ValidateOptions, header: Header) -> tuple[Images, ValidateOptions]:
    """Return the image's variables, and the options of a simulation that would read them so."""
    if len(header.parameters.get("fills", ())) > 1:
        raise TerraquiltError(
            "The input was simulated within units, which no one image describes. Test it with crossvalidate, which "
            "takes the same units and images."
        )
    own = options
    if header.joint:
        types = ",".join("categorical" if band.categorical else "continuous" for band in header.joint)
        own = replace(own, bands="variables", joint_types=types)
    else:
        if _is_same_file(header, options, "training_image"):
            own = replace(own, bands=own.bands or header.parameters.get("bands"))
        if own.variable_type == "auto" and "training_image" in header.parameters and header.categorical is not None:
            own = replace(own, variable_type="categorical" if header.categorical else "continuous")
    images = read_images(own)
    rasters = []
    for variable, raster in enumerate(images.zones[0]):
        names = raster.legend.names | header.of_variable(variable if header.joint else 0).legend.names
        # Only our own tags say how thick a stack's layers are.
        has_elevations = raster.has_elevations and bool(header.tool)
        rasters.append(replace(raster, legend=replace(raster.legend, names=names), has_elevations=has_elevations))
    return replace(images, zones=(tuple(rasters),)), own


def read_run_site(options: ValidateOptions, images: Images, stack: Input) -> Site:
    """Return the site on the grid of `stack`, with the hard data read as its run read them."""
    parameters = stack.header.parameters
    options = replace(options, class_codes=parameters.get("class_codes"))
    # Data may have a class that only another zone's image has, as they could in the run.
    images = replace(images, other_classes=other_classes(stack.header))
    if not options.hard_data:
        return read_site(options, stack.grid, images=images)
    same = _is_same_file(stack.header, options, "hard_data")
    groups = (*_GROUPS, *(_GROUPS_OF_ONE_FILE if same else ()))
    left_open = [name for group in groups if not any(getattr(options, name) for name in group) for name in group]
    taken = {name: parameters[name] for name in left_open if parameters.get(name)}
    bounded = parameters.get("top_surface") or parameters.get("bottom_surface")
    inside = ~np.isnan(stack.read(0, 0)) if bounded else None
    try:
        site = read_site(replace(options, **taken), stack.grid, images=images, inside=inside)
    except TerraquiltError:
        if same or not taken:
            raise
        return read_site(options, stack.grid, images=images, inside=inside)  # other data, with fields of their own
    if taken:
        log.info("Taken from the run: %s.", ", ".join(f"{n.replace('_', ' ')} {v!r}" for n, v in taken.items()))
    return site


def other_classes(header: Header) -> np.ndarray | None:
    """Return the classes of a stack that was made from several images, not all of which the first one has."""
    zoned = header.targets and "zones" in header.targets.steered and header.categorical
    return np.array(header.classes, float) if zoned else None


def run_of(header: Header, stack: Input, site: Site) -> Run:
    """Return what the tags say of the run, with those of its inputs that they hold whole."""
    run = Run(header.tool, header.parameters).aiming_at(header.targets)
    conditions: dict[str, Any] = {
        name: header.parameters[name]
        for name in ("rotation", "scaling")
        if name in run.steered and isinstance(header.parameters.get(name), int | float)
    }
    uniform = run.blocks is not None and not Trend.is_in(run.blocks)
    word = str(header.parameters.get("proportions")).strip().lower()
    if word in (LOCAL, BOREHOLES, "borehole"):
        conditions["proportions"] = LOCAL if word == LOCAL else BOREHOLES
    elif uniform and run.shares is not None and "proportions" in run.steered:
        conditions["proportions"] = dict(zip(header.classes, (np.array(run.shares) / np.sum(run.shares)).tolist()))
    surfaces = stack.header.surfaces
    if surfaces and "layering" in run.steered and surfaces.can_guide(header.parameters["layering"]):
        inside = surfaces.inside(stack.grid)
        strata = StratigraphicGrid.following(surfaces, header.parameters["layering"], stack.grid, inside)
        run = run._replace(strata=strata)
    if fit := site.fit:
        kind, image = site.categorical[0], site.images[0][0]
        run = run._replace(refit=lambda data, shape: fit.refitted(data, kind, stack.grid, shape, image))
    return run._replace(conditions=conditions)


def logged_lengths(placement: "Placement", grid: Grid) -> LoggedLengths | None:
    """Return each bed's length in each cell of `grid`, even if it informs none. Points and values have none."""
    samples = placement.samples
    if not placement.categorical or grid.shape[0] == 1 or samples.top is None:
        return None
    if not (samples.are_segments or (samples.top > np.asarray(samples.bottom)).any()):
        return None
    from ...io.hard_data.pieces import cut_samples

    pieces = cut_samples(samples, grid, flat=False).pieces
    return LoggedLengths(pieces.cell, samples.values[pieces.sample], pieces.weight)


def _is_same_file(header: Header, options: ValidateOptions, name: str) -> bool:
    return bool(header.parameters.get(name) == os.path.basename(getattr(options, name)))
