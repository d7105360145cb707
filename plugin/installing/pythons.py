"""Find a Python from which the engine's environment can be made. Needs no QGIS."""

from __future__ import annotations

import contextlib
import glob
import os
import shutil
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

from ..process import run_program

_VERSIONS = ("3.13", "3.14", "3.12", "3.11", "3.10")
# A program started from the macOS Dock has none of these on its path, and OSGeo4W resets the path on Windows.
_USUAL_FOLDERS = (
    "/opt/homebrew/bin",
    "/usr/local/bin",
    "/Library/Frameworks/Python.framework/Versions/Current/bin",
    "~/.local/bin",
)
_WINDOWS_HOMES = (
    r"%LOCALAPPDATA%\Programs\Python\Python3*",
    r"%LOCALAPPDATA%\Python\pythoncore-3*",
    r"%ProgramFiles%\Python3*",
    r"%SystemDrive%\Python3*",
    r"%USERPROFILE%\*conda3",
    r"%USERPROFILE%\miniforge3",
    r"%ProgramData%\*conda3",
)
_LAUNCHER_FOLDERS = (
    r"%SystemRoot%",
    r"%LOCALAPPDATA%\Programs\Python\Launcher",
    r"%LOCALAPPDATA%\Microsoft\WindowsApps",
)
_APPLES_OWN = "/usr/bin/python3"  # 3.9, or a stub that opens a dialog
_TELL_BUILD = (
    "import sys, ensurepip, ssl, sysconfig, venv; print('%d.%d' % sys.version_info[:2], sysconfig.get_platform()); "
    "sys.exit(sys.version_info < (3, 10) or sys.maxsize < 2**32)"
)


def interpreters() -> list[str]:
    """Return the Pythons worth a try, the likeliest first."""
    found = [own_python(), *map(which, ("python3", *(f"python{version}" for version in _VERSIONS), "python"))]
    if sys.platform == "win32":
        found += [*_registered(), *_in_usual_homes(), _launcher()]
    paths = [path for path in dict.fromkeys(found) if path]
    if sys.platform == "darwin":  # the Python inside QGIS makes environments that do not start
        return [path for path in paths if ".app/Contents/" not in path and path != _APPLES_OWN]
    return paths


def own_python() -> str | None:
    """Return the interpreter that belongs to this process. On Windows and macOS `sys.executable` is QGIS itself."""
    prefix, beside = Path(sys.prefix), Path(sys.executable).parent
    usual = [prefix / "python.exe"] if os.name == "nt" else [prefix / "bin/python3", beside / "python"]
    return next((str(path) for path in usual if path.is_file()), None)


def which(name: str) -> str | None:
    """Return the path of a program on the path or in a usual folder."""
    folders = [*os.get_exec_path(), *map(os.path.expanduser, _USUAL_FOLDERS)]
    return shutil.which(name, path=os.pathsep.join(folders))


def build_of(python: str, is_cancelled: Callable[[], bool]) -> str:
    """Return the version and the platform of `python`, or nothing if it is too old or cannot make an environment."""
    lines: list[str] = []
    try:
        return " ".join(lines) if run_program([python, "-c", _TELL_BUILD], lines.append, is_cancelled).code == 0 else ""
    except OSError:
        return ""


def _registered() -> Iterator[str]:
    """Yield the Pythons that their installers entered in the registry (PEP 514)."""
    if sys.platform != "win32":
        return
    import winreg

    def keys_under(root: int, path: str) -> list[str]:
        with contextlib.suppress(OSError), winreg.OpenKey(root, path) as key:
            return [rf"{path}\{winreg.EnumKey(key, number)}" for number in range(winreg.QueryInfoKey(key)[0])]
        return []

    for root in (winreg.HKEY_CURRENT_USER, winreg.HKEY_LOCAL_MACHINE):
        for company in keys_under(root, r"Software\Python"):
            for release in keys_under(root, company):
                with contextlib.suppress(OSError):
                    yield os.path.join(winreg.QueryValue(root, rf"{release}\InstallPath"), "python.exe")


def _in_usual_homes() -> Iterator[str]:
    for home in _WINDOWS_HOMES:
        yield from sorted(glob.glob(os.path.join(os.path.expandvars(home), "python.exe")), reverse=True)


def _launcher() -> str | None:
    """Return `py`, which starts the newest Python that it knows."""
    return shutil.which("py", path=os.pathsep.join([*os.get_exec_path(), *map(os.path.expandvars, _LAUNCHER_FOLDERS)]))
