"""Every tuned number of gosim and varmax. `python -m benchmarks ablation` turns each mechanism off in turn."""

import math
from dataclasses import dataclass, replace

ByScale = tuple[float, float, float]  # for the coarsest scale, those between, and the finest


@dataclass(frozen=True)
class Tuning:
    """The defaults are gosim's for classes. A comment says what breaks without the mechanism, or on either side."""

    # The *span* is how many of the finest cells a patch covers at the coarsest scale. With a shorter one channels
    # break; a longer one leaves few patterns to choose from, and copies the image.
    lengths_per_span: float = 4.5
    min_length: float = 10.0  # in cells: fine texture hides longer structures from the correlation
    max_image_share: float = 0.2
    max_span: float = 176.0  # more scales than this makes only repeat the image's largest features
    # Patterns cannot fit many more data than this at once, so the span is halved, down to the least.
    max_data_in_span: float = 40.0
    min_span: float = 16.0
    # The least, usual and largest side of a patch. Smaller ones hold no shape; larger ones are slow.
    sides_2d: tuple[int, int, int] = (10, 11, 14)
    sides_3d: tuple[int, int, int] = (7, 8, 10)
    height_per_side: float = 0.65  # beds are thinner than they are wide
    strides_per_side_2d: float = 6.0  # with fewer, a cell has too few patches to mend a break
    strides_per_side_3d: float = 3.0

    # The structures form at the coarsest scale, where an iteration is cheap. Finer scales only sharpen them.
    iterations: int = 54
    iteration_divisors: ByScale = (1, 9, 18)
    stride_factors: ByScale = (1, 1.5, 2)
    candidates: int = 24
    max_draws: ByScale = (math.inf, 4, 2)  # more would find the plain patterns that are near to a blurred field
    reaches: ByScale = (64, 16, 4)  # of the random search, in cells
    passes: int = 1  # of PatchMatch in an E-step. Several start afresh, as published; one goes on from the last
    max_exhaustive: int = 0  # a scale with no more patterns than this tries them all

    data_weight: float = 0.7
    data_growth: float = 50.0  # of the data's odds, from the coarsest scale to the finest
    data_count_power: float = 0.5  # equation 10 has 1, by which many data in a patch count no more than one
    data_in_place: bool = True  # relocated to a coarse cell, data fix boundaries where they are not
    usual_misfit: float = 0.2  # of a pattern, in standard deviations: data with this error have half their weight
    examples: int = 24  # patterns tried for a datum that a match misses. Without them a rare class is left a speck

    data_ramp: float = 30.0
    usage_penalty_rates: ByScale = (0.3, 0.3, 0.0)  # without them junctions, rare classes and texture fade
    anchor: float = 0.4
    anchored_share: float = 0.75
    servosystem_rate: float = 0.45
    max_bias: float = 255.0
    carry: float = 0.28
    mended: bool = True
    start_floor: float = 0.02
    auxiliary_contrast: float = 1.0

    weighted_update: bool = True  # equal weights in equation 12 blur edges, and show the lattice
    detail_kept: bool = True  # without it continuous values end as a blurred mean
    rank_scaled: bool = True  # on a linear scale, the bulk of skewed values shares a few bytes
    bilinear: bool = False  # whether a field is enlarged so, and not by Lanczos's filter
    kriged_residuals: bool = True  # without them smooth fields predict far worse than kriging
    finest_matched: bool = False  # whether the whole field's histogram is matched at the finest scale too

    # Variance maximization.
    max_gain: float = 1.0
    mean_interval: int = 3  # iterations between two updates of the ensemble's mean; 1 is slower, and no better
    contrast_kept: bool = True  # otherwise the push raises the contrast until hills and hollows saturate
    data_spared: bool = True  # realizations that are pushed apart beside a datum meet it in a spike


GOSIM_CLASSES = Tuning()
GOSIM_VALUES = Tuning(iterations=27)  # they settle sooner, and then converge on a copy
VARMAX_CLASSES = GOSIM_CLASSES
VARMAX_VALUES = replace(GOSIM_VALUES, max_gain=1.2)  # wider limits let a plain pattern stand in for any other

_PLAIN = Tuning(
    stride_factors=(1, 1, 1),
    candidates=1,
    max_draws=(math.inf, math.inf, math.inf),
    reaches=(2**30, 2**30, 2**30),
    passes=5,
    data_in_place=False,
    examples=0,
    data_ramp=1.0,
    usage_penalty_rates=(0, 0, 0),
    anchor=0.0,
    mended=False,
    weighted_update=False,
    detail_kept=False,
    rank_scaled=False,
    kriged_residuals=False,
    finest_matched=True,
    contrast_kept=False,
    data_spared=False,
    mean_interval=1,
)
GOSIM_PUBLISHED = replace(_PLAIN, data_count_power=1.0)
VARMAX_PUBLISHED = replace(
    _PLAIN, iterations=20, data_growth=10.0, data_count_power=0.0, max_exhaustive=4096, bilinear=True, max_gain=8.0
)
