"""What cross-validation reads beside a simulation's inputs: the rival images, the boreholes and the folds."""

import contextvars
import logging
import os
from collections.abc import Sequence
from dataclasses import fields, replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from scipy.sparse import coo_matrix, csgraph

from ...errors import TerraquiltError
from ...io.raster.image import read_header
from ...io.tables.class_names import name_key
from ...io.tables.fields import folded
from ...io.tables.numerals import MISSING_WORDS, readings
from ...options import CrossvalidateOptions, FitimageOptions, SiteOptions
from ...validation.run import Run
from ...variable import Coding, number_text
from ..images.names import distinct_names
from ..reading.fitted import fit_at
from ..reading.images import read_auxiliaries, read_images
from ..reading.site import Site

if TYPE_CHECKING:
    from ...io.hard_data.placement import Placement
    from ...io.hard_data.samples import Samples

log = logging.getLogger(__name__)


class Candidate(NamedTuple):
    """A training image, and the simulation's inputs with it."""

    options: CrossvalidateOptions
    site: Site

    @property
    def image(self) -> np.ndarray:
        """The first variable at the grid's cell size, turned and scaled if one number says so."""
        given = {name: getattr(self.options, name) for name in ("rotation", "scaling")}
        numbers = {name: value for name, value in given.items() if isinstance(value, float)}
        return Run(conditions=numbers).seen_image(self.site.images[0][0])


def with_fitted_image(options: CrossvalidateOptions, seed: int, folder: str) -> CrossvalidateOptions:
    """Return the options with an image that is fitted to all the data, and written to `folder`. Each fold refits it."""
    from ..images import fitimage

    if options.zones or options.image_auxiliary:
        raise TerraquiltError("Zones, and auxiliary rasters over the image, need a training image. Give one.")
    path = os.path.join(folder, "fitted image.tif")
    shared: dict[str, Any] = {own.name: getattr(options, own.name) for own in fields(SiteOptions)}
    shared["proportions"] = None
    # In a context of its own, the file is there at once. The outputs of a job arrive only when that ends.
    contextvars.Context().run(fitimage.run, FitimageOptions(**shared, seed=seed, output=path))
    return replace(options, training_image=path)


def read_candidates(options: CrossvalidateOptions, site: Site) -> dict[str, Candidate]:
    """Return the images to compare, by name. `site` holds the first; with zones it is the only one."""
    paths = [str(options.training_image), *(() if options.zones else options.other_images or ())]
    names = [_kept_name(path) or name for path, name in zip(paths, distinct_names(paths), strict=True)]
    candidates = {names[0]: Candidate(options, site)}
    for number, (path, name) in enumerate(zip(paths[1:], names[1:], strict=True), 1):
        rival = _rival(options, site, path, partners=_partners(options, number, len(paths)))
        if twin := next((known for known, own in candidates.items() if _are_alike(own.site, rival.site)), None):
            log.info("The image %s is given again, as %s, and is compared once.", twin, name)
        elif fault := _lacking_class(rival.site):
            log.warning("The image %s cannot honour the data, and is left out. %s", name, fault)
        else:
            candidates[f"{name} ({number + 1})" if name in candidates else name] = rival
    return candidates


def _kept_name(path: str) -> str | None:
    """Return the name that an image had before a tool of ours handed it on."""
    header = read_header(path, "training image")
    name = header and header.parameters.get("image_name")
    return str(name) if name else None


def _partners(options: CrossvalidateOptions, number: int, images: int) -> Sequence[str]:
    """Return the auxiliary rasters over image `number`: its own if each image has some, or else the first's."""
    count, partners = len(options.auxiliary or ()), options.image_auxiliary or ()
    if len(partners) == count * images:
        return partners[number * count : (number + 1) * count]
    if partners:
        log.warning("Every image takes the first one's partners (IMAGE_AUXILIARY). Each image's own may follow those.")
    return partners


def _rival(options: CrossvalidateOptions, site: Site, path: str, partners: Sequence[str]) -> Candidate:
    kinds = ["categorical" if kind else "continuous" for kind in site.categorical]
    own = replace(
        options,
        training_image=path,
        other_images=None,
        image_auxiliary=tuple(partners),
        variable_type=kinds[0],
        joint_types=",".join(kinds) if len(kinds) > 1 else None,
    )
    images = read_images(own)
    codes = {name_key(name): code for code, name in site.legend.names.items()}
    for code, name in images.legend(0).names.items():
        if codes.get(name_key(name), code) != code:
            raise TerraquiltError(
                f"The class {name!r} has the code {code} in the image '{path}', but {codes[name_key(name)]} in the "
                "training image or the class table. Recode one of them."
            )
    conditions = site.conditions | read_auxiliaries(own, images, site.grid)
    conditions = {name: value for name, value in conditions.items() if value is not None}
    return Candidate(
        own, replace(site, images=images.at_cell_size(site.grid), conditions=conditions, fit=fit_at(own, site.grid))
    )


def _are_alike(first: Site, second: Site) -> bool:
    def arrays(site: Site) -> list[np.ndarray]:
        partners = site.conditions.get("image_auxiliary", ())
        return [*site.images[0], *(partner for partner in partners if isinstance(partner, np.ndarray))]

    return all(np.array_equal(*pair, equal_nan=True) for pair in zip(arrays(first), arrays(second), strict=True))


def _lacking_class(site: Site) -> str:
    """Say which sampled class the image lacks, if any."""
    if site.categorical[0]:
        coding = Coding.of(site.images[0][0], categorical=True)
        try:
            coding.match_classes(site.hard_data[0].values, "hard data")
        except TerraquiltError as error:
            return str(error)
    return ""


def holes_of(samples: "Samples", placement: "Placement") -> np.ndarray:
    """Return the borehole of each informed cell. Holes that share a cell are one, since each tells of the other."""
    cells = np.searchsorted(placement.data.cells, placement.cell)
    count = len(placement.data.cells)
    holes = np.asarray(samples.holes)
    size = count + int(holes.max()) + 1
    links = coo_matrix((np.ones(len(cells), bool), (cells, count + holes[placement.sample])), (size, size))
    return np.asarray(csgraph.connected_components(links, directed=False)[1][:count])


def fold_labels(cells: Sequence[Any]) -> tuple[np.ndarray, list[Any]]:
    """Return a number for each cell of the fold field, NaN for an empty one, and the label of each number."""
    labels = [_label(cell) for cell in cells]
    names = sorted(set(labels) - {None}, key=lambda label: (isinstance(label, str), label))
    numbers = {name: number for number, name in enumerate(names)}
    if any(isinstance(name, str) for name in names):
        names = [name if isinstance(name, str) else number_text(name) for name in names]
    return np.array([numbers.get(label, np.nan) for label in labels], float), names


def _label(cell: Any) -> Any:
    text = "" if cell is None else folded(str(cell))
    if text in MISSING_WORDS or text == "nan":
        return None
    number = readings(text).get(".")
    if number is None:
        return text
    return int(number) if number.is_integer() else number
