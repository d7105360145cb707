"""The largest jobs that are taken on. What won't fit is refused before it is allocated."""

import contextlib
import math
import re
import shutil
import sys
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path

from .errors import TerraquiltError

MAX_CELLS = 2**31 - 1  # of one realization
MAX_BANDS = 65535  # of a TIFF
MAX_POINTS = 50_000_000
SMALLER_GRID = (
    "Use larger cells or a smaller extent, and check that both are in the same unit: "
    "a cell size in degrees with an extent in metres is the usual cause."
)
_TOO_LITTLE_TO_ASK = 2**25  # bytes. Asking takes as long as a small realization


def size_text(size: float) -> str:
    """Return a number of bytes as text, such as '1.5 GB'."""
    power = min(int(math.log10(max(size, 1))) // 3, 5)
    return f"{size / 1000**power:,.{int(power > 2)}f} {('bytes', 'kB', 'MB', 'GB', 'TB', 'PB')[power]}"


def shape_text(shape: Sequence[int]) -> str:
    """Return a (z, y, x) or (y, x) shape as users say it: columns first, and layers only if there are several."""
    sides = shape[1:] if len(shape) == 3 and shape[0] == 1 else shape
    return " x ".join(f"{side:,}" for side in reversed(sides))


def require_cells(shape: Sequence[int], what: str, remedy: str = SMALLER_GRID) -> None:
    """Refuse a grid with too many cells. `what` is a noun, such as 'output grid'."""
    if (cells := math.prod(int(side) for side in shape)) > MAX_CELLS:
        raise TerraquiltError(
            f"The {what} would have {shape_text(shape)} = {cells:,} cells, and the limit is {MAX_CELLS:,}. {remedy}"
        )


def require_bands(count: int) -> None:
    """Refuse an output with more bands than a GeoTIFF holds."""
    if count > MAX_BANDS:
        raise TerraquiltError(
            f"The output would have {count:,} bands, and a GeoTIFF holds {MAX_BANDS:,}. "
            "Ask for fewer realizations or layers, or make the run in several files (FIRST_REALIZATION)."
        )


def require_points(count: int, what: str) -> None:
    """Refuse too many points. `what` is a noun, such as 'hard data'."""
    if count > MAX_POINTS:
        raise TerraquiltError(
            f"There are {count:,} points in the {what}, and the limit is {MAX_POINTS:,}. "
            "Clip them to the study area, or keep one a cell."
        )


def require_memory(size: float, what: str, remedy: str) -> None:
    """Refuse to allocate `size` more bytes than there are. `what` is a phrase, such as '100 realizations'."""
    if size > _TOO_LITTLE_TO_ASK and size > (free := free_memory()):
        raise TerraquiltError(
            f"There is too little memory for {what}: about {size_text(size)} needed, {size_text(free)} free. {remedy}"
        )


def require_disk(path: str | Path, size: float, what: str) -> None:
    """Refuse to write `size` bytes to `path` if its disk lacks the room."""
    folder = Path(path).resolve().parent
    try:
        usage = shutil.disk_usage(folder)
    except OSError:  # writing will say what is wrong with the folder
        return
    if usage.total and size > usage.free:  # some network drives report no size at all
        raise TerraquiltError(
            f"There is too little disk space in '{folder}' for {what}: at least {size_text(size)} needed, "
            f"{size_text(usage.free)} free. Free some, choose another folder, or ask for less."
        )


def free_memory() -> float:
    """Return the bytes that this process can still allocate, under the machine's, its own and its container's caps."""
    import psutil

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of figures that a sandbox hides, and that play no part here
        if sys.platform == "darwin":  # its swap grows as it is needed
            return float(psutil.virtual_memory().total)
        room = psutil.virtual_memory().available
        with contextlib.suppress(RuntimeError, OSError):  # Windows tells of its swap only with performance counters on
            room += psutil.swap_memory().free
    if sys.platform != "linux":
        return float(room)
    process = psutil.Process()
    used = process.memory_info()
    caps = ((process.rlimit(psutil.RLIMIT_AS)[0], used.vms), (process.rlimit(psutil.RLIMIT_DATA)[0], used.data))
    under_caps = [cap - size for cap, size in caps if cap != psutil.RLIM_INFINITY]
    return float(max(min([room, *under_caps, *_container_room(Path("/sys/fs/cgroup"), _groups())]), 0))


def _figures(path: Path) -> dict[str, int]:
    """Read a control group's file with one name and one figure a line."""
    try:
        return {name: int(figure) for name, figure in re.findall(r"^(\w+) (\d+)$", path.read_text(), re.MULTILINE)}
    except OSError:
        return {}


def _groups() -> list[str]:
    """Return this process's control groups for memory, in both versions' layouts."""
    try:
        found = re.findall(r"^\d+:(memory|):/(.*)$", Path("/proc/self/cgroup").read_text(), re.MULTILINE)
    except OSError:
        return []
    return [str(Path(controller, group)) for controller, group in found]


def _container_room(root: Path, groups: list[str]) -> Iterator[int]:
    """Yield the room under the cap of each group and of the groups above it. Cached files give way."""
    for folder in {root / level for group in groups for level in (Path(group), *Path(group).parents)}:
        for cap, used, prefix in (("max", "current", ""), ("limit_in_bytes", "usage_in_bytes", "total_")):
            with contextlib.suppress(OSError, ValueError):  # the other version, or no cap
                room = int((folder / f"memory.{cap}").read_text()) - int((folder / f"memory.{used}").read_text())
                figures = _figures(folder / "memory.stat")
                yield room + sum(figures.get(f"{prefix}{state}_file", 0) for state in ("active", "inactive"))
