"""The fields of a borehole log, found by their usual names or else by the words in them."""

import re
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from ..tables import names
from ..tables.class_table import holds_names
from ..tables.fields import Table, bare, words_of

_ENDS = (("from", "to"), ("top", "bottom"), ("top", "base"), ("top", "bot"), ("von", "bis"))
_SHORT_ENDS = (("de", "a"), ("de", "à"), ("van", "tot"), ("da", "a"), ("od", "do"))  # too short to mean much alone
_NOT_OF_A_SAMPLE = {"to", "total", "max", "final", "hole", "well", "drilled", "end", "water", "bedrock", "casing"}
_NOT_OF_A_HOLE = {"bed", "bedding", "foliation", "strata", "structure", "fault", "vein", "joint", "apparent"}
_NOT_A_MEASURE = {"unit", "units", "uom", "datum", "accuracy", "acy", "error", "method", "meth", "source"}
_HEIGHTS = {"elevation", "elev", "rl", "z", "altitude", "alt"}


def end_fields(table: Table) -> tuple[int | None, int | None]:
    """Return the intervals' top and bottom: by their usual names, else a pair named alike, as SAMPFROM and SAMPTO."""
    top, bottom = table.guess(names.TOP_NAMES, "top field"), table.guess(names.BOTTOM_NAMES, "bottom field")
    if top is not None or bottom is not None:
        return top, bottom
    places = {bare(name): place for place, name in enumerate(table.names)}
    pairs = {(places[upper], places[lower]) for upper, lower in _SHORT_ENDS if upper in places and lower in places}
    for name, place in places.items():
        for upper, lower in _ENDS:
            twins = (name[: found.start()] + lower + name[found.end() :] for found in re.finditer(upper, name))
            pairs |= {(place, places[twin]) for twin in twins if twin in places and "date" not in name}
    pairs = {pair for pair in pairs if not any(holds_names(table.columns[place]) for place in pair)}
    return pairs.pop() if len(pairs) == 1 else (None, None)


def depth_field(table: Table) -> int | None:
    """Return the field with each sample's depth."""
    return _found(table, names.DEPTH_NAMES, "depth", {"depth", "bgl", "bgs"}, _NOT_OF_A_SAMPLE)


def station_field(table: Table) -> int | None:
    """Return the field with the depths of a table of surveys."""
    return _found(table, names.STATION_NAMES, "depth", {"depth", "md", "distance"}, _NOT_OF_A_SAMPLE)


def elevation_field(table: Table, taken: Collection[int | None] = ()) -> int | None:
    """Return the field with the elevations of a table of collars, among those that are not `taken`."""
    usual = (*names.COLLAR_NAMES, *names.Z_NAMES, "height")
    free = replace(table, names=["" if place in taken else name for place, name in enumerate(table.names)])
    return _found(free, usual, "collar field", _HEIGHTS, {"bottom", "bot", "base", "end", "water", "bedrock"})


def dip_field(table: Table) -> int | None:
    """Return the field with the holes' dip or inclination."""
    usual = names.DIP_NAMES + names.INCLINATION_NAMES
    return _found(
        table, usual, "dip", {"dip", "plunge", *names.INCLINATION_WORDS}, {"dir", "direction", *_NOT_OF_A_HOLE}
    )


def azimuth_field(table: Table) -> int | None:
    """Return the field with the holes' azimuth."""
    return _found(table, names.AZIMUTH_NAMES, "azimuth", {"azimuth", "azim", "azi", "az", "bearing"}, _NOT_OF_A_HOLE)


def _found(table: Table, usual: tuple[str, ...], role: str, words: set[str], unless: set[str]) -> int | None:
    """Return the field with a `usual` name, else the only numeric one with one of `words` and none of `unless`."""
    if (field := table.guess(usual, role)) is not None:
        return field
    worded = [
        place
        for place, own in enumerate(map(words_of, table.names))
        if words.intersection(own)
        and unless.isdisjoint(own)
        and _NOT_A_MEASURE.isdisjoint(own)
        and not holds_names(table.columns[place])
    ]
    return worded[0] if len(worded) == 1 else None


def starts_beds(depths: np.ndarray, thickness: np.ndarray) -> bool | None:
    """Whether the thicknesses show the depths to be the beds' tops, or their bases. None if they fit both alike."""
    steps = np.diff(depths)
    as_tops = np.isclose(steps, thickness[:-1]).sum() + np.sum(depths == 0)
    as_bases = np.isclose(steps, thickness[1:]).sum() + np.isclose(depths, thickness).sum()
    return None if as_tops == as_bases else bool(as_tops > as_bases)
