"""What a stack of units keeps of its evidence, so that cross-validation can simulate it again without a hole."""

import base64
import io
import zipfile
import zlib

import numpy as np

from ..errors import TerraquiltError
from ..grid import Grid
from .logs import ColumnLogs
from .pile import Pile
from .units import PileEvidence


def packed(evidence: PileEvidence) -> str:
    """Return the logs and the maps as text: a compressed NumPy archive, in base 64. Holes lose their names."""
    arrays = evidence.logs._asdict() | {f"given_{base}": values for base, values in evidence.given.items()}
    if evidence.outcrops is not None:
        arrays["outcrops"] = evidence.outcrops
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as files:
        for name, values in arrays.items():
            np.save(content := io.BytesIO(), values)
            files.writestr(zipfile.ZipInfo(f"{name}.npy"), content.getvalue(), zipfile.ZIP_DEFLATED)  # with no date
    return base64.b64encode(archive.getvalue()).decode()


def unpacked(text: str, pile: Pile, grid: Grid, ground: np.ndarray, label: str) -> PileEvidence:
    """Return the evidence that `packed` wrote. `label` names the stack in an error."""
    try:
        with np.load(io.BytesIO(base64.b64decode(text)), allow_pickle=False) as arrays:
            logs = ColumnLogs(*(arrays[name] for name in ColumnLogs._fields))
            given = {base: arrays[f"given_{base}"] for base in range(pile.bases) if f"given_{base}" in arrays}
            return PileEvidence(pile, grid, ground, logs, [], arrays.get("outcrops"), given)
    except (ValueError, KeyError, EOFError, zipfile.BadZipFile, zlib.error) as error:
        raise TerraquiltError(f"The logs in the tags of the {label} are damaged. Simulate the units again.") from error
