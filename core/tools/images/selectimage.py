"""`terraquilt selectimage`: rank candidate training images against the samples."""

import logging
from dataclasses import replace

import numpy as np
import shapely

from ....definitions.images.selectimage import TOOL
from ...grid import Grid
from ...io.output import write_text
from ...io.raster.carried import write_same
from ...io.raster.header import Header
from ...io.vector.features import check_format, write_features, write_table
from ...options import SelectimageOptions
from ...selection.contours import contour_segments
from ...selection.events import SampleCells
from ...selection.evidence import EventSearch, Evidence
from ...selection.select import rank_images, samples_on
from ..settings import recorded
from .candidates import Contest, read_contest

log = logging.getLogger(__name__)


def run(options: SelectimageOptions) -> dict[str, object]:
    """Write the ranking, and the other outputs that are asked for."""
    for path, geometry in ((options.output, False), (options.contours, True), (options.events, True)):
        if path:
            check_format(path, geometry)
    contest = read_contest(options)
    names = contest.names
    samples = samples_on(contest.hard_data, contest.grid.shape)
    search = EventSearch(
        options.method, radius=options.radius, triangles=options.triangles, tolerance=options.tolerance
    )
    ranking, evidence = rank_images(contest.images, names, samples, search, contest.categorical, check_fit=True)
    order = sorted(range(len(names)), key=lambda image: (ranking.rank[image], names[image]))
    for image in order:
        log.info(
            "%d. %s: compatibility %.3f, confidence %.0f%%.",
            ranking.rank[image],
            names[image],
            ranking.compatibility[image],
            100 * ranking.confidence[image],
        )

    if options.report:
        from ...report.selection import selection_page

        page = selection_page(
            ranking,
            order,
            names,
            images=contest.images,
            samples=samples,
            class_names=contest.class_names,
            account=contest.account,
            method=options.method,
            categorical=contest.categorical,
            colours=contest.rasters[order[0]].legend.colours,
        )
        write_text(options.report, page)
    if options.contours:
        _write_contours(options.contours, contest, samples)
    if options.events:
        _write_events(options.events, contest, samples, evidence)
    for place, path in enumerate((options.best, options.second, options.third)):
        if path:
            _write_candidate(path, contest, order[min(place, len(order) - 1)], options)
    columns = {"compatibility": ranking.compatibility, "rank": ranking.rank, "confidence": ranking.confidence}
    write_table(options.output, {"image": names, **columns})
    return {"best_image": names[order[0]], "confidence": float(ranking.confidence[order[0]])}


def _write_candidate(path: str, contest: Contest, number: int, options: SelectimageOptions) -> None:
    """Its tag keeps its name, since a model hands it on as a temporary file."""
    raster = contest.rasters[number]
    header = Header(
        "image",
        contest.categorical,
        legend=replace(raster.legend, names=contest.class_names),
        tool=TOOL.name,
        parameters=recorded(options, TOOL) | {"image_name": contest.names[number]},
    )
    write_same(path, raster, header)


def _on_map(cells: np.ndarray, grid: Grid) -> np.ndarray:
    """Return (..., row, column) as (x, y)."""
    x, y = grid.west + (cells[..., -1] + 0.5) * grid.cell_width, grid.north - (cells[..., -2] + 0.5) * grid.cell_height
    return np.stack((x, y), axis=-1)


def _elevation(layers: np.ndarray, grid: Grid) -> dict[str, np.ndarray]:
    return {"elevation": grid.z_origin + (layers + 0.5) * grid.z_size} if grid.shape[0] > 1 else {}


def _write_contours(path: str, contest: Contest, samples: SampleCells) -> None:
    """A line has the class that it encloses, or its threshold, as its value. In 3-D each layer has its own."""
    lines, values, layers = [], [], []
    for layer in np.unique(samples.cells[:, 0]):
        within = samples.cells[:, 0] == layer
        in_layer = SampleCells.at(samples.cells[within], samples.values[within])
        for value, segments in contour_segments(in_layer, contest.categorical).items():
            joined = shapely.line_merge(shapely.MultiLineString(list(_on_map(segments, contest.grid))))
            for line in shapely.get_parts(joined):
                lines.append(line)
                values.append(value)
                layers.append(layer)
    if not lines:
        log.warning("The layer of contours is empty: the samples lie on one line, or no neighbours differ.")
    columns = {"value": np.array(values, float), **_elevation(np.array(layers, int), contest.grid)}
    write_features(path, lines, columns, contest.grid.crs)


def _write_events(path: str, contest: Contest, samples: SampleCells, evidence: Evidence) -> None:
    """An event is a star of lines, from its central sample to the others."""
    drawn = evidence.members[:, 1:].max(axis=1) >= 0
    members = evidence.members[drawn]
    shares = evidence.shares[drawn]
    points = _on_map(samples.cells, contest.grid)
    ends = [sorted(set(event) - {-1}) for event in members[:, 1:].tolist()]
    stars = [
        shapely.multilinestrings(points[[[centre, end] for end in others]])
        for centre, others in zip(members[:, 0], ends, strict=True)
    ]
    highest = shares.max(axis=1)
    alone = (shares == highest[:, None]).sum(axis=1) == 1
    columns = {
        "samples": np.array([len(others) + 1 for others in ends], int),
        "favours": np.where(alone, np.array(contest.names)[shares.argmax(axis=1)], ""),
        "share": highest,
        **_elevation(samples.cells[members[:, 0], 0], contest.grid),
    }
    write_features(path, stars, columns, contest.grid.crs, "MultiLineString")
