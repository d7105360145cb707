"""What each unit is filled with, as the options ask and its data suggest."""

import logging
import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ....definitions.shared import LAYERING
from ...classes import number_text
from ...errors import TerraquiltError
from ...grid import Grid
from ...io.raster.header import Header, Legend
from ...io.tables.numerals import readings
from ...io.tables.value_field import foreign
from ...options import SiteOptions
from ...strata.pile import Pile, PileUnit
from ..reading.images import Images, is_joint, read_images
from ..reading.site import Aims, Site, read_site
from ..site.variables import named_classes
from .frames import Frames, without_grid

log = logging.getLogger(__name__)

_KINDS = ("auto", "image", "main", "fit", "uniform", "empty")
_OF_THE_MAIN_IMAGE = ("auxiliary", "soft_data", "soft_points", "zones")
_FROM_DATA = ("local", "boreholes")  # proportions that each unit takes from its own logs


@dataclass(frozen=True)
class UnitFill:
    """How one unit gets its values."""

    unit: PileUnit
    kind: str  # one of `_KINDS`
    layering: str
    image: np.ndarray | None = None  # its own, at the grid's cell size
    value: float | None = None  # of a uniform unit

    @property
    def is_simulated(self) -> bool:
        """Whether it has patterns."""
        return self.kind in ("image", "main", "fit")


def read_site_in_units(options: SiteOptions, frames: Frames) -> tuple[Site, list[UnitFill]]:
    """Return the site on the grid of the units, and the fills that the options ask for."""
    if is_joint(options):
        raise TerraquiltError("Units take one variable. Simulate the facies, and then assign their properties.")
    main = read_images(options) if options.training_image else None
    own: list[Images] = []
    for path in options.unit_images or ():
        first = main or (own[0] if own else None)
        kind = ("categorical" if first.categorical[0] else "continuous") if first else options.variable_type
        own.append(read_images(replace(options, training_image=path, other_images=None, variable_type=kind)))
    every = [images for images in (main, *own) if images]
    if not every and not options.hard_data and not options.unit_fills:
        raise TerraquiltError("Nothing tells what lies in the units. Give hard data, a training image, or one a unit.")
    reading = without_grid(options)
    if not main:
        _refuse_conditions(options)
        reading = replace(reading, proportions=options.proportions if every or _is(options, "local") else None)
    images = None
    if every:
        others = every[0].zones[1:]
        zones = (
            (replace(every[0].first, legend=_one_legend(every)),),
            *((replace(own[0], legend=Legend()),) for own in others),
        )
        images = replace(every[0], zones=zones, has_all_classes=False)
    site = read_site(reading, frames.grid, images=images)
    if not every and _is(options, "boreholes"):
        site = replace(site, aims=Aims({}, [], {}, from_boreholes=True))
    if not every and not options.hard_data:
        site = replace(site, categorical=(options.variable_type != "continuous",))
    fills = _asked(options, frames.pile, site, [_at_cell_size(each, frames.grid) for each in own])
    if main and not any(fill.kind in ("main", "auto") for fill in fills):
        _refuse_conditions(options)
    return replace(site, images=site.images if main else []), fills


def settled(fill: UnitFill, site: Site, data: np.ndarray, is_last: bool) -> UnitFill:
    """Return the fill with its kind and its value chosen, from the `data` that lie in its unit."""
    if fill.kind == "auto":
        lacking = (
            foreign(data, classes_of(*(zone[0] for zone in site.images)))
            if site.images and site.categorical[0]
            else data[:0]
        )
        if site.images and not is_last and 2 * np.count_nonzero(lacking) <= len(data):
            return replace(fill, kind="main")
        if not is_last and len(data) and np.ptp(data):
            return fill  # to be fitted, if its data are enough for that
        fill = replace(fill, kind="uniform")
    if fill.kind != "uniform" or fill.value is not None or not len(data):
        return fill
    values, counts = np.unique(data, return_counts=True)
    return replace(fill, value=float(values[counts.argmax()] if site.categorical[0] else data.mean()))


