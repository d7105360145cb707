"""The commands that make the engine's environment. Needs no QGIS."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path

REQUIREMENTS = Path(__file__).resolve().parents[2] / "requirements.txt"

DOWNLOADED_PYTHON = "3.13"  # the last with wheels of numba for Intel Macs

_PIP = ("-m", "pip", "install", "--no-input", "--disable-pip-version-check")
_WHEELS_ONLY = ("--only-binary", ":all:")

Command = list[str]


def python_in(folder: Path) -> Path:
    """Return the interpreter of the environment in `folder`, whether or not it is there."""
    return folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def constraints_in(folder: Path) -> Path:
    """Return the file of the versions that the environment in `folder` is held to."""
    return folder / "constraints.txt"


def made_by_venv(base: str, folder: Path, extras: Sequence[str] = ()) -> list[Command]:
    """Return the commands that make the environment from the interpreter `base`."""
    return [[base, "-m", "venv", "--clear", str(folder)], [str(python_in(folder)), *_PIP, *_packages(folder, extras)]]


def made_by_uv(uv: str, folder: Path, extras: Sequence[str] = ()) -> list[Command]:
    """Return the commands that make the environment with uv, which downloads a Python if it finds none."""
    return [
        [uv, "venv", "--no-project", "--python", DOWNLOADED_PYTHON, str(folder)],
        [uv, "pip", "install", "--python", str(python_in(folder)), *_packages(folder, extras)],
    ]


def fetching_uv(python: str, folder: Path) -> tuple[Command, str]:
    """Return the command with which any Python that has pip puts uv into `folder`, and the path of uv there."""
    command = [python, *_PIP, *_WHEELS_ONLY, "--upgrade", "--target", str(folder), "uv"]
    return command, str(folder / "bin" / ("uv.exe" if os.name == "nt" else "uv"))


def _packages(folder: Path, extras: Sequence[str]) -> Command:
    # As an address, since uv parts this option's value at its spaces.
    constraints = constraints_in(folder).absolute().as_uri()
    return [*_WHEELS_ONLY, "--requirement", str(REQUIREMENTS), "--constraint", constraints, *extras]
