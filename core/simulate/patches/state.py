"""The state of a realization that a patch method is making."""

from typing import NamedTuple

import numpy as np

from ...checks import whole_number
from ...grid import Triple
from ...kernels.random import new_random_state
from ...kernels.references import by_reference
from ...search.image import SearchImage
from ...search.screen import Screen, new_screen
from ...search.shortlist import Shortlist, new_shortlist
from ...search.template import MAX_TEMPLATE_POINTS, Template, new_template
from .bank import Layout
from .canvas import Canvas
from .cut import Seam, new_seam
from .data_index import NO_DATA_INDEX, DataIndex
from .guide import NO_GUIDE, Guide
from .servosystem import HistogramDrift, Servosystem, new_drift
from .tuning import CandidateRanking, PatchTuning, Steering

RECENT = 64  # patches whose sources are remembered


@by_reference
class PatchSettings(NamedTuple):
    """How a patch is chosen."""

    candidates: int  # ε, among which the draw is even
    sill: float  # the mean misfit of unrelated cells
    ranking: CandidateRanking = CandidateRanking()
    steering: Steering = Steering()
    look_ahead: Triple = (0, 0, 0)  # data this far beyond a patch weigh on it
    data_odds: float = 0.0  # w / (1 − w) of equation 1
    look_ahead_odds: float = 0.0  # the same for the data beyond the patch
    data_exponent: float = 0.5  # the data's misfit is divided by this power of their number. Equation 1 has 1


@by_reference
class PatchModel(NamedTuple):
    """What all realizations of a problem share."""

    image: SearchImage
    layout: Layout
    servosystem: Servosystem
    settings: PatchSettings
    data: DataIndex = NO_DATA_INDEX
    guide: Guide = NO_GUIDE


@by_reference
class PatchState(NamedTuple):
    """One realization under way."""

    model: PatchModel
    canvas: Canvas
    template: Template
    screen: Screen
    best: Shortlist
    ranked: Shortlist
    seam: Seam
    drift: HistogramDrift
    recent: np.ndarray  # flat (6, patch), in a ring: each source's first cell, then its shift from where it was pasted
    pasted: np.ndarray  # how many patches so far
    found: np.ndarray  # room for the data of a box
    random_state: np.ndarray


def candidate_count(candidates: int | None, default: int = PatchTuning().candidates) -> int:
    """Return ε as the user gave it, or its default."""
    return default if candidates is None else whole_number(candidates, "number of candidates", 1, 1000)


def new_patch_state(
    model: PatchModel,
    canvas: Canvas,
    largest: Triple,
    generator: np.random.Generator,
    *,
    tuning: PatchTuning = PatchTuning(),  # noqa: B008, it is immutable
    target_offset: np.ndarray | float = 0.0,
) -> PatchState:
    """Return the state of a realization on `canvas`, for patches up to `largest`."""
    candidates = model.settings.candidates
    channels = len(model.image.weights)
    kept = candidates + tuning.spare_candidates
    return PatchState(
        model=model,
        canvas=canvas,
        template=new_template(largest, channels),
        screen=new_screen(samples=tuning.probes, max_tiles=tuning.max_tiles, kept=kept, channels=channels),
        best=new_shortlist(kept),
        ranked=new_shortlist(candidates + tuning.trial_cuts // (1 if largest[0] == 1 else 2)),
        seam=new_seam(largest),
        drift=new_drift(target_offset),
        recent=np.full(6 * RECENT, -1e9, np.float32),
        pasted=np.zeros(1, np.int64),
        found=np.empty(MAX_TEMPLATE_POINTS, np.int64),
        random_state=new_random_state(generator),
    )
