"""The validate command: read the stacks one realization at a time, and write the report and its figures."""

import argparse
import contextlib
import json
import logging
import math
import os
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from rasterio.crs import CRS

from ...definitions.validate import TOOL
from .. import progress
from ..analysis.validate import Realizations, assess
from ..errors import TerraquiltError
from ..grid import NO_DATA, Grid
from ..io.header import Header
from ..io.output import replacing
from ..io.raster import Raster, read_raster
from ..io.resample import resampled
from ..io.source import open_source
from ..io.stack import Stack, open_stack
from ..limits import require_memory, shape_text
from ..report.validation import validation_page
from ..report.validation_setting import Run, Setting
from ..variable import looks_categorical
from .options import categorical_of, recorded

log = logging.getLogger(__name__)

_BYTES_A_CELL = 64  # of the image, and of the realization being measured


def run(options: argparse.Namespace) -> dict[str, object]:
    """Validate the input, and return its three errors."""
    image, band = _read_image(options)
    categorical = looks_categorical(image.values) if image.categorical is None else image.categorical
    kind = "categorical" if categorical else "continuous"
    log.info("Training image: %s cells, read as %s.", shape_text(image.values.shape), kind)
    with contextlib.ExitStack() as opened:
        first = opened.enter_context(_open(options.input, "input", options.layers, image))
        stacks = [first]
        if options.compare:
            stacks.append(opened.enter_context(_open(options.compare, "stack to compare", first.grid.shape[0], image)))
            _check_cell_sizes(*stacks)
        # Only our own tags say how thick a stack's layers are.
        image = replace(image, has_elevations=image.has_elevations and bool(first.header.tool))
        image = resampled(image, first.grid, categorical)
        cells = max(stack.grid.cells for stack in stacks) + image.values.size
        require_memory(_BYTES_A_CELL * cells, "the image and one realization", "Crop them to a typical part.")
        names = image.legend.names | first.header.legend.names
        sources = []
        data = NO_DATA
        for stack in stacks:
            if (options.hard_data or options.class_table) and (stack is first or stack.grid != first.grid):
                from ..io.hard_data import read_hard_data

                data, names = read_hard_data(options, stack.grid, categorical, names)
            label = f"realizations of the {stack.label}"
            sources.append(Realizations(label, stack.grid.shape, *_fields(stack, band), data))
        with progress.part(0, 0.8):
            assessment = assess(image.values, categorical, sources, first.header.tool, first.header.parameters)
    _write(options, validation_page(assessment, _setting(options, stacks, names)), assessment.figures)
    return {result.name: assessment.figures[result.name] for result in TOOL.results}


def _setting(options: argparse.Namespace, stacks: list[Stack], class_names: dict[Any, str]) -> Setting:
    files = recorded(options, TOOL)
    names = [files["input"], files.get("compare")]
    if names[0] == names[1]:  # as QGIS's temporary outputs are
        names = [f"{names[0]} ({place})" for place in ("first", "second")]
    runs = [Run(name, s.grid, s.header.tool, s.header.parameters, s.header.seed) for name, s in zip(names, stacks)]
    return Setting(runs, files["training_image"], files.get("hard_data", ""), class_names, _unit(stacks[0].grid))


def _tags(path: str, name: str) -> tuple[Header, int | None, Grid, int]:
    """Return a stack's header, the layers that it states, the grid of one band, and the number of bands."""
    with open_source(path, name) as source:
        return source.header or Header(), source.layering.layers if source.layering else None, source.grid, source.count


def _read_image(options: argparse.Namespace) -> tuple[Raster, str]:
    """Read the image as the run did, unless told otherwise. Return it and the choice of its bands."""
    header = _tags(options.input, "input")[0]
    same = header.parameters.get("training_image") == os.path.basename(options.training_image)
    bands = options.bands or (header.parameters.get("bands") if same else None)
    categorical = categorical_of(options)
    if categorical is None and header.content == "realizations":
        categorical = header.categorical
    return read_raster(options.training_image, "training image", bands, categorical), str(bands or "")


def _open(path: str, name: str, layers: int | None, image: Raster) -> contextlib.AbstractContextManager[Stack]:
    """Open a stack. Its variable type is the image's, so it is not scanned for classes."""
    _, stated, grid, bands = _tags(path, name)
    if stated and name != "input":
        layers = stated
    if not stated and layers is None and len(image.values) > 1 < bands:
        layers = len(image.values)
        if bands % layers or grid.shape[1:] != image.values.shape[1:]:
            raise TerraquiltError(
                f"The training image is 3-D, and the {name} '{path}' does not say how many of its {bands} bands make "
                "one realization. Set LAYERS (--layers), to 1 if the realizations are 2-D."
            )
        log.warning("The %s is taken to have the image's %d layers. If not, set LAYERS (--layers).", name, layers)
    return open_stack(path, name, layers, categorical=False)


def _fields(stack: Stack, band: str) -> tuple[int, Iterator[np.ndarray]]:
    """Return the number of realizations, and a reader of them. Of several variables, the image's band is taken."""
    header = stack.header
    if header.content == "image":  # as SGeMS keeps them: one variable a realization
        return header.variables, (stack.realization(0, variable) for variable in range(header.variables))
    variable = 0
    if header.variables > 1:
        if not band.isdecimal() or int(band) > header.variables:
            raise TerraquiltError(
                f"The {stack.label} has {header.variables} variables in each realization. "
                "Set BANDS (--bands) to the number of the one to validate."
            )
        variable = int(band) - 1
    return header.realizations, (stack.realization(index, variable) for index in range(header.realizations))


def _check_cell_sizes(first: Stack, second: Stack) -> None:
    own, other = ((stack.grid.cell_width, stack.grid.cell_height) for stack in (first, second))
    if first.grid.georeferenced and second.grid.georeferenced and not all(map(_alike, own, other)):
        raise TerraquiltError(
            f"The {second.label} has cells of {other[0]:g} x {other[1]:g}, and the {first.label} of {own[0]:g} x "
            f"{own[1]:g}, so their patterns cannot be compared. Simulate both on one grid, or validate each alone."
        )


def _alike(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=0.01)


def _unit(grid: Grid) -> str:
    if not grid.crs:
        return "map units" if grid.georeferenced else "cells"
    crs = CRS.from_wkt(grid.crs)
    return (
        "degrees"
        if crs.is_geographic
        else {"metre": "m", "unknown": "map units"}.get(crs.linear_units, crs.linear_units)
    )


def _write(options: argparse.Namespace, page: str, figures: dict[str, Any]) -> None:
    """Write both outputs or neither, and log the summary."""
    texts = {options.output: page, options.figures: json.dumps(figures, indent=2, allow_nan=False) + "\n"}
    for finding in figures["summary"]:
        log.info("%(topic)s (%(verdict)s): %(text)s", finding)
    with contextlib.ExitStack() as drafts:
        for path, text in texts.items():
            if path:
                drafts.enter_context(replacing(path)).write_text(text, encoding="utf-8")
    progress.report(1)
