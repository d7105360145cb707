"""Boreholes as intervals in the columns of a grid, and where they contradict its surfaces."""

import logging
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...grid import Grid
from ...io.hard_data.samples import Samples, read_samples
from ...options import SiteOptions
from ...site.layering import Surfaces
from ...strata.logs import ColumnLogs, holes_text
from ..quiet import quiet

log = logging.getLogger(__name__)

_IGNORED = 2**24 + 1  # a code that no class has
_REMEDY = "simulateunits makes a base that honours the logs."


def logs_in_columns(samples: Samples, grid: Grid) -> ColumnLogs:
    """Return the `samples`, which have elevations, in each column that they pass through."""
    starts = np.column_stack([samples.x, samples.y, np.asarray(samples.top)])
    ends = np.column_stack([*samples.ends, np.asarray(samples.bottom)])
    return ColumnLogs.along(starts, ends, np.asarray(samples.holes), samples.values, grid)


def warn_of_contradictions(options: SiteOptions, samples: Samples, surfaces: Surfaces, grid: Grid) -> None:
    """Say how much of which logs lies on the wrong side of a given surface."""
    if samples.z_range is None:
        return
    logs = logs_in_columns(samples, grid)
    top, bottom = (surface.ravel()[logs.column] for surface in (surfaces.top, surfaces.bottom))
    wrong = [
        (logs, logs.length_within(np.inf, top), samples, "lies above the top surface", "It is left out."),
        (
            logs,
            logs.length_within(bottom, -np.inf),
            samples,
            "lies below the bottom surface",
            f"It is left out. {_REMEDY}",
        ),
    ]
    if options.bottom_surface:
        for ignored, source in _ignored_ends(options, samples, grid):
            lengths = ignored.length_within(*(own.ravel()[ignored.column] for own in (surfaces.top, surfaces.bottom)))
            what = "that the class table ignores, at the ends of holes, lies above the bottom surface"
            wrong.append((ignored, lengths, source, what, f"If it is rock, it will be filled with facies. {_REMEDY}"))
    for own, lengths, source, what, outcome in wrong:
        by_hole = np.bincount(own.hole, lengths)
        if len(holes := np.flatnonzero(by_hole > grid.z_size)):
            worst_first = holes[np.argsort(-by_hole[holes], kind="stable")]
            log.warning(
                "The logs contradict a surface. A length of %.5g %s, in %d hole(s): %s. %s",
                *(by_hole[holes].sum(), what, len(holes), holes_text(worst_first, source.hole_names), outcome),
            )


def _ignored_ends(options: SiteOptions, samples: Samples, grid: Grid) -> Iterator[tuple[ColumnLogs, Samples]]:
    """Yield the ignored beds below each hole's last class, as the class table or the imported lines tell them."""
    if ignored := [name for name, code in samples.class_codes.items() if code is None]:
        codes = samples.class_codes | dict.fromkeys(ignored, _IGNORED)
        with quiet("io"):  # it was all said at the first reading
            again = replace(options, class_table=None, class_codes=codes, joint_fields=None)
            whole = read_samples(again, grid.crs, samples.names, categorical=True, value_field=samples.value_field)
        logs = logs_in_columns(whole, grid)
        yield logs.subset((logs.value == _IGNORED) & _below_all(logs, logs.value != _IGNORED)), whole
    if samples.ignored_below is not None:
        starts = np.column_stack([samples.x, samples.y, np.asarray(samples.top)])
        ends = np.column_stack([*samples.ends, np.asarray(samples.bottom)])
        holes = np.asarray(samples.holes)
        order = np.lexsort((ends[:, 2], holes))
        last = order[np.unique(holes[order], return_index=True)[1]]
        way = (ends - starts)[last]
        beyond = ends[last] + way * (samples.ignored_below[last] / np.linalg.norm(way, axis=1))[:, None]
        yield ColumnLogs.along(ends[last], beyond, holes[last], np.full(len(last), _IGNORED), grid), samples


def _below_all(logs: ColumnLogs, others: np.ndarray) -> np.ndarray:
    deepest = np.full(logs.hole.max(initial=0) + 1, np.inf)
    np.minimum.at(deepest, logs.hole[others], logs.top[others])
    return logs.top < deepest[logs.hole]
