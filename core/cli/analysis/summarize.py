"""`terraquilt summarize`: read a stack in windows, and write its maps."""

import argparse
import contextlib
import functools
import itertools
import logging
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ....definitions.analysis.summarize import TOOL
from ... import progress
from ...analysis.ensemble import PERCENTILES, class_counts, class_maps, value_maps
from ...errors import TerraquiltError
from ...io.raster.header import Header
from ...io.raster.image import check_range
from ...io.raster.stack import VALUES_AT_ONCE, Stack, open_stack
from ...io.raster.writer import Writer, writing
from ...variable import listing, number_text
from ..options import categorical_of, recorded

log = logging.getLogger(__name__)

_MIN_CELLS = 1024  # of a window, or tens of thousands of realizations would be read over and over
_COUNTED_AT_ONCE = 64  # realizations: classes add up, whereas a percentile needs them all
_VALUES_PER_BELT = 2**24  # of the maps, where a belt grows to the height of the stack's tiles


def run(options: argparse.Namespace) -> None:
    """Summarize the stack."""
    with open_stack(options.input, "stack", options.layers, categorical_of(options)) as stack:
        _check(options, stack)
        grid = replace(stack.grid, z_size=options.z_size or stack.grid.z_size)
        maps = _class_names(stack.header) if stack.header.categorical else _value_names(options.threshold)
        with contextlib.ExitStack() as outputs:
            thickness = None
            if options.thickness:
                header = _header(options, stack, [("thickness", f"thickness of {n}") for n in _labels(stack.header)])
                plan = replace(grid, shape=(1, *grid.shape[1:]), z_size=grid.shape[0] * grid.z_size)
                thickness = outputs.enter_context(writing(options.thickness, plan, header, np.float32))
            header = _header(options, stack, maps)
            summary = outputs.enter_context(writing(options.output, grid, header, _precision(stack)))
            _write(stack, options.threshold, summary, thickness, grid.z_size)


def _check(options: argparse.Namespace, stack: Stack) -> None:
    if options.threshold is not None and stack.header.categorical:
        raise TerraquiltError(
            f"The {stack.label} holds classes, and a threshold applies to continuous values. "
            "Leave it out, or set the variable type to continuous."
        )
    if options.thickness and (not stack.header.categorical or stack.grid.shape[0] == 1):
        raise TerraquiltError(
            f"Thickness needs a 3-D stack of classes, and the {stack.label} is "
            f"{'2-D' if stack.header.categorical else 'continuous'}. Leave that output out."
        )
    if stack.header.realizations == 1:
        log.warning("The %s has one realization, so its maps show no uncertainty. Make 50 or more.", stack.label)


def _labels(header: Header) -> list[str]:
    names = header.legend.names
    return [f"class {number_text(code)}" + (f" ({names[code]})" if code in names else "") for code in header.classes]


def _class_names(header: Header) -> list[tuple[str, str]]:
    probabilities = [("probability", f"probability of {label}") for label in _labels(header)]
    return [*probabilities, ("class", "most likely class"), ("entropy", "entropy")]


def _value_names(threshold: float | None) -> list[tuple[str, str]]:
    names = [("mean", "mean"), ("deviation", "standard deviation"), *(("percentile", f"P{p}") for p in PERCENTILES)]
    return names if threshold is None else [*names, ("exceedance", f"probability above {number_text(threshold)}")]


def _header(options: argparse.Namespace, stack: Stack, names: list[tuple[str, str]]) -> Header:
    source = stack.header
    parts = [f", band {number + 1}" for number in range(source.variables)] if source.variables > 1 else [""]
    maps = tuple({"kind": kind, "name": name + part} for part in parts for kind, name in names)
    parameters = recorded(options, TOOL) | {"realizations": source.realizations}
    return replace(
        source, content="summary", realizations=1, variables=len(maps), maps=maps, tool=TOOL.name, parameters=parameters
    )


