"""The page of figures: each benchmark's docstring gives its method, and the tables of its last run follow."""

import ast
import os
import platform
import re
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

from . import ROOT

_CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache"), "terraquilt")
_STORE = Path(os.environ.get("TERRAQUILT_CACHE", _CACHE), "benchmarks")
_PAGE = ROOT / "docs" / "benchmarks.md"
_TABLES = "<!-- measured -->"  # between a section's method and its tables
_FIRST = ("methods", "analysis")  # folders, ahead of the others
_LAST = "system"


class Benchmark(NamedTuple):
    """A module with a function `main`, which prints tables. One that measures no time says `TIMED = False`."""

    name: str
    module: str
    method: str
    timed: bool

    def store(self, tables: str) -> None:
        _STORE.mkdir(parents=True, exist_ok=True)
        (_STORE / f"{self.name}.md").write_text(tables, encoding="utf-8")

    def section(self) -> str:
        stored = _STORE / f"{self.name}.md"
        tables = stored.read_text(encoding="utf-8").strip() if stored.exists() else self._published()
        return f"## {self.name}\n\n{self.method}\n\n{_TABLES}\n{tables}"

    def _published(self) -> str:
        """Return the tables that the page has now, so that running one benchmark keeps the figures of the others."""
        text = _PAGE.read_text(encoding="utf-8") if _PAGE.exists() else ""
        section = text.partition(f"\n## {self.name}\n")[2].partition("\n## ")[0]
        return section.partition(_TABLES)[2].strip() or "Not measured."


def benchmarks() -> list[Benchmark]:
    """Find the benchmarks without importing them, in the page's order."""

    def order(file: Path) -> tuple:
        folder = file.parent.name
        return _FIRST.index(folder) if folder in _FIRST else len(_FIRST), folder == _LAST, file

    found = []
    for file in sorted(ROOT.glob("benchmarks/*/*.py"), key=order):
        source = file.read_text(encoding="utf-8")
        if re.search(r"^def main\(", source, re.MULTILINE):
            module = f"{__package__}.{file.parent.name}.{file.stem}"
            timed = not re.search(r"^TIMED = False", source, re.MULTILINE)
            found.append(Benchmark(file.stem, module, ast.get_docstring(ast.parse(source)) or "", timed))
    return found


def machine() -> str:
    """Describe this machine, on which the stored tables were made."""
    from llvmlite import binding

    processor, system = platform.processor() or platform.machine(), platform.platform()
    if platform.system() == "Linux":
        named = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
        processor, system = named[1] if named else processor, platform.freedesktop_os_release()["PRETTY_NAME"]
    features = binding.get_host_cpu_features()
    vectors = [name for key, name in (("avx512bw", "AVX-512"), ("avx2", "AVX2"), ("neon", "NEON")) if features.get(key)]
    libraries = ", ".join(f"{name} {metadata.version(name)}" for name in ("NumPy", "numba", "SciPy"))
    return (
        f"{os.cpu_count()} cores of {processor}, with {vectors[0] if vectors else 'no wide vectors'}. "
        f"{system}, Python {platform.python_version()}, {libraries}."
    )


def write() -> Path:
    """Write docs/benchmarks.md, and return its path."""
    listed = benchmarks()
    contents = ", ".join(f"[{benchmark.name}](#{benchmark.name})" for benchmark in listed)
    opening = (ROOT / "benchmarks" / "opening.md").read_text(encoding="utf-8").strip()
    parts = [opening.format(machine=machine(), contents=contents), *(benchmark.section() for benchmark in listed)]
    _PAGE.write_text("\n\n".join(parts) + "\n", encoding="utf-8")
    return _PAGE
