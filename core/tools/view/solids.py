"""Which cells the bodies of a scene hold: a class, or a probability or a value above a threshold."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ....definitions.colours import RAMP
from ... import progress
from ...errors import TerraquiltError
from ...io.raster.header import Header
from ...io.raster.stacks.volume import Volume
from ...options import SceneOptions
from ..site.variables import listed_classes, named_classes
from .cutting import key_of, panel_of


class Solid(NamedTuple):
    """Cells that are drawn in one colour."""

    inside: np.ndarray  # (z, y, x)
    value: float  # the class, or else the threshold
    name: str
    colour: str


def chosen_solids(volume: Volume, field: int, options: SceneOptions) -> Iterator[Solid]:
    """Yield the solids that the classes and the threshold ask for, where `field` is the one shown."""
    variable, threshold = field % volume.header.variables, options.threshold
    header = volume.header.of_variable(variable)
    if options.classes and not header.categorical:
        raise TerraquiltError(f"The {volume.label} holds continuous values. Give a threshold, and no classes.")
    codes = list(dict.fromkeys(named_classes(options.classes, header, volume.label)))
    if not codes and threshold is not None:
        yield _above(volume, field, threshold)
    if codes and threshold is not None and not 0 <= threshold < 1:
        raise TerraquiltError(f"The threshold of classes is a probability, from 0 to below 1, and not {threshold:g}.")
    for done, code in enumerate(codes):
        name, colour = key_of(header)[code]
        if threshold is None:
            values = volume.whole(_maps_of(volume, "class", variable)[0] if header.maps else field)
            yield Solid(values == values.dtype.type(code), code, name, colour)
        else:
            inside = _exceeds(_probability(volume, header, variable, code), threshold)
            yield Solid(inside, code, f"{name}, probability above {threshold:g}", colour)
        progress.report((done + 1) / len(codes))


def _above(volume: Volume, field: int, threshold: float) -> Solid:
    shown = panel_of(volume.header, field, np.zeros(0))
    if shown.key:
        header = volume.header.of_variable(field % volume.header.variables)
        raise TerraquiltError(
            f"The {volume.label} holds classes. Say whose probability the threshold is for (CLASSES, --classes). "
            f"It has: {listed_classes(header)}."
        )
    return Solid(_exceeds(volume.whole(field), threshold), threshold, f"{shown.title} above {threshold:g}", RAMP[-1])


def _exceeds(values: np.ndarray, threshold: float) -> np.ndarray:
    """Compare in the values' own precision: as a double, a stored 0.6 is above 0.6."""
    return np.asarray(values > values.dtype.type(threshold))


def _probability(volume: Volume, header: Header, variable: int, code: float) -> np.ndarray:
    """Return the probability of a class: a summary's own, or its share of the realizations."""
    if header.maps:
        return volume.whole(_maps_of(volume, "probability", variable)[header.classes.index(code)])
    hits, known = np.zeros((2, *volume.grid.shape), np.uint16)
    for field in range(variable, volume.fields, header.variables):
        values = volume.whole(field)
        hits += values == values.dtype.type(code)
        known += ~np.isnan(values)
    return np.asarray(hits.astype(np.float32) / np.maximum(known, 1))


def _maps_of(volume: Volume, kind: str, variable: int) -> list[int]:
    """Return a summary's maps of one kind that describe the same variable as its map number `variable`."""
    header = volume.header
    same = [not header.joint or header.joint[place] == header.joint[variable] for place in range(header.variables)]
    found = [place for place, entry in enumerate(header.maps) if entry["kind"] == kind and same[place]]
    if len(found) < (len(header.of_variable(variable).classes) if kind == "probability" else 1):
        raise TerraquiltError(f"The {volume.label} has no map of the classes. Give a threshold, and no classes.")
    return found