def _precision(stack: Stack) -> np.dtype:
    """Return single precision, unless it would merge codes or values that the stack keeps apart."""
    if not stack.header.categorical:
        return stack.read([0], 0, slice(1), slice(1)).dtype
    return np.dtype(np.float32 if all(float(np.float32(c)) == c for c in stack.header.classes) else np.float64)


def _write(stack: Stack, threshold: float | None, summary: Writer, thickness: Writer | None, z_size: float) -> None:
    layers, rows, columns = stack.grid.shape
    header = stack.header
    classes = len(stack.header.classes)
    maps = summary.dataset.count // (layers * header.variables)
    at_once = min(header.realizations, _COUNTED_AT_ONCE) if header.categorical else header.realizations
    cells = max(VALUES_AT_ONCE // (at_once + 8 * maps), _MIN_CELLS)
    height = _belt_height(stack, cells, maps, (thickness or summary).strip)
    belts = list(itertools.product(range(0, rows, height), range(header.variables)))
    reader = _Reader(stack)
    for done, (top, variable) in enumerate(belts):
        belt = slice(top, min(top + height, rows))
        shares = np.full((classes if thickness else 0, belt.stop - top, columns), np.nan)
        for layer in range(layers):
            result = np.empty((maps, belt.stop - top, columns), summary.dtype)
            for down, across in stack.windows(cells, belt):
                parts = reader.parts(at_once, layer, down, across, variable)
                found = _class_maps(stack, parts) if header.categorical else value_maps(next(parts), threshold)
                result[:, down.start - top : down.stop - top, across] = found
            summary.write_window([(variable * maps + m) * layers + layer + 1 for m in range(maps)], result, top, 0)
            if thickness:
                shares = np.where(np.isnan(shares), result[:classes], shares + np.nan_to_num(result[:classes]))
            progress.report((done + (layer + 1) / layers) / len(belts))
        if thickness:
            thickness.write_window(range(variable * classes + 1, (variable + 1) * classes + 1), shares * z_size, top, 0)
    check_range(reader.lowest, reader.highest, stack.label)


def _belt_height(stack: Stack, cells: int, maps: int, strip: int) -> int:
    """Return how many rows to summarize at a time: whole strips of the output, so that each is written once."""
    columns = stack.grid.shape[2]
    wanted = max(cells // columns, min(stack.block[0], _VALUES_PER_BELT // (maps * columns)), 1)
    return -(-wanted // strip) * strip


class _Reader:
    """Reads windows of a stack, and keeps the range of the values that it has met."""

    def __init__(self, stack: Stack) -> None:
        self._stack = stack
        self.lowest = math.nan
        self.highest = math.nan

    def parts(self, at_once: int, layer: int, rows: slice, columns: slice, variable: int) -> Iterator[np.ndarray]:
        realizations = range(self._stack.header.realizations)
        for first in realizations[::at_once]:
            fields = self._stack.read(realizations[first : first + at_once], layer, rows, columns, variable)
            self.lowest = float(np.fmin(self.lowest, np.fmin.reduce(fields, None)))
            self.highest = float(np.fmax(self.highest, np.fmax.reduce(fields, None)))
            if math.isinf(self.lowest) or math.isinf(self.highest):
                check_range(self.lowest, self.highest, self._stack.label)
            yield fields


def _class_maps(stack: Stack, parts: Iterator[np.ndarray]) -> np.ndarray:
    classes = np.array(stack.header.classes, float)

    def counted(fields: np.ndarray) -> np.ndarray:
        counts = class_counts(fields, classes)
        if counts.sum() != fields.size - np.count_nonzero(np.isnan(fields)):
            raise TerraquiltError(
                f"The {stack.label} has values that are not among the classes in its tags, {listing(classes)}: it "
                "was changed after it was written. Set the variable type, so that the values themselves are read."
            )
        return counts

    return class_maps(functools.reduce(np.add, map(counted, parts)), classes)
