"""`validate`: whether realizations can be trusted."""

from typing import Any

import numpy as np

from ..checks import as_volume
from ..errors import TerraquiltError
from ..grid import NO_DATA, HardData
from .assessment import Realizations, assess
from .run import Run
from .targets import JointLaw


def validate(
    realizations: Any,
    training_image: Any,
    categorical: Any = None,
    hard_data: Any = None,
    compare: Any = None,
    *,
    cross_validation: bool = True,
    threads: int | None = None,
    **conditions: Any,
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
    cross_validation : bool
        Whether hard data are also used for a short cross-validation by `quilt`, which notices a wrong image.
    threads : int, optional
        For that cross-validation.
    **conditions
        What else the simulation was given, such as ``proportions``, ``rotation`` or ``multiband``. The realizations
        are then judged against those targets. Of joint variables the first is judged, and their correlations.

    Returns
    -------
    dict
        The errors ``histogram``, ``variogram`` and ``connectivity``; the divergences ``between``, ``within`` and
        ``consistency``; ``innovation``, ``copied`` and ``spread``; with data ``honoured``, ``neighbours`` and
        ``cross_validation``, which decides the ``verdict``; with `compare`, its figures as ``compare`` and the
        ``ratios``; and the ``summary`` in words. A figure that cannot be measured is None, and ``missing`` says why.
        The command writes it as JSON.

    Examples
    --------
    >>> from terraquilt.core import make_image, quilt, validate
    >>> image = make_image((100, 100), seed=1)
    >>> figures = validate(quilt(image, (100, 100), realizations=10, seed=1), image)
    >>> figures["histogram"] < 0.05  # the largest gap between the shares of a class
    True
    """
    joint = None
    if conditions.pop("multiband", False):
        kinds = list(categorical) if np.ndim(categorical) else [categorical] * len(training_image)
        joint = _joint_law(realizations, training_image, kinds)
        realizations, compare = (None if own is None else np.asarray(own)[:, 0] for own in (realizations, compare))
        training_image, categorical = training_image[0], kinds[0]
        hard_data = None if hard_data is None else hard_data[0]
        conditions = _of_first_variable(conditions)
    image = as_volume(training_image, "training image")
    stacks = [_as_stack(realizations, image, hard_data, "realizations")]
    if compare is not None:
        stacks.append(_as_stack(compare, image, hard_data, "realizations to compare with"))
    run, classes = _run_of(image, stacks[0], categorical, conditions) if conditions else (Run(), None)
    return assess(
        image,
        categorical,
        stacks,
        run,
        classes=classes,
        joint=joint,
        cross_validation=cross_validation,
        threads=threads,
    ).figures


def _run_of(
    image: np.ndarray, stack: Realizations, categorical: Any, conditions: dict[str, Any]
) -> tuple[Run, np.ndarray | None]:
    """Return the run that `conditions` describe, and the classes of all its images."""
    from ..simulate.arguments import make_problem
    from ..simulate.conditions.local import is_local
    from ..simulate.conditions.targets import targets_of
    from ..simulate.function import EVERY_CONDITION

    if foreign := sorted(conditions.keys() - set(EVERY_CONDITION)):
        raise TerraquiltError(f"validate does not take {', '.join(foreign)}. Give only what describes the site.")
    conditions = {name: value for name, value in conditions.items() if value is not None}
    data = stack.data if is_local(conditions.get("proportions")) else None
    problem = make_problem(image, stack.shape, categorical, data, **conditions)
    run = Run(
        parameters={"data_error": conditions["data_error"]} if "data_error" in conditions else {},
        conditions={name: value for name, value in conditions.items() if name not in ("mask", "data_error")},
    )
    coding = problem.primary.coding
    return run.aiming_at(targets_of(problem, conditions)), coding.levels if coding.categorical else None


def _joint_law(realizations: Any, training_image: Any, kinds: list[Any]) -> JointLaw | None:
    images = [as_volume(image, "training image") for image in training_image]
    if np.ndim(realizations) < 4 or not np.shape(realizations)[1] == len(images) == len(kinds):
        raise TerraquiltError(
            f"With multiband, the image has {len(images)} variables. The realizations must have as many along their "
            "second axis, and `categorical` as many entries."
        )
    if len(images) == 1:
        return None
    joint = JointLaw([f"band {number + 1}" for number in range(len(images))], images, kinds)
    for variables in realizations:
        joint.add([as_volume(values, "realizations") for values in variables])
    return joint


def _of_first_variable(conditions: dict[str, Any]) -> dict[str, Any]:
    own = dict(conditions)
    if np.ndim(own.get("data_error", 0)):
        own["data_error"] = own["data_error"][0]
    if own.get("other_images") is not None:
        own["other_images"] = [image[0] for image in own["other_images"]]
    return own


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
