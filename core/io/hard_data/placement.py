"""Put samples in the cells of a grid, and account for every row."""

import logging
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...classes import listing
from ...errors import TerraquiltError
from ...grid import NO_DATA, Grid, HardData
from ...options import DataOptions
from ..tables.class_table import class_table_of
from ..tables.tally import Fate, Tally
from ..tables.value_field import foreign
from .conventions import aligned, all_beyond_layers, all_outside, outside_remedy
from .pieces import Cut, Pieces, cell_values, cut_samples
from .samples import Samples, read_samples

log = logging.getLogger(__name__)

Inside = np.ndarray | Callable[[np.ndarray], np.ndarray]  # in the grid's shape, or asked of flat cells


@dataclass(frozen=True)
class Placement:
    """Samples in the cells of a grid. `summary` accounts for every row of their table."""

    data: HardData
    summary: str
    samples: Samples
    pieces: Pieces
    categorical: bool
    bounded: Pieces  # of the samples that have only bounds, which are not among the other pieces

    @property
    def sample(self) -> np.ndarray:
        """With `cell`: each sample in each informed cell that it reaches."""
        return self.pieces.sample

    @property
    def cell(self) -> np.ndarray:
        """The flat cell of each entry of `sample`."""
        return self.pieces.cell

    @property
    def heaviest(self) -> np.ndarray:
        """The sample that weighs most in each of the informed cells."""
        order = np.lexsort((self.pieces.off_centre, -self.pieces.weight, self.cell))
        return self.sample[order[np.unique(self.cell[order], return_index=True)[1]]]

    def of(self, chosen: np.ndarray) -> HardData:
        """Return the cells that the `chosen` samples inform without the others."""
        return cell_values(self.pieces.subset(chosen[self.sample]).in_informed_cells(), self.samples, self.categorical)


def read_hard_data(
    options: DataOptions,
    grid: Grid,
    categorical: bool,
    category_names: dict[int, str] | None = None,
    *,
    image: np.ndarray | None = None,
    value_field: str | None = None,
) -> tuple[HardData, dict[int, str]]:
    """Return the cells that `options.hard_data` informs, and the names of the classes."""
    if options.hard_data is None:
        return NO_DATA, class_table_of(options).names(category_names or {})
    samples = read_samples(
        options, grid.crs, category_names, categorical=categorical, image=image, value_field=value_field
    )
    return place(samples, grid, categorical), samples.names


def place(samples: Samples, grid: Grid, categorical: bool) -> HardData:
    """Return only the cells of `place_samples`."""
    return place_samples(samples, grid, categorical).data


def place_samples(samples: Samples, grid: Grid, categorical: bool, inside: Inside | None = None) -> Placement:
    """Give each informed cell its samples' majority class or their mean, by length where they have one.

    Cells that are not `inside` the top and bottom surfaces take no data.
    """
    samples = aligned(samples, grid)
    flat = grid.shape[0] == 1 and (samples.top is None or (grid.z_origin, grid.z_size) == (0, 1))
    cut = _checked_cut(samples, grid, flat)
    fates = np.where(cut.in_plan, Fate.BEYOND_LAYERS, Fate.OUTSIDE)
    if not flat:
        fates[cut.in_plan & np.isnan(np.asarray(samples.top) + np.asarray(samples.bottom))] = Fate.NO_ELEVATION
    fates[cut.pieces.sample] = Fate.BETWEEN_CENTRES
    pieces = cut.pieces.in_informed_cells()
    if inside is not None:
        fates[pieces.sample] = Fate.BEYOND_SURFACES
        pieces = pieces.subset(inside(pieces.cell) if callable(inside) else inside.ravel()[pieces.cell])
        if not len(pieces.cell):
            raise TerraquiltError(
                f"All of the {samples.label} lies outside the top and bottom surfaces. "
                "Check that they and the data have one unit and one datum."
            )

    count = len(samples.x)
    rows = np.arange(count) if samples.rows is None else samples.rows
    tally = samples.tally or Tally("Hard data", np.zeros(count, np.int8), range(1, count + 1), "sample")
    if categorical:
        _check_classes(samples, pieces.sample, rows, tally)
    is_bound = np.zeros(count, bool) if samples.limits is None else ~np.isnan(samples.limits).all(axis=1)
    pieces, bounded = pieces.subset(~is_bound[pieces.sample]), pieces.subset(is_bound[pieces.sample])
    fates[bounded.sample] = Fate.USED
    data = cell_values(pieces, samples, categorical)
    fates[pieces.sample] = Fate.OUTVOTED
    holds = data.values[np.searchsorted(data.cells, pieces.cell)] == samples.values[pieces.sample]
    fates[pieces.sample[holds | (not categorical)]] = Fate.USED
    tally = tally.settled(rows, fates)

    summary = f"{tally.summary()} {_cells_text(pieces, rows, len(data.cells), categorical)}"
    _check_losses(samples, grid, cut, rows, tally)
    log.info("%s", summary)
    return Placement(data, summary, samples, pieces, categorical, bounded)


