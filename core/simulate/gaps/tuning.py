"""The tuned numbers of gap filling. The benchmark turns each mechanism off, and measures the loss."""

from typing import NamedTuple

from ..patches.tuning import CandidateRanking, PatchTuning


class GapTuning(NamedTuple):
    """All of them."""

    # The search for patches that are pasted as they are. With more candidates, their seams show.
    copied: PatchTuning = PatchTuning()
    # And for those that auxiliary rasters guide: the servosystem would fight them, and add a third to the error.
    guided: PatchTuning = PatchTuning(ranking=CandidateRanking(servosystem_gain=0.0))
    # And for blended ones, which have no seams. Each search sees a random part of the image, and the draw is even:
    # else all realizations take the same few places, their spread is too narrow, and their mean is worse.
    blended: PatchTuning = PatchTuning(ranking=CandidateRanking(tolerance=1.0), candidates=6, max_tiles=48)
    # And for smooth ground, of which a fill keeps only its source's kriging errors. Sources are drawn almost at random:
    # those that match best are plain places, with small errors, and the fills would be three times too sure.
    smooth: PatchTuning = PatchTuning(ranking=CandidateRanking(tolerance=1.0), candidates=6, max_tiles=1)
    depth: float = 0.35  # of the patch: known cells further from its empty ones would only rule out good joins
    edge_weight: float = 1.0  # of the front's cells against all known ones. Nothing is cut, so a misfit there is a seam
    nearby: int = 160  # cells within which a source is sought. Further away, a scene is another landscape
    max_channels: int = 6  # of a raster's bands, evenly spaced, that the search compares. More only cost time
    neighbours: int = 10  # of a kriged cell on its own lattice. With under 8, some lie on one side only
    rays: int = 16  # along which a coarse lattice finds the rim. With 8, kriging errs 1% more; 32 only cost time
    # Of the correction, where kriging explains nothing. At 0 sharp shapes glow; at 1 the mean of the fills is worse.
    damping: float = 0.55
    plane_share: float = 0.5  # of the variance, from which a slope is taken off. Left on, no patch would match
    # Of the auxiliary rasters' prediction in the search, against the known cells. At 1, copies stray from a good guide;
    # at 12, they follow its errors. A blended fill has the prediction added, and seeks only the residuals' texture.
    guide_weight: float = 4.0
    blended_guide_weight: float = 1.0
    min_guided_side: int = 5  # a well guided patch shrinks to this, since no large one matches its guide
    max_guided_stages: int = 3  # sets of auxiliary rasters in a window. Each costs a regression
    best_of: int = 40  # realizations, at least, behind the best fill. Chance adds about 2% to its error; with 10, 8%
