"""Cross-validation within units. A hidden hole is hidden from the surfaces too, which each fold simulates again."""

import contextlib
import functools
import logging
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from ... import progress
from ...errors import TerraquiltError
from ...options import CrossvalidateOptions
from ...simulate.runner import seed_of
from ...site.layering import StratigraphicGrid
from ...strata.pile import NO_UNIT, ranks_in_cells
from ...strata.units import UnitModel
from ...threads import in_threads
from ...validation.cross.folds import Survey
from ...validation.cross.simulation import Simulator
from ...variable import Coding
from ..quiet import quiet
from ..reading.site import Site
from ..strata.filling import Filling
from ..strata.fills import UnitFill
from ..strata.frames import Frame, Frames
from ..strata.within_units import Jobs, refuse_coupled

if TYPE_CHECKING:
    from ...simulate.cluster import Cluster

log = logging.getLogger(__name__)

UNITS_NAME = "the units"


class UnitFolds:
    """A site in the `frames` of its units, with the `fills` that were asked for."""

    def __init__(
        self, options: CrossvalidateOptions, site: Site, fills: list[UnitFill], frames: Frames, seed: int
    ) -> None:
        if (options.best and not options.training_image) or (options.other_images and not options.zones):
            raise TerraquiltError(
                "Within units, or stacks of surfaces, one set of images is tested at a time. Leave out the other "
                "images and the best image, and run it again with the same seed for each set."
            )
        self.site, self._fills, self._frames = site, fills, frames
        self._evidence = frames.evidence() if frames.evidence else None
        if not self._evidence:
            log.warning(
                "The %s does not carry its logs, so the hidden holes still shape it, and the scores may flatter. Give "
                "the units that simulateunits wrote (UNITS).",
                frames.label,
            )
        self._whole = Filling(site, fills, frames.read(0), None, seed)

    def survey(self, holes: np.ndarray) -> Survey:
        """Return the data to score. The rivals follow the ground, if any unit's beds follow a surface."""
        site, ground = self.site, self._frames.ground
        data, strata = site.hard_data[0], site.strata
        coding = Coding(True, self._whole.classes) if site.categorical[0] else Coding.of(data.values, False)
        if (
            ground
            and not site.surfaces
            and any(fill.is_simulated and fill.layering != "flat" for fill in self._whole.fills)
        ):
            strata = StratigraphicGrid.following(ground, "top", site.grid, ground.inside(site.grid))
        return Survey.of(site.grid.shape, data, coding, holes)._replace(strata=strata)

    def simulator(
        self, options: CrossvalidateOptions, tool: str, method_type: Any, cluster: "Cluster | None"
    ) -> Simulator:
        """Return the function that yields each realization's values at the hidden cells."""
        refuse_coupled(method_type, tool)
        grid = self.site.grid

        def simulate(hidden: np.ndarray, seed: int) -> Iterator[np.ndarray]:
            columns = np.unique(hidden % (grid.shape[1] * grid.shape[2]))
            with quiet("strata", "inference", "simulate", "tools.strata"):
                frame_of = self._frames_without(columns, seed)
                left_out = np.concatenate([data.cells for data in self.site.hard_data])
                left_out = np.unique(left_out[np.isin(left_out % (grid.shape[1] * grid.shape[2]), columns)])
                filling = Filling(self.site, self._fills, frame_of(0), method_type, seed, left_out)
                work = functools.partial(_at_cells, filling, hidden)
                jobs = Jobs(range(options.realizations), lambda number: (frame_of(number), seed_of(seed, number)))
                if cluster:
                    made = cluster.map(cluster.send(work), jobs, 16 * grid.cells)
                else:
                    made = in_threads(work, jobs, options.threads, 2 * grid.cells)
                with contextlib.closing(made):
                    yield from made

        return simulate

    def _frames_without(self, columns: np.ndarray, seed: int) -> Callable[[int], Frame]:
        frames = self._frames
        if not self._evidence:
            return lambda number: frames.read(number % len(frames.numbers))
        try:
            with progress.part(0, 0):
                model = UnitModel(self._evidence.without_columns(columns))
        except TerraquiltError as error:
            raise TerraquiltError(f"Without the holes of one fold, the units cannot be simulated. {error}") from error
        area = (frames.read(0).ranks != NO_UNIT).any(axis=0)
        ground = np.where(area, self._evidence.ground, np.nan)

        def frame(number: int) -> Frame:
            with progress.listening(lambda share: None):
                return Frame(ranks_in_cells(model.realize(seed_of(seed, number)), ground, frames.grid))

        return frame


def _at_cells(filling: Filling, cells: np.ndarray, job: tuple[Frame, np.random.SeedSequence]) -> np.ndarray:
    return np.take(filling.realize(job), cells)
