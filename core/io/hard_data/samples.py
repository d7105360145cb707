"""Samples from a layer or table: points, intervals of boreholes, or their lines, in the grid's CRS."""

import logging
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from ...errors import TerraquiltError
from ...limits import require_points
from ...options import DataOptions
from ..boreholes.elevations import Vertical, along_holes, completed, read_vertical
from ..boreholes.hole_field import hole_field_by_places, is_named_after_holes
from ..boreholes.holes import Intervals, NamedHoles, hole_names, note_overlaps, split
from ..boreholes.vertical_fields import check_asked
from ..boreholes.warnings import HoleWarnings
from ..crs import crs_name, is_projected, length_unit, parse_crs, reproject, vertical_axis
from ..quantities.heights import Heights
from ..quantities.references import require_one_datum
from ..quantities.units import length_name, ratio
from ..stated.table_crs import check_degrees, geometry_heights, in_degrees, in_unit_of, stated_crs
from ..stated.value_unit import ValueUnit, value_unit
from ..tables import names
from ..tables.class_names import name_key
from ..tables.class_table import class_table_of, read_values
from ..tables.fields import Table, bare, cell_text
from ..tables.locations import Locations, locate
from ..tables.table import read_table
from ..tables.tally import Fate, Tally
from ..tables.value_field import Expected, check_percent, guess_value_field
from .inequalities import with_bounds

log = logging.getLogger(__name__)

_ROLES = ("value", "x", "y", "z", "top", "bottom", "collar", "fold", "body", "lower", "upper")
_USUAL = (*names.PLACE_NAMES, *names.Z_NAMES, *names.VALUE_NAMES, *names.CLASS_NAMES, "from", "to")
_LINE_FIELDS = ("hole", "from_depth", "to_depth", "value")  # as importboreholes writes them
_IGNORED_BELOW = "ignored_below"

Coordinates = tuple[np.ndarray, np.ndarray]


@dataclass(frozen=True)
class Samples:
    """One entry a point, a vertical interval, or a straight piece of a line.

    It runs from (x, y, top) down to (x_end, y_end, bottom). A point's two ends are one; 2-D samples have no elevations.
    """

    x: np.ndarray
    y: np.ndarray
    values: np.ndarray
    top: np.ndarray | None = None
    bottom: np.ndarray | None = None
    names: dict[int, str] = field(default_factory=dict)
    crs: str | None = None
    label: str = "hard data"
    swapped: Callable[[], Coordinates] | None = None  # where reprojected samples would lie with x and y exchanged
    x_end: np.ndarray | None = None  # None unless they are pieces of lines or of inclined holes
    y_end: np.ndarray | None = None
    holes: np.ndarray | None = None  # one number for the samples of one name or, without a name, of one place
    hole_names: list[str] = field(default_factory=list)
    folds: np.ndarray | None = None  # the cells of the fold field
    bodies: np.ndarray | None = None  # the cells of the body field
    rows: np.ndarray | None = None  # in the table
    tally: Tally | None = None  # of the rows, as far as reading settles it
    classes: np.ndarray | None = None  # the training image's
    contested: np.ndarray | None = None  # whether its interval overlaps one with another value
    class_codes: dict[str, int | None] = field(default_factory=dict)  # the class table; None for an ignored name
    limits: np.ndarray | None = None  # (sample, 2): the bounds of one whose value only stands in for them, or NaN
    ignored_below: np.ndarray | None = None  # the length of the ignored beds under each, as importboreholes notes it
    value_field: str | None = None
    why_no_elevations: str = ""
    partial: bool = False  # whether most may be left out
    are_lines: bool = False  # whether the layer holds lines, as importboreholes writes them
    heights: Heights = field(default_factory=Heights)  # what is stated of the elevations

    @property
    def are_segments(self) -> bool:
        """Whether the samples have two ends in plan, and inform every cell that they pass through."""
        return self.x_end is not None

    @property
    def ends(self) -> Coordinates:
        """The x and y of the lower ends."""
        return (self.x, self.y) if self.x_end is None or self.y_end is None else (self.x_end, self.y_end)

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """The least and greatest coordinates, as (xmin, ymin, xmax, ymax)."""
        x, y = (np.concatenate(both) for both in zip((self.x, self.y), self.ends, strict=True))
        x, y = x[np.isfinite(x)], y[np.isfinite(y)]
        return float(x.min()), float(y.min()), float(x.max()), float(y.max())

    @property
    def z_range(self) -> tuple[float, float] | None:
        """The lowest and the highest elevation, if there is any."""
        if self.top is None or self.bottom is None or np.isnan(self.top + self.bottom).all():
            return None
        return float(np.nanmin(self.bottom)), float(np.nanmax(self.top))


