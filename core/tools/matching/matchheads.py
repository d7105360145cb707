"""`terraquilt matchheads`: realizations whose flow models agree with the observed heads."""

import contextlib
import logging
import tempfile
import time
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ....definitions.flow import exportmodflow
from ....definitions.matching.matchheads import TOOL
from ... import progress
from ...errors import TerraquiltError
from ...flow import factors
from ...inference.matching.function import side_by_side
from ...inference.matching.proposals import Proposer
from ...inference.matching.verdict import Verdict
from ...io.exchange.modflow.running import find_program, program_at_hand
from ...io.raster.stacks.stack import Stack, open_stack
from ...io.raster.writer import check_room, layer_names, writing
from ...limits import require_memory
from ...options import ExportmodflowOptions, MatchheadsOptions
from ...simulate.runner import seed_of
from ...threads import settle_threads
from ..flow.setting import FlowSetting, read_flow
from ..heard import heard_warnings
from ..settings import categorical_of, recorded
from ..simulation.long_runs import fingerprint_of, resumable
from ..simulation.simulate import what_was_read
from ..site.variables import chosen_variable
from .evidence import read_evidence
from .head_model import HeadModel
from .ranges import read_ranges
from .rerun import METHOD_TAG, method_of, read_run_site, simulator_of
from .searches import Job, Notes, Searches

log = logging.getLogger(__name__)

_TELLING_DISCREPANCY = 0.5  # errors
_LONG_STEP = 20.0  # seconds. Such a step is timed only once
_BYTES_PER_CELL = 8  # of a realization, before and after


def run(options: MatchheadsOptions) -> dict[str, float]:
    """Match each realization of the input, and write the stack and the report."""
    _check(options)
    program = find_program(options.mf6) if options.model else program_at_hand(options.mf6)
    with contextlib.ExitStack() as opened:
        warnings = opened.enter_context(heard_warnings())
        stack = opened.enter_context(open_stack(options.input, "stack", None, categorical_of(options)))
        header, grid, numbers = stack.header, stack.grid, stack.header.numbers
        size = _BYTES_PER_CELL * grid.cells * header.variables * len(numbers)
        require_memory(size, f"{len(numbers):,} realizations, before and after", "Match fewer at a time.")
        check_room(options.output, grid, len(numbers) * header.variables * grid.shape[0], 1, bool(header.categorical))
        site = read_run_site(options, stack)
        scratch = Path(opened.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))
        setting = read_flow(_flow_options(options), stack, scratch / "model", opened)
        evidence, variable = read_evidence(options, setting), chosen_variable(stack, options.variable)
        own = header.of_variable(variable)
        ranges = read_ranges(options, own.classes if own.categorical else (), own.legend.names)
        tool, settings = method_of(header)
        simulator = simulator_of(site, tool, settings)
        inputs = np.array([[stack.realization(i, v) for v in range(header.variables)] for i in range(len(numbers))])
        share = options.held_out if options.report else 0
        fingerprint = fingerprint_of(
            *(TOOL.name, inputs, what_was_read(site)),
            *(evidence, ranges, share, options.max_runs, tool, settings, _flow_values(setting)),
        )
        seed, store = opened.enter_context(resumable(options.output, fingerprint, options.seed, numbers))
        model, held_out = HeadModel(setting, evidence, program), evidence.held_out(share, seed)
        proposer = Proposer(simulator, seed)
        searches = Searches(site, variable, proposer, model, evidence, ranges, held_out, options.max_runs)
        jobs = {n: Job(inputs[n - numbers[0]], seed_of(seed, n)) for n in numbers if n not in store.finished}
        done = {number: (kept.values, Notes(**kept.notes)) for number in store.finished for kept in [store.get(number)]}
        if jobs:
            _announce(options, searches, list(jobs.values()), has_modflow=bool(program))
        with progress.part(len(done) / len(numbers), 1):
            outcomes = side_by_side(searches, list(jobs.values()), grid.cells, options.threads, _scheduler(options))
            for number, (fields, notes) in zip(jobs, opened.enter_context(contextlib.closing(outcomes)), strict=True):
                store.add(number, fields, notes._asdict())
                done[number] = fields, notes
                misfit = Verdict(np.array([notes.after]), evidence.points.heads, evidence.errors).misfits[0]
                log.info("Realization %d: a misfit of %.3g errors, after %d runs.", number + 1, misfit, notes.runs)
        matched, all_notes = zip(*(done[number] for number in numbers), strict=True)
        verdict = _judged(searches, all_notes, numbers)
        parameters = header.parameters | _recorded(options) | {METHOD_TAG: tool, "matched": verdict.matched.tolist()}
        parameters[factors.TAG] = [
            ranges.factors(np.array(one.parameters))._asdict() for one in all_notes if ranges.names
        ]
        _write(options, stack, matched, parameters, seed, fingerprint)
        if options.report:
            from .summary import write_report

            pair = inputs[:, variable], np.array(matched)[:, variable]
            write_report(options, searches, setting, own, pair, all_notes, warnings)
    return {
        "matched": int(verdict.matched.sum()),
        "misfit": float(np.nanmedian(verdict.misfits)),
        "runs": float(np.mean([notes.runs for notes in all_notes])),
    }


