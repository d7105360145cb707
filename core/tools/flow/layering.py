"""The layers in which a stack's cells are joined: those of its own simulation, unless the user asks for others."""

import logging
from dataclasses import replace
from typing import Protocol

import numpy as np

from ...errors import TerraquiltError
from ...flow.layers import ModelLayers
from ...grid import Grid
from ...io.raster.header import Header
from ...options import SiteOptions
from ...site.layering import Surfaces
from ..reading.surfaces import read_surfaces

log = logging.getLogger(__name__)

BYTES_PER_LAYERED_CELL = 70  # the faces, and the links between the stack's cells and the layers'
_HOW = {
    "top": "parallel to the top surface",
    "bottom": "parallel to the bottom surface",
    "proportional": "in proportion between the surfaces",
}


class LayeringOptions(Protocol):
    """The options of a tool that lays layers through a stack."""

    @property
    def top_surface(self) -> str | None: ...
    @property
    def bottom_surface(self) -> str | None: ...
    @property
    def layering(self) -> str: ...


def may_follow_surfaces(options: LayeringOptions, header: Header) -> bool:
    """Whether a stack's layers may be other than the flat ones in which it is stored."""
    if options.layering != "auto":
        return options.layering != "flat"
    names = [header.parameters.get(f"{side}_surface") for side in ("top", "bottom")]
    return any([header.surfaces, options.top_surface, options.bottom_surface, *names])


class StackLayers:
    """The layers through the cells `known` in a stack's first realization, and through those of any other."""

    def __init__(self, options: LayeringOptions, header: Header, box: Grid, known: np.ndarray) -> None:
        self._surfaces = _surfaces(options, header, box, known)
        own = header.parameters.get("layering")
        self.layering = options.layering if options.layering != "auto" else own if own in _HOW else "flat"
        self.first = ModelLayers.following(box, known, self._surfaces, self.layering)
        if not self.first.grid.active.any():
            raise TerraquiltError(
                "The top surface lies nowhere above the bottom surface. Check that both are elevations."
            )
        if options.layering == "auto" and self.layering == "flat" and may_follow_surfaces(options, header):
            self._mend_if_cut_apart()
        if self.layering != "flat" and box.shape[0] > 1:
            log.info("The aquifer is cut into %d layers, %s.", self.first.grid.shape[0], _HOW[self.layering])
            if not self._surfaces:
                log.info("The stack does not hold its surfaces, so the outline of its cells stands for them.")

    def through(self, known: np.ndarray) -> ModelLayers:
        """Return the layers through the cells that a realization has values in."""
        if np.array_equal(known, self.first.known):
            return self.first
        return ModelLayers.following(self.first.box, known, self._surfaces, self.layering)

    def _mend_if_cut_apart(self) -> None:
        bodies, pieces = self.first.bodies()[1], self.first.pieces_in_plan()
        if bodies > pieces:
            log.info("Flat layers would cut the aquifer's %d piece(s) in plan into %d bodies.", pieces, bodies)
            self.layering = "proportional"
            self.first = ModelLayers.following(self.first.box, self.first.known, self._surfaces, self.layering)


def _surfaces(options: LayeringOptions, header: Header, box: Grid, known: np.ndarray) -> Surfaces | None:
    """Return the surfaces that are given, and the stack's own for the others."""
    asked = SiteOptions(top_surface=options.top_surface, bottom_surface=options.bottom_surface)
    given = read_surfaces(asked, replace(box, shape=(2, *box.shape[1:])), np.asarray(known.any(axis=0)))
    if given is None or header.surfaces is None:
        return given or header.surfaces
    own = header.surfaces
    return Surfaces(
        given.top if options.top_surface else own.top, given.bottom if options.bottom_surface else own.bottom
    )