def read_samples(
    options: DataOptions,
    crs: str | None = None,
    category_names: dict[int, str] | None = None,
    *,
    categorical: bool | None = None,
    image: np.ndarray | None = None,
    image_unit: str = "",
    value_field: str | None = None,
    role: str = "hard data",
) -> Samples:
    """Read `options.hard_data` as its field options say, and reproject it to `crs`.

    `categorical` and the training `image` tell the value field from others, and a class of -999 from a missing value.
    Values that state a unit are converted to the `image_unit`.
    """
    if not options.hard_data:
        raise TerraquiltError(f"This needs {role}. Give some.")
    named = {own: name for own in _ROLES if (name := getattr(options, f"{own}_field", None))}
    named |= {"value": value_field} if value_field else {}
    table = read_table(options.hard_data, role, (*named.values(), *_USUAL), shape="Point|LineString Z")
    if not len(table.places):
        raise TerraquiltError(f"The {table.label} has no rows. Check the file, and any selection or filter on it.")
    asked = {own: table.field(name, f"{own} field") for own, name in named.items()}
    check_asked(asked)
    points = locate(table, asked.get("x"), asked.get("y"), lines=True)
    require_points(len(points.rows), table.label)
    given = options.data_crs
    source = parse_crs(given, "CRS of the data") if given else stated_crs(table, points)
    points = in_unit_of(source or crs, table, points)

    class_table = class_table_of(options)
    lookup = class_table.lookup(category_names or {})
    expected = Expected.of(categorical, image, named=bool(lookup))
    bound_fields = [asked[side] for side in ("lower", "upper") if side in asked]
    if "value" not in asked:
        taken = {*asked.values(), *points.fields}
        free = {bare(name) for place, name in enumerate(table.names) if place not in taken}
        has_only_bounds = bound_fields and free <= {*names.PLACE_NAMES, *names.HOLE_NAMES, *names.Z_NAMES}
        asked["value"] = bound_fields[0] if has_only_bounds else _value_field(table, taken, expected, role)
    class_table = class_table.applied_to(table.columns[asked["value"]])
    lookup = class_table.lookup(category_names or {})
    line_names = _names_on_lines(table, asked["value"], category_names or {})
    values, ignored = read_values(table, asked["value"], lookup, [*expected.real_codes(), *line_names])
    unit = ValueUnit() if categorical or lookup else value_unit(table, asked["value"], image_unit)
    values, limits = values * unit.factor, None
    if bound_fields:
        values, limits = with_bounds(table, asked, values * (np.nan if asked["value"] in bound_fields else 1), unit)

    hole_field = _hole_field(table, points)
    points, holes = completed(
        table, asked, points, hole_names(table, None if hole_field == asked["value"] else hole_field)
    )
    fates = np.select(
        [ignored[points.rows], np.isnan(values[points.rows]), ~np.isfinite(points.x + points.y)],
        [Fate.IGNORED, Fate.NO_VALUE, Fate.NO_LOCATION],
        Fate.USED,
    )
    if not (fates == Fate.USED).any():
        raise TerraquiltError(
            f"No row of the {table.label} has both a location and a value in {table.names[asked['value']]!r}. "
            f"Check the fields: {table.listing()}."
        )
    check_percent(table, asked["value"], values, expected)
    samples, entries = _shaped(table, asked, points, holes, values, fates == Fate.USED, source or crs)
    rows = points.rows[entries]
    samples = replace(
        samples,
        names=class_table.names((category_names or {}) | line_names),
        label=table.label,
        holes=holes.numbers[entries],
        hole_names=holes.names,
        folds=np.array(table.columns[asked["fold"]], object)[rows] if "fold" in asked else None,
        bodies=np.array(table.columns[asked["body"]], object)[rows] if "body" in asked else None,
        rows=rows,
        ignored_below=table.numbers(table.names.index(_IGNORED_BELOW))[rows] if _IGNORED_BELOW in table.names else None,
        value_field=table.names[asked["value"]],
        limits=None if limits is None else limits[rows],
        tally=Tally.of(table, role.capitalize()).settled(points.rows, fates),
        class_codes=class_table.entries(),
        classes=expected.classes,
        partial=options.partial_data,
        are_lines=points.ends is not None,
    )
    samples = _in_vertical_unit(samples, source, crs)
    if source is None:
        _check_without_crs(table, points, crs)
    return _reprojected(samples, source, crs) if source and crs else replace(samples, crs=source or crs)


