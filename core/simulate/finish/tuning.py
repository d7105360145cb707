"""The tuned numbers of the last step. The benchmark `finish_ablation` turns each mechanism off in turn."""

from typing import NamedTuple


class FinishTuning(NamedTuple):
    """All of them. Lengths are in correlation lengths."""

    # The cells within so many of the 256 levels of the target share are ranked together. With fewer, each narrow strip
    # of a trend is forced to its share, and the bodies pinch and swell; with more, sharp soft data are overshot.
    peer_levels: float = 14.0
    informed_levels: int = 64  # on either side of a datum's target, of 256: those whose shares it corrects
    # Of the target in plan. Bodies cannot follow finer detail: at 0, a rough map frays their outlines into specks.
    smoothing: float = 0.25
    # Of the noise on a depth, in octaves. At 0, a flat bed swells by whole layers or not at all.
    roughness: float = 0.15
    # At this distance from a datum, an outline may move by as much. Shorter leaves data as specks; longer stops the
    # shares from being met among dense data.
    datum_reach: float = 0.25
    # Of the image's own, between realizations. At 0 each has exactly the target shares, and totals seem certain.
    share_variation: float = 1.0
