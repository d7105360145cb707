"""`terraquilt exportmodflow`: a MODFLOW 6 simulation for each realization, and its heads."""

import contextlib
import logging
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ....definitions.flow.exportmodflow import TOOL
from ...errors import TerraquiltError
from ...flow.factors import TAG as FACTORS
from ...flow.observations import HeadFit
from ...io.exchange.modflow.files import simulation_folder
from ...io.exchange.modflow.record import PREFIX
from ...io.exchange.modflow.running import find_program, program_at_hand
from ...io.output import filling
from ...io.raster.header import Header
from ...io.raster.stacks.stack import Stack, open_stack
from ...io.raster.writer import Writer, layer_names, writing
from ...io.vector.features import check_format
from ...limits import require_disk
from ...options import ExportmodflowOptions
from ..settings import categorical_of, recorded
from .failures import Failures
from .residuals import report_fit
from .setting import MADE_UP, FlowSetting, read_flow
from .side_by_side import side_by_side
from .simulations import Simulations

log = logging.getLogger(__name__)

_STORED_PER_CELL = 20  # bytes of k, k33 and idomain
_WELL_ABOVE = 1.0  # length: seepage keeps the water table nearer to the ground than this
_RESULTS_PER_CELL = 130  # bytes of the heads, the flows and the grid that MODFLOW writes


def run(options: ExportmodflowOptions) -> dict[str, float]:
    """Write the simulations, and run them if heads are wanted or observed."""
    _check_outputs(options)
    solve = bool(options.heads or options.observations)
    program = find_program(options.mf6) if solve and not options.scheduler else program_at_hand(options.mf6)
    categorical = categorical_of(options)
    if categorical is None and options.values != "conductivity" and not options.properties:
        categorical = False
    with open_stack(options.input, "stack", options.layers, categorical) as stack, contextlib.ExitStack() as opened:
        draft = opened.enter_context(filling(options.output))
        scratch = Path(
            opened.enter_context(tempfile.TemporaryDirectory(prefix=".", dir=draft, ignore_cleanup_errors=True))
        )
        setting = read_flow(options, stack, scratch / "model", opened)
        _say_if_matched(stack)
        count = stack.header.realizations
        size = (_STORED_PER_CELL + _RESULTS_PER_CELL * (solve and not options.model)) * setting.cells
        require_disk(draft, size * count, f"{count:,} simulations")
        simulations = Simulations(setting, draft, [number + 1 for number in stack.header.numbers], solve)
        simulations.write_first(program, scratch)
        heads = opened.enter_context(_heads_writer(options, stack, setting))
        failures, observed, rises = Failures(count), {}, []
        scheduler = options.scheduler if solve else None
        outcomes = side_by_side(simulations.prepare, count, setting.cells, program or "", options.threads, scheduler)
        for index, (solution, failure) in enumerate(opened.enter_context(contextlib.closing(outcomes))):
            folder = simulations.finish(index, failure)
            if failure:
                failures.add(folder, failure)
            elif solution:
                observed[simulations.numbers[index]] = solution.observed
                rises.append((solution.flooding, solution.artesian))
            if heads:
                heads.write(index, solution.heads if solution else np.full(setting.box.shape, np.nan, np.float32))
        simulations.report()
        if rises:
            _report_heads_above_ground(options, stack, setting, *np.max(rises, axis=0))
        if failures.are_all and not any(draft.glob("*/mfsim.lst")):  # nothing worth keeping
            failures.report("")
    failures.report(f"Each one's listing files, such as mfsim.lst, are in its folder in '{options.output}'.")
    results: dict[str, float] = {"solved": len(observed)} if solve else {}
    if setting.observations:
        fit = HeadFit(setting.observations.heads, np.array(list(observed.values())))
        results |= report_fit(options, setting, fit, list(observed))
    return results


def _say_if_matched(stack: Stack) -> None:
    parameters = stack.header.parameters
    if parameters.get(FACTORS):
        log.info("Each realization takes the factors on conductivity and recharge that matching gave it.")
    flags = zip(stack.header.numbers, parameters.get("matched") or (), strict=False)
    if failed := [str(number + 1) for number, is_matched in flags if not is_matched]:
        log.warning("Realizations that matchheads could not match, and that are used too: %s.", ", ".join(failed))


def _check_outputs(options: ExportmodflowOptions) -> None:
    output = Path(options.output).resolve()
    if earlier := next(output.glob(f"{PREFIX}[0-9]*"), None):
        raise TerraquiltError(
            f"The output folder '{options.output}' already holds {earlier.name}, whose results would be lost or mixed "
            "with the new ones. Choose another folder, or remove the earlier export."
        )
    if options.model and simulation_folder(options.model) in (output, *output.parents):
        raise TerraquiltError(
            f"The output '{options.output}' lies in the model's folder, which is never written to. Choose another."
        )
    if (options.residuals or options.residual_plot) and not options.observations:
        raise TerraquiltError("Residuals need observed heads. Give them (--observations), or leave the residuals out.")
    if options.residuals:
        check_format(options.residuals, geometry=True)


def _report_heads_above_ground(
    options: ExportmodflowOptions, stack: Stack, setting: FlowSetting, flooding: float, artesian: float
) -> None:
    has_top = options.top_surface or stack.header.parameters.get("top_surface")
    if setting.is_made_up or not (has_top or options.seepage or options.unconfined):
        return
    if flooding > _WELL_ABOVE and not options.seepage:
        log.warning(
            "Heads stand up to %.3g above the top surface. If that is the ground, let water seep there (--seepage), "
            "or check the recharge and the conductivity.",
            flooding,
        )
    elif artesian > _WELL_ABOVE:
        log.info("Under tight beds, heads stand up to %.3g above the ground: a well there would flow.", artesian)


@contextlib.contextmanager
def _heads_writer(options: ExportmodflowOptions, stack: Stack, setting: FlowSetting) -> Iterator[Writer | None]:
    if not options.heads:
        yield None
        return
    quantity = f"head, {MADE_UP}" if setting.is_made_up else "head"
    meaning = {"quantity": quantity, "unit": setting.head_unit or None}
    header = Header(
        categorical=False,
        realizations=stack.header.realizations,
        first_realization=stack.header.first_realization,
        tool=TOOL.name,
        parameters=recorded(options, TOOL) | meaning,
    )
    names = [name for n in header.numbers for name in layer_names(f"realization {n + 1}, {quantity}", setting.box)]
    with writing(options.heads, setting.box, header, np.float32, descriptions=names) as writer:
        yield writer