def _checked_cut(samples: Samples, grid: Grid, flat: bool) -> Cut:
    """Cut the samples into cells, and say why if that leaves none."""
    cut = cut_samples(samples, grid, flat or samples.z_range is None)
    if not cut.in_plan.any():
        raise all_outside(samples, grid)
    if not flat and samples.z_range is None:
        remedy = samples.why_no_elevations or "Set its z field, or its top and bottom fields."
        raise TerraquiltError(
            f"The grid has {grid.shape[0]} layer(s), but the {samples.label} has no elevations. {remedy}"
        )
    if samples.why_no_elevations:
        log.warning("The grid is 2-D, so the depths and elevations in the %s are not used.", samples.label)
    if not len(cut.pieces.cell):
        raise all_beyond_layers(samples, grid)
    if not cut.pieces.informs.any():
        raise TerraquiltError(
            f"No interval of the {samples.label} covers the centre of a cell. Use thinner layers, "
            "or give the samples as points with a z field."
        )
    if flat and samples.top is not None and (samples.top > np.asarray(samples.bottom)).any():
        log.info("The grid is 2-D, so each borehole counts over its whole length.")
    return cut


def _check_classes(samples: Samples, placed: np.ndarray, rows: np.ndarray, tally: Tally) -> None:
    """Refuse a class that the image lacks, before another can outvote it."""
    values = samples.values[placed]
    if samples.classes is not None and (lacking := foreign(values, samples.classes)).any():
        subject = tally.subject.lower()
        raise TerraquiltError(
            f"The {subject} hold classes that the training image lacks: {listing(np.unique(values[lacking]))}. "
            f"The {subject} have {listing(np.unique(values))}; the image has {listing(samples.classes)}. "
            f"See {tally.rows_text(np.unique(rows[placed[lacking]]))} of the {samples.label}. "
            "Recode one of them, or set the variable type to continuous."
        )


def _cells_text(pieces: Pieces, rows: np.ndarray, cells: int, categorical: bool) -> str:
    """Count the informed cells, and those that several rows share."""
    order = np.lexsort((rows[pieces.sample], pieces.cell))
    cell, row = pieces.cell[order], rows[pieces.sample][order]
    shared = len(np.unique(cell[1:][(np.diff(cell) == 0) & (np.diff(row) != 0)]))
    rule = "majority class" if categorical else "mean"
    sharing = f", of which {shared} take{'s' * (shared == 1)} the {rule} of several rows" if shared else ""
    return f"They inform {cells} cell{'s' * (cells != 1)}{sharing}."


def _check_losses(samples: Samples, grid: Grid, cut: Cut, rows: np.ndarray, tally: Tally) -> None:
    """Name the rows that are left out, wholly or in part, and refuse the loss of most."""
    fates = tally.fates[rows]
    remedy = "Check the fields, and the grid's layers."
    if not cut.in_plan.all():
        remedy = outside_remedy(samples, grid, int(np.count_nonzero(cut.in_plan)))
    if samples.tally and not samples.partial:
        # A hole that passes through the grid is used, however far it goes on below it.
        holes = np.arange(len(rows)) if samples.holes is None else samples.holes
        passing = np.isin(holes, holes[cut.pieces.sample]) & np.isin(fates, (Fate.BEYOND_LAYERS, Fate.BETWEEN_CENTRES))
        tally.require_most(remedy, excused=rows[passing])
    if samples.top is not None and (samples.top > np.asarray(samples.bottom)).any():
        # Beds thinner than a layer are outvoted in every run on logs, which is no cause for alarm.
        tally.warn([fate for fate in Fate if fate is not Fate.OUTVOTED])
        tally.warn([Fate.OUTVOTED], logging.INFO)
    else:
        tally.warn()
    if "swapped" in remedy:
        log.warning("%s", remedy)
    if len(partly := np.unique(rows[(fates <= Fate.OUTVOTED) & (cut.share_inside < 0.999)])):
        log.warning("%s that reach beyond the grid: %d. See %s.", tally.subject, len(partly), tally.rows_text(partly))
