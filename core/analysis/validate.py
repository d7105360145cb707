"""Validation: the figures that say whether realizations can be trusted."""

import itertools
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from .. import progress
from ..checks import as_volume
from ..errors import TerraquiltError
from ..grid import NO_DATA, HardData, Triple
from .measures import Ensemble, Reference
from .statistics.anodi import over_levels, pairwise
from .statistics.curves import variogram_errors
from .statistics.divergence import known_mean
from .statistics.texture import ratio, relative_consistency, relative_innovation
from .verdicts import summarize, why_missing


def validate(
    realizations: Any, training_image: Any, categorical: bool | None = None, hard_data: Any = None, compare: Any = None
) -> dict[str, Any]:
    """Measure how well realizations reproduce their training image and honour the data.

    Parameters
    ----------
    realizations : array of shape (realization, y, x) or (realization, z, y, x)
        NaN is unknown, as outside a mask. A single 2-D realization may be given as (y, x).
    training_image : array of shape (y, x) or (z, y, x)
        With the cell size of the realizations.
    categorical : bool, optional
        Whether the values are classes. It is guessed from the image if left out.
    hard_data : array of the shape of one realization, optional
        NaN where nothing is known.
    compare : array, optional
        A second ensemble on the same grid, or without hard data on any grid.

    Returns
    -------
    dict
        The errors ``histogram``, ``variogram`` and ``connectivity``; the divergences ``between``, ``within`` and
        ``consistency``; ``innovation``, ``copied`` and ``spread``; with data ``honoured`` and ``neighbours``; with
        `compare`, its figures as ``compare`` and the ``ratios``; and the ``summary`` in words. A figure that cannot
        be measured is None, and ``missing`` says why. It is what the command writes as JSON.
    """
    image = as_volume(training_image, "training image")
    stacks = [_as_stack(realizations, image, hard_data, "realizations")]
    if compare is not None:
        stacks.append(_as_stack(compare, image, hard_data, "realizations to compare with"))
    return assess(image, categorical, stacks).figures


class Realizations(NamedTuple):
    """Realizations, which may be read one at a time."""

    name: str  # for messages
    shape: Triple
    length: int
    realizations: Iterable[np.ndarray]  # each (z, y, x)
    data: HardData


class Assessment(NamedTuple):
    """The figures, and what a report draws."""

    figures: dict[str, Any]
    ensembles: list[Ensemble]
    divergences: np.ndarray  # (field, field, level): the image, then the paired realizations of each ensemble


def assess(
    image: np.ndarray,
    categorical: bool | None,
    stacks: Sequence[Realizations],
    tool: str = "",
    parameters: Mapping[str, Any] | None = None,
) -> Assessment:
    """Measure one stack, or two to compare. The `tool` that made the first, and its `parameters`, shape the advice."""
    reference = Reference(image, stacks[0].shape, categorical)
    variable = reference.encoding.variable
    ensembles: list[Ensemble] = []
    for stack in stacks:
        values = variable.match_classes(stack.data.values, "hard data") if variable.categorical else stack.data.values
        ensembles.append(Ensemble(reference, stack.shape, HardData(stack.data.cells, values), stack.name))
        for realization in stack.realizations:
            ensembles[-1].add(realization)
            progress.report(sum(map(len, ensembles)) / sum(each.length for each in stacks))
    table = pairwise([reference.image_patterns, *(own for ensemble in ensembles for own in ensemble.patterns)])
    ends = np.cumsum([1, *(len(ensemble.patterns) for ensemble in ensembles)])
    between = [known_mean(table[a:b, a:b][np.triu_indices(b - a, 1)], 0) for a, b in itertools.pairwise(ends)]
    figures, *others = (_figures(*pair) for pair in zip(ensembles, between))
    figures["shuffled"] = {
        "within": over_levels(reference.shuffled_within),
        "consistency": reference.shuffled_consistency,
    }
    if others:
        within = [known_mean(np.array(ensemble.within), 0) for ensemble in ensembles]
        figures.update(compare=others[0], ratios=_ratios(figures, others[0], between, within))
    figures = _plain(figures)
    figures["missing"] = why_missing(figures)
    figures["summary"] = summarize(figures, tool, parameters or {})
    return Assessment(figures, ensembles, table)


