"""Speed on the cases of real ground, on one thread, and where the time goes.

A call makes 20 realizations, 6 of `gosim` or `varmax`, or 4 of `direct_sampling`. The shares are of the time that a
profiler sees: *preparing* is the image and the data, *kernels* are the compiled loops, of which the largest is named,
and the rest is NumPy and Python. Without the public images, the generated ones of their kind stand in.
"""

import cProfile
import linecache
import pstats
from collections.abc import Callable, Iterator

from terraquilt import core

from .. import cases
from ..measuring import table
from ..quality.images import Image, images

_STAND_INS = {"strebelle": "channels", "stone": "pebbles", "Results45": "channels_3d"}
_REALIZATIONS = {"quilt": 20, "fpsim": 20, "gosim": 6, "varmax": 6, "direct_sampling": 4}
_CASES = (
    ("quilt", "strebelle", 0),
    ("quilt", "strebelle", 100),
    ("quilt", "stone", 100),
    ("quilt", "Results45", 20),
    ("fpsim", "Results45", 0),
    ("gosim", "strebelle", 0),
    ("gosim", "strebelle", 2000),
    ("gosim", "Results45", 0),
    ("varmax", "strebelle", 0),
    ("direct_sampling", "strebelle", 0),
)


def _shares(method: Callable, image: Image, count: int, **settings: object) -> tuple[str, str, str]:
    profile = cProfile.Profile()
    profile.runcall(method, image.values, image.values.shape, realizations=count, seed=0, threads=1, **settings)
    entries = pstats.Stats(profile).stats  # type: ignore[attr-defined]
    whole = sum(own for _, _, own, _, _ in entries.values())
    preparing = sum(entry[3] for (_, _, name), entry in entries.items() if name == "make_method")
    kernels = {name: entry[2] for (file, line, name), entry in entries.items() if _is_kernel(file, line)}
    largest = max(kernels, key=kernels.__getitem__)
    shares = (f"{part / whole:.0%}" for part in (preparing, sum(kernels.values()), kernels[largest]))
    return next(shares), next(shares), f"`{largest}`, {next(shares)}"


def _is_kernel(file: str, line: int) -> bool:
    return linecache.getline(file, line).startswith("@kernel")


def _rows() -> Iterator[tuple]:
    for name, wanted, data in _CASES:
        *_, image = images(_STAND_INS[wanted], wanted)
        method, count = getattr(core, name), _REALIZATIONS[name]
        settings = {"hard_data": cases.data_for_timing(image, data)} if data else {}
        speed = cases.speed(method, image, count, **settings)
        yield name, image.name, data or "", *speed, *_shares(method, image, count, **settings)


def main() -> None:
    table(("Method", "Image", "Data or holes", *cases.SPEED, "Preparing", "Kernels", "Largest"), _rows())
