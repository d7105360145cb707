"""The forecast of a simulation method: one run for each fold, without that fold's data."""

import contextlib
import logging
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from ... import inference, progress
from ... import simulate as engine
from .folds import NEVER_HIDDEN, Survey
from .forecast import Forecast

# Given the flat cells to hide and a seed, it yields each realization's values in those cells, NaN where it has none.
Simulator = Callable[[np.ndarray, int], Iterable[np.ndarray]]


def hidden_by_fold(folds: np.ndarray) -> list[np.ndarray]:
    """Return the indices of the data in each fold."""
    return [np.flatnonzero(folds == fold) for fold in np.unique(folds[folds != NEVER_HIDDEN])]


def simulated_forecast(
    survey: Survey, folds: np.ndarray, simulate: Simulator, seed: int, data_error: float | None = None
) -> Forecast:
    """Return what the realizations say of each datum while it is hidden."""
    parts = []
    groups = hidden_by_fold(folds)
    for fold, hidden in enumerate(groups):
        generator = np.random.default_rng([seed, fold])
        cells = survey.data.cells[hidden]
        with (
            progress.part(fold / len(groups), (fold + 1) / len(groups)),
            _quiet() if fold else contextlib.nullcontext(),
        ):
            members = np.column_stack(list(simulate(cells, int(generator.integers(2**31 - 1))))).astype(float)
        if data_error:  # a measurement is predicted, not the ground itself
            members += generator.normal(0, data_error, members.shape)
        simulated = ~np.isnan(members).any(axis=1)
        parts.append((hidden[simulated], _forecast(survey, members[simulated], hidden[simulated])))
    return Forecast.joined(parts, len(folds))


@contextlib.contextmanager
def _quiet() -> Iterator[None]:
    """Keep the engine from repeating, for every fold, what it said of the first."""
    levels = {logger: logger.level for logger in map(logging.getLogger, (engine.__name__, inference.__name__))}
    for logger in levels:
        logger.setLevel(logging.ERROR)
    try:
        yield
    finally:
        for logger, level in levels.items():
            logger.setLevel(level)


def _forecast(survey: Survey, members: np.ndarray, hidden: np.ndarray) -> Forecast:
    observed = survey.data.values[hidden]
    if survey.classes is None:
        return Forecast.of_members(members, observed, drawn=True)
    counts = np.zeros((len(hidden), len(survey.classes)))
    np.add.at(counts, (np.arange(len(hidden))[:, None], survey.ranks_of(members)), 1)
    draws = members.shape[1]
    return Forecast.of_probabilities(counts / draws, survey.ranks_of(observed), draws=draws)
