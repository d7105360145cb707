"""The pages of figures: each benchmark's docstring gives its method, and the tables of its last run follow."""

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
_OVERVIEW = ROOT / "docs" / "benchmarks.md"
_PAGES = ROOT / "docs" / "benchmarks"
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
        if self.timed and machine() not in _OVERVIEW.read_text(encoding="utf-8"):
            tables = f"{tables.strip()}\n\nMeasured on {machine()}"
        _STORE.mkdir(parents=True, exist_ok=True)
        (_STORE / f"{self.name}.md").write_text(tables, encoding="utf-8")

    def page(self) -> Path:
        """Return the page that has the benchmark's heading."""
        found = [page for page in _PAGES.glob("*.md") if self._section().search(page.read_text(encoding="utf-8"))]
        if len(found) != 1:
            raise SystemExit(f"Put the heading '## {self.name}' on one page of {_PAGES}. It is on {len(found)}.")
        return found[0]

    def publish(self) -> Path:
        """Write the benchmark's section from its last run here, or else with the tables that it has.

        In its method, a link to `#NAME` leads to that benchmark, on whichever page.
        """
        page, stored = self.page(), _STORE / f"{self.name}.md"
        before, section, after = self._section().split(page.read_text(encoding="utf-8"))
        tables = stored.read_text(encoding="utf-8") if stored.exists() else section.partition(_TABLES)[2]
        pages = {other.name: other.page for other in benchmarks()}
        method = re.sub(r"\]\(#(\w+)\)", lambda link: f"]({pages[link[1]]().name}#{link[1]})", self.method)
        section = f"## {self.name}\n\n{method}\n\n{_TABLES}\n{tables.strip() or 'Not measured.'}\n\n"
        page.write_text(f"{before}{section}{after}".rstrip() + "\n", encoding="utf-8")
        return page

    def _section(self) -> re.Pattern[str]:
        return re.compile(rf"^(## {self.name}$.*?)(?=^## |\Z)", re.MULTILINE | re.DOTALL)


def benchmarks() -> list[Benchmark]:
    """Find the benchmarks without importing them, in the order in which they run."""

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
