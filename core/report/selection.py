"""The page of a training image selection: the verdict, a bar chart and thumbnails."""

import functools
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ... import __version__
from ...definitions.colours import class_colours
from ..limits import shape_text
from ..selection.events import SampleCells
from ..selection.select import Ranking
from ..variable import sample_of
from .figures import BLACK, RAMP, VERMILION, colour_bar, draw_raster, picture
from .page import Gallery, PageFinding, PageTable, Picture, Section, class_name, render_page, short

_MAX_IN_KEY = 20  # classes


def selection_page(
    ranking: Ranking,
    order: Sequence[int],
    names: Sequence[str],
    images: Sequence[np.ndarray],
    samples: SampleCells,
    class_names: Mapping[int, str],
    account: str,
    method: str,
    categorical: bool,
    colours: Mapping[Any, Any],
) -> str:
    """Return the page. `order` lists the candidates from the best down, and `colours` are the best one's own."""
    verdict = f"{names[order[0]]} ranks first, and wins {ranking.confidence[order[0]]:.0%} of the resamplings."
    rows = [
        [int(ranking.rank[i]), names[i], float(ranking.compatibility[i]), float(ranking.confidence[i])] for i in order
    ]
    maps = _Maps(images, samples, class_names, categorical, colours)
    sections = [
        Section(
            "Result",
            [
                PageFinding("Best image", "note", verdict),
                *(PageFinding("Warning", "warning", warning) for warning in ranking.warnings),
                PageTable(["Rank", "Image", "Compatibility", "Confidence"], rows),
                "Compatibility is an image's share of the support. Confidence is the share of resamplings of the "
                "data in which it wins. Both compare the candidates with each other, and say nothing of other "
                "images.",
                Gallery([_bars(ranking, order, names), maps.of_samples()]),
            ],
        ),
        Section(
            "The candidates",
            [
                "Each is shown at the cell size of the comparison, with axes in cells.",
                Gallery([maps.of_image(images[i], f"{ranking.rank[i]}. {names[i]}") for i in order], small=True),
            ],
        ),
        Section("The samples", [account]),
    ]
    subtitle = (
        f"{len(names)} candidates against samples in {len(samples.values):,} cells, by the method {method}. "
        f"Terraquilt {__version__}."
    )
    return render_page("Training image selection", subtitle, sections)


def _bars(ranking: Ranking, order: Sequence[int], names: Sequence[str]) -> Picture:
    def draw(axes: Any) -> None:
        places = np.arange(len(order))
        for shift, shares, colour in ((-0.2, ranking.compatibility, BLACK), (0.2, ranking.confidence, VERMILION)):
            axes.bar_label(axes.barh(places + shift, shares[list(order)], 0.38, color=colour), fmt="%.2f", padding=2)
        axes.set_yticks(places, [short(names[image], 20) for image in order])
        axes.set(xlim=(0, 1), ylim=(len(order) - 0.4, -0.6))

    key = [(BLACK, "compatibility"), (VERMILION, "confidence")]
    return picture(draw, "The candidates, from the best down.", "Share", key=key, size=(3.6, max(3, 0.5 * len(order))))


class _Maps:
    """Draws the samples and the images in the same colours."""

    def __init__(
        self,
        images: Sequence[np.ndarray],
        samples: SampleCells,
        class_names: Mapping[int, str],
        categorical: bool,
        colours: Mapping[Any, Any],
    ) -> None:
        self._cells = samples.cells
        self._values = samples.values
        self._legend = colours
        self._classes = None
        self._limits = (None, None)
        self._key = []
        if categorical:
            found = np.unique(np.concatenate([np.unique(_shown(image)) for image in images] + [samples.values]))
            found = found[~np.isnan(found)]
            rounded = (np.diff(found) < 2e-6) & (found[1:] % 1 != 0)  # a fraction from a text file is the image's
            self._classes = found = found[np.append(~rounded, True)]
            self._colours = np.array(class_colours(found.tolist(), colours))
            labels = [class_name(code, class_names) for code in found.tolist()]
            self._key = list(zip(self._colours.tolist(), labels, strict=True))[:_MAX_IN_KEY]
        else:
            pooled = np.concatenate([*(sample_of(image) for image in images), samples.values])
            self._limits = tuple(np.percentile(pooled, [1, 99]))

    def of_samples(self) -> Picture:
        """Return the samples from above."""
        return picture(
            self._draw_samples, "The samples from above, with axes in cells.", key=self._key, size=(3.4, 3.4)
        )

    def of_image(self, image: np.ndarray, name: str) -> Picture:
        """Return a thumbnail."""
        caption = f"{name}: {shape_text(image.shape)} cells" + (", one layer shown" if len(image) > 1 else "")
        draw = functools.partial(
            draw_raster, values=_shown(image), classes=self._classes, limits=self._limits, legend=self._legend
        )
        return picture(draw, caption, size=(2.8, 2.8))

    def _draw_samples(self, axes: Any) -> None:
        top = len(self._cells) - 1 - np.unique(self._cells[::-1, 1:], axis=0, return_index=True)[1]
        (_, y, x) = self._cells[top].T
        values = self._values[top]
        style = {"s": min(30, max(1, 6000 / len(top))), "edgecolors": "#555555", "linewidths": 0.3 * (len(top) < 1000)}
        style["rasterized"] = len(top) > 2000
        if self._classes is None:
            colour_bar(
                axes, axes.scatter(x, y, c=values, cmap=RAMP, vmin=self._limits[0], vmax=self._limits[1], **style), ""
            )
        else:
            axes.scatter(x, y, c=self._colours[np.searchsorted(self._classes, values)], **style)
        axes.set_aspect("equal", "datalim")
        axes.invert_yaxis()


def _shown(image: np.ndarray) -> np.ndarray:
    """Return the middle one of the layers that have a known cell."""
    layers = np.flatnonzero(~np.isnan(image).all(axis=(1, 2)))
    return image[layers[len(layers) // 2]] if len(layers) else image[0]
