"""The tuned numbers of the patch methods. The ablation benchmark turns each mechanism off, and measures the loss."""

from typing import NamedTuple


class CandidateRanking(NamedTuple):
    """How a search's best candidates are ordered. Penalties are shares of those candidates' mean distance."""

    # A candidate that is ε times this worse than the best is not drawn. Without it, the joins of fpsim are rougher.
    tolerance: float = 0.07
    # For taking a recent patch's source again. Without it, the same piece recurs across a realization.
    repeat_penalty: float = 0.15
    # For each recent patch whose copy it would go on with. Without it, fpsim copies large parts of the image whole.
    copy_penalty: float = 0.25
    # Of the errors along the cut, against the overlap's misfit. Without it, cuts sever channels.
    cut_error_weight: float = 25.0
    # Of the servosystem. Without it, plain patches of the commonest class win, since they match most easily. Higher,
    # and it outweighs the overlap.
    servosystem_gain: float = 0.04
    # Of the drift, from one patch to the next. At 1, a large grid would repay in one corner what it drew in another.
    servosystem_memory: float = 0.98
    # Patches to come whose target already counts. With fewer, a small grid lags its target; with more, it overshoots.
    servosystem_lead: float = 4.0


class Steering(NamedTuple):
    """How hard data weigh on the choice of a patch."""

    # w of the quilting paper's equation 1. Higher, and channels break to reach data; lower, and more need repair.
    data_weight: float = 0.23
    # A datum at the end of the look-ahead weighs exp(-this) of one in the patch.
    fading: float = 2.5
    # Of the rim of a part that is drawn anew, against all cells of a healing window. At 0, bodies step at the rim.
    rim_weight: float = 1.0


class Repairing(NamedTuple):
    """How a window is simulated anew. Costs are amounts of novel patterns, of which a dead end has about a half."""

    # Of a missed datum. It must outweigh the defects that reaching the datum can leave.
    datum_cost: float = 8.0
    # A tile with less is left alone.
    min_novelty: float = 0.08
    # A repair may cost this much more than it saves, so that a dead end can move on until it meets a body.
    slack: float = 0.3
    # Of the window over a defect, in patches.
    min_window: float = 0.5
    max_window: float = 1.6
    # Of the window. A wider overlap leaves too little of it free to change.
    overlap_share: float = 0.18
    # Of the window's data in the search, beside a missed one's 1.
    data_weight: float = 0.8
    # The candidates that are quilted on trial.
    trials: int = 8


class PatchTuning(NamedTuple):
    """All of them. Kernels get the first three."""

    ranking: CandidateRanking = CandidateRanking()
    steering: Steering = Steering()
    repairing: Repairing = Repairing()
    candidates: int = 3  # ε. More give rougher joins; the penalties already supply variety
    spare_candidates: int = 10  # beyond ε, that the penalties choose among
    trial_cuts: int = 2  # beyond ε: candidates that are cut on trial; half as many in 3-D, where a cut is dear
    probes: int = 64  # fewer miss thin structures in the overlap; more only cost time
    max_tiles: int = 128  # of 128 positions, that a search sees. It bounds the time on a large image
    look_ahead_spacings: float = 0.8  # without a look-ahead, patches run into data that they have not seen
    look_ahead_patches: float = 0.6  # at most
    overlap_share: float = 0.16  # of the patch. More copies more, and takes more patches
    max_overlap_share: float = 0.27  # where data shrink the patch, the overlap keeps its width up to this
    spacings_per_patch: float = 2.3  # a larger patch holds more class data than any part of the image can fit
    auxiliary_weight: float = 4.0  # times the user's. At 1, a path that has strayed from a trend goes on straying
    # Of the target shares, against the overlap. Lower leaves more to the swelling of bodies; higher breaks channels.
    guide_weight: float = 3.5
    shrinking_by_detail: float = 0.6  # at 0, no part of the image fits sharp soft data or auxiliaries
    min_patch_share: float = 0.6  # of the size without data. Smaller patches lose the image's large structures
    share_variation: float = 1.0  # of the image's own, between realizations. At 0, totals seem three times too sure
    kriged_target: bool = True  # without it, the servosystem pulls the shares from what the data say
    levelling: bool = True  # without it, the seams of a smooth field are most of its error among dense data
    healing_passes: int = 3  # without them, a section of long beds has upright steps where patches meet
    # The share of the image's straight contacts that are too short to be taken for seams.
    usual_contacts: float = 0.999
    healing_scale: float = 0.5  # of the patch. A smaller window only moves a step; a larger one finds no like pattern
    splitting: bool = True  # without it, a missed datum is a speck
    first_window: float = 0.85  # of the patch, over a missed datum
    window_shrinking: float = 0.6  # each window has half of the last one's side, plus overlap
    large_windows: int = 3  # the smaller windows come last, for the data that all else has missed
    repair_rounds: int = 12  # without them, data leave channels with dead ends
    repairs_per_patch: float = 0.5  # in the first round, at most. It bounds the time on a speckled image
    repair_decay: float = 0.75  # of that bound, by round. Where defects dwindle more slowly, repair is of no use


class GrowthTuning(NamedTuple):
    """Those of a fill front."""

    patch_scale: float = 1.3  # of quilting's patch, since half of a patch on the front is filled already
    depth: float = 0.15  # of the patch: known cells further from its empty ones would only rule out good joins
    edge_weight: float = 1.0  # of the front's cells against all known ones. Nothing is cut, so a misfit there is a seam
    min_listed: int = 100  # a shorter gradient list widens, or the same few patches would recur
    max_listed: int = 250  # a longer one is sampled: the flat list of a binary image is most of the image
    exact_effort: int = 5  # times as many for classes, which must join exactly, and with data


class InpaintingTuning(NamedTuple):
    """Those of drawing a part of a field anew."""

    search: PatchTuning = PatchTuning(repairs_per_patch=1.0)
    depth: float = 0.25  # as for `GrowthTuning`
    edge_weight: float = 3.0
    # The windows of each pass that heals the joins, over the patch. Without them, each step of a chain leaves specks.
    healing_scales: tuple[float, ...] = (0.55, 0.33)
    # Of the servosystem's aim against what the field lacks. At 0, a long chain loses its bodies; at 10, it overshoots.
    restoring_gain: float = 3.0
