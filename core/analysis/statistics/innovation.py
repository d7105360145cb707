"""Innovation: how small the pieces are that a realization copies from its image (variance paper, section 5.3)."""

import math
from typing import NamedTuple

import numpy as np
from scipy.sparse import csgraph, csr_matrix

from ...grid import Triple
from .encoding import Encoding, Field
from .matching import WindowMatcher, WindowMatches

POWER = 1.3
_SIDE = 16  # of the windows that are matched
_MIN_SIDE = 4
_MAX_LAYERS = 5
_SIMILAR = 0.5  # the error, in variances, up to which a window has a source: unrelated ones differ by 2
_VERBATIM = 0.1  # the error up to which it is a copy
_LARGE = 1 / 9  # of the image's area
_PLAIN = 0.1  # of the mean contrast: a window with less is background


def innovation_index(sizes: np.ndarray) -> float:
    """Return the innovation of segments of `sizes` points: 0 for one segment, 1 for as many as there are points."""
    points = sizes.sum()
    norm = np.sum((sizes / points) ** POWER) ** (-1 / POWER)
    return float(np.clip((norm - 1) / (points ** ((POWER - 1) / POWER) - 1), 0, 1))


class CopiedPieces(NamedTuple):
    """The segments of one layer."""

    layer: int
    bounds: tuple[float, float, float, float]  # of the points' cells: first and last column edge, then row edge
    sizes: np.ndarray  # (row, column): the cells of each point's segment if that is a verbatim copy, else 0; or NaN
    segments: np.ndarray  # (row, column): each point's segment
    innovation: float
    copied: float  # the share of the structures that lies in large verbatim pieces
    points: int


class Innovation:
    """Cuts realizations of `shape` into the pieces that they share with one image."""

    def __init__(self, encoding: Encoding, shape: Triple) -> None:
        side = min(_SIDE, min(*shape[1:], *encoding.image.codes.shape[1:]) // 2)
        self._matcher = WindowMatcher(encoding, side) if side >= _MIN_SIDE else None
        self._large = _LARGE * math.prod(encoding.image.codes.shape[1:])

    def __call__(self, field: Field) -> list[CopiedPieces]:
        """Return the pieces of up to five evenly spread layers. Those with too few known cells are left out."""
        matcher = self._matcher
        layers = len(field.codes)
        if matcher is None or min(field.codes.shape[1:]) < matcher.side:
            return []
        found = []
        for layer in np.unique((2 * np.arange(_MAX_LAYERS) + 1) * layers // (2 * _MAX_LAYERS)):
            matches = matcher(field.codes[layer], field.scores[layer])
            if np.count_nonzero(~np.isnan(matches.errors)) > 1:
                found.append(self._pieces(int(layer), matches, matcher.side, matcher.spacing))
        return found

    def _pieces(self, layer: int, matches: WindowMatches, side: int, spacing: int) -> CopiedPieces:
        known = ~np.isnan(matches.errors)
        segments, errors = _close_seams(_segments(matches), matches.errors)
        sizes = np.bincount(segments[known], minlength=segments.max() + 1)
        faithful = np.bincount(segments[known], errors[known], len(sizes)) < _VERBATIM * sizes
        cells = np.where(known, (sizes * faithful)[segments] * spacing**2, np.nan)
        large = max(min(self._large, known.sum() * spacing**2 / 2), 2 * spacing**2)
        edges = np.array([side - spacing, side + spacing]) / 2
        bounds = (*(matches.lefts[[0, -1]] + edges), *(matches.tops[[0, -1]] + edges))
        # Plain background matches anywhere, so a piece counts as a large copy only if it holds enough of the
        # structures.
        structured = known & (matches.contrasts >= _PLAIN * matches.contrasts[known].mean())
        held = np.bincount(segments[structured & (errors == matches.errors)], minlength=len(sizes))[segments]
        copied = float(
            np.mean(np.minimum(cells, held * spacing**2 * known.sum() / structured.sum())[structured] >= large)
        )
        return CopiedPieces(layer, bounds, cells, segments, innovation_index(sizes), copied, int(known.sum()))


def _segments(matches: WindowMatches) -> np.ndarray:
    """Label the points, joining neighbours that both have a source and whose offsets agree within a cell."""
    points = np.arange(matches.errors.size).reshape(matches.errors.shape)
    similar = matches.errors < _SIMILAR
    starts, ends = [], []
    for first, second in ((np.s_[:-1], np.s_[1:]), (np.s_[:, :-1], np.s_[:, 1:])):
        agree = (abs(matches.offsets[first] - matches.offsets[second]) <= (0, 1, 1)).all(-1)
        joined = agree & similar[first] & similar[second]
        starts.append(points[first][joined])
        ends.append(points[second][joined])
    links = np.concatenate(starts), np.concatenate(ends)
    graph = csr_matrix((np.ones(len(links[0])), links), (points.size, points.size))
    return csgraph.connected_components(graph, directed=False)[1].reshape(points.shape)


def _close_seams(segments: np.ndarray, errors: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Give each point to the largest segment whose window covers it and fits at least twice as well as its own.

    The window of a point beside a seam spans two pieces, and matches neither.
    """
    sizes = np.bincount(segments.ravel())
    rows, columns = segments.shape
    padded_segments = np.pad(segments, 1)
    padded_errors = np.pad(errors, 1, constant_values=np.nan)
    owners = segments.copy()
    fits = errors.copy()
    for row, column in np.ndindex(3, 3):
        beside = np.s_[row : row + rows, column : column + columns]
        takes = (sizes[padded_segments[beside]] > sizes[owners]) | (padded_segments[beside] == owners)
        better = takes & (2 * padded_errors[beside] <= errors)
        owners[better] = padded_segments[beside][better]
        fits[better] = padded_errors[beside][better]
    return owners, fits
