"""The figures that say whether realizations can be trusted."""

import contextlib
import functools
import itertools
import logging
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .. import progress
from ..analysis.statistics.anodi import over_levels, pairwise
from ..analysis.statistics.curves import variogram_errors
from ..analysis.statistics.divergence import known_mean
from ..analysis.statistics.texture import ratio, relative_consistency, relative_innovation
from ..errors import TerraquiltError
from ..grid import HardData, Triple
from ..threads import in_background
from ..variable import Coding
from .finding import Finding
from .measures import Ensemble, ReferenceImage
from .run import Run
from .targets import JointLaw
from .verdicts import PREDICTION, findings, why_missing

if TYPE_CHECKING:
    from .cross.comparison import Comparison

log = logging.getLogger(__name__)

# Cells. On a smaller grid, measuring and cross-validating at once would mostly hand the GIL to and fro.
_MIN_SIDE_BY_SIDE = 2**18


class LoggedLengths(NamedTuple):
    """Each logged bed in each cell that it reaches."""

    cells: np.ndarray  # flat
    classes: np.ndarray
    lengths: np.ndarray

    def matched(self, field: np.ndarray) -> tuple[float, float]:
        """Return the length that has the class of its cell in `field`, and that in cells which have any."""
        found = np.take(field, self.cells)
        return float(self.lengths[np.isclose(found, self.classes)].sum()), float(self.lengths[~np.isnan(found)].sum())


class Realizations(NamedTuple):
    """Realizations, which may be read one at a time."""

    name: str  # for messages
    shape: Triple
    length: int
    realizations: Iterable[np.ndarray]  # each (z, y, x)
    data: HardData
    holes: np.ndarray | None = None  # of each datum; None takes each column of the grid for a borehole
    logs: "LoggedLengths | None" = None


class Assessment(NamedTuple):
    """The figures, and what a report draws."""

    figures: dict[str, Any]
    ensembles: list[Ensemble]
    divergences: np.ndarray  # (field, field, level): the image, then the paired realizations of each ensemble
    comparison: "Comparison | None"  # the short cross-validation
    shares: np.ndarray | None  # the classes' target shares, if they are not the image's


def assess(
    image: np.ndarray,
    categorical: bool | None,
    stacks: Sequence[Realizations],
    run: Run,
    *,
    classes: np.ndarray | None = None,
    joint: JointLaw | None = None,
    cross_validation: bool = True,
    threads: int | None = None,
    meanwhile: Callable[[Assessment], object] = lambda assessment: None,
) -> Assessment:
    """Measure one stack, or two to compare. The `run` that made the first sets its targets, and shapes the advice.

    `classes` are those that the realizations may have beside the image's. `meanwhile` gets the assessment without its
    summary, before the cross-validation is awaited.
    """
    seen = run.seen_image(image)
    reference = ReferenceImage(seen, stacks[0].shape, categorical, classes)
    if run.shares is not None and (
        not reference.encoding.categorical or len(run.shares) != len(reference.image.counts)
    ):
        log.warning("The run's target shares are for other classes than this image has, and are passed over.")
        run = run._replace(shares=None, blocks=None)
    predicting = None
    if cross_validation and len(stacks[0].data.cells):
        predicting = functools.partial(_cross_validated, image, reference.encoding.variable, stacks[0], run, threads)
    measuring = 0.5 if predicting else 1.0  # of the time
    beside = threads if math.prod(stacks[0].shape) >= _MIN_SIDE_BY_SIDE else 1
    with in_background(predicting, beside) if predicting else contextlib.nullcontext() as predicted:
        with progress.part(0, measuring):
            assessment = _compared(reference, stacks, run, joint)
        meanwhile(assessment)
        with progress.part(measuring, 1):
            comparison, prediction = predicted() if predicted else (None, [])
    figures = assessment.figures
    if predicting:
        figures["cross_validation"] = comparison and _plain(comparison.figures())
        if comparison is None:
            figures["missing"]["cross_validation"] = prediction[0].advice
    figures["summary"] = findings(figures, run, prediction)
    if len(stacks[0].data.cells):
        figures["verdict"], figures["heading"] = _heading(prediction if comparison else [])
    return assessment._replace(comparison=comparison)


def _heading(prediction: Sequence[Finding]) -> tuple[str, str]:
    """With hard data, prediction alone decides: realizations can copy a wrong image well."""
    from .cross.verdict import heading

    return heading(*prediction) if prediction else ("unproven", "Unproven: their predictions were not tested.")


def _compared(
    reference: ReferenceImage, stacks: Sequence[Realizations], run: Run, joint: JointLaw | None
) -> Assessment:
    """Return what the stacks and the image alone can tell."""
    ensembles = []
    lengths: list[tuple[float, float]] = []
    if logs := stacks[0].logs:
        stacks = [stacks[0]._replace(realizations=_noting(stacks[0].realizations, logs, lengths)), *stacks[1:]]
    for number, stack in enumerate(stacks):
        with progress.part(number / len(stacks), (number + 1) / len(stacks)):
            ensembles.append(_measured(reference, stack, blocks=run.blocks if number == 0 else None))
    table = pairwise([reference.image_patterns, *(own for ensemble in ensembles for own in ensemble.patterns)])
    figures = _all_figures(ensembles, table, run)
    if lengths and (totals := np.sum(lengths, axis=0))[1]:
        figures["logged_length"] = totals[0] / totals[1]
    if joint:
        figures["joint"] = joint.figures()
    figures = _plain(figures)
    figures["missing"] = why_missing(figures)
    return Assessment(figures, ensembles, table, None, run.shares)


