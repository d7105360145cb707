"""`fill_gaps`, 40 realizations, on gaps cut from an image, judged by what was cut.

*Discs* have a radius of 15 cells, and are 75 apart. *Stripes* are 6 rows in every 32, with one disc of radius 25.
*Error* is the ranked probability score, in standard deviations of the image. *Best* and *single* are the mean absolute
errors of the best fill and of one realization, over that of GDAL's `fillnodata`. *Roughness* is over the truth's.
*Patterns* is the divergence of the patterns in the gaps from the image's.

The second table has both kinds of gap, and as auxiliary raster a copy of the image that is bent, hazy and noisy. Its
errors are over GDAL's too. The third turns one mechanism off at a time, on discs.
"""

from collections.abc import Iterator

from terraquilt.core.simulate.gaps.tiles import TiledGapFiller

from ..measuring import table
from ..quality.gaps import Judged, discs, judged, other_date, regression_error, stripes
from ..quality.images import images

TIMED = False


def alone() -> Iterator[tuple]:
    for name, image, _ in images("pebbles", "hills", "ridges", "delta_lena", "stone", "WalkerTI", "mud_cracks"):
        for cut in (discs, stripes):
            yield name, cut.__name__, *judged(image, cut(image.shape))


def guided() -> Iterator[tuple]:
    for name, image, _ in images("pebbles", "ridges", "delta_lena"):
        gap, auxiliary = discs(image.shape) | stripes(image.shape), other_date(image)
        without, with_it = judged(image, gap), judged(image, gap, auxiliary=[auxiliary])
        yield name, without.best, with_it.best, regression_error(image, gap, auxiliary), with_it.single, *with_it[:2]


def ablated() -> Iterator[tuple]:
    usual = TiledGapFiller.tuning
    ranking = usual.blended.ranking._replace(servosystem_gain=0.0)
    changes = {
        "nothing": (usual, {}),
        "the kriging (`BLEND=no`)": (usual, {"blend": "no"}),
        "the wide draw": (usual._replace(blended=usual.copied), {}),
        "the damping of the kriging": (usual._replace(damping=0.0), {}),
        "the servosystem": (usual._replace(blended=usual.blended._replace(ranking=ranking)), {}),
        "the weight of the front": (usual._replace(edge_weight=0.0), {}),
    }
    try:
        for name, image, _ in images("pebbles", "mud_cracks"):
            for change, (TiledGapFiller.tuning, settings) in changes.items():
                yield name, change, *judged(image, discs(image.shape), **settings)
    finally:
        TiledGapFiller.tuning = usual


def main() -> None:
    table(("Image", "gaps", *Judged._fields), alone())
    table(("Image", "best without", "best with it", "linear regression", "single", "sureness", "coverage"), guided())
    table(("Image", "without", *Judged._fields), ablated())
