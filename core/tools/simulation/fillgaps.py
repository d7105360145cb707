"""The command that fills gaps."""

import contextlib
import logging
from dataclasses import replace

import numpy as np

from ....definitions.simulation.fillgaps import TOOL
from ...classes import MAX_CLASSES, looks_categorical
from ...errors import TerraquiltError
from ...io.raster.gaps.raster import FillWriter, GapRaster
from ...io.raster.header import Header
from ...io.raster.image import read_raster
from ...io.raster.resample import resampled
from ...io.raster.source import open_source
from ...limits import require_cells, shape_text
from ...options import FillgapsOptions
from ...simulate.gaps.best import central_values, likeliest_classes
from ...simulate.gaps.tiles import Fill, TiledGapFiller, check_classes
from ...simulate.runner import settle_seed
from ..scheduler import cluster_of
from ..settings import categorical_of, recorded
from .gap_scene import RasterScene

log = logging.getLogger(__name__)


def run(options: FillgapsOptions) -> None:
    """Write the filled raster and, if they are asked for, the best fill and its uncertainty."""
    with contextlib.ExitStack() as files:
        raster = GapRaster(files.enter_context(open_source(options.input, "raster")), options.bands)
        require_cells(raster.grid.shape, raster.source.label, "Fill it in parts.")
        scene = RasterScene(raster, options, files)
        categorical, training = _stated_kind(options, scene), None
        if options.training_image:
            training, categorical = _read_training(options, options.training_image, raster, categorical)
        if categorical is None:
            categorical = scene.looks_categorical()
        classes = _classes(scene, training) if categorical else ()
        kind, size = "categorical" if categorical else "continuous", shape_text(scene.shape)
        log.info("Raster: %s cells in %d band(s), read as %s, with %d in gaps.", size, raster.bands, kind, scene.count)
        if not scene.count:
            log.warning("The %s has no gap: it is returned unchanged.", raster.source.label)
        # A palette's indices can't be blended: the index between two may be any colour.
        indexed = options.blend == "auto" and bool(raster.legend.colours)
        filler = TiledGapFiller(
            scene,
            training=training,
            categorical=categorical,
            blend="no" if indexed else options.blend,
            patch_size=options.patch_size,
            candidates=options.candidates,
            cluster=files.enter_context(cluster_of(options.scheduler)),
        )
        seed = settle_seed(options.seed)
        header = Header(
            categorical=categorical,
            classes=classes,
            legend=raster.legend,
            realizations=options.realizations,
            variables=raster.bands,
            tool=TOOL.name,
            parameters=recorded(options, TOOL),
            seed=seed,
        )
        outputs = _Outputs(scene, options, header, files, by_class=categorical or indexed)
        for rows, fills in filler.strips(options.realizations, seed, options.threads, outputs.summary):
            outputs.write(rows, fills)


class _Outputs:
    """The files of a run, which stay open in `files`. With `by_class`, the best fill is a vote and not a mean."""

    def __init__(
        self,
        scene: RasterScene,
        options: FillgapsOptions,
        header: Header,
        files: contextlib.ExitStack,
        by_class: bool,
    ) -> None:
        self.raster = raster = scene.raster
        self.count = header.realizations
        self.realizations = files.enter_context(raster.writing(options.output, header, scene.has_empty_cells))
        self.best: FillWriter | None = None
        self.uncertainty: FillWriter | None = None
        self.summary = None
        if options.best or options.uncertainty:
            self.summary = likeliest_classes if by_class else central_values
        if options.best:
            image = replace(header, content="image", realizations=1)
            self.best = files.enter_context(raster.writing(options.best, image, scene.has_empty_cells))
        if options.uncertainty:
            kind, name = ("probability", "probability of error") if by_class else ("deviation", "standard deviation")
            names = [f"{name}, {band}" for band in raster.band_names()] if raster.bands > 1 else [name]
            maps = replace(
                header, content="summary", realizations=1, maps=tuple({"kind": kind, "name": n} for n in names)
            )
            self.uncertainty = files.enter_context(raster.writing_maps(options.uncertainty, maps))
        self.units = 1.0 if by_class else abs(raster.scales[:, 0, 0])

    def write(self, rows: slice, fills: list[Fill]) -> None:
        """Write a row of tiles."""
        values = self.raster.read(rows)

        def put(output: FillWriter, realization: int, filled: list[np.ndarray]) -> None:
            for fill, own in zip(fills, filled, strict=True):
                z, y, x = fill.cells
                values[:, z, y - rows.start, x] = output.storable(own)
            output.write(realization, values, rows.start)

        for index in range(self.count):
            put(self.realizations, index, [fill.values[index] for fill in fills])
        if self.best:
            put(self.best, 0, [fill.summary[0] for fill in fills])
        if self.uncertainty:
            values[~np.isnan(values)] = 0
            put(self.uncertainty, 0, [fill.summary[1] * self.units for fill in fills])


def _stated_kind(options: FillgapsOptions, scene: RasterScene) -> bool | None:
    """Tell whether the raster holds classes, where the user or its file says so."""
    raster, header = scene.raster, scene.raster.source.header
    categorical = categorical_of(options)
    if categorical is None and header and header.content != "summary":
        categorical = header.categorical
    if categorical is None and scene.classes is not None and (raster.legend.names or raster.legend.colours):
        return True
    return categorical


def _read_training(
    options: FillgapsOptions, path: str, raster: GapRaster, categorical: bool | None
) -> tuple[np.ndarray, bool]:
    """Return the training image as (band, z, y, x), at the raster's cell size and in its stored units."""
    if raster.bands == 1:
        alone = str(options.bands).isdecimal() and _band_count(path) == 1
        images = [read_raster(path, "training image", None if alone else options.bands, categorical)]
    elif raster.grid.shape[0] == 1 and _band_count(path) == raster.bands:
        images = [read_raster(path, "training image", number + 1, categorical) for number in range(raster.bands)]
    else:
        raise TerraquiltError(
            f"The raster has {len(raster.numbers)} bands to fill jointly, and the training image '{path}' does not "
            "have the same. Give one with the same bands, or set BANDS (--bands) to one band's number or to 'layers'."
        )
    if categorical is None:
        categorical = all(looks_categorical(i.values) if i.categorical is None else i.categorical for i in images)
    return raster.stored(np.stack([resampled(image, raster.grid, categorical).values for image in images])), categorical


def _band_count(path: str) -> int:
    from ...io.exchange import gslib

    if gslib.is_gslib(path):
        return len(gslib.read_grid(path).names)
    with open_source(path, "training image") as source:
        return source.count


def _classes(scene: RasterScene, training: np.ndarray | None) -> tuple[float, ...]:
    if scene.classes is None:
        raise TerraquiltError(
            f"The {scene.raster.source.label} has more than {MAX_CLASSES} distinct values, which is too many for "
            "classes. Set the variable type to continuous."
        )
    if training is None:
        return tuple(scene.classes.tolist())
    check_classes(scene.classes, training)
    return tuple(np.unique(training[~np.isnan(training)]).tolist())
