"""Rank candidate training images by how well they fit the samples."""

import logging
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import progress
from ..checks import as_volume, real_number, whole_number
from ..errors import TerraquiltError
from ..grid import HardData, Triple
from ..limits import shape_text
from .coding import Codes, class_codes, guess_categorical, range_codes, rank_codes
from .confidence import shares_of_wins
from .events import SampleCells
from .evidence import EventSearch, Evidence, by_matching, by_prediction
from .matching import MAX_TOLERANCE
from .tiles import single_tile
from .warnings import about_images, about_ranges, about_result

log = logging.getLogger(__name__)

METHODS = ("auto", "contours", "exhaustive", "partial", "direct")


@dataclass(frozen=True)
class Ranking:
    """What `select_image` finds. Each array has one value a candidate, in the order given."""

    compatibility: np.ndarray  # shares that sum to 1
    rank: np.ndarray  # from 1; candidates that tie have the same
    confidence: np.ndarray  # the share of resamplings that the candidate wins
    warnings: tuple[str, ...]  # reasons not to trust the ranking; they are logged too

    @property
    def best(self) -> int:
        """The index of the winner, or of the first of several that tie."""
        return int(self.rank.argmin())


def select_image(
    candidates: Any,
    hard_data: Any,
    method: str = "auto",
    categorical: bool | None = None,
    radius: float | None = None,
    *,
    triangles: int | None = None,
    tolerance: float | None = None,
) -> Ranking:
    """Say which training image fits the samples, and how sure that is.

    Parameters
    ----------
    candidates : sequence of arrays
        Two or more images, (y, x) or (z, y, x), of any sizes, with the cell size of `hard_data`. NaN is unknown.
    hard_data : array
        A grid with NaN where there is no sample.
    method : {"auto", "contours", "exhaustive", "partial", "direct"}
        "auto" scores how well an image predicts each sample from its neighbours. "contours" is the method of
        Abdollahifard, Baharvand and Mariéthoz (2019), Computers & Geosciences, doi:10.1016/j.cageo.2019.04.004,
        and the others are that paper's baselines.
    categorical : bool, optional
        Whether the values are classes. By default it is guessed from the candidates.
    radius : float, optional
        How far a data event reaches from its centre, in cells. By default it follows from the samples' spacing.
    triangles : int, optional
        N of the paper's section 2.2, for "contours": the odd number of triangles that an event may span.
    tolerance : float, optional
        Its ε: the root mean square difference up to which continuous values match, as a share of their range.
        It is 0.05 by default, and "auto" has none.

    Returns
    -------
    Ranking
        `compatibility`, `rank` and `confidence` for each candidate, the index of the `best`, and any `warnings`.

    Examples
    --------
    >>> import numpy as np
    >>> from terraquilt.core import make_image, select_image
    >>> northward, eastward = (make_image((100, 100), direction=direction, seed=1) for direction in (0, 90))
    >>> truth = make_image((100, 100), direction=90, seed=2)
    >>> samples = np.where(np.random.default_rng(1).random(truth.shape) < 0.04, truth, np.nan)
    >>> select_image([northward, eastward], samples).best
    1
    """
    if not isinstance(candidates, Iterable) or isinstance(candidates, str | dict) or getattr(candidates, "ndim", 3) < 3:
        raise TerraquiltError("The candidates must be a list of two or more images, each an array.")
    images = [as_volume(image, f"candidate at index {number}") for number, image in enumerate(candidates)]
    names = [f"Candidate {number}" for number in range(len(images))]
    if hard_data is None:
        raise TerraquiltError("The hard data are missing. Give a grid with NaN where there is no sample.")
    grid = as_volume(hard_data, "hard data")
    samples = samples_on(HardData.of(grid), grid.shape)
    search = EventSearch(method, radius=radius, triangles=triangles, tolerance=tolerance)
    return rank_images(images, names, samples, search, categorical)[0]


def samples_on(data: HardData, shape: Triple) -> SampleCells:
    """Return the samples of a grid, if there are enough to compare images by."""
    if len(data.cells) < 3:
        cells = "1 cell" if len(data.cells) == 1 else f"{len(data.cells)} cells"
        raise TerraquiltError(
            f"The hard data have samples in only {cells}, and choosing "
            "an image needs at least three. Add samples, or check the value field and the cell size."
        )
    return SampleCells.at(np.array(np.unravel_index(data.cells, shape), np.int64).T.copy(), data.values)


