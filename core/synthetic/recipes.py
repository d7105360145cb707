"""The kinds of object that an image can hold, and the presets that combine them for a geological setting."""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from ..checks import real_number
from ..errors import TerraquiltError
from . import bodies

DEFAULT_PROPORTION = 0.3
_MAX_PROPORTION = 0.95


class Population(NamedTuple):
    """The bodies of one class."""

    name: str
    plural: str
    bodies: Callable[[bodies.Design, np.random.Generator], Iterator[bodies.Body]]
    length: float  # in widths
    proportion: float = DEFAULT_PROPORTION
    width: float = 1  # this and the thickness are factors on the sizes that suit the image
    thickness: float = 1
    levee_width: float = 0  # in widths
    amplitudes: float = 7  # the length over the amplitude
    scatter: float = 0
    fines_downstream: bool = False
    levee: str = "levee"


class Recipe(NamedTuple):
    """The main objects, the others that lie in their background, and that background's name."""

    populations: tuple[Population, ...]
    background: str = "background"


KINDS = {
    "channels": Population("channel", "channels", bodies.channels, 10),  # a river's bends are about ten widths long
    "ellipses": Population("lens", "ellipses", bodies.ellipses, 3, levee="rim"),
    "lobes": Population("lobe", "lobes", bodies.lobes, 2, width=2, scatter=20, levee="fringe"),
    "beds": Population("bed", "beds", bodies.beds, 14, amplitudes=20, levee="margin"),
    "meanders": Population("channel", "meanders", bodies.meanders, 9, scatter=4),
}
_STREAMS = KINDS["channels"]._replace(bodies=bodies.streams)
PRESETS = {
    "braided-river": Recipe(
        (
            _STREAMS._replace(proportion=0.38, width=0.6, length=13, amplitudes=8, scatter=9),
            KINDS["ellipses"]._replace(name="gravel bar", plural="bars", proportion=0.3, width=1.2, length=3.2),
        ),
        "overbank fines",
    ),
    "meandering-river": Recipe(
        (
            KINDS["meanders"]._replace(proportion=0.2, width=0.7, levee_width=0.4),
            KINDS["lobes"]._replace(
                name="splay", plural="splays", proportion=0.06, width=1.2, thickness=0.4, scatter=90
            ),
        ),
        "floodplain",
    ),
    "alluvial-fan": Recipe(
        (
            _STREAMS._replace(proportion=0.28, width=0.7, length=14, amplitudes=14, scatter=7, fines_downstream=True),
            KINDS["lobes"]._replace(proportion=0.2, width=1.6, thickness=0.6, scatter=12, fines_downstream=True),
        ),
        "mud",
    ),
    "buried-valleys": Recipe(
        (_STREAMS._replace(name="valley fill", plural="valleys", width=1.7, thickness=2.5, amplitudes=11, scatter=32),),
        "till",
    ),
}


def recipe_of(preset: str, objects: str, proportion: float, others: Mapping[str, float] | None) -> Recipe:
    """Return what to draw. Beside a preset, `objects` and `proportion` count where they are not the defaults."""
    if preset not in ("none", *PRESETS):
        raise TerraquiltError(f"The preset must be one of {', '.join(map(repr, PRESETS))}, not {preset!r}.")
    if others is not None and not isinstance(others, Mapping):
        raise TerraquiltError(f"The other objects must be a dict such as {{'lobes': 0.1}}, not {others!r}.")
    asked = _kind(objects, proportion)
    recipe = PRESETS.get(preset, Recipe((asked,)))
    main, *rest = recipe.populations
    if objects != "channels":
        main = asked._replace(proportion=main.proportion)
    if asked.proportion != DEFAULT_PROPORTION:
        main = main._replace(proportion=asked.proportion)
    populations = (main, *rest, *(_kind(name, share) for name, share in (others or {}).items()))
    if (total := sum(population.proportion for population in populations)) > _MAX_PROPORTION + 1e-9:
        raise TerraquiltError(f"The objects' proportions add up to {total:g}. Keep them to {_MAX_PROPORTION} together.")
    return recipe._replace(populations=populations)


def _kind(name: str, proportion: float) -> Population:
    if not isinstance(name, str) or name not in KINDS:
        raise TerraquiltError(f"The objects must be one of {', '.join(map(repr, KINDS))}, not {name!r}.")
    return KINDS[name]._replace(proportion=real_number(proportion, "proportion", 0.01, _MAX_PROPORTION))
