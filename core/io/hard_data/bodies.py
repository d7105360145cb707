"""The labels by which hard data are known to lie in one body, or in different ones."""

import logging

import numpy as np

from ...errors import TerraquiltError
from ...grid import HardData
from ..tables.fields import cell_text
from .placement import Placement

log = logging.getLogger(__name__)


def body_labels(placement: Placement) -> HardData:
    """Return the label of each informed cell, as text. It is empty where there is none, or 0."""
    samples, (cells, values) = placement.samples, placement.data
    texts = np.array([cell_text(cell) for cell in (() if samples.bodies is None else samples.bodies)], str)
    texts[texts == "0"] = ""
    if not (texts != "").any():
        raise TerraquiltError(f"The body field of the {samples.label} holds no label. Fill it, or leave it out.")
    places = np.searchsorted(cells, placement.cell)
    counts = (texts[placement.sample] != "") & (values[places] == samples.values[placement.sample])
    places, own = places[counts], texts[placement.sample[counts]]
    labels = np.zeros(len(cells), texts.dtype)
    labels[places] = own
    for place in np.flatnonzero(labels[places] != own):
        raise TerraquiltError(
            f"Data of the bodies {str(own[place])!r} and {str(labels[places[place]])!r} share a cell, and cannot be "
            "apart there. Use smaller cells, or check the labels."
        )
    if lost := sorted(set(texts.tolist()) - set(labels.tolist()) - {""}):
        log.warning("Bodies whose data all lie off the grid or are outvoted, left out: %s.", ", ".join(map(repr, lost)))
    log.info("Bodies: %d label(s) in %d cell(s).", len(np.unique(own)), np.count_nonzero(labels != ""))
    return HardData(cells, labels)