def classes_of(*images: np.ndarray) -> np.ndarray:
    """Return the values that the images hold."""
    values = np.unique(np.concatenate([np.unique(image) for image in images]).astype(float))
    return values[~np.isnan(values)]


def _one_legend(every: list[Images]) -> Legend:
    """Return the names and colours of all the images' classes. Those of an earlier image win."""
    names: dict[Any, str] = {}
    colours: dict[Any, Any] = {}
    for legend in (images.legend(0) for images in every):
        for code, name in legend.names.items():
            if names.setdefault(code, name).casefold() != name.casefold():
                log.warning(
                    "Class %s is %r in one image and %r in another. They become one class, unless you recode one.",
                    *(number_text(code), names[code], name),
                )
        colours = legend.colours | colours
    return Legend(names, colours)


def _is(options: SiteOptions, proportions: str) -> bool:
    return (options.proportions or "").strip().lower() == proportions


def _refuse_conditions(options: SiteOptions) -> None:
    given = [name.upper() for name in (*_OF_THE_MAIN_IMAGE, "other_images") if getattr(options, name)]
    given += ["PROPORTIONS"] if options.proportions and not any(_is(options, word) for word in _FROM_DATA) else []
    if given:
        raise TerraquiltError(
            f"{given[0]} steers the units that take the training image (TRAINING_IMAGE), but none does. Give a unit's "
            "image there, or leave it out."
        )


def _at_cell_size(images: Images, grid: Grid) -> np.ndarray:
    return images.at_cell_size(grid)[0][0]


def _asked(options: SiteOptions, pile: Pile, site: Site, images: list[np.ndarray]) -> list[UnitFill]:
    count = len(pile.units)
    by_default = ["image"] * min(len(images), count) + ["auto"] * max(count - len(images), 0)
    words = _words(options.unit_fills, pile, "UNIT_FILLS", "auto") if options.unit_fills else by_default
    if (wanted := [word.lower() for word in words].count("image")) != len(images):
        raise TerraquiltError(
            f"There are {len(images)} image(s) of units (UNIT_IMAGES), but {wanted} of the {count} units take one. "
            "Give one for each, the youngest first, and say 'image' for those units in UNIT_FILLS."
        )
    layerings = [options.layering] * count
    if options.unit_layering:
        layerings = [word.lower() for word in _words(options.unit_layering, pile, "UNIT_LAYERING", options.layering)]
    fills, waiting = [], iter(images)
    for unit, word, layering in zip(pile.units, words, layerings, strict=True):
        if layering not in LAYERING.choices:
            raise TerraquiltError(f"The layering of {unit.name} is {layering!r}. Write {', '.join(LAYERING.choices)}.")
        if (kind := word.lower()) not in _KINDS:
            fills.append(UnitFill(unit, "uniform", layering, value=_value_of(word, unit, site)))
        elif kind == "main" and not options.training_image:
            raise TerraquiltError(f"The unit {unit.name} is to take the training image, but there is none. Give one.")
        else:
            fills.append(UnitFill(unit, kind, layering, next(waiting) if kind == "image" else None))
    return fills


def _words(text: str, pile: Pile, name: str, blank: str) -> list[str]:
    words = [word.strip() or blank for word in re.split(r"[,;]", text)]
    if len(words) != len(pile.units):
        raise TerraquiltError(
            f"{name} has {len(words)} word(s), but the units are {', '.join(unit.name for unit in pile.units)}. Give "
            "one for each, in that order."
        )
    return words


def _value_of(word: str, unit: PileUnit, site: Site) -> float:
    if (number := readings(word).get(".")) is not None:
        return number
    try:
        return named_classes(word, Header(classes=tuple(site.legend.names), legend=site.legend), "site")[0]
    except TerraquiltError as error:
        raise TerraquiltError(
            f"The fill of {unit.name} is {word!r}. Write one of {', '.join(_KINDS)}, or a class's code or name."
        ) from error
