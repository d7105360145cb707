"""`terraquilt makeimage`: draw an object-based training image."""

import re

from ....definitions.images.makeimage import TOOL
from ...errors import TerraquiltError
from ...io.raster.header import Legend, colour_of
from ...io.raster.writer import write_image
from ...options import MakeimageOptions
from ...simulate.runner import settle_seed
from ...synthetic.objects import make_image
from ...synthetic.recipes import Recipe, recipe_of
from ..reading.grid import announced
from ..settings import recorded
from .blank_grid import blank_grid, spacing_of

_DESIGN = ("objects", "proportion", "width", "direction", "levee_width", "length", "amplitude", "thickness")
_OTHER_PROPORTION = 0.1
# Of the background, the objects, their levees, and the others.
_COLOURS = ("#546e7a", "#f5ce60", "#bc794a", "#9cc5a1", "#d98cb3", "#7fb8e0", "#e8e2d0", "#a48fd6", "#d65f4c")


def run(options: MakeimageOptions) -> None:
    """Draw the image and write it."""
    preset, others = options.preset, _other_objects(options)
    legend = _legend(recipe_of(preset, options.objects, options.proportion, others))
    grid = announced(blank_grid(options))
    seed = settle_seed(options.seed)
    design = {name: getattr(options, name) for name in _DESIGN}
    image = make_image(grid.shape, seed=seed, spacing=spacing_of(grid), other_objects=others, preset=preset, **design)
    write_image(options.output, image, grid, True, legend, TOOL.name, recorded(options, TOOL), seed)


def _other_objects(options: MakeimageOptions) -> dict[str, float]:
    kinds, text = options.other_objects or (), options.other_proportions
    try:
        shares = (
            [float(part) for part in re.split(r"[,;\s]+", text.strip())] if text else [_OTHER_PROPORTION] * len(kinds)
        )
    except ValueError:
        shares = []
    if len(shares) != len(set(kinds)) or len(shares) != len(kinds) or (text and not shares):
        raise TerraquiltError(
            f"The other objects ({', '.join(kinds) or 'none'}) and their proportions ({text or 'none'}) do not pair "
            f"up. "
            "Name each kind once, and give each a number with a decimal point, such as 0.1,0.2."
        )
    return dict(zip(kinds, shares, strict=True))


def _legend(recipe: Recipe) -> Legend:
    main, *others = recipe.populations
    names: list[str] = []
    for name in (recipe.background, main.name, main.levee, *(other.name for other in others)):
        names.append(f"{name} {len(names)}" if name in names else name)
    colours = map(colour_of, _COLOURS[: len(names)])
    return Legend(dict(enumerate(names)), dict(enumerate(colours)))
