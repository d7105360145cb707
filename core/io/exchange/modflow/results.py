"""What a run of MODFLOW 6 leaves: its budgets, heads and flows. And the porosity that we keep beside its input."""

import re
from pathlib import Path

import numpy as np

from .arrays import FOLDER

_NO_HEAD = 1e29  # MODFLOW gives an inactive cell a head of 1e30, and a dry one -1e30
_NEGLIGIBLE = 1e-6  # of a run's greatest flow. A step with less, such as a first one at rest, has only rounding
_TOTALS = re.compile(rb"TOTAL (IN|OUT) =\s*\S+\s+TOTAL (?:IN|OUT) =\s*(\S+)")


def discrepancy(listing: Path) -> float | None:
    """Return the greatest share by which inflow and outflow differ in a listing's budgets, or None if it has none."""
    totals = []
    is_whole_model = False  # lakes, streams and the like print budgets of their own
    with listing.open("rb") as file:
        for line in file:
            if b"BUDGET FOR" in line:
                is_whole_model = b"ENTIRE MODEL" in line
            elif is_whole_model and b"TOTAL" in line and (found := _TOTALS.search(line)):
                totals.append(_rate(found[2]))
    if not totals or len(totals) % 2:
        return None
    inflow, outflow = np.reshape(totals, (-1, 2)).T
    mean = (inflow + outflow) / 2
    if not np.isfinite(mean).all():
        return np.inf
    return float((abs(inflow - outflow) / np.maximum(mean, _NEGLIGIBLE * mean.max())).max()) if mean.any() else 0.0


def _rate(word: bytes) -> float:
    try:
        return float(re.sub(rb"(?<=\d)(?=[+-]\d)", b"E", word))
    except ValueError:
        return np.nan


def read_heads(path: Path, period: int | None = None) -> np.ndarray:
    """Return the heads (layer, column) at the end of a stress period, from 1, or of the last. NaN is no head."""
    from flopy.utils import HeadFile

    file = HeadFile(path, precision="double")
    try:
        heads = file.get_data(kstpkper=last_step(file.get_kstpkper(), period))
    finally:
        file.close()
    return known_heads(heads.reshape(len(heads), -1))


def known_heads(heads: np.ndarray) -> np.ndarray:
    """Return the heads of a file with NaN in the cells that are inactive or dry."""
    return np.where(abs(heads) < _NO_HEAD, heads, np.nan)


def last_step(steps: list[tuple[int, int]], period: int | None) -> tuple[int, int]:
    """Return the last of the (step, period) pairs that FloPy lists, from 0, in a period that is counted from 1."""
    return [step for step in steps if period is None or step[1] == period - 1][-1]


def save_porosity(folder: Path, prefix: str, porosity: np.ndarray) -> None:
    """Keep the porosity (layer, column) of a model's cells in its simulation. Flow does not use it: particles do."""
    (folder / FOLDER).mkdir(exist_ok=True)
    np.save(folder / FOLDER / f"{prefix}_porosity.npy", porosity.flat[0] if np.ptp(porosity) == 0 else porosity)


def load_porosity(folder: Path, prefix: str) -> np.ndarray | None:
    """Return what `save_porosity` kept, which may be one number."""
    path = folder / FOLDER / f"{prefix}_porosity.npy"
    return np.load(path) if path.is_file() else None
