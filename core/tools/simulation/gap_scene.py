"""What the gap filler reads: a raster, which of its cells are gaps, and the auxiliary rasters on its cells."""

import contextlib
import logging
from typing import TYPE_CHECKING

import numpy as np

from ...classes import MAX_CLASSES, distinct_values, looks_categorical
from ...errors import TerraquiltError
from ...io.raster.gaps.mask import CLEAR, GAP, UNSAID, VOID, marks_of, open_gap_mask
from ...io.raster.gaps.raster import GapRaster
from ...io.raster.gaps.windowed import WindowedMaps
from ...io.raster.image import check_range
from ...io.raster.warp import open_maps
from ...options import FillgapsOptions
from ...simulate.gaps.belts import BeltReader
from ...simulate.gaps.outline import CellSet, keep_to_outline

if TYPE_CHECKING:
    from ...io.vector.polygons import Polygons

log = logging.getLogger(__name__)

MAX_AUXILIARY_BANDS = 32
_SAMPLED_CELLS = 2**22  # of each band, from which its kind is guessed
_SUSPECT_SHARE = 0.9  # of the cells, beyond which a mask is probably misread


class RasterScene:
    """The scene that `options` describe. It goes through `raster` once, and keeps its other inputs open in `files`."""

    def __init__(self, raster: GapRaster, options: FillgapsOptions, files: contextlib.ExitStack) -> None:
        self.raster = raster
        self.shape = raster.grid.shape
        header = raster.source.header
        if options.variable_type != "categorical" and not (raster.legend.names or (header and header.categorical)):
            raster.source.find_voids()
        self._marked, self._void = _marked_cells(raster, options)
        self._auxiliary = _open_auxiliary(raster, options.auxiliary or (), files)
        self._gaps = CellSet(self.shape)
        self.classes: np.ndarray | None = np.zeros(0)  # None if the values are too many
        self._samples: list[np.ndarray] = []
        nodata = self._survey(options)
        self.count = self._gaps.count()
        left = sum(int(np.count_nonzero(nodata.read(rows) & ~self._gaps.read(rows))) for rows in nodata.strips())
        self.has_empty_cells = left > 0
        if left:
            hint = " To fill them too, set FILL_NODATA (--fill-nodata) to yes." if _spares_nodata(options) else ""
            log.info("%d nodata cells are no gaps, and stay nodata.%s", left, hint)
        self.gaps = self._gaps.read
        self.values = BeltReader(self._read_values, self.shape).read
        self.auxiliary = BeltReader(self._read_auxiliary, self.shape).read

    def looks_categorical(self) -> bool:
        """Guess from the known cells whether the raster holds classes."""
        return self.classes is not None and all(map(looks_categorical, np.concatenate(self._samples, axis=2)))

    def _survey(self, options: FillgapsOptions) -> CellSet:
        """Find the gaps and the kind of the values. Return the cells that lack a band in the file."""
        area = _polygons(options.mask, self.raster, "mask")
        with_nodata = options.fill_nodata != "no" and not _spares_nodata(options)
        nodata, blank = CellSet(self.shape), CellSet(self.shape)
        for rows in blank.strips():
            values = self.raster.read(rows)
            lacking, marked = np.isnan(values).any(0), self._marked.read(rows)
            values[:, marked | self._void.read(rows)] = np.nan
            nodata.write(rows, lacking)
            blank.write(rows, np.isnan(values).all(0))
            gaps = marked | lacking if with_nodata else marked
            self._gaps.write(rows, gaps & area.cover(rows) if area else gaps)
            self._note_values(values)
        keep_to_outline(self._gaps, blank, bool(options.enclosed_only))
        return nodata

    def _note_values(self, values: np.ndarray) -> None:
        lowest, highest = (float(extreme.reduce(values, None)) for extreme in (np.fmin, np.fmax))
        if not np.isnan(lowest):
            check_range(lowest, highest, self.raster.source.label)
        found = None if self.classes is None else distinct_values(values, MAX_CLASSES)
        if self.classes is None or found is None or len(found := np.union1d(self.classes, found)) > MAX_CLASSES:
            self.classes = None
            self._samples = []
            return
        self.classes = found
        # Whole rows, since the guess looks at neighbours: those from the one with most known cells.
        height = max(values.shape[2] * _SAMPLED_CELLS // int(np.prod(self.shape)), 2)
        top = min(int(np.isnan(values[0]).sum((0, 2)).argmin()), max(values.shape[2] - height, 0))
        self._samples.append(values[:, :, top : top + height].copy())

    def _read_values(self, rows: slice, columns: slice) -> np.ndarray:
        values = self.raster.read(rows, columns)
        np.copyto(values, np.nan, where=self._marked.read(rows, columns) | self._void.read(rows, columns))
        return values

    def _read_auxiliary(self, rows: slice, columns: slice) -> np.ndarray:
        shape = (self.shape[0], rows.stop - rows.start, columns.stop - columns.start)
        fields = [field for maps in self._auxiliary for field in maps.read(rows, columns)]
        return np.array([np.broadcast_to(field, shape) for field in fields], np.float32).reshape(-1, *shape)


def _spares_nodata(options: FillgapsOptions) -> bool:
    """Tell whether polygons alone name the gaps, though the user has not said so."""
    return options.fill_nodata == "auto" and bool(options.gaps) and not options.gap_mask


def _polygons(source: str | None, raster: GapRaster, role: str) -> "Polygons | None":
    if not source:
        return None
    from ...io.vector.polygons import read_polygons

    return read_polygons(source, raster.grid, role)


def _marked_cells(raster: GapRaster, options: FillgapsOptions) -> tuple[CellSet, CellSet]:
    """Return the cells that the gap mask and the polygons mark, grown as asked, and those that it says have no data."""
    marked, void = CellSet(raster.grid.shape), CellSet(raster.grid.shape)
    coded = options.gap_values or options.gap_bits or options.gap_mask_type != "plain"
    if options.gap_mask:
        _mark_by_mask(marked, void, raster, options.gap_mask, options)
    elif coded or options.gap_mask_band:
        raise TerraquiltError(
            "A type, band, values or bits are set for the gap mask, but there is none. Give the quality band as the "
            "gap mask (GAP_MASK, --gap-mask)."
        )
    elif options.grow and not options.gaps:
        log.warning("Only what a gap mask or polygons mark is grown, and there are none.")
    if polygons := _polygons(options.gaps, raster, "gaps layer"):
        for rows in marked.strips():
            marked.write(rows, marked.read(rows) | polygons.cover(rows))
    if not options.grow:
        return marked, void
    grown = marked.grown(options.grow)
    for rows in grown.strips():
        grown.write(rows, marked.read(rows) | (grown.read(rows) & ~void.read(rows)))
    return grown, void


def _mark_by_mask(marked: CellSet, void: CellSet, raster: GapRaster, path: str, options: FillgapsOptions) -> None:
    marks = marks_of(options.gap_mask_type, options.gap_values, options.gap_bits)
    unsaid, count, reached, has_clear = CellSet(marked.shape), 0, 0, False
    with open_gap_mask(path, options.gap_mask_band, marks, raster.grid) as mask:
        for rows in marked.strips():
            plan = mask.read(rows)[0, 0]
            marked.write(rows, plan == GAP)
            void.write(rows, plan == VOID)
            unsaid.write(rows, plan == UNSAID)
            has_clear |= bool((plan == CLEAR).any())
            count += int(np.count_nonzero(plan == GAP))
            reached += int(np.count_nonzero(~np.isnan(plan)))
    label, cells = mask.maps.label, marked.shape[1] * marked.shape[2]
    for rows in void.strips() if has_clear else ():  # a mask without a code for clear cells has nodata for them
        void.write(rows, void.read(rows) | unsaid.read(rows))
    if voids := void.count() // void.shape[0]:
        log.info("The %s says that %d cells have no data. They are not learnt from.", label, voids)
    remedy = "If it is a quality band, or marks the clear cells, set its type, or the values or bits to fill."
    if count == cells and not options.training_image:
        raise TerraquiltError(f"The {label} marks every cell as a gap. {remedy}")
    if not count or count > _SUSPECT_SHARE * reached:
        log.warning("The %s marks %d of %d cells. %s", label, count, cells, remedy)
    else:
        log.info("The %s marks %d of %d cells.", label, count, cells)
    if reached < cells:
        log.warning("The %s does not reach %d cells of the raster, which count as clear.", label, cells - reached)


def _open_auxiliary(raster: GapRaster, paths: tuple[str, ...], files: contextlib.ExitStack) -> list[WindowedMaps]:
    opened = [files.enter_context(open_maps(path, "auxiliary raster")) for path in paths]
    layers = raster.grid.shape[0]
    opened = [
        maps.as_layers_of(raster.grid) if maps.fields == layers > 1 and not maps.header else maps for maps in opened
    ]
    if (bands := sum(maps.fields for maps in opened)) > MAX_AUXILIARY_BANDS:
        raise TerraquiltError(
            f"The auxiliary rasters have {bands:,} bands together, and the limit is {MAX_AUXILIARY_BANDS}. "
            "Keep those that tell most: in QGIS, Rearrange bands extracts them."
        )
    return [WindowedMaps(maps, range(maps.fields), raster.grid, "either") for maps in opened]
