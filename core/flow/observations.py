"""Observed heads, what a model gives in their places, and whether an ensemble spans them."""

from dataclasses import dataclass

import numpy as np

from .grid import FlowGrid, Screens, water_levels


@dataclass(frozen=True)
class ObservedHeads:
    """Heads at points of the map, each in a screen whose ends are infinite where they are not given."""

    x: np.ndarray
    y: np.ndarray
    tops: np.ndarray
    bottoms: np.ndarray
    heads: np.ndarray
    names: tuple[str, ...]
    stated_places: np.ndarray | None = None  # (2, observation), where x and y were moved into the model

    @property
    def places(self) -> np.ndarray:
        """The x and the y that the user gave."""
        return np.array([self.x, self.y]) if self.stated_places is None else self.stated_places

    def chosen(self, which: np.ndarray) -> "ObservedHeads":
        """Return the observations that have these numbers."""
        x, y, tops, bottoms, heads = (own[which] for own in (self.x, self.y, self.tops, self.bottoms, self.heads))
        return ObservedHeads(x, y, tops, bottoms, heads, tuple(self.names[n] for n in which), self.places[:, which])


def simulated_heads(
    observations: ObservedHeads, grid: FlowGrid, heads: np.ndarray, k: np.ndarray, unconfined: np.ndarray | bool
) -> np.ndarray:
    """Return the level in each observation well, or NaN outside the model.

    That is the mean of the heads along its screen, weighted by transmissivity (Sokol 1963). A screen that meets no
    water takes the head of the nearest cell that has one, so that a model is not excused where it is too dry.
    """
    columns = grid.columns_at(observations.x, observations.y)
    inside = columns >= 0
    screens = Screens(columns[inside], observations.tops[inside], observations.bottoms[inside])
    own = heads[:, screens.columns]
    levels = water_levels(grid, heads, unconfined)
    lengths = grid.lengths_in(screens, levels)
    weights = np.where(lengths > 0, lengths * k[:, screens.columns], 0)
    bottoms, levels = grid.bottoms[:, screens.columns], levels[:, screens.columns]
    gaps = np.where(levels > bottoms, np.maximum(bottoms - screens.tops, screens.bottoms - levels), np.inf)
    lowest = len(own) - 1 - (~np.isnan(own[::-1])).argmax(axis=0)
    nearest = np.where(np.isinf(gaps).all(axis=0), lowest, gaps.argmin(axis=0))
    without_water = np.flatnonzero(~weights.any(axis=0))
    weights[nearest[without_water], without_water] = 1
    simulated = np.full(len(columns), np.nan)
    simulated[inside] = np.where(weights > 0, weights * own, 0).sum(axis=0) / weights.sum(axis=0)
    return simulated


@dataclass(frozen=True)
class HeadFit:
    """How an ensemble's heads compare with the observed ones."""

    observed: np.ndarray
    simulated: np.ndarray  # (realization, observation), NaN where a model is dry

    @property
    def residuals(self) -> np.ndarray:
        """The simulated heads less the observed ones."""
        return np.asarray(self.simulated - self.observed)

    @property
    def misfits(self) -> np.ndarray:
        """The root mean square of each realization's residuals."""
        return np.asarray(np.sqrt(np.nanmean(self.residuals**2, axis=1)))

    @property
    def spanned(self) -> np.ndarray:
        """Whether each observation lies between the lowest and the highest simulated head."""
        return np.asarray((np.nanmin(self.residuals, axis=0) <= 0) & (np.nanmax(self.residuals, axis=0) >= 0))

    @property
    def expected_share(self) -> float:
        """The share that would be spanned if the site were one more realization: it is as likely to have any rank."""
        count = len(self.simulated)
        return (count - 1) / (count + 1)

    @property
    def spans(self) -> bool:
        """Whether about as many observations are spanned as would be by chance.

        Heads rise and fall together, so the share varies far more than if each were a trial of its own. Three
        quarters of the expected share is a rule of thumb, and no test.
        """
        return bool(self.spanned.any() and self.spanned.mean() >= 0.75 * self.expected_share)
