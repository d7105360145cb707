"""What every simulation tool does: read, pose the problem, and stream realizations to the output."""

import contextlib
import logging
from collections.abc import Callable, Generator, Sequence
from dataclasses import fields, replace
from typing import Any

import numpy as np

from ....definitions import shared
from ....definitions.conditions import COLLECTIVE, EVERY_CONDITION
from ....definitions.parameter import Tool
from ... import progress
from ...errors import TerraquiltError
from ...io.raster.header import Band, Header
from ...io.raster.writer import check_room, writing
from ...limits import SMALLER_GRID, require_memory, shape_text
from ...options import SimulationOptions, SiteOptions
from ...simulate import runner
from ...simulate.collective.method import honouring
from ...simulate.conditions.targets import targets_of
from ...simulate.problem import Problem
from ..reading.site import Site, read_site
from ..reading.surface_stacks import surface_numbers
from ..settings import input_paths, recorded
from .long_runs import fingerprint_of, numbers_of, resumable
from .target_shares import write_target_shares

log = logging.getLogger(__name__)

_BYTES_PER_CELL = 8  # of one realization under way, where its method does not say
_OF_THE_RUN = {own.name for own in (*shared.RUN, shared.FIRST_REALIZATION, shared.SCHEDULER)}
_ACCOUNTS = {"legends", "all_samples", "placements"}  # parts of a site that only name things, or trace the hard data


def simulate(options: SimulationOptions, tool: Tool, method_type: Callable[..., Any]) -> None:
    """Run a method. It is made from the problem and every option that is not a shared one."""
    if is_within_units(options):
        from ..strata.within_units import simulate_within_units

        if options.body_field or options.blocks:
            raise TerraquiltError(
                "Bodies and blocks cannot be met within units, or between surfaces that differ by realization. "
                "Leave BODY_FIELD and BLOCKS out, or simulate between one top and one bottom surface."
            )
        return simulate_within_units(options, tool, method_type)
    if not options.training_image:
        raise TerraquiltError(
            "“Training image” is required, unless there are units. fitimage makes one. "
            "In a script, training_image is required (--training-image)."
        )
    if options.first_realization > 1 and hasattr(method_type, "realize_together"):
        raise TerraquiltError(
            f"The realizations of {tool.name} depend on each other, so its run cannot be extended. "
            "Leave FIRST_REALIZATION at 1, and make them all at once."
        )
    numbers = numbers_of(options.first_realization, options.realizations, options.seed)
    site = read_site(options)
    site.require_taken(method_type, tool.name)
    grid = site.grid
    check_room(options.output, grid, len(numbers) * len(site.names) * grid.shape[0], 1, all(site.categorical))
    fingerprint = fingerprint_of(tool.name, plain_settings(options, tool), what_was_read(site))
    with resumable(options.output, fingerprint, options.seed, numbers) as (seed, store):
        method = prepared(method_type, site.problem(), options, tool)
        chosen = {name: own for name, own in method.settings.items() if own is not None}
        header = replace(of_run(_header(site), site, options, tool, chosen), seed=seed, fingerprint=fingerprint)
        is_coupled = isinstance(method, runner.CoupledMethod)
        missing = [number for number in numbers if number not in store.finished]
        made = realizations_of(method, tool.name, missing, seed, options.threads, options.scheduler)

        def field(number: int) -> np.ndarray:
            if number in store.finished:
                return store.get(number).values
            values = next(made)
            if not is_coupled:
                store.add(number, values)
            return values

        with (
            progress.part(1 - len(missing) / len(numbers), 1),
            contextlib.closing(made),
            writing(options.output, grid, header, site.problem().dtype) as writer,
        ):
            for index, number in enumerate(numbers):
                writer.write(index, site.on_grid(field(number)), site.mask)  # no variable keeps a field in memory
            next(made, None)
            if options.target_shares:
                write_target_shares(options.target_shares, site, header)
    return None


def is_within_units(options: SiteOptions) -> bool:
    """Whether the units or the surfaces differ between realizations."""
    if not options.units and (options.unit_images or options.unit_fills or options.unit_layering):
        raise TerraquiltError(
            "The images, fills or layering of units are given, but no units. Give their stack (UNITS)."
        )
    return bool(options.units) or surface_numbers(options) is not None


def of_run(header: Header, site: Site, options: SimulationOptions, tool: Tool, chosen: dict[str, Any]) -> Header:
    """Return `header` with what was asked of the run, and with the settings that were `chosen` for it."""
    settings = recorded(options, tool) | chosen
    if site.samples and site.samples.class_codes:
        settings["class_codes"] = site.samples.class_codes
    count, first = options.realizations, options.first_realization
    return replace(header, realizations=count, first_realization=first, tool=tool.name, parameters=settings)


def prepared(method_type: Callable[..., Any], problem: Problem, options: SimulationOptions, tool: Tool) -> Any:
    """Return the method, made ready for the `problem` with the options that are its own."""
    require_memory_for(method_type, problem)
    common = {parameter.name for parameter in (*shared.SIMULATION, *EVERY_CONDITION, *COLLECTIVE)}
    method = method_type(problem, **{p.name: getattr(options, p.name) for p in tool.parameters if p.name not in common})
    require_memory_for(method, problem)
    return honouring(method)


def plain_settings(options: SimulationOptions, tool: Tool) -> dict[str, Any]:
    """Return the options that bear on a realization, and are no files."""
    given = ((parameter, getattr(options, parameter.name)) for parameter in tool.parameters)
    return {
        parameter.name: value
        for parameter, value in given
        if value is not None
        and parameter.name not in _OF_THE_RUN
        and not parameter.kind.is_output
        and not input_paths(parameter, value)
    }


def what_was_read(site: Site) -> list[Any]:
    """Return the parts of the site that bear on a realization."""
    return [site.hard_data, *(getattr(site, part.name) for part in fields(site) if part.name not in _ACCOUNTS)]


def _header(site: Site) -> Header:
    """Return what the inputs say of the stack: its variables, its targets, and what became of the data."""
    bands = [
        Band(own.name, own.categorical, tuple(own.coding.levels.tolist()) if own.categorical else (), legend)
        for own, legend in zip(site.problem().simulated, site.legends, strict=True)
    ]
    return Header.of_bands(
        bands,
        targets=targets_of(site.problem(), site.given, site.strata, site.mask),
        surfaces=site.surfaces,
        data_summary=site.data_summary,
    )


def require_memory_for(method: Any, problem: Problem) -> None:
    """Refuse a problem of which a method, or its class, cannot hold one realization."""
    stated = getattr(method, "bytes_per_cell", None)  # on the class, this may be a property and no number
    size = stated if isinstance(stated, int | float) else _BYTES_PER_CELL
    what = f"a realization of {shape_text(problem.shape)} cells"
    require_memory(
        (size + len(problem.simulated) * problem.dtype.itemsize) * int(np.prod(problem.shape)), what, SMALLER_GRID
    )


def realizations_of(
    method: Any, tool: str, realizations: int | Sequence[int], seed: int, threads: int | None, scheduler: str | None
) -> Generator[np.ndarray, None, None]:
    """Yield the realizations as `runner.run` does, on the cluster of `scheduler` if the method allows that."""
    if scheduler:
        if not isinstance(method, runner.CoupledMethod):
            from ...simulate.cluster import run_on_cluster

            return run_on_cluster(method, realizations, seed, scheduler)
        log.warning("%s couples its realizations, so it runs locally: the scheduler is not used.", tool)
    return runner.run(method, realizations, seed, threads)