def _hole_field(table: Table, points: Locations) -> int | None:
    """Return a field that is named after holes. One with an unusual name must follow the places too."""
    usual = next((place for place, name in enumerate(table.names) if bare(name) in names.HOLE_NAMES), None)
    others: set[int | None] = {place for place, name in enumerate(table.names) if not is_named_after_holes(name)}
    if usual is not None or len(others) == len(table.names) or len(points.rows) != len(table.places):
        return usual
    return hole_field_by_places(table, points.x, points.y, np.ones(len(points.rows), bool), others)


def _value_field(table: Table, taken: set[int], expected: Expected, role: str) -> int:
    if set(_LINE_FIELDS) <= set(table.names):
        return table.names.index("value")
    return guess_value_field(table, taken, expected, "probability field" if role == "soft data" else "value field")


def _names_on_lines(table: Table, value_field: int, category_names: dict[int, str]) -> dict[int, str]:
    """Return the classes' names that importboreholes wrote beside their codes."""
    if "class_name" not in table.names or table.names[value_field] != "value":
        return {}
    cells = set(zip(table.columns[value_field], table.columns[table.names.index("class_name")], strict=True))
    texts = ((cell_text(code), cell_text(name)) for code, name in cells)
    found = {int(code): name for code, name in sorted(texts) if name and code.removeprefix("-").isdecimal()}
    in_image = {name_key(name): code for code, name in category_names.items()}
    for code, name in found.items():
        if (other := in_image.get(name_key(name), code)) != code:
            raise TerraquiltError(
                f"The class {name!r} has the code {code} in the {table.label}, but {other} in the training image. "
                "Give it the image's code in the class table, and import the boreholes again."
            )
    return found


def _shaped(
    table: Table,
    asked: dict[str, int],
    points: Locations,
    holes: NamedHoles,
    values: np.ndarray,
    usable: np.ndarray,
    crs: str | None,
) -> tuple[Samples, np.ndarray]:
    """Return the `usable` entries as samples with their ends and values, and the entry that each sample comes from."""
    warnings, why, vertical = HoleWarnings(), "", None
    contested, heights = np.zeros(0, np.int64), Heights()
    pieces: tuple[np.ndarray, np.ndarray, np.ndarray] | None = None
    if points.ends is not None and points.z is not None:
        if asked.keys() & {"z", "top", "bottom", "collar"}:
            log.warning("The %s holds lines with their own elevations, so no field is used for them.", table.label)
        heights = geometry_heights(table, crs)
        upward = (1, 1, -1 if heights.downward else 1)
        starts = np.column_stack([points.x, points.y, points.z])
        pieces = np.arange(len(points.rows)), starts * upward, points.ends * upward
        if set(_LINE_FIELDS) <= set(table.names):
            tops, bottoms = (table.numbers(table.names.index(end))[points.rows] for end in ("from_depth", "to_depth"))
            firsts = usable & (np.diff(points.rows, prepend=-1) > 0) & (tops < bottoms)
            logged = Intervals(points.rows, holes, tops, bottoms, values[points.rows])
            contested = note_overlaps(logged.subset(firsts), table, warnings)
    else:
        try:
            vertical = read_vertical(table, asked, points, holes, crs)
        except TerraquiltError as error:
            if asked.keys() & {"z", "top", "bottom", "collar"}:
                raise
            why = str(error)  # a 2-D job must not fail on a field that it does not use
        if vertical:
            heights = vertical.stated
            pieces = along_holes(table, points, holes, vertical, crs, warnings)
            contested = _overlapping(table, points, holes, vertical, values, usable, warnings)
    warnings.log()

    if pieces is None:
        entries = np.flatnonzero(usable)
        top, bottom = (vertical.top[entries], vertical.bottom[entries]) if vertical else (None, None)
        samples = Samples(points.x[entries], points.y[entries], values[points.rows[entries]], top, bottom)
    else:
        entries, starts, ends = (part[usable[pieces[0]]] for part in pieces)
        rises = (starts[:, 2] < ends[:, 2])[:, None]
        (x, y, top), (x_end, y_end, bottom) = np.where(rises, ends, starts).T, np.where(rises, starts, ends).T
        samples = Samples(x, y, values[points.rows[entries]], top, bottom, x_end=x_end, y_end=y_end)
    disputed = np.isin(points.rows[entries], contested)
    return replace(
        samples, contested=disputed, why_no_elevations=why, heights=heights._replace(downward=False)
    ), entries


