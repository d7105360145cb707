"""`cross_validate`, for any function that takes what `quilt` takes."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...checks import as_volume, whole_number
from ...classes import looks_categorical
from ...errors import TerraquiltError
from ...grid import HardData, triple
from ...inference.fit_image import fit_image
from ...simulate.runner import settle_seed
from ...variable import Coding
from .comparison import Choice, Comparison
from .folds import Survey, drawn_folds, given_folds
from .simulation import simulated_forecast
from .verdict import findings


@dataclass(frozen=True)
class CrossValidation:
    """What `cross_validate` finds. Scores are means over the hidden data, and lower is better."""

    score: float  # Brier summed over the classes, or the ranked probability score in the unit of the values
    constant: float
    kriging: float
    fair_score: float  # corrected for the number of realizations: compare this one with the baselines
    constant_margin: float  # half the 95% interval of its difference from `constant`
    kriging_margin: float
    folds: np.ndarray  # for each datum, in the order of `hard_data[~np.isnan(hard_data)]`; -1 if never hidden
    scores: np.ndarray  # for each datum; NaN if it was not scored
    summary: tuple[dict[str, str], ...]  # the verdict in words, as `validate` gives its own
    nearest: float = math.nan  # the score of the nearest hole
    local: float = math.nan  # and of the local shares, or the local mean


def cross_validate(
    method: Callable[..., Any],
    training_image: Any,
    hard_data: Any,
    categorical: Any = None,
    folds: Any = 5,
    realizations: int = 30,
    seed: int | None = None,
    threads: int | None = None,
    *,
    split: str = "random",
    **settings: Any,
) -> CrossValidation:
    """Hide each fold of the data in turn, simulate, and score the hidden data beside simple rivals.

    Parameters
    ----------
    method : callable
        Such as `quilt`, or any function that takes its first arguments and returns realizations.
    training_image : array (y, x) or (z, y, x), or None
        With None, `fit_image` makes one in each fold, from the data that are not hidden.
    hard_data : array
        The grid, with NaN where nothing is known. A column of a 3-D grid is a borehole, and is hidden whole.
    categorical : bool, optional
        Whether the values are classes. Guessed if None.
    folds : int or array
        Their number, or a grid with each datum's fold. A datum whose fold is NaN is never hidden.
    realizations : int
        For each fold.
    seed, threads : int, optional
    split : {"random", "blocks"}
        Folds are drawn at random within each class or range of values, or as compact blocks of the area.
    **settings
        Passed on to `method`. With ``multiband=True`` all variables are hidden, and the first is scored.

    Returns
    -------
    CrossValidation
        `score`, the rivals `constant`, `kriging`, `nearest` and `local`, the margins, each datum's score, and a
        `summary` in words.

    Examples
    --------
    >>> import numpy as np
    >>> from terraquilt.core import cross_validate, make_image, quilt
    >>> image, truth = make_image((100, 100), seed=1), make_image((100, 100), seed=2)
    >>> wells = np.where(np.random.default_rng(1).random(truth.shape) < 0.04, truth, np.nan)
    >>> result = cross_validate(quilt, image, wells, folds=3, realizations=10, seed=1)
    >>> bool(result.score < result.constant)  # lower is better
    True
    """
    if not callable(method):
        raise TerraquiltError(f"The method must be a function, such as terraquilt.core.quilt, not {method!r}.")
    if hard_data is None:
        raise TerraquiltError("The hard data are missing. Give a grid with NaN where nothing is known.")
    count = whole_number(realizations, "number of realizations", 2)
    seed = settle_seed(seed)
    joint = bool(settings.get("multiband"))
    variables = [as_volume(values, "hard data") for values in (hard_data if joint else [hard_data])]
    shape = np.shape(hard_data[0] if joint else hard_data)
    is_fitted = training_image is None
    if is_fitted and joint:
        raise TerraquiltError("An image can be fitted to one variable only. Give a training image for joint variables.")
    if is_fitted:
        categorical = looks_categorical(variables[0]) if categorical is None else categorical
        training_image = fit_image(hard_data, categorical, seed=seed)
    image = as_volume(training_image[0] if joint else training_image, "training image")
    if np.isnan(image).all():
        raise TerraquiltError("The training image has no known cell. Check its nodata value.")
    coding = Coding.of(image, categorical[0] if np.ndim(categorical) else categorical)
    if coding.categorical and settings.get("other_images") is not None:  # of the zones, which may have more classes
        others = [as_volume(other[0] if joint else other, "other image") for other in settings["other_images"]]
        coding = Coding.of(np.concatenate([own.ravel() for own in (image, *others)]), categorical=True)
    survey = Survey.of(triple(variables[0].shape), HardData.of(variables[0]), coding)
    assigned = drawn_folds(survey, folds, split, seed) if np.ndim(folds) == 0 else _given(survey, folds)
    if threads is not None:
        settings["threads"] = threads

    def simulate(hidden: np.ndarray, fold_seed: int) -> np.ndarray:
        kept = np.array(variables, np.result_type(*variables, np.float32))
        _, rows, columns = np.unravel_index(hidden, survey.shape)
        kept[:, :, rows, columns] = np.nan
        kept = kept.reshape(-1, *shape) if joint else kept.reshape(shape)
        kind = categorical if joint else coding.categorical
        own = fit_image(kept, kind, seed=seed) if is_fitted else training_image
        fields = np.asarray(method(own, shape, kind, kept, realizations=count, seed=fold_seed, **settings))
        if fields.shape != (count, *kept.shape):
            raise TerraquiltError(f"The method must return the shape {(count, *kept.shape)}, not {fields.shape}.")
        return fields.reshape(count, -1)[:, hidden]  # the first variable's cells come first

    forecast = simulated_forecast(survey, assigned, simulate, seed, data_error=settings.get("data_error"))
    choice = Choice("", getattr(method, "__name__", "the method"), forecast)
    comparison = Comparison(survey, assigned, [choice], images={"": image})
    return CrossValidation(
        **comparison.figures(),
        folds=assigned,
        scores=forecast.scores,
        summary=tuple(finding._asdict() for finding in findings(comparison)),
    )


def _given(survey: Survey, folds: Any) -> np.ndarray:
    labels = as_volume(folds, "folds")
    if labels.shape != survey.shape:
        raise TerraquiltError(
            f"The folds have the shape {np.shape(folds)}, unlike the hard data. Give their number, or a grid of them."
        )
    return given_folds(survey, np.take(labels, survey.data.cells).astype(float), "grid of folds")
