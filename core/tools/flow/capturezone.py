"""`terraquilt capturezone`: where a well's water comes from, and where and when a spill arrives."""

import collections
import contextlib
import logging
import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ....definitions.flow.capturezone import TOOL
from ...errors import TerraquiltError
from ...flow.spill import Arrival, Pathline, Receptor, travel_times
from ...grid import Grid
from ...io.exchange.modflow.running import find_program, program_at_hand
from ...io.exchange.modflow.simulation import TIME_UNITS
from ...io.flow.places import cells_crossed, read_sources, read_targets, write_outlines, write_paths
from ...io.output import scratch_beside
from ...io.quantities.units import LENGTH, TIME, UnitSystem
from ...io.raster.header import Header
from ...io.raster.writer import writing
from ...io.vector.features import check_format, write_table
from ...options import CapturezoneOptions
from ..settings import recorded
from .export_folder import ExportFolder, read_export
from .failures import Failures
from .setting import MADE_UP
from .side_by_side import ModflowRun, side_by_side
from .tracing import Answer, Question, tracing_run

log = logging.getLogger(__name__)


class _Tally:
    """The sums over the realizations that have answered."""

    def __init__(self, plan: Grid, keeps_paths: bool) -> None:
        self.count = 0
        self.plan = np.zeros(plan.shape[1:])
        self.volume: np.ndarray | None = None
        self.areas: list[float] = []
        self.arrivals: dict[tuple[int, Receptor], list[Arrival]] = collections.defaultdict(list)
        self.receptors: dict[Receptor, None] = {}
        self.paths: list[tuple[int, Pathline]] = []
        self._grid = plan
        self._keeps_paths = keeps_paths

    def add(self, number: int, answer: Answer) -> None:
        self.count += 1
        if answer.zone is not None:
            self.plan += answer.zone
            self.areas.append(float(answer.zone.sum(dtype=float)) * self._grid.cell_width * self._grid.cell_height)
        if answer.volume is not None:
            self.volume = answer.volume if self.volume is None else self.volume + answer.volume
        if answer.spills:
            self.receptors |= dict.fromkeys(answer.receptors)
            for key, arrival in answer.spills.arrivals.items():
                self.arrivals[key].append(arrival)
            if answer.zone is None:
                self.plan += cells_crossed(answer.spills.paths, self._grid)
            if self._keeps_paths:
                self.paths += [(number, path) for path in answer.spills.paths]


def run(options: CapturezoneOptions) -> dict[str, float]:
    """Follow particles through every simulation, and write what they say together."""
    levels = _checked_outputs(options)
    program = (program_at_hand if options.scheduler else find_program)(options.mf6) or ""
    export = read_export(options.input, options.target or options.source)
    unit, factor = _time_unit(options, export.units)
    question = _question(options, export, factor)
    tally = _traced(options, export, question, program)
    if tally.count == 1:
        log.warning("There is one realization, so the results show no uncertainty. Make 50 or more.")
    meaning = _meaning(options, bool(tally.areas), unit)
    if export.record and export.record.is_made_up:
        log.warning("The simulations have no boundaries, so the results serve %s.", MADE_UP)
        meaning += f", {MADE_UP}"
    _write_maps(options, export, tally, levels, meaning)
    results: dict[str, float] = {"solved": tally.count}
    if tally.areas:
        low, results["area"], high = np.percentile(tally.areas, (10, 50, 90)).tolist()
        areas = (f"{area:,.0f}" if area >= 100 else f"{area:.3g}" for area in (results["area"], low, high))
        square = f", in square {export.units.text(LENGTH)}" if export.units.length else ""
        log.info("The zone's median area is %s, and from %s to %s (P10 to P90)%s.", *areas, square)
    if question.sources:
        _report_spills(options, tally, question.sources.names, unit, factor)
        if options.paths:
            paths = [(number, path._replace(time=path.time / factor)) for number, path in tally.paths]
            write_paths(options.paths, paths, question.sources.names, unit, export.plan.crs)
    return results


def _checked_outputs(options: CapturezoneOptions) -> list[float]:
    """Return the probabilities of the outlines."""
    if not any((options.output, options.outlines, options.volume, options.travel_times, options.paths)):
        raise TerraquiltError(
            "No output is asked for. Give one, such as --output zone.tif or --travel-times times.csv."
        )
    if (options.travel_times or options.paths) and not options.source:
        raise TerraquiltError("Travel times and paths are those of a spill. Give its place (--source).")
    if options.volume and (options.start == "top" or (options.source and not options.target)):
        raise TerraquiltError(
            "The zone in 3-D needs a target, and particles at all depths. Give those, or leave it out."
        )
    if options.time == 0:
        raise TerraquiltError("The time is 0. Give more, or leave it out for no limit.")
    for path, has_geometry in ((options.outlines, True), (options.paths, True), (options.travel_times, False)):
        if path:
            check_format(path, has_geometry)
    levels = []
    for word in re.split(r"[\s,;]+", options.probabilities.strip(" ,;")):
        is_number = re.fullmatch(r"(\d+\.?\d*|\.\d+)%?", word)
        levels.append(float(word.rstrip("%")) / (100 if word.endswith("%") else 1) if is_number else 0)
    if not all(0 < level <= 1 for level in levels):
        raise TerraquiltError(
            f"The outlines cannot have the probabilities {options.probabilities!r}. Give numbers above 0 and up to 1, "
            "with decimal points, such as 0.1, 0.5, 0.9."
        )
    return levels