def require_rivals(count: int) -> None:
    """Refuse to choose among fewer than two."""
    if count < 2:
        raise TerraquiltError(f"Choosing an image needs at least two candidates, not {count}. Add another image.")


def rank_images(
    images: Sequence[np.ndarray],
    names: Sequence[str],
    samples: SampleCells,
    search: EventSearch,
    categorical: bool | None,
    check_fit: bool = False,
) -> tuple[Ranking, Evidence]:
    """Rank (z, y, x) images. With `check_fit`, prediction judges whether any fits, whichever method ranks them."""
    _check(images, names, samples)
    if categorical is None:
        categorical = guess_categorical(images)
        log.info("The candidates are read as %s.", "categorical" if categorical else "continuous")
    search = _checked(search, categorical)
    method = search.method
    radius = search.radius
    codes = _encode(images, samples, categorical, by_rank=method == "auto")
    warnings = []
    for image, tile, name in zip(images, codes.images, names, strict=True):
        if tile.shape != image.shape:
            log.info("%s repeats a tile of %s cells, and is judged by that tile.", name, shape_text(tile.shape))

    def predicted(reach: float | None) -> Evidence:
        ranked = codes if categorical or method == "auto" else _encode(images, samples, False, by_rank=True)
        return by_prediction(ranked, samples, reach)

    evidence = predicted(radius) if method == "auto" else by_matching(codes, samples, search)
    if evidence is None:
        warnings.append(
            "No contour can be drawn, because the samples lie on one line or no neighbours differ. "
            "The method auto is used instead."
        )
        evidence = predicted(radius)
    elif check_fit and evidence.fits and method != "auto":
        with progress.part(1, 1):
            evidence = evidence._replace(fits=predicted(None).fits)
    compatibility = evidence.compatibility
    confidence = shares_of_wins(evidence.support)
    warnings += about_images(codes, names, samples, evidence.members)
    if not categorical:
        warnings += about_ranges(images, names, samples)
    warnings += about_result(evidence, confidence, names, samples)
    for warning in warnings:
        log.warning("%s", warning)
    rank = 1 + (compatibility > compatibility[:, None] + 1e-12).sum(axis=1)
    return Ranking(compatibility, rank, confidence, tuple(warnings)), evidence


def _encode(images: Sequence[np.ndarray], samples: SampleCells, categorical: bool, by_rank: bool) -> Codes:
    codes = (class_codes if categorical else rank_codes if by_rank else range_codes)(images, samples.values)
    return Codes([single_tile(image, categorical) for image in codes.images], codes.samples, codes.classes)


def _checked(search: EventSearch, categorical: bool) -> EventSearch:
    method, radius, triangles, tolerance = search
    if method not in METHODS:
        raise TerraquiltError(f"The method must be one of {', '.join(METHODS)}, not {method!r}.")
    if radius is not None:
        radius = real_number(radius, "radius", 1)
    if triangles is not None:
        triangles = whole_number(triangles, "number of triangles", 1)
        if triangles % 2 == 0:
            raise TerraquiltError(
                f"The number of triangles must be odd, as an event has a middle one: not {triangles}."
            )
        if method != "contours":
            raise TerraquiltError(
                f"The method {method} draws no triangles. Choose contours, or leave their number out."
            )
    if tolerance is not None:
        tolerance = real_number(tolerance, "tolerance", 0, MAX_TOLERANCE)
        if method == "auto":
            raise TerraquiltError("The method auto has no tolerance. Choose another method, or leave it out.")
        if categorical and tolerance:
            raise TerraquiltError("A tolerance applies to continuous values: classes match exactly. Leave it out.")
    return EventSearch(method, radius, triangles, tolerance)


def _check(images: Sequence[np.ndarray], names: Sequence[str], samples: SampleCells) -> None:
    require_rivals(len(images))
    for image, name in zip(images, names, strict=True):
        if np.isnan(image[0, 0, 0]) and np.isnan(image).all():
            raise TerraquiltError(f"{name} has no known cell. Check its nodata value, or leave it out.")
        if len(image) == 1 and samples.cells[0, 0] != samples.cells[-1, 0]:
            raise TerraquiltError(
                f"{name} is 2-D, but the samples lie in several layers. Give 3-D candidates, or one layer's samples."
            )
