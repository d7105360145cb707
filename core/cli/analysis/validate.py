"""The validate command: read the stacks one realization at a time, and write the report and its figures."""

import argparse
import contextlib
import json
import logging
from dataclasses import replace
from typing import Any

from ....definitions.analysis.validate import TOOL
from ... import progress
from ...analysis.validate import Realizations, assess
from ...grid import NO_DATA
from ...io.output import replacing
from ...io.raster.resample import resampled
from ...limits import require_memory, shape_text
from ...report.validation import validation_page
from ...report.validation_setting import Run, Setting
from ...variable import looks_categorical
from ..options import recorded
from .validate_inputs import Input, open_inputs, read_image

log = logging.getLogger(__name__)

_BYTES_PER_CELL = 64  # of the image, and of the realization being measured


def run(options: argparse.Namespace) -> dict[str, object]:
    """Validate the input, and return its three errors."""
    image, band = read_image(options)
    categorical = looks_categorical(image.values) if image.categorical is None else image.categorical
    kind = "categorical" if categorical else "continuous"
    log.info("Training image: %s cells, read as %s.", shape_text(image.values.shape), kind)
    with open_inputs(options, image) as stacks:
        first = stacks[0]
        # Only our own tags say how thick a stack's layers are.
        image = replace(image, has_elevations=image.has_elevations and bool(first.header.tool))
        image = resampled(image, first.grid, categorical)
        cells = max(stack.grid.cells for stack in stacks) + image.values.size
        require_memory(_BYTES_PER_CELL * cells, "the image and one realization", "Crop them to a typical part.")
        names = image.legend.names | first.header.legend.names
        sources = []
        data = NO_DATA
        for stack in stacks:
            if (options.hard_data or options.class_table) and (stack is first or stack.grid != first.grid):
                from ...io.hard_data.placement import read_hard_data

                data, names = read_hard_data(options, stack.grid, categorical, names)
            label = f"realizations of the {stack.label}"
            sources.append(Realizations(label, stack.grid.shape, *stack.fields(band), data))
        with progress.part(0, 0.8):
            assessment = assess(image.values, categorical, sources, first.header.tool, first.header.parameters)
    _write(options, validation_page(assessment, _setting(options, stacks, names)), assessment.figures)
    return {result.name: assessment.figures[result.name] for result in TOOL.results}


def _setting(options: argparse.Namespace, stacks: list[Input], class_names: dict[Any, str]) -> Setting:
    files = recorded(options, TOOL)
    names = [files["input"], files.get("compare", "")]
    if names[0] == names[1]:  # as QGIS's temporary outputs are
        names = [f"{names[0]} ({place})" for place in ("first", "second")]
    runs = [Run(name, s.grid, s.header.tool, s.header.parameters, s.header.seed) for name, s in zip(names, stacks)]
    return Setting(
        runs, files["training_image"], files.get("hard_data", ""), class_names, stacks[0].header.legend.colours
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
