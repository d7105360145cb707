"""The maps of a validation report: the image, realizations, the ensemble's mean, and the copied pieces."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from ....definitions.colours import class_colours
from ...analysis.statistics.innovation import CopiedPieces
from ...grid import Grid
from ...validation.measures import Ensemble
from ...validation.views import CutPlane, views_through
from ..figures import BLACK, GREY, VERMILION, colour_bar, draw_raster, picture, tick_coordinates
from ..page import Gallery, Picture
from .setting import Setting

_MAX_MARKS = 5000
_FLATTEST = 0.35  # a map's height over its width
_STEEPEST = 2.5
_PLANE_AXES = ((2, 1), (2, 0), (1, 0))  # for each view: the axes across and up


class EnsembleMaps:
    """Draws the maps of the first ensemble."""

    def __init__(self, ensemble: Ensemble, setting: Setting) -> None:
        self._ensemble = ensemble
        self._setting = setting
        self._grid = setting.runs[0].grid
        self._encoding = encoding = ensemble.reference.encoding
        self._names = setting.classes(encoding)
        self._classes = encoding.variable.levels if encoding.categorical else None
        self._limits = encoding.usual

    def fields(self) -> list[Gallery]:
        """Return for each view the image beside the first realizations."""
        image = self._encoding.image.values
        own = self._grid
        grid = Grid(
            image.shape, 0, image.shape[1] * own.cell_height, own.cell_width, own.cell_height, z_size=own.z_size
        )
        image_views = views_through(image)
        galleries = []
        for index, view in enumerate(self._ensemble.views):
            pictures = [self._field(v.of(image), grid, v, "Training image") for v in image_views[index:][:1]]
            for number, planes in enumerate(self._ensemble.shown, 1):
                pictures.append(self._field(planes[index], own, view, f"Realization {number}"))
            galleries.append(Gallery(pictures, small=True))
        return galleries

    def means(self) -> list[Gallery]:
        """Return for each view the probability or mean maps, with the data on them."""
        galleries = []
        for mean in self._ensemble.means:
            pictures = []
            for rank, values in zip(mean.ranks, mean.maps()):
                caption = "Mean of the realizations" if self._classes is None else f"Probability of {self._names[rank]}"
                draw = functools.partial(self._draw_mean, values, mean.view, rank)
                pictures.append(self._map(draw, self._grid, mean.view, caption, size=4))
            galleries.append(pictures)
        return [Gallery(own) for own in galleries] if len(pictures) > 1 else [Gallery([own[0] for own in galleries])]

    def pieces(self) -> Gallery:
        """Return for the first realizations a map of the pieces that they copy."""
        key = [(GREY, "not a copy")]
        return Gallery(
            [
                self._map(
                    functools.partial(self._draw_pieces, pieces), self._grid, CutPlane(0, pieces.layer), caption, key, 4
                )
                for number, pieces in self._ensemble.pieces.items()
                for caption in [f"Copied pieces of realization {number + 1}, by size"]
            ]
        )

    def _field(self, values: np.ndarray, grid: Grid, view: CutPlane, caption: str) -> Picture:
        def draw(axes: Any, **place: Any) -> None:
            drawn = draw_raster(axes, values, self._classes, self._limits, self._setting.class_colours, **place)
            if self._classes is None:
                colour_bar(axes, drawn, "Value", open_ended=True)

        if self._classes is None or caption != "Training image":
            return self._map(draw, grid, view, caption)
        colours = class_colours(self._classes.tolist(), self._setting.class_colours)
        return self._map(draw, grid, view, caption, key=list(zip(colours, self._names)))

    def _draw_mean(self, values: np.ndarray, view: CutPlane, rank: int, axes: Any, **place: Any) -> None:
        limits = self._limits if self._classes is None else (0, 1)
        drawn = draw_raster(axes, values, limits=limits, **place)
        colour_bar(axes, drawn, "Mean" if self._classes is None else "Probability", self._classes is None)
        if not (fit := self._ensemble.fit):
            return
        cells = np.unravel_index(fit.data.cells, self._grid.shape)
        shown = np.flatnonzero((cells[view.axis] == view.position) & (fit.seen > 0))
        shown = shown[:: len(shown) // _MAX_MARKS + 1]
        across, up = (self._grid.centres()[axis][cells[axis][shown]] for axis in _PLANE_AXES[view.axis])
        data = fit.data.values[shown] if self._classes is None else fit.data.values[shown] == self._classes[rank]
        area = np.clip(3000 / max(len(shown), 1), 3, 22)
        rims = np.where(drawn.norm(data * 1.0) > 0.6, BLACK, "white").tolist()
        axes.scatter(across, up, area, drawn.to_rgba(data * 1.0), edgecolors=rims, linewidths=area / 30)
        if self._classes is not None or "data_error" not in self._setting.runs[0].parameters:
            missed = (fit.met < fit.seen)[shown]
            axes.scatter(across[missed], up[missed], 1.5 * area, VERMILION, marker="x", linewidths=1)

    def _draw_pieces(self, pieces: CopiedPieces, axes: Any, **place: Any) -> None:
        grid = self._grid
        (left, right, top, bottom) = pieces.bounds
        x = grid.west + np.linspace(left, right, pieces.sizes.shape[1] + 1) * grid.cell_width
        y = grid.north - np.linspace(top, bottom, pieces.sizes.shape[0] + 1) * grid.cell_height
        shares = 100 * pieces.sizes / (pieces.points * (right - left) * (bottom - top) / pieces.sizes.size)
        lone = np.bincount(pieces.segments.ravel())[pieces.segments] == 1
        shares[lone & (shares > 0)] = 0
        drawn = draw_raster(
            axes, np.where(shares == 0, -1, shares), limits=(0, None), extent=(*x[[0, -1]], *y[[-1, 0]])
        )
        drawn.set(interpolation="none")  # few colours, as of classes
        drawn.set(cmap=drawn.cmap.with_extremes(under=GREY), clim=(0, np.nanmax(shares, initial=10)))
        colour_bar(axes, drawn, "% of the area")
        owners = np.where(shares > 0, pieces.segments, -1)
        if owners.size <= _MAX_MARKS:
            rows, columns = np.nonzero(owners[1:] != owners[:-1])
            _draw_strokes(axes, x[columns], x[columns + 1], y[rows + 1], y[rows + 1])
            rows, columns = np.nonzero(owners[:, 1:] != owners[:, :-1])
            _draw_strokes(axes, x[columns + 1], x[columns + 1], y[rows], y[rows + 1])

    def _map(
        self, draw: Callable[..., None], grid: Grid, view: CutPlane, caption: str, key: Any = (), size: float = 3
    ) -> Picture:
        """Frame what `draw(axes, extent, origin)` draws. North is up in a plan, and to the right in a section."""
        spans = (
            (grid.z_origin, grid.z_origin + grid.shape[0] * grid.z_size),
            (grid.south, grid.north),
            grid.bounds[::2],
        )
        across, up = _PLANE_AXES[view.axis]
        extent = (*spans[across][:: -1 if across == 1 else 1], *spans[up])
        slope = float(np.ptp(spans[up]) / np.ptp(spans[across]))
        shown_slope = float(np.clip(slope, _FLATTEST, _STEEPEST))

        def framed(axes: Any) -> None:
            draw(axes, extent=extent, origin="lower" if view.axis else "upper")
            axes.set(xlim=spans[across], ylim=spans[up], aspect=shown_slope / slope)
            tick_coordinates(axes, spans[across], spans[up])
            for label in axes.get_yticklabels() if up else ():
                label.set(rotation=90, verticalalignment="center")

        if grid.shape[0] > 1:
            kind = ("plan", "west–east section", "south–north section")[view.axis]
            caption += f": {kind} at {'zyx'[view.axis]} = {grid.centres()[view.axis][view.position]:.8g}"
        if shown_slope != slope:
            caption += f" (height drawn × {shown_slope / slope:.2g})"
        labels = [f"{'zyx'[axis]} ({self._setting.unit_along(axis)})" for axis in (across, up)]
        width = size / max(shown_slope, 1) ** 0.5
        return picture(framed, caption, labels[0], labels[1], key, (width, width * shown_slope))


def _draw_strokes(axes: Any, x_from: np.ndarray, x_to: np.ndarray, y_from: np.ndarray, y_to: np.ndarray) -> None:
    """Draw many short lines as one with breaks, which is several times faster than as a collection."""
    breaks = np.full(len(x_from), np.nan)
    axes.plot(np.c_[x_from, x_to, breaks].ravel(), np.c_[y_from, y_to, breaks].ravel(), color=BLACK, linewidth=0.5)
