"""`terraquilt connectivity`: the probability that each cell is joined to a source."""

import logging

import numpy as np

from ....definitions.site.connectivity import TOOL
from ... import progress
from ...errors import TerraquiltError
from ...io.raster.header import Header
from ...io.raster.stacks.stack import open_stack
from ...io.raster.writer import writing
from ...io.vector.source_cells import read_source_cells
from ...limits import require_memory, shape_text
from ...options import ConnectivityOptions
from ...site.connectivity import BYTES_PER_CELL, joined_cells
from ..flow.layering import BYTES_PER_LAYERED_CELL, StackLayers, may_follow_surfaces
from ..settings import categorical_of, recorded
from .variables import chosen_variable, listed_classes, named_classes

log = logging.getLogger(__name__)


def run(options: ConnectivityOptions) -> dict[str, float]:
    """Write the probability, and return the mean share of the cells that are joined."""
    with open_stack(options.input, "stack", options.layers, categorical_of(options)) as stack:
        grid, count = stack.grid, stack.header.realizations
        variable = chosen_variable(stack, options.variable)
        classes = _permeable_classes(options, stack.header.of_variable(variable), stack.label)
        require_memory(BYTES_PER_CELL * grid.cells, f"{shape_text(grid.shape)} cells", f"Crop the {stack.label}.")
        known = ~np.isnan(stack.realization(0, variable))
        source = read_source_cells(options.source, grid, known, options.reach)
        layers = None
        if grid.shape[0] > 1 and may_follow_surfaces(options, stack.header):
            require_memory(BYTES_PER_LAYERED_CELL * grid.cells, "layers that follow the surfaces", "Crop the stack.")
            layers = StackLayers(options, stack.header, grid, known.copy())
        # 16 bits suffice, as a stack has at most 65,535 realizations
        joined = np.zeros(grid.shape, np.uint16)
        cut_off = 0
        for index in range(count):
            field = stack.realization(index, variable)
            known |= ~np.isnan(field)
            permeable = field > options.threshold if classes is None else np.isin(field, classes.astype(field.dtype))
            cut_off += not permeable[source].any()
            join = layers.through(~np.isnan(field)).joined if layers else joined_cells
            joined += join(permeable, source)
            progress.report((index + 1) / count)
    if cut_off:
        say = log.warning if cut_off == count else log.info
        say("In %d of %d realization(s) no cell of the source conducts, so nothing is joined to it.", cut_off, count)
    if count == 1:
        log.warning("The %s has one realization, so the map shows no uncertainty. Make 50 or more.", stack.label)
    probability = np.where(known, joined / np.float32(count), np.float32(np.nan))
    parameters = recorded(options, TOOL) | {"realizations": count}
    header = Header.of_probability("probability of connection", TOOL.name, parameters)
    with writing(options.output, grid, header, np.float32) as writer:
        writer.write(0, probability)
    return {"connected_share": float(joined.sum(dtype=np.int64) / count / np.count_nonzero(known))}


def _permeable_classes(options: ConnectivityOptions, header: Header, label: str) -> np.ndarray | None:
    """Return the codes that conduct, or None where a threshold decides."""
    if not header.categorical:
        if options.threshold is None or options.classes:
            raise TerraquiltError(
                f"The {label} holds continuous values. Give a threshold and no classes, or set the variable "
                "type to categorical."
            )
        return None
    codes = named_classes(options.classes, header, label) if options.threshold is None else []
    if not codes:
        raise TerraquiltError(
            f"The {label} holds classes. Give those that conduct (--classes) and no threshold. "
            f"It has: {listed_classes(header)}."
        )
    return np.array(codes, float)
