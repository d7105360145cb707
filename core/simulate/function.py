"""The Python function of a method. The arguments that all methods share pass through here."""

import inspect
import math
import re
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from ..checks import whole_number
from ..errors import TerraquiltError
from ..limits import require_memory
from .arguments import make_problem
from .collective.method import honouring
from .conditions.keywords import EVERY_CONDITION, HELP, TRENDS
from .problem import Problem
from .runner import CoupledMethod, Method, run, settle_seed

__all__ = ["EVERY_CONDITION", "TRENDS", "blanked", "make_method", "simulation_function", "stack"]

_SHARED_HELP = """
Parameters
----------
training_image : array (y, x) or (z, y, x)
    NaN is unknown.
shape : tuple
    Of a realization, in cells.
categorical : bool, optional
    Whether the values are classes. Guessed if None.
hard_data : array of `shape`, optional
    NaN where nothing is known.
realizations, seed, threads : int, optional
    The same seed gives the same maps. All processors work unless `threads` says otherwise.
{conditions}

Returns
-------
array (realization, *shape)
{own}

Examples
--------
>>> import numpy as np
>>> from terraquilt.core import {imported}
>>> image = make_image((80, 80), seed=1)  # channels, as the class 1
>>> wells = np.full((40, 50), np.nan)
>>> wells[10, 20], wells[30, 5] = 1, 0
>>> fields = {name}(image, (40, 50), hard_data=wells, realizations=4, seed=1)
>>> probability = (fields == 1).mean(axis=0)
>>> float(probability[10, 20]), float(probability[30, 5])
(1.0, 0.0)
"""


def _shared(
    training_image: Any,
    shape: Any,
    categorical: bool | None = None,
    hard_data: Any = None,
    realizations: int = 1,
    seed: int | None = None,
    threads: int | None = None,
) -> None:
    """The arguments that every method's function begins with."""


def simulation_function(name: str, method_type: Any) -> Callable[..., np.ndarray]:
    """Return the public function `name` of the class `method_type`.

    It takes the shared arguments, the keywords of the class, and those of `make_problem` that the class lists in its
    `conditions`. Its docstring is that of the class, with the shared arguments and an example put in.
    """
    own = _keywords(method_type)
    conditions = [keyword for keyword in _keywords(make_problem) if keyword.name in method_type.conditions]
    shared = inspect.signature(_shared).parameters.values()
    signature = inspect.Signature([*shared, *own, *conditions], return_annotation=np.ndarray)

    def function(*arguments: Any, **keywords: Any) -> np.ndarray:
        call = signature.bind(*arguments, **keywords)
        call.apply_defaults()
        given = call.arguments
        count = whole_number(given["realizations"], "number of realizations", 1)
        method = make_method(
            method_type,
            given["training_image"],
            given["shape"],
            given["categorical"],
            given["hard_data"],
            **_picked(given, [*own, *conditions]),
        )
        problem = method.problem
        fields = stack(method, count=count, seed=given["seed"], threads=given["threads"])
        if given.get("mask") is not None:
            fields = blanked(fields, problem.mask)
        variables = [len(problem.simulated)] if given.get("multiband") else []
        return fields.reshape(count, *variables, *problem.shape[-len(given["shape"]) :])

    function.__name__ = function.__qualname__ = name
    function.__module__ = method_type.__module__
    described = "\n".join(f"{keyword.name} : {HELP[keyword.name]}" for keyword in conditions)
    about, *own_help = re.split(r"\n(?=\nOther Parameters\n)", inspect.getdoc(method_type) or "")
    imported = ", ".join(sorted([name, "make_image"]))
    shared_help = _SHARED_HELP.format(conditions=described, own="".join(own_help), name=name, imported=imported)
    function.__doc__ = f"{about}\n{shared_help}"
    function.__signature__ = signature  # type: ignore[attr-defined]
    function.method_type = method_type  # type: ignore[attr-defined]
    return function


def make_method(
    method_type: Any,
    training_image: Any,
    shape: Any,
    categorical: Any = None,
    hard_data: Any = None,
    earlier: Problem | None = None,
    /,
    **settings: Any,
) -> Any:
    """Return the method made ready for a problem. `settings` are the keywords of its public function.

    An `earlier` problem, made with the same arguments but for the hard data, lends what was prepared from the images.
    """
    conditions = {name: settings.pop(name) for name in method_type.conditions if name in settings}
    if foreign := sorted(settings.keys() - {keyword.name for keyword in _keywords(method_type)}):
        raise TerraquiltError(f"This method does not take {', '.join(foreign)}. Leave that out, or use another method.")
    problem = make_problem(training_image, shape, categorical, hard_data, earlier, **conditions)
    return honouring(method_type(problem, **settings))


def stack(method: Method | CoupledMethod, *, count: int, seed: int | None, threads: int | None) -> np.ndarray:
    """Return `count` realizations as one array (realization, *problem.field_shape)."""
    problem = method.problem
    size = count * math.prod(problem.field_shape) * problem.dtype.itemsize
    require_memory(
        size, f"{count:,} realization(s) in one array", "Ask for fewer, or use the command, which streams them."
    )
    fields = np.empty((count, *problem.field_shape), problem.dtype)
    for index, field in enumerate(run(method, count, settle_seed(seed), threads)):
        fields[index] = field
    return fields


def blanked(fields: np.ndarray, mask: np.ndarray | None) -> np.ndarray:
    """Return the fields in a type that holds NaN, and with NaN outside the mask."""
    fields = fields.astype(np.result_type(fields.dtype, np.float32), copy=False)
    if mask is not None:
        np.copyto(fields, np.nan, where=~mask)
    return fields


def _keywords(function: Callable[..., Any]) -> list[inspect.Parameter]:
    parameters = inspect.signature(function).parameters.values()
    return [parameter for parameter in parameters if parameter.kind is inspect.Parameter.KEYWORD_ONLY]


def _picked(given: dict[str, Any], parameters: Iterable[inspect.Parameter]) -> dict[str, Any]:
    return {parameter.name: given[parameter.name] for parameter in parameters}
