"""The page of a fitted image: the image beside the data, their statistics, and what the data can't tell."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ... import __version__
from ...definitions.colours import class_colours
from ..analysis.units import horizontal_unit
from ..grid import Grid, HardData
from ..inference.caveats import caveats, description, hole_count, rounded
from ..inference.request import FittedImage
from ..inference.statistics import Statistics, compared, percentile_names
from ..limits import shape_text
from ..sampling import even_indices
from .figures import BLACK, BLUE, colour_bar, draw_raster, picture, tick_coordinates
from .page import Gallery, PageFinding, PageTable, Picture, Section, class_name, render_page, settings_table, short

_MAX_LOGS = 80  # that are drawn
_MAX_MARKS = 5000
_MAX_CONTACTS = 15  # that are listed


def fitting_page(
    fit: FittedImage, data: HardData, grid: Grid, names: Mapping[Any, str], account: str, settings: Mapping[str, Any]
) -> str:
    """Return the page. The `data` lie along the beds, on the columns of `grid`; `account` says what became of them."""
    unit = horizontal_unit(grid)
    labels = [class_name(code, names) for code in (() if fit.classes is None else fit.classes)]
    own, image = compared(fit, data)
    count, spacing = hole_count(data, fit), fit.bins.spacing
    pictures = _Pictures(fit, grid, labels, short(unit))
    sizes = f"{description(fit)} Sizes in plan are in {unit}."
    if given := [name for name in ("width", "length", "thickness", "direction") if settings.get(name) is not None]:
        sizes += f" You gave the {' and the '.join(given)}."
    advice = (
        "The image looks alike everywhere. Simulate with the proportions local, so that the shares change over the "
        "site as the data do, and cross-validate before you rely on the probabilities."
    )
    variograms = (
        "Holes that differ more than the image at the shortest distances are noisy, or cross bodies smaller than a "
        "cell. A difference that keeps growing with distance is a trend, which local proportions take up."
    )
    sections = [
        Section("The fit", [sizes, advice]),
        Section(
            "What the data can't tell", [PageFinding("Not measured", "warning", text) for text in caveats(fit, data)]
        ),
        Section("The data and the image", [Gallery(pictures.in_plan(data)), Gallery(pictures.in_section(data))]),
        Section(
            "Their statistics", [*_tables(own, image, labels), Gallery(pictures.variograms(own, image)), variograms]
        ),
        Section("How it was made", [account, settings_table("Value", settings)]),
    ]
    subtitle = (
        f"An image of {shape_text(fit.image.shape)} cells, from {len(data.cells):,} cells in {count:,} holes or points "
        f"that are typically {rounded(spacing)} {unit} apart. Terraquilt {__version__}."
    )
    title = f"Training image fitted to {settings.get('hard_data', 'the hard data')}"
    return render_page(title, subtitle, [section for section in sections if section.blocks])


def _tables(data: Statistics, image: Statistics, labels: list[str]) -> list[PageTable]:
    if not labels:
        rows = zip(percentile_names(), data.shares.tolist(), image.shares.tolist(), strict=True)
        return [PageTable(["Value", "In the data", "In the image"], list(rows))]
    header, columns = ["Class", "Share in the data", "In the image"], [data.shares, image.shares]
    if not data.contacts.any():
        return [PageTable(header, list(zip(labels, *(column.tolist() for column in columns), strict=True)))]
    columns += [data.thicknesses, image.thicknesses]
    classes = list(zip(labels, *(column.tolist() for column in columns), strict=True))
    pairs = sorted(zip(*np.triu_indices(len(labels), 1)), key=lambda pair: -data.contacts[pair] - image.contacts[pair])
    contacts = [
        [f"{labels[one]} and {labels[other]}", float(data.contacts[one, other]), float(image.contacts[one, other])]
        for one, other in pairs[:_MAX_CONTACTS]
    ]
    tables = [PageTable([*header, "Mean bed thickness in the logs", "In the image"], classes)]
    return tables + [PageTable(["Contact", "Share of those in the logs", "In the image"], contacts)] * (len(labels) > 2)


class _Pictures:
    """Draws the data and the image in the same colours."""

    def __init__(self, fit: FittedImage, grid: Grid, labels: list[str], unit: str) -> None:
        self._fit, self._grid, self._unit = fit, grid, unit
        self._limits = tuple(np.percentile(fit.image, (1, 99)))
        self._colours = [] if fit.classes is None else class_colours(fit.classes.tolist(), None)
        self._key = list(zip(self._colours, labels, strict=True))

    def in_plan(self, data: HardData) -> list[Picture]:
        """Return the data of the fullest layer, and a layer of the image."""
        grid, image = self._grid, self._fit.image
        layers, rows, columns = np.unravel_index(data.cells, self._fit.request.grid)
        shown = np.flatnonzero(layers == np.bincount(layers).argmax())
        shown = shown[:: len(shown) // _MAX_MARKS + 1]

        def draw_data(axes: Any) -> None:
            values, classes = data.values[shown], self._fit.classes
            colours: dict[str, Any] = {"c": values, "vmin": self._limits[0], "vmax": self._limits[1]}
            if classes is not None:
                colours = {"c": [self._colours[rank] for rank in np.searchsorted(classes, values)]}
            size = np.clip(5000 / len(shown), 4, 30)
            axes.scatter(grid.centres()[2][columns[shown]], grid.centres()[1][rows[shown]], size, lw=0, **colours)
            axes.set(xlim=(grid.west, grid.east), ylim=(grid.south, grid.north), aspect="equal")
            tick_coordinates(axes, (grid.west, grid.east), (grid.south, grid.north))

        extent = (0, image.shape[2] * grid.cell_width, 0, image.shape[1] * grid.cell_height)
        labels = f"x ({self._unit})", f"y ({self._unit})"
        solid = len(image) > 1
        return [
            picture(draw_data, "The data" + " of the layer that has most" * solid, *labels, self._key, (3.8, 3.8)),
            picture(
                lambda axes: self._draw(axes, image[len(image) // 2], extent=extent),
                "The image" + " in plan" * solid,
                *labels,
                size=(3.8, 3.8),
            ),
        ]

    def in_section(self, data: HardData) -> list[Picture]:
        """Return some logs side by side, and as many holes through the image."""
        grid, image, shape = self._grid, self._fit.image, self._fit.request.grid
        if len(image) == 1:
            return []
        layers, columns = np.divmod(data.cells, shape[1] * shape[2])
        holes = np.unique(columns)
        holes = np.unique(holes[even_indices(len(holes), _MAX_LOGS)]) if len(holes) > _MAX_LOGS else holes
        shown = np.isin(columns, holes)
        logs = np.full((np.ptp(layers[shown]) + 1, len(holes)), np.nan)
        logs[layers[shown] - layers[shown].min(), np.searchsorted(holes, columns[shown])] = data.values[shown]
        drilled = image.reshape(len(image), -1)[: len(logs), even_indices(image[0].size, len(holes))]

        def side_view(values: np.ndarray, caption: str, x_label: str, step: float = 1) -> Picture:
            place = {"extent": (0, values.shape[1] * step, 0, len(values) * grid.z_size), "origin": "lower"}
            return picture(lambda axes: self._draw(axes, values, aspect="auto", **place), caption, x_label, "Height")

        return [
            side_view(logs, f"{len(holes)} of the logs from north to south, levelled on the layering", "Hole"),
            side_view(drilled, "As many holes through the image", "Hole"),
            side_view(
                image[:, image.shape[1] // 2], "The image from west to east", f"x ({self._unit})", grid.cell_width
            ),
        ]

    def variograms(self, data: Statistics, image: Statistics) -> list[Picture]:
        """Return how much values differ with distance, in plan and down the holes."""
        label = "Semivariance" if self._fit.classes is None else "Share of the pairs that differ"
        key = [(BLUE, "data"), (BLACK, "image")]

        def chart(own: tuple[np.ndarray, ...], other: tuple[np.ndarray, ...], caption: str, x_label: str) -> Picture:
            def draw(axes: Any) -> None:
                axes.plot(*own, "o", color=BLUE)
                axes.plot(np.r_[0, other[0]], np.r_[0, other[1]], "--", color=BLACK)
                axes.set(xlim=(0, 1.05 * own[0].max()), ylim=(0, None))

            return picture(draw, caption, x_label, label, key)

        charts = [
            (data.in_plan, image.in_plan, "Between holes, along the layers", f"Distance ({self._unit})"),
            (data.downhole, image.downhole, "Down the holes", "Vertical distance"),
        ]
        return [chart(*own) for own in charts if len(own[0][0])]

    def _draw(self, axes: Any, values: np.ndarray, **place: Any) -> None:
        drawn = draw_raster(axes, values.astype(float), self._fit.classes, self._limits, **place)
        if self._fit.classes is None:
            colour_bar(axes, drawn, "Value", open_ended=True)
