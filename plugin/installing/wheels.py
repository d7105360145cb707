"""Install the tested versions of the engine's packages, and others only where those have no wheel. Needs no QGIS."""

from __future__ import annotations

import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

CONSTRAINTS = Path(__file__).resolve().parents[2] / "constraints.txt"

# What pip and uv say. Pip says of an index that it cannot reach, too, that it has no such version.
_UNREACHED = re.compile(r"Retrying \(|Could not fetch URL|HTTP error|error sending request|Failed to (fetch|download)")
_UNRESOLVED = re.compile(r"No matching distribution found|ResolutionImpossible|No solution found")
_UNTRUSTED = re.compile(r"CERTIFICATE_VERIFY_FAILED|invalid peer certificate")


class Outcome(NamedTuple):
    """How an installer ended."""

    succeeded: bool
    said: str

    @property
    def lacks_wheels(self) -> bool:
        """Whether the index was reached, and has no set of wheels for this Python."""
        return not self.succeeded and bool(_UNRESOLVED.search(self.said)) and not _UNREACHED.search(self.said)

    @property
    def lacks_certificate(self) -> bool:
        """Whether the installer did not trust the server, as behind a company's TLS proxy."""
        return not self.succeeded and bool(_UNTRUSTED.search(self.said))


def tested_versions() -> list[str]:
    """Return the lines of the constraints file, each as `name==version`."""
    return [line for line in CONSTRAINTS.read_text(encoding="utf-8").splitlines() if line and not line.startswith("#")]


def install_tested(install: Callable[[], Outcome], constraints: Path) -> tuple[Outcome, list[str]]:
    """Call `install`, which obeys the file `constraints`, and drop from that file each version that it cannot meet.

    Return its last outcome, and the versions that were dropped.
    """
    kept = tested_versions()
    dropped: list[str] = []
    while True:
        constraints.write_text("\n".join(kept), encoding="utf-8")
        outcome = install()
        blamed = _blamed(kept, outcome.said) if outcome.lacks_wheels else []
        if not blamed:
            return outcome, dropped
        kept, dropped = [pin for pin in kept if pin not in blamed], dropped + blamed


def _blamed(pins: list[str], said: str) -> list[str]:
    """Return the versions that the installer could not meet. It also names those that merely depend on them."""
    lines = [line for line in said.splitlines() if not line.startswith(("Collecting", "Requirement"))]
    explanation = " ".join(" ".join([line for line in lines if "(constraint)" in line] or lines).split())
    without_demands = re.sub(r"you require \S+", "", explanation)  # uv ends on the package that was asked for
    return [pin for pin in pins if _names(without_demands, pin)] or [pin for pin in pins if _names(explanation, pin)]


def _names(explanation: str, pin: str) -> bool:
    name, _, version = pin.partition("==")
    spellings = re.sub(r"[-_.]", "[-_.]", name)
    return bool(
        re.search(rf"(?<![\w-]){spellings}(?:[<>!~]\S*?,)?=={re.escape(version)}(?! depends)", explanation, re.I)
    )
