"""Run the command as a user does, and measure the process."""

import subprocess
import sys
from typing import NamedTuple

from . import ROOT

# A child's peak memory starts at its parent's, so a small process stands between.
_WATCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""
_BYTES_PER_UNIT = 1 if sys.platform == "darwin" else 1024


class Cost(NamedTuple):
    seconds: float
    megabytes: int  # at the peak


def python(*arguments: object) -> Cost:
    """Run Python with `arguments`. The peak is that of its largest process."""
    watched = [sys.executable, "-c", _WATCHER, sys.executable, *map(str, arguments)]
    done = subprocess.run(watched, capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stderr)
    seconds, peak = done.stdout.split()
    return Cost(float(seconds), round(int(peak) * _BYTES_PER_UNIT / 1e6))


def reference() -> Cost:
    """Import the libraries that every simulation rests on."""
    return python("-c", "import numba, rasterio, scipy.fft")


def command(tool: str, **options: object) -> Cost:
    """Run a tool."""
    return python(*command_line(tool, **options))


def command_line(tool: str, **options: object) -> list[object]:
    """Return Python's arguments for a tool. A tuple gives an option several values, and True a flag."""
    words: list[object] = [ROOT, tool]
    for name, value in options.items():
        values = value if isinstance(value, tuple) else () if value is True else (value,)
        words += [f"--{name.replace('_', '-')}", *values]
    return words
