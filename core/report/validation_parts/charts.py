"""The charts of a validation report: the realizations' envelope against the image, and the plot of their distances."""

import functools
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...analysis.statistics.anodi import scaling
from ...analysis.statistics.divergence import known_mean
from ...validation.assessment import Assessment
from ...validation.views import MAX_DRAWN
from ...variable import number_text
from ..figures import BLACK, BLUE, ORANGE, picture
from ..page import Gallery, Picture
from .setting import Setting

_COLOURS = (BLUE, ORANGE)
_LINES = ("-", "-.")
_MARKS = ("o", "^")
_MAX_TICKS = 12


class Charts:
    """Draws each ensemble in a colour and a style of its own, and the image in black."""

    def __init__(self, assessment: Assessment, setting: Setting) -> None:
        self._assessment = assessment
        self._setting = setting
        self._reference = reference = assessment.ensembles[0].reference
        self._encoding = reference.encoding
        self._image = reference.image
        self._measures = [ensemble.measures() for ensemble in assessment.ensembles]
        self._key = [(BLACK, "training image"), *zip(_COLOURS, (run.name for run in setting.runs))]
        self._axes = [axis for axis in (2, 1, 0) if not np.isnan(self._measures[0].variogram[:, axis]).all()]

    def histogram_and_variograms(self) -> Gallery:
        """Return the histogram, and the variogram along each axis."""
        scale = self._encoding.deviation**2
        label = "Half the share of unlike pairs" if self._encoding.categorical else "Semivariance"
        variograms = [
            self._by_lag(axis, "Variogram", label, [scale * m.variogram[..., axis, :] for m in self._all()], None)
            for axis in self._axes
        ]
        return Gallery([self._histogram(), *variograms])

    def connectivity(self) -> Gallery:
        """Return the connectivity functions of the commonest classes along each axis."""
        names = self._setting.classes(self._encoding)
        label = "Chance of lying in one body"
        return Gallery(
            [
                self._by_lag(axis, f"Connectivity of {names[rank]}", label, curves, 1.02)
                for rank in np.sort(self._encoding.commonest(MAX_DRAWN))
                for axis in self._axes
                for curves in [[m.connectivity[..., rank, axis, :] for m in self._all()]]
            ]
        )

    def distances(self) -> Gallery:
        """Return the multidimensional-scaling plot of the image and the realizations."""
        places, explained = scaling(self._assessment.divergences)
        groups = np.split(places[1:], [len(self._assessment.ensembles[0].patterns)])

        def draw(axes: Any) -> None:
            for group, colour, mark in zip(groups, _COLOURS, _MARKS):
                axes.plot(*group.T, mark, color=colour, markersize=4, alpha=0.7)
            axes.plot(*places[0], "*", color=BLACK, markersize=13, markeredgecolor="white")
            reach = 0.55 * max(np.ptp(places, axis=0).max(), 0.01)
            x, y = (places.max(0) + places.min(0)) / 2
            axes.set(xlim=(x - reach, x + reach), ylim=(y - reach, y + reach), aspect="equal")
            axes.locator_params(nbins=5)

        across, up = (f"Axis {axis} ({share:.0%} of the distances)" for axis, share in enumerate(explained, 1))
        caption = "Fields with like patterns lie close together. The star, the image, should be amid a wide cloud."
        return Gallery([picture(draw, caption, across, up, self._key, (4, 4))])

    def _all(self) -> list[Any]:
        return [self._image, *self._measures]

    def _histogram(self) -> Picture:
        image, *ensembles = (measures.bars / measures.cells[..., None] for measures in self._all())
        if not self._encoding.categorical:
            edges = self._reference.curves.bar_edges
            draw = functools.partial(_draw_envelopes, (edges[1:] + edges[:-1]) / 2, [image, *ensembles], None)
            return picture(draw, "Histogram; its ends include the tails", "Value", "Share of the cells", self._key)
        codes = self._encoding.variable.levels

        key = self._key
        if self._assessment.shares is not None:
            image = self._assessment.shares
            key = [(BLACK, "target"), *key[1:]]

        def draw_bars(axes: Any) -> None:
            ranks = np.arange(len(codes))
            width = 0.8 / (len(ensembles) + 1)
            axes.bar(ranks - 0.4 + width / 2, image, width, color=BLACK)
            for place, (shares, colour) in enumerate(zip(ensembles, _COLOURS), 1):
                middles = ranks - 0.4 + (place + 0.5) * width
                axes.bar(middles, shares.mean(0), width, color=colour)
                axes.vlines(middles, shares.min(0), shares.max(0), BLACK, linewidth=1)
            ticks = ranks[:: -(-len(ranks) // _MAX_TICKS)]
            axes.set_xticks(ticks, [number_text(code)[:7] for code in codes[ticks]])

        return picture(draw_bars, "Class shares, with their range", "Class", "Share of the cells", key)

    def _by_lag(self, axis: int, title: str, label: str, curves: Sequence[np.ndarray], top: float | None) -> Picture:
        grid = self._setting.runs[0].grid
        lags = np.arange(1, len(curves[0]) + 1) * (grid.z_size, grid.cell_height, grid.cell_width)[axis]
        caption = f"{title}, {('vertically', 'north–south', 'east–west')[axis]}"
        across = f"Distance along {'zyx'[axis]} ({self._setting.unit_along(axis)})"
        return picture(functools.partial(_draw_envelopes, lags, curves, top), caption, across, label, self._key)


def _draw_envelopes(places: np.ndarray, curves: Sequence[np.ndarray], top: float | None, axes: Any) -> None:
    """Draw the image's curve, which is the first, over the range and the mean of each ensemble's."""
    mark = "." if np.count_nonzero(~np.isnan(curves[0])) < 5 else None
    for own, colour, line in zip(curves[1:], _COLOURS, _LINES):
        axes.fill_between(places, np.fmin.reduce(own), np.fmax.reduce(own), color=colour, alpha=0.25, linewidth=0)
        axes.plot(places, known_mean(own, 0), line, color=colour, linewidth=2, marker=mark)
    axes.plot(places, curves[0], "--", color=BLACK, linewidth=1.5, marker=mark)
    axes.set_ylim(0, top)
    axes.locator_params(nbins=5)
