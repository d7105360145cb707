"""The command that fills gaps."""

import argparse
import logging
from dataclasses import dataclass

import numpy as np

from ....definitions.simulation.fillgaps import TOOL
from ...errors import TerraquiltError
from ...io.raster.gap_raster import Scene
from ...io.raster.header import Header
from ...io.raster.image import check_range, read_raster
from ...io.raster.resample import resampled
from ...io.raster.source import open_source
from ...limits import require_cells, shape_text
from ...simulate.gaps.tiles import TILE, TiledGapFiller, blends, check_classes
from ...simulate.runner import settle_seed
from ...variable import MAX_CLASSES, distinct_values, looks_categorical, sample_of
from ..options import categorical_of, recorded

log = logging.getLogger(__name__)


@dataclass
class _Census:
    gaps: int = 0
    left: int = 0  # nodata that is no gap
    classes: np.ndarray | None = None  # None if the values are too many
    categorical: bool = False


def run(options: argparse.Namespace) -> None:
    """Write the filled raster."""
    with open_source(options.input, "raster") as source:
        scene = Scene(source, options.bands, options.gaps, options.mask)
        require_cells(scene.grid.shape, source.label, "Fill it in parts.")
        census, categorical = _count(scene), categorical_of(options)
        if categorical is None and source.header and source.header.content != "summary":
            categorical = source.header.categorical
        if categorical is None and census.classes is not None and (scene.legend.names or scene.legend.colours):
            categorical = True
        training = None
        if options.training_image:
            training, categorical = _read_training(options, scene, categorical)
        categorical = census.categorical if categorical is None else categorical
        classes = _classes(census, training, source.label) if categorical else ()
        kind, size = "categorical" if categorical else "continuous", shape_text(scene.grid.shape)
        log.info("Raster: %s cells in %d band(s), read as %s, with %d in gaps.", size, scene.bands, kind, census.gaps)
        if census.left:
            log.info("%d nodata cells are outside the gap polygons or the mask, and stay nodata.", census.left)
        if not census.gaps:
            log.warning("The %s has no gap: it is returned unchanged.", source.label)
        indexed = options.blend == "auto" and bool(scene.legend.colours)  # between two indices lies any colour
        blend = blends("no" if indexed else options.blend, categorical, scene.bands)
        gaps = TiledGapFiller(
            scene.read, scene.grid.shape, training, categorical, blend, options.patch_size, options.candidates
        )
        count, seed = options.realizations, settle_seed(options.seed)
        header = Header(
            "realizations",
            categorical,
            classes,
            scene.legend,
            count,
            scene.bands,
            TOOL.name,
            recorded(options, TOOL),
            seed,
        )
        with scene.writing(options.output, header) as output:
            for rows, fills in gaps.strips(count, seed, options.threads):
                values, _ = scene.read(rows)
                for index in range(count):
                    for fill in fills:
                        z, y, x = fill.cells
                        values[:, z, y - rows.start, x] = output.storable(fill.values[index])
                    output.write(index, values, rows.start)


def _count(scene: Scene) -> _Census:
    """Go through the raster once, for its gaps and the kind of its values."""
    census, samples, extremes = _Census(classes=np.zeros(0)), [], []
    for top in range(0, scene.grid.shape[1], TILE):
        values, allowed = scene.read(slice(top, top + TILE))
        unknown = np.isnan(values).any(0)
        census.gaps += int(np.count_nonzero(unknown & allowed))
        census.left += int(np.count_nonzero(unknown & ~allowed))
        extremes += [np.fmin.reduce(values, None), np.fmax.reduce(values, None)]
        samples.append([sample_of(band) for band in values])
        if census.classes is not None:
            found = distinct_values(values, MAX_CLASSES)
            found = None if found is None else np.union1d(census.classes, found)
            census.classes = None if found is None or len(found) > MAX_CLASSES else found
    if not np.isnan(extremes).all():
        check_range(float(np.nanmin(extremes)), float(np.nanmax(extremes)), scene.source.label)
    census.categorical = census.classes is not None and all(
        looks_categorical(np.concatenate(band)) for band in zip(*samples)
    )
    return census


def _read_training(options: argparse.Namespace, scene: Scene, categorical: bool | None) -> tuple[np.ndarray, bool]:
    """Return the training image as (band, z, y, x), at the raster's cell size and in its stored units."""
    path = options.training_image
    if scene.bands == 1:
        alone = str(options.bands).isdecimal() and _band_count(path) == 1
        images = [read_raster(path, "training image", None if alone else options.bands, categorical)]
    elif scene.grid.shape[0] == 1 and _band_count(path) == scene.bands:
        images = [read_raster(path, "training image", number + 1, categorical) for number in range(scene.bands)]
    else:
        raise TerraquiltError(
            f"The raster has {len(scene.numbers)} bands to fill jointly, and the training image '{path}' does not have "
            "the same. Give one with the same bands, or set BANDS (--bands) to one band's number or to 'layers'."
        )
    if categorical is None:
        categorical = all(looks_categorical(i.values) if i.categorical is None else i.categorical for i in images)
    return scene.stored(np.stack([resampled(image, scene.grid, categorical).values for image in images])), categorical


def _band_count(path: str) -> int:
    from ...io.exchange import gslib

    if gslib.is_gslib(path):
        return len(gslib.read_grid(path).names)
    with open_source(path, "training image") as source:
        return source.count


def _classes(census: _Census, training: np.ndarray | None, label: str) -> tuple[float, ...]:
    if census.classes is None:
        raise TerraquiltError(
            f"The {label} has more than {MAX_CLASSES} distinct values, which is too many for classes. "
            "Set the variable type to continuous."
        )
    if training is None:
        return tuple(census.classes.tolist())
    check_classes(census.classes, training)
    return tuple(np.unique(training[~np.isnan(training)]).tolist())
