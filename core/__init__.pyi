# Written by scripts/generate from the functions. Edit those, then run it.
# ruff: noqa: F401

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from . import tools as tools
from .analysis.summary import summarize as summarize
from .analysis.uphill import uphill_effort as uphill_effort
from .errors import TerraquiltError as TerraquiltError
from .inference.fit_image import fit_image as fit_image
from .inference.matching.function import match_observations as match_observations
from .io.memory.stacks import open_stack as open_stack
from .selection.select import select_image as select_image
from .simulate.fill_gaps import fill_gaps as fill_gaps
from .simulate.simulator import Simulator as Simulator
from .synthetic.gaussian import gaussian_field as gaussian_field
from .synthetic.objects import make_image as make_image
from .synthetic.solid import build_image as build_image
from .validation.cross.function import cross_validate as cross_validate
from .validation.validate import validate as validate

def quilt(
    training_image: Any,
    shape: Any,
    categorical: bool | None = None,
    hard_data: Any = None,
    realizations: int = 1,
    seed: int | None = None,
    threads: int | None = None,
    *,
    patch_size: Any = None,
    overlap: Any = None,
    candidates: int | None = None,
    data_weight: float | None = None,
    as_published: bool = False,
    data_error: Any = None,
    lower: Any = None,
    upper: Any = None,
    mask: Any = None,
    auxiliary: Any = None,
    image_auxiliary: Any = None,
    auxiliary_matching: str = "auto",
    auxiliary_weight: float | None = None,
    soft_data: Any = None,
    proportions: Any = None,
    bodies: Any = None,
    blocks: Any = None,
    rotation: Any = None,
    scaling: Any = None,
    other_images: Any = None,
    zones: Any = None,
    multiband: bool = False,
) -> np.ndarray:
    """Simulate by conditional image quilting (Mahmud et al. 2014)."""

def fpsim(
    training_image: Any,
    shape: Any,
    categorical: bool | None = None,
    hard_data: Any = None,
    realizations: int = 1,
    seed: int | None = None,
    threads: int | None = None,
    *,
    patch_size: Any = None,
    candidates: int | None = None,
    data_weight: float | None = None,
    gradient_bins: int | None = None,
    as_published: bool = False,
    data_error: Any = None,
    lower: Any = None,
    upper: Any = None,
    mask: Any = None,
    auxiliary: Any = None,
    image_auxiliary: Any = None,
    auxiliary_matching: str = "auto",
    auxiliary_weight: float | None = None,
    soft_data: Any = None,
    proportions: Any = None,
    bodies: Any = None,
    blocks: Any = None,
) -> np.ndarray:
    """Simulate by FPSIM (Abdollahifard 2016), which follows the image's edges first."""

def gosim(
    training_image: Any,
    shape: Any,
    categorical: bool | None = None,
    hard_data: Any = None,
    realizations: int = 1,
    seed: int | None = None,
    threads: int | None = None,
    *,
    patch_size: Any = None,
    overlap: Any = None,
    candidates: int | None = None,
    scales: int | None = None,
    iterations: Any = None,
    data_weight: Any = None,
    histogram_matching: str = "global",
    start: str = "gaussian",
    reclassification: str = "vote",
    extra_images: int = 0,
    as_published: bool = False,
    data_error: Any = None,
    lower: Any = None,
    upper: Any = None,
    mask: Any = None,
    auxiliary: Any = None,
    image_auxiliary: Any = None,
    auxiliary_matching: str = "auto",
    auxiliary_weight: float | None = None,
    soft_data: Any = None,
    proportions: Any = None,
    bodies: Any = None,
    blocks: Any = None,
) -> np.ndarray:
    """Simulate by global optimization (Yang et al. 2016)."""

def varmax(
    training_image: Any,
    shape: Any,
    categorical: bool | None = None,
    hard_data: Any = None,
    realizations: int = 1,
    seed: int | None = None,
    threads: int | None = None,
    *,
    diversity: float = 0.2,
    patch_size: Any = None,
    overlap: Any = None,
    candidates: int | None = None,
    scales: int | None = None,
    iterations: Any = None,
    data_weight: Any = None,
    histogram_matching: str = "global",
    start: str = "gaussian",
    as_published: bool = False,
    data_error: Any = None,
    lower: Any = None,
    upper: Any = None,
    mask: Any = None,
    auxiliary: Any = None,
    image_auxiliary: Any = None,
    auxiliary_matching: str = "auto",
    auxiliary_weight: float | None = None,
    soft_data: Any = None,
    proportions: Any = None,
    bodies: Any = None,
    blocks: Any = None,
) -> np.ndarray:
    """Simulate by variance maximization (Abdollahifard et al. 2019)."""

def direct_sampling(
    training_image: Any,
    shape: Any,
    categorical: bool | None = None,
    hard_data: Any = None,
    realizations: int = 1,
    seed: int | None = None,
    threads: int | None = None,
    *,
    neighbours: int | None = None,
    scan_fraction: float | None = None,
    data_error: Any = None,
    lower: Any = None,
    upper: Any = None,
    mask: Any = None,
    auxiliary: Any = None,
    image_auxiliary: Any = None,
    auxiliary_matching: str = "auto",
    auxiliary_weight: float | None = None,
    soft_data: Any = None,
    proportions: Any = None,
    bodies: Any = None,
    blocks: Any = None,
    rotation: Any = None,
    scaling: Any = None,
    other_images: Any = None,
    zones: Any = None,
    multiband: bool = False,
) -> np.ndarray:
    """Simulate cell by cell, by direct sampling (Mariethoz, Renard and Straubhaar 2010)."""
