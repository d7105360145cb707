"""Every tuned number of gosim and varmax. The benchmark `optimization_ablation` turns each mechanism off in turn."""

import math
from dataclasses import dataclass, replace

ByScale = tuple[float, float, float]  # for the coarsest scale, those between, and the finest


@dataclass(frozen=True)
class OptimizationTuning:
    """The defaults are for classes. A comment says what breaks without the mechanism, or on either side of a number."""

    # The *span* is how many of the finest cells a patch covers at the coarsest scale. With a shorter one channels
    # break; a longer one leaves few patterns to choose from, and copies the image.
    lengths_per_span: float = 4.5
    min_length: float = 10.0  # in cells: fine texture hides longer structures from the correlation
    max_image_share: float = 0.2
    max_span: float = 176.0  # more scales than this makes only repeat the image's largest features
    # So few patterns fit more data than this that all realizations take the same. The span is then halved.
    max_data_in_span: float = 8.0
    min_span: float = 16.0
    # The least, usual and largest side of a patch. Smaller ones hold no shape; larger ones are slow.
    sides_2d: tuple[int, int, int] = (10, 11, 14)
    sides_3d: tuple[int, int, int] = (7, 8, 10)
    bed_delay: float = 2.4  # scales, for each doubling of the elongation. With less, coarse cells blur thin beds
    height_per_side: float = 0.65  # beds are thinner than they are wide
    strides_per_side_2d: float = 7.0  # with fewer, a cell has too few patches to mend a break
    strides_per_side_3d: float = 3.0

    # The structures form at the coarsest scale, where an iteration is cheap. Finer scales only sharpen them.
    iterations: int = 54
    min_iteration_share: float = 0.4  # they are halved with the span, since data fix the structures sooner
    iteration_divisors: ByScale = (1, 9, 18)
    stride_factors: ByScale = (1, 1.5, 2)
    candidates: int = 12  # more are slower, and no better; with fewer, channels break
    max_draws: ByScale = (math.inf, 4, 2)  # more would find the plain patterns that are near to a blurred field
    reaches: ByScale = (64, 16, 4)  # of the random search, in cells
    passes: int = 1  # of PatchMatch in an E-step. Several start afresh, as published; one goes on from the last
    # Of the patches' mean misfit: one that fits better tries only its neighbours' patterns. At 2, channels break.
    settled: float = 1.0
    max_exhaustive: int = 0  # a scale with no more patterns than this tries them all

    data_weight: float = 0.7  # lower leaves data in specks; higher makes the maps too sure
    data_growth: float = 50.0  # of the data's odds, from the coarsest scale to the finest
    # Their growth within the coarsest scale. At 1, the same few patterns win before a realization has its own shapes.
    data_ramp: float = 100.0
    data_count_power: float = 1.0  # of equation 10. The variance paper does not divide by the number of data
    usual_misfit: float = 0.2  # of a pattern, in standard deviations: data with this error have half their weight
    examples: int = 12  # patterns tried for a datum that a match misses. Without them a rare class is left a speck
    repaired: bool = True  # without the repair by quilting, data leave channels with dead ends
    kriged_residuals: bool = True  # without them smooth fields predict far worse than kriging

    usage_penalty_rates: ByScale = (0.3, 0.3, 0.0)  # without them junctions, rare classes and texture fade
    # Of the target shares' excess over the image's, as a bias on the patterns. At 0, patterns level any target out.
    target_weights: ByScale = (2.0, 1.0, 0.0)
    auxiliary_contrast: float = 1.0  # an auxiliary variable's variance over the simulated one's, at a weight of 1

    weighted_update: bool = True  # equal weights in equation 12 break more channels, and show the lattice
    detail_kept: bool = True  # without it, averaging smooths an image's cell-to-cell noise
    rank_scaled: bool = True  # on a linear scale, the bulk of skewed values shares a few bytes
    bilinear: bool = False  # whether a field is enlarged so, as in the variance paper, and not by Lanczos's filter
    finest_matched: bool = False  # whether the whole field's histogram is matched at the finest scale too

    # Variance maximization.
    max_gain: float = 1.0  # the limit of the multiplier z. Above 1, a plain pattern stands in for any other
    mean_interval: int = 3  # iterations between two updates of the ensemble's mean; 1 is slower, and no better
    contrast_kept: bool = True  # otherwise the push raises the contrast, and roughens the field

    def for_target_shares(self) -> "OptimizationTuning":
        """Usage penalties would level a trend."""
        return replace(self, usage_penalty_rates=(0, 0, 0))

    def for_dense_classes(self) -> "OptimizationTuning":
        """Dense data hold a map's channels together, so that fewer patches and examples do."""
        return replace(self, strides_per_side_2d=4.7, stride_factors=(1, 1, 1.4), examples=6)


CLASSES = OptimizationTuning()
# Values settle sooner, and then converge on a copy: the more so with a lighter search. On the classes' lattice in 3-D
# they lose some of their patterns.
VALUES = OptimizationTuning(iterations=21, candidates=24, settled=0.0, strides_per_side_3d=3.5)

_PLAIN = OptimizationTuning(
    max_data_in_span=math.inf,
    stride_factors=(1, 1, 1),
    candidates=1,
    max_draws=(math.inf, math.inf, math.inf),
    reaches=(2**30, 2**30, 2**30),
    passes=5,
    settled=0.0,
    data_ramp=1.0,
    examples=0,
    repaired=False,
    kriged_residuals=False,
    usage_penalty_rates=(0, 0, 0),
    weighted_update=False,
    detail_kept=False,
    rank_scaled=False,
    finest_matched=True,
    mean_interval=1,
    contrast_kept=False,
)
GOSIM_PUBLISHED = _PLAIN
VARMAX_PUBLISHED = replace(
    _PLAIN, iterations=20, data_growth=10.0, data_count_power=0.0, max_exhaustive=4096, bilinear=True, max_gain=8.0
)