def _check(options: MatchheadsOptions) -> None:
    if not (options.observations or options.drawdowns):
        raise TerraquiltError("There is nothing to match. Give observed heads (--observations), or drawdowns.")
    if options.drawdowns and not options.model:
        raise TerraquiltError("Drawdowns need a transient model of yours (--model): our own are steady.")
    if not (options.model or options.fixed_heads or options.rivers or options.seepage):
        raise TerraquiltError(
            "Heads can only be matched in a model that has the site's own boundaries. "
            "Give fixed heads, rivers, or recharge and seepage; or give your model."
        )


def _flow_options(options: MatchheadsOptions) -> ExportmodflowOptions:
    shared = {own.name for own in TOOL.parameters} & {own.name for own in exportmodflow.TOOL.parameters}
    return ExportmodflowOptions(**{name: getattr(options, name) for name in shared})


def _flow_values(setting: FlowSetting) -> list[Any]:
    """Return all that decides the heads of a field."""
    values = [setting.boundaries, setting.properties.conversion]
    if setting.simulation:
        files = sorted(path for path in setting.simulation.simulation.folder.rglob("*") if path.is_file())
        changed = [model.wanted for model in setting.simulation.models]
        return [*values, setting.box, changed, *(fingerprint_of(np.fromfile(path, np.uint8)) for path in files)]
    return [*values, setting.box, setting.layers and setting.layers.first.grid.faces]


def _scheduler(options: MatchheadsOptions) -> str | None:
    if options.scheduler and options.model:
        log.warning("Your model's files are on this machine, so it is matched here: the scheduler is not used.")
    return None if options.model else options.scheduler


def _announce(options: MatchheadsOptions, searches: Searches, jobs: Sequence[Job], has_modflow: bool) -> None:
    """Say how long the searches will take, from the time of one step."""
    model, proposer, generator = searches.model.fresh(), searches.proposer, np.random.default_rng(0)
    fields = proposer.realize(0)
    counts = proposer.patterns.counts(fields[0])
    seconds = []
    for job in (jobs[0], jobs[-1], jobs[0]):  # the first loads the kernels
        started = time.perf_counter()
        model(job.fields[searches.variable], factors.Factors())
        for _ in range(proposer.tuning.drawn + 2):  # the forecast costs about as much as two
            proposer.propose(fields, counts, generator)
        seconds.append(time.perf_counter() - started)
        if seconds[-1] > _LONG_STEP:
            break
    each = options.max_runs * float(np.median(seconds[1:] or seconds))
    threads = min(settle_threads(options.threads), len(jobs))
    log.info(
        "Flow is solved by %s. Expect up to %s for a realization, and less for one that is matched early%s.",
        "MODFLOW 6" if model.runs_modflow else "our own solver",
        _duration(each),
        "" if options.scheduler else f": up to {_duration(each * -(-len(jobs) // threads))} for all {len(jobs)}",
    )
    if not has_modflow:
        log.warning("MODFLOW 6 is not installed, so the matched heads are not confirmed by it.")


def _duration(seconds: float) -> str:
    if seconds < 100:
        return f"{max(seconds, 1):.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.1f} h"


def _judged(searches: Searches, notes: Sequence[Notes], numbers: range) -> Verdict:
    """Return the verdict on the confirmed heads, and log it."""
    evidence = searches.evidence
    verdict = Verdict(np.array([own.after for own in notes]), evidence.points.heads, evidence.errors)
    if np.isnan(verdict.misfits).all():
        cause = next((own.failure for own in notes if own.failure), "it is dry at an observation")
        raise TerraquiltError(f"No realization's flow model has heads: {cause}.")
    if (discrepancy := max(own.discrepancy for own in notes)) > _TELLING_DISCREPANCY:
        log.warning("MODFLOW's heads differ from our solver's by up to %.2g errors. MODFLOW's count.", discrepancy)
    log.info("Matched: %d of %d realization(s).", verdict.matched.sum(), len(notes))
    if warning := verdict.warning([repr(name) for name in evidence.points.names], [own + 1 for own in numbers]):
        log.warning("%s", warning)
    return verdict


def _recorded(options: MatchheadsOptions) -> dict[str, Any]:
    """Return the settings to store. A default does not replace what the simulation had."""
    defaults = {own.name: own.default for own in TOOL.parameters}
    settings = {name: value for name, value in recorded(options, TOOL).items() if value not in (defaults[name], [])}
    return settings | {"max_runs": options.max_runs}


def _write(
    options: MatchheadsOptions,
    stack: Stack,
    matched: Sequence[np.ndarray],
    parameters: dict[str, Any],
    seed: int,
    fingerprint: str,
) -> None:
    header = replace(stack.header, tool=TOOL.name, parameters=parameters, seed=seed, fingerprint=fingerprint)
    names = [
        name
        for number, is_matched in zip(header.numbers, parameters["matched"], strict=True)
        for variable in range(header.variables)
        for label in [
            f", {header.variable_name(variable)}" * (header.variables > 1) + ", not matched" * (not is_matched)
        ]
        for name in layer_names(f"realization {number + 1}{label}", stack.grid)
    ]
    with writing(options.output, stack.grid, header, matched[0].dtype, descriptions=names) as writer:
        for index, fields in enumerate(matched):
            writer.write(index, fields)
