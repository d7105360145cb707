"""`terraquilt summarize`: read a stack in windows, and write its maps and totals."""

import contextlib
import functools
import logging
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ....definitions.analysis.summarize import TOOL
from ... import progress
from ...analysis.ensemble import PERCENTILES, class_counts, class_maps, value_maps
from ...analysis.sampling_error import TOO_FEW, SamplingError
from ...errors import TerraquiltError
from ...io.raster.header import Header
from ...io.raster.image import check_range
from ...io.raster.stacks.joined import JoinedStacks
from ...io.raster.stacks.stack import VALUES_AT_ONCE
from ...io.raster.writer import Writer, writing
from ...io.vector.features import check_format
from ...options import SummarizeOptions
from ...variable import listing, number_text
from ..reading.stacks import open_stacks
from ..settings import categorical_of, recorded
from .summarize_totals import Totals

log = logging.getLogger(__name__)

# The smallest window. With smaller ones, a stack of many realizations would be decompressed over and over.
_MIN_CELLS = 1024
# Realizations of classes that are read together. Counts can be summed in parts, whereas a percentile needs all.
_COUNTED_AT_ONCE = 64
# The most values of the maps that are held, when a belt of rows is made as high as the stack's tiles.
_VALUES_PER_BELT = 2**24


def run(options: SummarizeOptions) -> dict[str, object]:
    """Summarize the stack, and return the sampling error of its first variable."""
    paths = (options.input, *(options.more_inputs or ()))
    with open_stacks(paths, options.layers, categorical_of(options)) as stack:
        source = stack.header
        variables = [source.of_variable(variable) for variable in range(source.variables)]
        _check(options, stack, variables)
        grid = replace(stack.grid, z_size=options.z_size or stack.grid.z_size)
        totals = Totals(options, grid, source) if options.totals else None
        with contextlib.ExitStack() as outputs:
            thickness = None
            if options.thickness:
                names = [[("thickness", f"thickness of {label}") for label in _labels(own)] for own in variables]
                plan = replace(grid, shape=(1, *grid.shape[1:]), z_size=grid.shape[0] * grid.z_size)
                header = _header(options, source, names)
                thickness = outputs.enter_context(writing(options.thickness, plan, header, np.float32))
            names = [_class_names(own) if own.categorical else _value_names(options) for own in variables]
            header = _header(options, source, names)
            summary = outputs.enter_context(writing(options.output, grid, header, _precision(stack, variables)))
            job = _Job(stack, options.threshold, options.below, grid.z_size, summary, thickness, totals)
            errors = []
            for variable in range(len(variables)):
                with progress.part(variable / len(variables), (variable + 1) / len(variables)):
                    first_map = sum(map(len, names[:variable]))
                    errors.append(_Pass(job, variable, range(first_map, first_map + len(names[variable]))).write())
        if totals and options.totals:
            totals.write(options.totals)
    for variable, error in enumerate(errors):
        subject = f"{source.variable_name(variable)}: " if len(errors) > 1 else ""
        log.log(logging.INFO if 0 < error.figure <= TOO_FEW else logging.WARNING, "%s%s", subject, error.text())
    figure = errors[0].of_probability if source.categorical else errors[0].of_mean
    return {
        "sampling_error": None if math.isnan(figure) else figure,
        "realizations_needed": max(error.needed for error in errors),
    }


def _check(options: SummarizeOptions, stack: JoinedStacks, variables: list[Header]) -> None:
    has_classes = any(own.categorical for own in variables)
    if options.threshold is not None and all(own.categorical for own in variables):
        raise TerraquiltError(
            f"The {stack.label} holds classes, and a threshold applies to continuous values. "
            "Leave it out, or set the variable type to continuous."
        )
    if options.below and options.threshold is None:
        raise TerraquiltError("The probability below a threshold is asked for, but there is none. Give it (THRESHOLD).")
    if options.thickness and (not has_classes or stack.grid.shape[0] == 1):
        raise TerraquiltError(
            f"Thickness needs a 3-D stack of classes, and the {stack.label} is "
            f"{'2-D' if has_classes else 'continuous'}. Leave that output out."
        )
    if options.totals:
        check_format(options.totals, geometry=False)
        if options.threshold is None and not has_classes:
            raise TerraquiltError(
                f"The {stack.label} holds continuous values, whose totals are the area or volume above a threshold. "
                "Give the threshold (THRESHOLD), or leave the totals out."
            )
    elif options.polygons:
        raise TerraquiltError("Polygons serve the totals alone. Name a file for those (TOTALS), or leave them out.")


def _labels(header: Header) -> list[str]:
    codes = header.classes if header.categorical else ()
    return [f"class {header.legend.label(code)}" for code in codes]


def _class_names(header: Header) -> list[tuple[str, str]]:
    probabilities = [("probability", f"probability of {label}") for label in _labels(header)]
    return [*probabilities, ("class", "most likely class"), ("entropy", "entropy")]


def _value_names(options: SummarizeOptions) -> list[tuple[str, str]]:
    threshold, side = options.threshold, "below" if options.below else "above"
    names = [("mean", "mean"), ("deviation", "standard deviation"), *(("percentile", f"P{p}") for p in PERCENTILES)]
    return names if threshold is None else [*names, ("exceedance", f"probability {side} {number_text(threshold)}")]


