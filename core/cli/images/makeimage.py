"""`terraquilt makeimage`: draw an object-based training image."""

import argparse

from ....definitions.images.makeimage import TOOL
from ...io.raster.header import Legend
from ...io.raster.writer import write_image
from ...simulate.runner import settle_seed
from ...synthetic.objects import BACKGROUND, BODY, LEVEE, make_image
from ..grid import announced
from ..options import recorded
from .blank_grid import blank_grid, spacing_of

_DESIGN = ("objects", "proportion", "width", "direction", "levee_width", "length", "amplitude", "thickness")
_NAMES = {"channels": ("background", "channel", "levee"), "ellipses": ("background", "lens", "rim")}
_COLOURS = {BACKGROUND: (84, 110, 122, 255), BODY: (245, 206, 96, 255), LEVEE: (188, 121, 74, 255)}


def run(options: argparse.Namespace) -> None:
    """Draw the image and write it."""
    grid = announced(blank_grid(options))
    seed = settle_seed(options.seed)
    image = make_image(
        grid.shape, seed=seed, spacing=spacing_of(grid), **{name: getattr(options, name) for name in _DESIGN}
    )
    legend = Legend(dict(zip((BACKGROUND, BODY, LEVEE), _NAMES[options.objects], strict=True)), dict(_COLOURS))
    write_image(options.output, image, grid, True, legend, TOOL.name, recorded(options, TOOL), seed)
