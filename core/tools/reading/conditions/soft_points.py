"""Soft data at points and along boreholes, such as doubtful wells."""

import logging

import numpy as np
import shapely

from ....errors import TerraquiltError
from ....grid import Grid, HardData
from ....io.hard_data.placement import Placement, place_samples
from ....io.hard_data.samples import read_samples
from ....io.raster.warp import is_raster
from ....io.tables.fields import Table, bare, cell_text
from ....io.tables.names import BOTTOM_NAMES, CLASS_NAMES, COLLAR_NAMES, PLACE_NAMES, TOP_NAMES
from ....io.tables.proportions import Classes
from ....io.tables.table import read_table
from ....options import DataOptions, SiteOptions
from ....simulate.conditions.probabilities import unit_of

log = logging.getLogger(__name__)

SoftPoints = dict[float, HardData]  # the cells in which one source gives each class a probability

_CONFIDENCE_FIELDS = ("confidence", "certainty")  # in the class that a row names
_PROBABILITY_FIELDS = (*_CONFIDENCE_FIELDS, "probability", "prob", "p")


def read_soft_points(options: SiteOptions, grid: Grid, classes: Classes) -> list[SoftPoints]:
    """Return each source of soft data that is no raster."""
    sources = [source for source in (options.soft_data, options.soft_points) if source and not is_raster(source)]
    if options.soft_points and options.soft_points not in sources:
        raise TerraquiltError(f"The soft points '{options.soft_points}' are a raster. Give that as SOFT_DATA.")
    return [_read(source, options, grid, classes) for source in dict.fromkeys(sources)]


def _read(source: str, options: SiteOptions, grid: Grid, classes: Classes) -> SoftPoints:
    """The table has a field for each class, or a class and its probability in each row, or the soft class's alone."""
    table = read_table(source, "soft data", (*PLACE_NAMES, *_PROBABILITY_FIELDS), shape="Point|LineString Z")
    ends = _interval_fields(table) if grid.shape[0] > 1 else {}
    asked = DataOptions(
        hard_data=source,
        top_field=ends.get("top"),
        bottom_field=ends.get("bottom"),
        collar_field=ends.get("collar"),
        partial_data=options.partial_data,
        data_crs=options.data_crs,
    )

    def placed(field: str | None) -> Placement:
        samples = read_samples(asked, grid.crs, categorical=False, value_field=field, role="soft data")
        if grid.shape[0] > 1 and samples.z_range is None:
            raise TerraquiltError(
                f"The grid is 3-D, but the {table.label} has no elevations. Give it a field z; or top and bottom, as "
                "elevations; or from, to and collar, as depths below the collar's elevation."
            )
        return place_samples(samples, grid, categorical=False)

    listed = classes.listed(options.soft_class)
    field = table.find(options.soft_field, _PROBABILITY_FIELDS, "probability field (SOFT_FIELD)")
    class_field = table.guess(CLASS_NAMES, "class")
    if field is not None and class_field is not None:
        if len(listed) != 1 or bare(table.names[field]) in _CONFIDENCE_FIELDS:
            placement = placed(table.names[field])
            return _shared(_in_fractions(_by_logged_class(placement, table, class_field, classes), [placement]))
        log.warning(
            f"The probabilities of the {table.label} are taken for the soft class's. If each is that of the class in "
            f"{table.names[class_field]!r}, leave the soft class out, or call the field confidence."
        )
    fields: dict[float, str | None] = {code: name for name in table.names if (code := classes.find(name)) is not None}
    if fields and not options.soft_field:
        log.info("The %s has fields for the classes: %s.", table.label, ", ".join(map(repr, fields.values())))
    elif len(listed) == 1:
        fields = {listed[0]: None if field is None else table.names[field]}
    elif field is not None and (code := classes.find(table.names[field])) is not None:
        fields = {code: table.names[field]}
    else:
        raise TerraquiltError(
            f"The {table.label} does not say whose probabilities it gives. Set the soft class (SOFT_CLASS) to one of "
            f"{classes.listing()}; or give the table a field for each class, such as p_{classes.codes[-1]:g}; "
            "or the fields class and confidence."
        )
    placements = {code: placed(name) for code, name in fields.items()}
    return _in_fractions({code: own.data for code, own in placements.items()}, [*placements.values()])


def _interval_fields(table: Table) -> dict[str, str]:
    """Return the fields of borehole intervals by their role, where the table has them by usual names."""
    usual = {"top": TOP_NAMES, "bottom": BOTTOM_NAMES, "collar": COLLAR_NAMES}
    found = {role: table.guess(names, f"{role} of an interval") for role, names in usual.items()}
    has_lines = table.geometry is not None and (shapely.get_dimensions(table.geometry) == 1).any()
    if found["top"] is None or found["bottom"] is None or has_lines:
        return {}
    return {role: table.names[field] for role, field in found.items() if field is not None}


def _by_logged_class(placement: Placement, table: Table, class_field: int, classes: Classes) -> SoftPoints:
    log.info("In the %s, each probability is that of the class in %r.", table.label, table.names[class_field])
    rows = np.asarray(placement.samples.rows)
    texts, firsts, which = np.unique(
        [cell_text(table.columns[class_field][row]) for row in rows], return_index=True, return_inverse=True
    )
    codes = np.array([classes.code(text, f"class on {table.where(rows[at])},") for text, at in zip(texts, firsts)])
    return {float(code): placement.of(codes[which] == code) for code in np.unique(codes)}


def _in_fractions(points: SoftPoints, placements: list[Placement]) -> SoftPoints:
    values = np.concatenate([placement.samples.values for placement in placements])
    unit = unit_of(values, f"probabilities of the {placements[0].samples.label}")
    return {code: HardData(data.cells, data.values / unit) for code, data in points.items()}


def _shared(points: SoftPoints) -> SoftPoints:
    """Scale down the probabilities of a cell for which rival rows claim more than certainty."""
    cells, which = np.unique(np.concatenate([data.cells for data in points.values()]), return_inverse=True)
    totals = np.maximum(np.bincount(which, np.concatenate([data.values for data in points.values()])), 1)
    return {
        code: HardData(data.cells, data.values / totals[np.searchsorted(cells, data.cells)])
        for code, data in points.items()
    }