def _header(options: SummarizeOptions, source: Header, names: list[list[tuple[str, str]]]) -> Header:
    """Return the header of a raster with the kinds and `names` of maps of each variable."""
    maps, joint = [], []
    for variable, own in enumerate(names):
        suffix = f", {source.variable_name(variable)}" if source.variables > 1 else ""
        maps += [{"kind": kind, "name": name + suffix} for kind, name in own]
        if source.joint:
            joint += [source.joint[variable]] * len(own)
    return replace(
        source,
        content="summary",
        realizations=1,
        variables=len(maps),
        maps=tuple(maps),
        joint=tuple(joint),
        tool=TOOL.name,
        parameters=recorded(options, TOOL) | {"realizations": source.realizations} | source.meaning,
    )


def _precision(stack: JoinedStacks, variables: list[Header]) -> np.dtype:
    """Return single precision, unless it would merge codes or values that the stack keeps apart."""
    if not all(own.categorical for own in variables):
        return stack.read([0], 0, slice(1), slice(1)).dtype
    single = all(float(np.float32(code)) == code for own in variables for code in own.classes)
    return np.dtype(np.float32 if single else np.float64)


class _Job(NamedTuple):
    """What is read, and where the results go."""

    stack: JoinedStacks
    threshold: float | None
    below: bool
    z_size: float
    summary: Writer
    thickness: Writer | None
    totals: Totals | None


class _Pass:
    """Reads one variable of the stack, and writes the `maps` of the summary that are its own."""

    def __init__(self, job: _Job, variable: int, maps: range) -> None:
        self._job = job
        self._variable = variable
        self._maps = maps
        self._header = job.stack.header.of_variable(variable)
        count = self._header.realizations
        self._at_once = min(count, _COUNTED_AT_ONCE) if self._header.categorical else count
        self._cells = max(VALUES_AT_ONCE // (self._at_once + 8 * len(maps)), _MIN_CELLS)  # of a window
        self._error = SamplingError(count)
        self._lowest = self._highest = math.nan

    def write(self) -> SamplingError:
        """Write the maps and the thickness, belt by belt, and return their sampling error."""
        job = self._job
        layers, rows, columns = job.stack.grid.shape
        earlier = sum(len(_labels(job.stack.header.of_variable(other))) for other in range(self._variable))
        classes = len(_labels(self._header)) if job.thickness else 0
        height = _belt_height(job.stack, self._cells, len(self._maps), (job.thickness or job.summary).strip)
        for top in range(0, rows, height):
            belt = slice(top, min(top + height, rows))
            shares = np.full((classes, belt.stop - top, columns), np.nan)  # summed over the layers that have values
            if job.totals:
                job.totals.next_belt()
            for layer in range(layers):
                maps = self._belt(belt, layer)
                job.summary.write_window([number * layers + layer + 1 for number in self._maps], maps, top, 0)
                shares = np.where(np.isnan(shares), maps[:classes], shares + np.nan_to_num(maps[:classes]))
                progress.report((top + (belt.stop - top) * (layer + 1) / layers) / rows)
            if job.thickness and classes:
                job.thickness.write_window(range(earlier + 1, earlier + classes + 1), shares * job.z_size, top, 0)
        check_range(self._lowest, self._highest, job.stack.label)
        return self._error

    def _belt(self, belt: slice, layer: int) -> np.ndarray:
        stack, threshold = self._job.stack, self._job.threshold
        maps = np.empty((len(self._maps), belt.stop - belt.start, stack.grid.shape[2]), self._job.summary.dtype)
        for rows, columns in stack.windows(self._cells, belt):
            parts = self._parts(layer, rows, columns)
            if self._header.categorical:
                classes = np.array(self._header.classes, float)
                found = class_maps(functools.reduce(np.add, (self._counts(part, classes) for part in parts)), classes)
                self._error.add_probabilities(found[:-2].max(axis=0))
            else:
                found = value_maps(next(parts), threshold, self._job.below)
                self._error.add_values(means=found[0], deviations=found[1])
                if threshold is not None:
                    self._error.add_probabilities(found[-1])
            maps[:, rows.start - belt.start : rows.stop - belt.start, columns] = found
        return maps

    def _parts(self, layer: int, rows: slice, columns: slice) -> Iterator[np.ndarray]:
        """Yield a window of all realizations, some at a time, and count it in the totals."""
        stack = self._job.stack
        realizations = range(self._header.realizations)
        for first in realizations[:: self._at_once]:
            fields = stack.read(realizations[first : first + self._at_once], layer, rows, columns, self._variable)
            self._lowest = float(np.fmin(self._lowest, np.fmin.reduce(fields, None)))
            self._highest = float(np.fmax(self._highest, np.fmax.reduce(fields, None)))
            if math.isinf(self._lowest) or math.isinf(self._highest):
                check_range(self._lowest, self._highest, stack.label)
            if self._job.totals:
                self._job.totals.add(fields, first, self._variable, rows, columns)
            yield fields

    def _counts(self, fields: np.ndarray, classes: np.ndarray) -> np.ndarray:
        counts = class_counts(fields, classes)
        if counts.sum() != fields.size - np.count_nonzero(np.isnan(fields)):
            raise TerraquiltError(
                f"The {self._job.stack.label} has values that are not among the classes in its tags, "
                f"{listing(classes)}: it was changed after it was written. Set the variable type, so that the values "
                "themselves are read."
            )
        return counts


def _belt_height(stack: JoinedStacks, cells: int, maps: int, strip: int) -> int:
    """Return how many rows to summarize at a time: whole strips of the output, so that each is written once."""
    columns = stack.grid.shape[2]
    wanted = max(cells // columns, min(stack.block[0], _VALUES_PER_BELT // (maps * columns)), 1)
    return -(-wanted // strip) * strip
