"""The training images of all zones, with all their variables, and the auxiliary rasters over them."""

import logging
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...classes import looks_categorical, number_text
from ...errors import TerraquiltError
from ...grid import Grid
from ...io.raster.header import Legend
from ...io.raster.image import Raster, read_raster
from ...io.raster.resample import resampled
from ...io.raster.warp import Quantity, guessed_quantity, read_on_grid
from ...io.tables.class_names import name_key
from ...limits import shape_text
from ...options import SiteOptions
from ..settings import categorical_of

log = logging.getLogger(__name__)

_TYPES = {"categorical": True, "continuous": False, "auto": None, "": None}
_QUANTITIES: dict[str, Quantity] = {"value": "values", "rank": "values", "class": "classes"}  # by the matching


@dataclass(frozen=True)
class Images:
    """The images as their files hold them."""

    names: tuple[str, ...]  # of the variables
    categorical: tuple[bool, ...]
    zones: tuple[tuple[Raster, ...], ...]  # each zone's variables
    other_classes: np.ndarray | None = None  # of the first variable, in zones whose images are not at hand
    has_all_classes: bool = True  # or else the data may have others, as they do in a pile of units

    @property
    def first(self) -> Raster:
        """The first variable of the training image."""
        return self.zones[0][0]

    def pooled(self, variable: int) -> np.ndarray:
        """Return a variable's values in all zones."""
        images = [zone[variable].values for zone in self.zones]
        if variable == 0 and self.other_classes is not None:
            images.append(self.other_classes)
        return images[0] if len(images) == 1 else np.concatenate([image.ravel() for image in images])

    def legend(self, variable: int) -> Legend:
        """Return the names and colours of a variable's classes in all zones. The training image's colours win."""
        names: dict[Any, str] = {}
        colours: dict[Any, Any] = {}
        for number, zone in enumerate(self.zones):
            legend = zone[variable].legend
            for code, name in legend.names.items():
                if name_key(names.setdefault(code, name)) != name_key(name):
                    raise TerraquiltError(
                        f"Class {number_text(code)} is {name!r} in the {_label(number)}, but {names[code]!r} in an "
                        "earlier image. Recode one, so that a code means the same in all zones."
                    )
            colours = legend.colours | colours
        return Legend(names, colours)

    def at_cell_size(self, grid: Grid) -> list[list[np.ndarray]]:
        """Return each zone's variables with the cells of `grid`."""
        return [
            [_values(raster, grid, kind, _label(number)) for raster, kind in zip(zone, self.categorical, strict=True)]
            for number, zone in enumerate(self.zones)
        ]


def is_joint(options: SiteOptions) -> bool:
    """Whether the image's bands are variables to simulate together."""
    return str(options.bands).strip().lower() == "variables"


def read_images(options: SiteOptions) -> Images:
    """Read the training image, and the other images as the same kinds of variable."""
    if not options.training_image:
        raise TerraquiltError("This needs a training image. Give one (TRAINING_IMAGE).")
    first = _variables(options, options.training_image, _label(0), _kinds(options))
    kinds = [looks_categorical(own.values) if own.categorical is None else own.categorical for own in first.values()]
    words = ["categorical" if kind else "continuous" for kind in kinds]
    said = ", ".join(f"{name}: {word}" for name, word in zip(first, words)) if is_joint(options) else words[0]
    zones = [tuple(first.values())]
    log.info("Training image: %s cells, read as %s.", shape_text(zones[0][0].values.shape), said)
    for number, path in enumerate(options.other_images or (), 1):
        zones.append(tuple(_variables(options, path, _label(number), kinds).values()))
        for own, other in zip(zones[0], zones[-1], strict=True):
            _check_alike(own, other, f"{_label(number)} '{path}'")
    return Images(tuple(first), tuple(kinds), tuple(zones))


def read_auxiliaries(options: SiteOptions, images: Images, grid: Grid) -> dict[str, Any]:
    """Return the arguments of `make_problem` for the auxiliary rasters, whose order within each zone pairs them."""
    paths, partners = options.auxiliary or (), options.image_auxiliary or ()
    way = None if options.derive_auxiliary == "no" else options.derive_auxiliary
    if not paths and not partners:
        if way:
            log.warning("--derive-auxiliary is not used without --auxiliary.")
        return {}
    zones = len(images.zones)
    if len(partners) < len(paths) and not way:
        raise TerraquiltError(
            f"The auxiliary raster '{paths[len(partners)]}' has no partner over the training image. Give one "
            "(IMAGE_AUXILIARY), or have it derived (DERIVE_AUXILIARY): the smoothed image, or a position in it."
        )
    if len(partners) > len(paths) and len(partners) != zones * len(paths):
        raise TerraquiltError(
            f"There are {len(paths)} auxiliary raster(s) on the grid (AUXILIARY), but {len(partners)} over "
            f"{zones} image(s) (IMAGE_AUXILIARY). They are paired in order: give one partner each, or one an image."
        )
    quantity = _QUANTITIES.get(options.auxiliary_matching, "either")
    halves: list[Any] = []
    for index, path in enumerate(partners):
        zone = index // len(paths)
        image = images.zones[zone][0]
        values = read_on_grid(path, "image auxiliary", image.grid, quantity, place=_label(zone))
        half = replace(image, values=np.broadcast_to(values, image.values.shape))
        are_classes = (guessed_quantity(values) if quantity == "either" else quantity) == "classes"
        halves.append(resampled(half, grid, are_classes, "image auxiliary").values)
    return {
        "auxiliary": [read_on_grid(path, "auxiliary raster", grid, quantity) for path in paths],
        "image_auxiliary": halves + [way] * (len(paths) - len(partners)),
        "auxiliary_matching": options.auxiliary_matching,
        "auxiliary_weight": options.auxiliary_weight,
    }


def _check_alike(own: Raster, other: Raster, label: str) -> None:
    """Refuse measurements in another image, where the training image was only guessed to hold classes."""
    if other.categorical and not own.categorical and not looks_categorical(other.values):
        raise TerraquiltError(
            f"The training image holds classes, but the {label} seems continuous. Give images of one variable, "
            "or set the variable type."
        )


def _label(zone: int) -> str:
    return f"training image of zone {zone}" if zone else "training image"


def _kinds(options: SiteOptions) -> list[bool | None]:
    for name in ("joint_fields", "joint_types"):
        if getattr(options, name) and not is_joint(options):
            raise TerraquiltError(f"{name.upper()} is for joint variables. Set BANDS to 'variables', or leave it out.")
    if not options.joint_types:
        return [categorical_of(options)]
    words = [word.strip().lower() for word in options.joint_types.replace(";", ",").split(",")]
    if wrong := [word for word in words if word not in _TYPES]:
        raise TerraquiltError(
            f"A type of a joint variable cannot be {wrong[0]!r}. List categorical, continuous or auto for each band."
        )
    return [_TYPES[word] for word in words]


def _variables(options: SiteOptions, path: str, label: str, kinds: list[Any]) -> dict[str, Raster]:
    if not is_joint(options):
        return {"value": read_raster(path, label, options.bands, kinds[0])}
    from ...io.raster.joint import read_variables

    return read_variables(path, label, kinds)


def _values(raster: Raster, grid: Grid, categorical: bool, label: str) -> np.ndarray:
    """Classes become bytes if they fit, since realizations take the image's type."""
    values = resampled(raster, grid, categorical, label).values
    if not categorical:
        return values
    with np.errstate(invalid="ignore"):
        narrow = values.astype(np.uint8)
    return narrow if np.array_equal(narrow, values) else values