def _time_unit(options: CapturezoneOptions, units: UnitSystem) -> tuple[str, float]:
    """Return the name of the unit in which times are given and reported, and how many of the model's it holds."""
    if options.time_unit == "auto":
        return units.text(TIME) if units.time else "units of the model's time", 1.0
    if not units.time:
        raise TerraquiltError(
            f"The model states no unit of time, so its times cannot be turned into {options.time_unit}. Leave the unit "
            "out, or give exportmodflow the model's."
        )
    return options.time_unit, TIME_UNITS[options.time_unit] / units.time


def _question(options: CapturezoneOptions, export: ExportFolder, factor: float) -> Question:
    grid, plan, periods = export.grid, export.plan, export.simulation.periods
    if options.period and options.period > periods:
        raise TerraquiltError(f"The model has no stress period {options.period}. Choose from 1 to {periods}.")
    if export.simulation.models[0].is_transient():
        log.warning(
            "The model changes in time. Particles follow its flow at the end of stress period %d as if that lasted, "
            "which holds only where it changes little over their travel times.",
            options.period or periods,
        )
    if options.volume and not export.record:
        raise TerraquiltError("The zone in 3-D lies on the cells of a stack, which these simulations do not name.")
    wants_zone = bool(options.output or options.outlines or options.volume) and bool(
        options.target or not options.source
    )
    return Question(
        targets=read_targets(options.target, grid, plan, export.units.length) if options.target else [],
        plan=plan if wants_zone else None,
        box=export.record.box if options.volume and export.record else None,
        sources=read_sources(options.source, grid, plan) if options.source else None,
        time=None if options.time is None else options.time * factor,
        start=options.start,
        porosity=options.porosity,
        period=options.period,
    )


def _traced(options: CapturezoneOptions, export: ExportFolder, question: Question, program: str) -> _Tally:
    numbers, folders = list(export.simulations), list(export.simulations.values())
    tally, failures = _Tally(export.plan, keeps_paths=bool(options.paths)), Failures(len(folders))
    beside = Path(
        next(filter(None, (options.output, options.outlines, options.volume, options.travel_times, options.paths)))
    )
    with scratch_beside(beside) as scratch:

        def prepare(index: int) -> ModflowRun:
            return tracing_run(
                question, folders[index], scratch / folders[index].resolve().name, bool(options.scheduler)
            )

        outcomes = side_by_side(
            prepare, len(folders), export.grid.active.size, program, options.threads, options.scheduler
        )
        with contextlib.closing(outcomes):
            for number, folder, (answer, failure) in zip(numbers, folders, outcomes, strict=True):
                if failure:
                    failures.add(folder.resolve().name, failure)
                else:
                    tally.add(number, answer)
    failures.report("Asked for the heads, exportmodflow keeps the listing files of each run.")
    return tally


def _meaning(options: CapturezoneOptions, is_zone: bool, unit: str) -> str:
    what = "probability of capture" if is_zone else "probability that the spill passes"
    return what if options.time is None else f"{what} within {options.time:g} {unit}"


def _write_maps(
    options: CapturezoneOptions, export: ExportFolder, tally: _Tally, levels: Sequence[float], meaning: str
) -> None:
    plan = export.plan
    header = Header.of_probability(meaning, TOOL.name, recorded(options, TOOL) | {"realizations": tally.count})
    _, y, x = plan.centres()
    is_known = export.grid.columns_at(*(along.ravel() for along in np.meshgrid(x, y))).reshape(tally.plan.shape) >= 0
    probability = np.where(is_known | (tally.plan > 0), np.minimum(tally.plan / tally.count, 1), np.nan)
    if options.output:
        with writing(options.output, plan, header, np.float32) as writer:
            writer.write(0, probability)
    if options.outlines:
        write_outlines(options.outlines, probability, levels, plan, meaning)
    if options.volume and export.record and tally.volume is not None:
        with writing(options.volume, export.record.box, header, np.float32) as writer:
            writer.write(0, np.minimum(tally.volume / tally.count, 1))


def _report_spills(options: CapturezoneOptions, tally: _Tally, names: Sequence[str], unit: str, factor: float) -> None:
    """Log and write a row for each spill and receptor, with the likeliest receptor first."""
    rows = []
    for source, name in enumerate(names):
        found = {own: travel_times(tally.arrivals.get((source, own), ()), tally.count) for own in tally.receptors}
        for receptor, times in sorted(found.items(), key=lambda entry: (-entry[1].probability, entry[0])):
            percentiles = [time / factor for time in times.percentiles]
            rows.append((name, *receptor, times.probability, *percentiles, unit, times.share))
            if times.probability:
                said = "%r reaches %r in %.0f%% of the realizations, after %.4g, %.4g and %.4g %s (P10, P50 and P90)."
                log.info(said, name, receptor.name, 100 * times.probability, *percentiles, unit)
        if not any(times.probability for times in found.values()):
            log.info(
                "%r reaches no well, river or other outlet%s.", name, "" if options.time is None else " in that time"
            )
    if options.travel_times:
        fields = ("source", "receptor", "kind", "probability", "p10", "p50", "p90", "unit", "share")
        write_table(options.travel_times, {field: [row[place] for row in rows] for place, field in enumerate(fields)})