def _in_vertical_unit(samples: Samples, source: str | None, target: str | None) -> Samples:
    """Convert the elevations to the unit of a compound `target`. Beside any other they stay, as the layers may."""
    if samples.top is None or samples.bottom is None:
        return samples
    own, label, horizontal = samples.heights, samples.label, length_unit(target or source)
    if axis := vertical_axis(target):
        datum = require_one_datum({f"the {label}": own.datum, "the grid's CRS": axis.datum})
        top, bottom = own.converted(np.stack([samples.top, samples.bottom]), axis.unit, f"elevation of the {label}")
        return replace(samples, top=top, bottom=bottom, heights=Heights(axis.unit, datum))
    if own.unit and horizontal and ratio(own.unit, horizontal) != 1:
        log.warning(
            "The elevations of the %s stay in %s, though the CRS is in %s. Give the grid's layers in %s too.",
            *(label, length_name(own.unit), length_name(horizontal), length_name(own.unit)),
        )
    elif not own.unit and horizontal and (unit := length_unit(source)) and ratio(unit, horizontal) != 1:
        log.warning(
            "The %s is reprojected from a CRS in %s to one in %s, but its elevations state no unit, and are kept. "
            "Check that they are in the unit of the grid's layers.",
            *(label, length_name(unit), length_name(horizontal)),
        )
    return samples


def _overlapping(
    table: Table,
    points: Locations,
    holes: NamedHoles,
    vertical: Vertical,
    values: np.ndarray,
    usable: np.ndarray,
    warnings: HoleWarnings,
) -> np.ndarray:
    """Return the rows of intervals that overlap with another value."""
    tops, bottoms = (-vertical.top, -vertical.bottom) if vertical.depths is None else vertical.depths
    if not (thick := usable & (tops < bottoms)).any():
        return np.zeros(0, np.int64)
    logged = Intervals(points.rows, split(holes, points.x, points.y), tops, bottoms, values[points.rows])
    return note_overlaps(logged.subset(thick), table, warnings)


def _check_without_crs(table: Table, points: Locations, target: str | None) -> None:
    if target and is_projected(target) and in_degrees(table, points):
        raise TerraquiltError(
            f"The {table.label} holds longitude and latitude, but the grid is projected. "
            "Set the CRS of the data, such as EPSG:4326 (--data-crs)."
        )
    if target:
        level = logging.INFO if table.geometry is None else logging.WARNING
        log.log(level, "The %s has no CRS: the grid's is used.", table.label)


def _reprojected(samples: Samples, source: str, target: str) -> Samples:
    x, y, label = samples.x, samples.y, samples.label
    check_degrees(x, y, source, label, "--data-crs")
    east, north = reproject(x, y, source, target, label)
    if not np.isfinite(east).any():
        raise TerraquiltError(
            f"No point of the {label} can be reprojected to the grid's CRS. Check the CRS of the data, "
            f"{crs_name(source)}, and that x and y are not swapped."
        )
    x_end, y_end = reproject(*samples.ends, source, target, label) if samples.are_segments else (None, None)
    return replace(
        samples,
        x=east,
        y=north,
        x_end=x_end,
        y_end=y_end,
        crs=target,
        swapped=lambda: reproject(y, x, source, target, label),
    )