def _noting(fields: Iterable[np.ndarray], logs: LoggedLengths, lengths: list[Any]) -> Iterator[np.ndarray]:
    """Yield the `fields`, and add to `lengths` what each matches of the `logs`."""
    for field in fields:
        lengths.append(logs.matched(field))
        yield field


def _measured(reference: ReferenceImage, stack: Realizations, blocks: np.ndarray | None) -> Ensemble:
    coding = reference.encoding.variable
    values = coding.match_classes(stack.data.values, "hard data") if coding.categorical else stack.data.values
    fields = iter(stack.realizations)
    with progress.part(0, 1 / stack.length):
        ensemble = Ensemble(reference, next(fields), HardData(stack.data.cells, values), stack.name, blocks)
    for field in fields:
        with progress.part(len(ensemble) / stack.length, (len(ensemble) + 1) / stack.length):
            ensemble.add(field)
    return ensemble


def _cross_validated(
    image: np.ndarray, coding: Coding, stack: Realizations, run: Run, threads: int | None
) -> "tuple[Comparison | None, list[Finding]]":
    """Return the short cross-validation and its findings, or None and the reason why there is none."""
    from .cross.folds import Survey
    from .cross.short import short_cross_validation, short_findings

    try:
        survey = Survey.of(stack.shape, stack.data, coding, holes=stack.holes)
        size = stack.length * math.prod(stack.shape)
        comparison = short_cross_validation(image, coding, survey, run, stack_size=size, threads=threads)
    except TerraquiltError as error:
        return None, [Finding(PREDICTION, "note", "Whether the image fits the data was not tested.", str(error))]
    return comparison, short_findings(comparison, run)


def _all_figures(ensembles: Sequence[Ensemble], table: np.ndarray, run: Run) -> dict[str, Any]:
    reference = ensembles[0].reference
    ends = np.cumsum([1, *(len(ensemble.patterns) for ensemble in ensembles)])
    between = [known_mean(table[a:b, a:b][np.triu_indices(b - a, 1)], 0) for a, b in itertools.pairwise(ends)]
    shares = reference.image.counts / reference.image.cells if run.shares is None else run.shares
    figures, *others = (_figures(ensemble, own, shares) for ensemble, own in zip(ensembles, between))
    figures["shuffled"] = {
        "within": over_levels(reference.shuffled_within),
        "consistency": reference.shuffled_consistency,
    }
    if others:
        within = [known_mean(np.array(ensemble.within), 0) for ensemble in ensembles]
        figures.update(compare=others[0], ratios=_ratios(figures, others[0], between, within))
    return figures


def _histogram_errors(ensemble: Ensemble, target: np.ndarray) -> dict[str, float]:
    """Return the largest gap to the `target` shares, and the largest part of a gap that the hard data do not share."""
    own = ensemble.measures()
    shares = own.counts.sum(0) / own.cells.sum()
    errors = {"histogram": abs(shares - target).max()}
    if ensemble.fit:
        field = ensemble.reference.encoding.field(ensemble.fit.data.values.reshape(1, 1, -1), "hard data")
        of_data = ensemble.reference.curves.histogram(field)[0] / field.values.size
        nearest = np.clip(shares, np.minimum(target, of_data), np.maximum(target, of_data))
        errors["histogram_beyond_data"] = abs(shares - nearest).max()
    return errors


def _figures(ensemble: Ensemble, between: np.ndarray, shares: np.ndarray) -> dict[str, Any]:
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
        **_histogram_errors(ensemble, shares),
        **({"trend": ensemble.trend.figure()} if ensemble.trend else {}),
        "variogram": known_mean(abs(errors)),
        "connectivity": known_mean(abs(gaps)),
        "between": over_levels(between),
        "within": over_levels(known_mean(np.array(ensemble.within), 0)),
        "consistency": known_mean(np.array(ensemble.consistency)),
        "innovation": innovation,
        "innovation_points": points,
        "copied": copied,
        **({"sampled": _sampling(ensemble)} if len(ensemble.within) < len(ensemble) else {}),
        "spread": ensemble.spread.figure(),
        **(ensemble.fit.figures() if ensemble.fit else {}),
        "variogram_by_axis": {name: known_mean(abs(errors[axis])) for name, axis in axes.items()},
        "variogram_bias": {name: known_mean(errors[axis]) for name, axis in axes.items()},
        "variogram_turned": known_mean(abs(variogram_errors(variogram[[0, 2, 1]], image.variogram))),
        "connectivity_by_axis": {name: known_mean(abs(gaps[:, axis])) for name, axis in axes.items()},
        "connectivity_bias": known_mean(gaps),
    }


def _sampling(ensemble: Ensemble) -> dict[str, float]:
    """Return how many realizations gave the figures of patterns and texture, and the standard errors of those."""
    count = len(ensemble.within)
    samples = {
        "within": over_levels(np.array(ensemble.within)),
        "consistency": np.array(ensemble.consistency),
        "innovation": np.reshape(ensemble.innovation, (-1, 3))[:, 0],
    }
    variances = {name: known_mean((values - known_mean(values)) ** 2) for name, values in samples.items()}
    return {"realizations": count} | {name: math.sqrt(own / (count - 1)) for name, own in variances.items()}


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
    if isinstance(value, int | str):
        return value
    return round(float(value), 10) + 0.0 if math.isfinite(value) else None