def _figures(ensemble: Ensemble, between: np.ndarray) -> dict[str, Any]:
    own = ensemble.measures()
    image = ensemble.reference.image
    variogram = known_mean(own.variogram, 0)
    errors = variogram_errors(variogram, image.variogram)
    gaps = known_mean(own.connectivity, 0) - image.connectivity
    innovation, copied, points = known_mean(np.reshape(ensemble.innovation, (-1, 3)), 0)
    axes = {name: axis for name, axis in zip("xyz", (2, 1, 0)) if not np.isnan(errors[axis]).all()}
    return {
        "realizations": len(ensemble),
        "categorical": ensemble.reference.encoding.categorical,
        "masked": 1 - own.cells.mean() / math.prod(ensemble.shape),
        "histogram": abs(own.counts.sum(0) / own.cells.sum() - image.counts / image.cells).max(),
        "variogram": known_mean(abs(errors)),
        "connectivity": known_mean(abs(gaps)),
        "between": over_levels(between),
        "within": over_levels(known_mean(np.array(ensemble.within), 0)),
        "consistency": known_mean(np.array(ensemble.consistency)),
        "innovation": innovation,
        "innovation_points": points,
        "copied": copied,
        "spread": ensemble.spread.figure(),
        **(ensemble.fit.figures() if ensemble.fit else {}),
        "variogram_by_axis": {name: known_mean(abs(errors[axis])) for name, axis in axes.items()},
        "variogram_bias": {name: known_mean(errors[axis]) for name, axis in axes.items()},
        "variogram_turned": known_mean(abs(variogram_errors(variogram[[0, 2, 1]], image.variogram))),
        "connectivity_by_axis": {name: known_mean(abs(gaps[:, axis])) for name, axis in axes.items()},
        "connectivity_bias": known_mean(gaps),
    }


def _ratios(
    own: dict[str, Any], other: dict[str, Any], between: list[np.ndarray], within: list[np.ndarray]
) -> dict[str, float]:
    """Return ANODI's ratios (FPSIM paper, equation 13) and those of the variance paper (equations 12 and 13)."""
    ratios = {
        name: float(over_levels(np.array([ratio(*pair) for pair in zip(*levels)])))
        for name, levels in (("between", between), ("within", within))
    }
    return {
        **ratios,
        "total": ratio(ratios["between"], ratios["within"]),
        "consistency": relative_consistency(own["consistency"], other["consistency"]),
        "innovation": relative_innovation(own["innovation"], other["innovation"]),
    }


def _plain(value: Any) -> Any:
    """Return `value` in JSON's types, with None for NaN, and without the last bits that sums leave."""
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, int):
        return value
    return round(float(value), 10) + 0.0 if math.isfinite(value) else None


def _as_stack(values: Any, image: np.ndarray, hard_data: Any, name: str) -> Realizations:
    try:
        shape = np.shape(values)
    except ValueError as error:
        raise TerraquiltError(f"The {name} must all have one shape.") from error
    if len(shape) == 2:
        values = [values]
        shape = (1, *shape)
    elif len(shape) == 3 and len(image) > 1:
        raise TerraquiltError(
            f"The {name} have the shape {shape}, and the training image is 3-D, so the first axis may be layers or "
            "realizations. Give (realization, z, y, x): `fields[None]` for one 3-D field, or `fields[:, None]` for "
            "2-D ones."
        )
    if len(shape) not in (3, 4) or 0 in shape:
        raise TerraquiltError(
            f"The {name} must have the shape (realization, y, x) or (realization, z, y, x), not {shape}."
        )
    layers = shape[1] if len(shape) == 4 else 1
    rows = shape[-2]
    columns = shape[-1]
    known = None if hard_data is None else as_volume(hard_data, "hard data")
    if known is not None and known.shape != (layers, rows, columns):
        raise TerraquiltError(
            f"The hard data have the shape {np.shape(hard_data)}, but each of the {name} has {shape[1:]}. "
            "Give an array of that shape, with NaN where nothing is known."
        )
    data = NO_DATA if known is None else HardData.of(known)
    return Realizations(name, (layers, rows, columns), shape[0], (as_volume(field, name) for field in values), data)
