"""How arrays are handed to FloPy."""

import contextlib
import io
import struct
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

_FOLDER = "terraquilt"  # of the arrays, in a simulation's
_HEADER = struct.Struct("<2i2d16s3i")  # step, period, two times, a label, columns, rows and layer


def layer_files(simulation: Path, name: str, values: np.ndarray) -> list[dict[str, Any]]:
    """Write a binary file for each layer, and return them as FloPy takes an array. Text is many times slower."""
    (simulation / _FOLDER).mkdir(parents=True, exist_ok=True)
    whole = values.dtype.kind != "f"
    records = []
    for number, layer in enumerate(values, 1):
        rows, columns = np.atleast_2d(layer).shape
        header = _HEADER.pack(1, 1, 1.0, 1.0, b"ARRAY".rjust(16), columns, rows, number)
        path = f"{_FOLDER}/{name}_{number}.bin"
        (simulation / path).write_bytes(header + layer.astype("<i4" if whole else "<f8").tobytes())
        records.append({"filename": path, "binary": True, "factor": 1 if whole else 1.0})
    return records


def keep_all_digits(simulation: Any) -> None:
    """Let FloPy write numbers whole: coordinates have more digits than its usual nine."""
    simulation.simulation_data.float_precision = 15
    simulation.simulation_data.float_characters = 23


@contextlib.contextmanager
def quiet_flopy() -> Iterator[None]:
    """Keep FloPy's prints and warnings off the standard output, which carries our results."""
    with contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        yield
