"""The state of a realization that a patch method is making."""

from typing import NamedTuple

import numpy as np

from ...checks import whole_number
from ...grid import Triple
from ...kernels.random import new_random_state
from ...search.image import SearchImage
from ...search.screen import Screen, new_screen
from ...search.shortlist import Shortlist, new_shortlist
from ...search.template import MAX_TEMPLATE_POINTS, Template, new_template
from .canvas import Canvas
from .cut import Seam, new_seam
from .data_index import DataIndex
from .guide import NO_GUIDE, Guide
from .servosystem import HistogramDrift, Servosystem, new_drift

_CANDIDATES = 3
_SPARE, _CUT_AHEAD = 10, 5  # beyond ε: candidates that the penalties choose among, and that are cut on trial
_PROBES, _MAX_TILES = 64, 128
RECENT = 64  # patches whose sources are remembered


class PatchSettings(NamedTuple):
    """How a patch is chosen."""

    candidates: int  # ε, among which the draw is even
    sill: float  # the mean misfit of unrelated cells
    look_ahead: Triple = (0, 0, 0)  # data this far beyond a patch weigh on it
    data_weight: float = 0.0  # w / (1 − w) of equation 1
    guide_weight: float = 0.0
    zeal_gain: float = 0.0  # 0 holds both weights as they are


class PatchState(NamedTuple):
    """One realization under way."""

    image: SearchImage
    servosystem: Servosystem
    data: DataIndex
    guide: Guide
    rules: PatchSettings
    canvas: Canvas
    template: Template
    screen: Screen
    best: Shortlist
    ranked: Shortlist
    seam: Seam
    drift: HistogramDrift
    recent: np.ndarray  # flat (6, patch), in a ring: each source's first cell, then its shift from where it was pasted
    pasted: np.ndarray  # how many patches so far
    tally: np.ndarray  # how the guide is being followed
    found: np.ndarray  # room for the data of a box
    random_state: np.ndarray


def candidate_count(candidates: int | None) -> int:
    """Return ε as the user gave it, or its default."""
    return _CANDIDATES if candidates is None else whole_number(candidates, "number of candidates", 1, 1000)


def new_patch_state(
    image: SearchImage,
    servosystem: Servosystem,
    rules: PatchSettings,
    canvas: Canvas,
    largest: Triple,
    generator: np.random.Generator,
    data: DataIndex,
    guide: Guide = NO_GUIDE,
) -> PatchState:
    """Return the state of a realization on `canvas`, for patches up to `largest`."""
    kept = rules.candidates + _SPARE
    return PatchState(
        *(image, servosystem, data, guide, rules, canvas),
        template=new_template(largest, image.channels),
        screen=new_screen(_PROBES, _MAX_TILES, kept),
        best=new_shortlist(kept),
        ranked=new_shortlist(rules.candidates + (_CUT_AHEAD if largest[0] == 1 else _CUT_AHEAD // 2)),
        seam=new_seam(largest),
        drift=new_drift(),
        recent=np.full(6 * RECENT, -1e9, np.float32),
        pasted=np.zeros(1, np.int64),
        tally=np.zeros(3),
        found=np.empty(MAX_TEMPLATE_POINTS, np.int64),
        random_state=new_random_state(generator),
    )
