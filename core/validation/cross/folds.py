"""Which data are hidden together. A borehole always lies whole in one fold."""

import logging
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ...checks import whole_number
from ...errors import TerraquiltError
from ...grid import HardData, Triple
from ...variable import Coding, listing, number_text

if TYPE_CHECKING:
    from ...site.layering import StratigraphicGrid

log = logging.getLogger(__name__)

SPLITS = ("random", "blocks")
NEVER_HIDDEN = -1  # the fold of a datum that the user gave none
MIN_DATA = 10  # a score of fewer is chance
MIN_HOLES = 3  # fewer give a difference no uncertainty


class Survey(NamedTuple):
    """The hard data of a cross-validation. Arrays have one entry a datum."""

    shape: Triple
    data: HardData
    classes: np.ndarray | None  # all that may be predicted, ascending; None for continuous values
    holes: np.ndarray  # numbered from 0 without a gap; a point is a hole of its own
    strata: "StratigraphicGrid | None" = None  # if the beds follow surfaces

    @classmethod
    def of(cls, shape: Triple, data: HardData, coding: Coding, holes: np.ndarray | None = None) -> "Survey":
        """Check that the data can be scored. Without `holes`, each column of the grid is one."""
        classes = coding.levels if coding.categorical else None
        if coding.categorical:
            data = HardData(data.cells, coding.match_classes(data.values, "hard data"))
        holes = data.cells % (shape[1] * shape[2]) if holes is None else holes
        survey = cls(shape, data, classes, holes=np.unique(holes, return_inverse=True)[1])
        _check_amount(survey)
        _check_values(survey)
        return survey

    @property
    def places(self) -> np.ndarray:
        """The layer, row and column of each datum, as (3, datum)."""
        return np.array(np.unravel_index(self.data.cells, self.shape))

    @property
    def along_beds(self) -> tuple[Triple, np.ndarray]:
        """The shape of the grid in which the beds lie flat, and the `places` in it."""
        if not self.strata:
            return self.shape, self.places
        return self.strata.shape, np.array(np.unravel_index(self.strata.cells_of(self.data.cells), self.strata.shape))

    @property
    def hole_count(self) -> int:
        """The number of boreholes or points."""
        return int(self.holes.max(initial=-1)) + 1

    def by_hole(self, values: np.ndarray) -> np.ndarray:
        """Return the mean of `values` in each hole."""
        return np.bincount(self.holes, values) / np.bincount(self.holes)

    def ranks_of(self, values: np.ndarray) -> np.ndarray:
        """Return the place among `classes` of each of `values`, which may have been rounded."""
        classes = np.asarray(self.classes, float)
        return np.searchsorted((classes[1:] + classes[:-1]) / 2, values)


def drawn_folds(survey: Survey, count: int, split: str, seed: int) -> np.ndarray:
    """Return each datum's fold, from 0: at random within strata of the values, or in compact blocks."""
    count = whole_number(count, "number of folds", 2)
    if split not in SPLITS:
        raise TerraquiltError(f"The split must be one of {', '.join(SPLITS)}, not {split!r}.")
    if survey.hole_count < count:
        raise TerraquiltError(
            f"There are too few data for {count} folds: they lie in {survey.hole_count} boreholes or points, and "
            f"each fold needs one. Ask for {survey.hole_count} folds or fewer, or add data."
        )
    folds = np.empty(survey.hole_count, np.int64)
    if split == "blocks":
        positions = np.column_stack([survey.by_hole(axis) for axis in survey.places[1:]])
        for fold, holes in enumerate(_blocks(positions, np.arange(len(folds)), count)):
            folds[holes] = fold
    else:
        chance = np.random.default_rng(seed).random(len(folds))
        folds[np.lexsort((chance, _strata(survey, count)))] = np.arange(len(folds)) % count
    return folds[survey.holes]


def given_folds(survey: Survey, labels: np.ndarray, source: str) -> np.ndarray:
    """Return each datum's fold, from 0, in the order of the user's `labels`. NaN is never hidden."""
    labelled = ~np.isnan(labels)
    names, numbers = np.unique(labels[labelled], return_inverse=True)
    pairs, sizes = np.unique(np.stack([survey.holes[labelled], numbers]), axis=1, return_counts=True)
    holes, numbers = pairs[:, np.lexsort((-sizes, pairs[0]))]
    distinct, commonest = np.unique(holes, return_index=True)
    folds = np.full(survey.hole_count, NEVER_HIDDEN)
    folds[distinct] = numbers[commonest]
    if len(np.unique(folds[distinct])) < 2:
        found = "no value" if not len(names) else "one value" if len(names) == 1 else "one value in most of each hole"
        raise TerraquiltError(
            f"The {source} has {found}, and cross-validation needs two or more folds. "
            "Give the data different values there, or leave it out to have the folds drawn."
        )
    if divided := np.count_nonzero(np.bincount(holes) > 1):
        log.warning("Boreholes or cells with several folds, each hidden whole with its commonest: %d.", divided)
    if unlabelled := np.count_nonzero(folds == NEVER_HIDDEN):
        log.warning("Boreholes or points without a fold, which are never hidden or scored: %d.", unlabelled)
    return folds[survey.holes]


def _strata(survey: Survey, count: int) -> np.ndarray:
    """Return for each hole the rarest class in it, or its run of `count` holes in order of value."""
    if survey.classes is None:
        return survey.by_hole(survey.data.values).argsort(kind="stable").argsort() // count
    ranks = survey.ranks_of(survey.data.values)
    rarity = np.bincount(ranks).argsort(kind="stable").argsort()
    strata = np.full(survey.hole_count, len(rarity))
    np.minimum.at(strata, survey.holes, rarity[ranks])
    return strata


def _blocks(positions: np.ndarray, holes: np.ndarray, count: int) -> list[np.ndarray]:
    """Cut `holes` across their longer side, again and again, into `count` blocks with equally many."""
    if count == 1:
        return [holes]
    axis = np.ptp(positions[holes], axis=0).argmax()
    ordered = holes[positions[holes, axis].argsort(kind="stable")]
    cut = len(holes) * (count // 2) // count
    return _blocks(positions, ordered[:cut], count // 2) + _blocks(positions, ordered[cut:], count - count // 2)


def _check_amount(survey: Survey) -> None:
    if len(survey.holes) < MIN_DATA or survey.hole_count < MIN_HOLES:
        raise TerraquiltError(
            f"There are too few data for the folds of a cross-validation: {len(survey.holes)} cell(s), in "
            f"{survey.hole_count} borehole(s) or point(s). It needs {MIN_DATA} cells in {MIN_HOLES} of them. "
            "Add data, or check the value field and the cell size."
        )


def _check_values(survey: Survey) -> None:
    values, groups, counts = np.unique(survey.data.values, return_inverse=True, return_counts=True)
    if len(values) == 1:
        raise TerraquiltError(
            f"All the hard data have the value {number_text(values[0])}, so a constant predicts them perfectly. "
            "Check the value field, or add data."
        )
    if survey.classes is None:
        return
    if (counts == 1).any():
        raise TerraquiltError(
            f"The hard data show class {listing(values[counts == 1])} only once, so it cannot be both hidden and "
            "learnt from. Leave that datum out, or merge its class with another."
        )
    holes = np.bincount(np.unique(groups * survey.hole_count + survey.holes) // survey.hole_count)
    if (holes == 1).any():
        log.warning(
            "Class %s occurs in one borehole only: when that is hidden, no datum tells of it.",
            listing(values[holes == 1]),
        )
