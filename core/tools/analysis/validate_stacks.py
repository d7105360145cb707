"""The work of validate: read the stacks one realization at a time, and write the report and its figures."""

import contextlib
import json
import logging
from collections.abc import Callable
from typing import Any

from ....definitions.analysis.validate import TOOL
from ... import progress
from ...grid import NO_DATA
from ...io.output import replacing
from ...io.raster.header import Header
from ...io.raster.image import read_header
from ...limits import require_memory
from ...options import ValidateOptions
from ...processes import SideProcess
from ...report.validation_parts.setting import Setting, ValidatedStack
from ...validation.assessment import Realizations, assess
from ...validation.targets import JointLaw
from ..heard import heard_warnings
from ..settings import recorded
from .crossvalidate_inputs import holes_of
from .validate_inputs import Input, open_inputs
from .validate_run import logged_lengths, other_classes, read_run_images, read_run_site, run_of

log = logging.getLogger(__name__)

_BYTES_PER_CELL = 64  # of the image, and of the realization being measured
_MAX_DRAWN_APART = 2**20  # cells. With more, drawing is a small part, and a second process would double the memory


def validated(options: ValidateOptions, report: SideProcess) -> dict[str, object]:
    """Validate the input, have the `report` drawn, and return the three errors."""
    tags = read_header(options.input, "input") or Header()
    images, reading = read_run_images(options, tags)
    bands = options.bands if tags.joint else reading.bands
    with heard_warnings() as warnings, open_inputs(options, images.first) as stacks:
        first = stacks[0]
        variable = first.variable(bands) if tags.joint else 0  # only the image of a joint run has several
        header = tags.of_variable(variable)
        site = read_run_site(reading, images, first)
        values, placement = site.images[0], site.placements[variable]
        cells = max(stack.grid.cells for stack in stacks) + values[variable].size
        require_memory(_BYTES_PER_CELL * cells, "the image and one realization", "Crop them to a typical part.")
        if cells > _MAX_DRAWN_APART:
            report.close()
        sources = []
        for stack in stacks:
            own = (site if stack.grid == first.grid else read_run_site(reading, images, stack)).placements[variable]
            length, fields = stack.fields(stack.variable(bands))
            data, holes = (own.data, holes_of(own.samples, own)) if own else (NO_DATA, None)
            logs = logged_lengths(own, stack.grid) if own else None
            sources.append(
                Realizations(f"realizations of the {stack.label}", stack.grid.shape, length, fields, data, holes, logs)
            )
        joint = None
        if tags.joint:
            joint = JointLaw([band.name for band in tags.joint], values, images.categorical)
            for index in range(tags.realizations):
                joint.add([first.read(index, number) for number in range(tags.variables)])
        made = run_of(header, first, site)
        files = recorded(options, TOOL)
        legend = images.zones[0][variable].legend
        setting = Setting(
            _sources(files, stacks),
            image_name=files["training_image"],
            data_name=files.get("hard_data", ""),
            class_names=legend.names | (placement.samples.names if placement else _table_names(options)),
            class_colours=legend.colours | header.legend.colours,
            data_account=site.accounts[variable],
            variable=tags.variable_name(variable) if tags.joint else "",
            image_is_changed=bool(made.conditions.keys() & {"rotation", "scaling"}),
        )
        sections: list[Callable[[], Any]] = []
        with progress.part(0, 0.9):
            assessment = assess(
                values[variable],
                images.categorical[variable],
                sources,
                made,
                classes=other_classes(header),
                joint=joint,
                cross_validation=options.cross_validation,
                threads=options.threads,
                meanwhile=lambda measured: sections.append(report.submit("measured_sections", measured, setting)),
            )
    setting = setting._replace(warnings=[warning for warning in warnings if warning != setting.data_account])
    page = report.submit("validation_page", assessment.figures, assessment.comparison, setting, sections[0]())
    _write(options, page(), assessment.figures)
    return {result.name: assessment.figures[result.name] for result in TOOL.results}


def _table_names(options: ValidateOptions) -> dict[int, str]:
    if not options.class_table:
        return {}
    from ...io.tables.class_table import class_table_of

    return class_table_of(options).names({})


def _sources(files: dict[str, Any], stacks: list[Input]) -> list[ValidatedStack]:
    names = [files["input"], files.get("compare", "")]
    if names[0] == names[1]:  # as QGIS's temporary outputs are
        names = [f"{names[0]} ({place})" for place in ("first", "second")]
    return [
        ValidatedStack(name, s.grid, s.header.tool, s.header.parameters, s.header.seed)
        for name, s in zip(names, stacks)
    ]


def _write(options: ValidateOptions, page: str, figures: dict[str, Any]) -> None:
    """Write both outputs or neither, and log the summary."""
    texts = {options.output: page, options.figures: json.dumps(figures, indent=2, allow_nan=False) + "\n"}
    for finding in figures["summary"]:
        log.info("%(topic)s (%(verdict)s): %(text)s", finding)
    if "heading" in figures:
        log.info("Verdict. %s", figures["heading"])
    with contextlib.ExitStack() as drafts:
        for path, text in texts.items():
            if path:
                drafts.enter_context(replacing(path)).write_text(text, encoding="utf-8")
    progress.report(1)
