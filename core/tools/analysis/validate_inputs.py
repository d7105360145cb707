"""Open the stacks that validate compares, which may come from any software."""

import contextlib
import logging
import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ...errors import TerraquiltError
from ...grid import Grid
from ...io.exchange import gslib
from ...io.raster.header import Header
from ...io.raster.image import Raster
from ...io.raster.source import open_source
from ...io.raster.stacks.stack import open_stack
from ...options import ValidateOptions

log = logging.getLogger(__name__)


class Input(NamedTuple):
    """An open stack."""

    label: str
    grid: Grid
    header: Header
    read: Callable[[int, int], np.ndarray]  # a realization's variable, as (z, y, x)

    def variable(self, bands: object) -> int:
        """Return the number, from 0, of the variable that the option `bands` chooses."""
        header, band = self.header, str(bands or "").strip().lower()
        if header.variables == 1 or header.content == "image" or (header.joint and band in ("", "variables")):
            return 0
        if not band.isdecimal() or not 1 <= int(band) <= header.variables:
            raise TerraquiltError(
                f"The {self.label} has {header.variables} variables in each realization. "
                "Set BANDS (--bands) to the number of the one to validate."
            )
        return int(band) - 1

    def fields(self, variable: int) -> tuple[int, Iterator[np.ndarray]]:
        """Return the number of realizations, and a reader of their `variable`."""
        header = self.header
        if header.content == "image" and header.variables > 1:  # as SGeMS keeps them
            log.info("Each of the %d variables of the %s is taken as a realization.", header.variables, self.label)
            return header.variables, (self.read(0, index) for index in range(header.variables))
        return header.realizations, (self.read(index, variable) for index in range(header.realizations))


@contextlib.contextmanager
def open_inputs(options: ValidateOptions, image: Raster) -> Iterator[list[Input]]:
    """Open the input, and the stack to compare if there is one."""
    with _opened(options.input, "input", options.layers, image) as first:
        if not options.compare:
            yield [first]
            return
        with _opened(options.compare, "stack to compare", None, image, first.grid.shape[0]) as second:
            _check_cell_sizes(first, second)
            yield [first, second]


@contextlib.contextmanager
def _opened(path: str, name: str, layers: int | None, image: Raster, usual: int | None = None) -> Iterator[Input]:
    """Open a stack of `layers` layers; without them, of those that it states, or else the `usual` number."""
    if gslib.is_gslib(path):
        found = gslib.read_grid(path)
        count = found.realizations
        variables = len(found.values) // found.realizations
        header = Header("realizations" if count > 1 else "image", realizations=count, variables=variables)
        yield Input(f"{name} '{path}'", found.grid, header, lambda index, own: found.values[index * variables + own])
        return
    with open_source(path, name) as source:
        is_joint = source.header and source.header.joint
        if not source.layering:
            layers = layers or usual or _layers_of_image(source.label, source.count, source.grid, image)
    # The variable type is the image's, so the stack is not scanned for classes.
    with open_stack(path, name, layers, categorical=None if is_joint else False) as stack:
        yield Input(stack.label, stack.grid, stack.header, stack.realization)


def _layers_of_image(label: str, bands: int, grid: Grid, image: Raster) -> int:
    """Return the layers of a stack that states none, if it plainly has the image's grid."""
    layers = len(image.values)
    if layers == 1 or bands == 1:
        return 1
    if bands % layers or grid.shape[1:] != image.values.shape[1:]:
        raise TerraquiltError(
            f"The training image is 3-D, and the {label} does not say how many of its {bands} bands make one "
            "realization. Set LAYERS (--layers), to 1 if the realizations are 2-D."
        )
    log.warning("The %s is taken to have the image's %d layers. If not, set LAYERS (--layers).", label, layers)
    return layers


def _check_cell_sizes(first: Input, second: Input) -> None:
    own, other = ((stack.grid.cell_width, stack.grid.cell_height) for stack in (first, second))
    alike = all(math.isclose(*pair, rel_tol=0.01) for pair in zip(own, other))
    if first.grid.georeferenced and second.grid.georeferenced and not alike:
        raise TerraquiltError(
            f"The {second.label} has cells of {other[0]:g} x {other[1]:g}, and the {first.label} of {own[0]:g} x "
            f"{own[1]:g}, so their patterns cannot be compared. Simulate both on one grid, or validate each alone."
        )
