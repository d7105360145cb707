"""Follow particles through a steady field of flow with MODFLOW 6's particle model, PRT.

PRT is given full cells, whose porosity is cut by their saturation. Pollock's method works in each cell's own
coordinates, so paths and times are the same, and water passes through a dry cell at once, as the flow model has it.
"""

import struct
import tempfile
from pathlib import Path

import numpy as np

from ....flow.field import FlowField
from ....flow.model import NoSolution
from ....flow.particles import ParticleEvents, Starts, Tracks
from .arrays import HEADER, GridData, array_file, layer_files
from .blocks import block_text, lines_of_columns
from .running import run_modflow
from .simulation import GroundwaterModel
from .standalone import write_name_and_timing

_NAME = "particles"
_DRY = 1e-9  # the saturation of a dry cell
_TOP_FACE = -1.0  # as IFLOWFACE
_TERM = struct.Struct("<2i16s4i3d")  # step, period, name, three counts, the form of what follows, and three times
_TRACK = np.dtype(
    [
        *((name, "<i4") for name in ("period", "step", "model", "package", "particle", "layer", "cell", "zone")),
        *(
            ("status", "<i4"),
            ("reason", "<i4"),
            ("release", "<f8"),
            ("time", "<f8"),
            ("point", "<f8", 3),
            ("name", "S40"),
        ),
    ]
)
_END, _WEAK_SINK = 3, 4  # reasons for an event
_AT_BOUNDARY_FACE, _WITHOUT_EXIT = 2, (5, 9)  # states of a particle that has ended


def track_particles(
    program: str,
    scratch: Path,
    model: GroundwaterModel,
    field: FlowField,
    porosity: np.ndarray,
    time: float | None,
    with_paths: bool,
    starts: Starts,
) -> Tracks:
    """Follow particles through the `field` of `model` for a `time`, or to their ends, in a folder in `scratch`."""
    grid = field.grid
    with np.errstate(divide="ignore", invalid="ignore"):
        saturation = np.fmax((field.levels - grid.bottoms) / (grid.tops - grid.bottoms), _DRY)
    kind = "dis" if len(grid.shape) == 3 else "disv"
    with tempfile.TemporaryDirectory(dir=scratch, ignore_cleanup_errors=True) as name:
        folder = Path(name)
        pores = layer_files(folder, "POROSITY", "porosity", (porosity * saturation).reshape(grid.shape))
        events = ["TRACK_TERMINATE", "TRACK_WEAKSINK", *(["TRACK_RELEASE", "TRACK_EXIT"] if with_paths else [])]
        packages = {
            kind: _discretization(folder, model, field),
            "mip": block_text("GRIDDATA", pores),
            "prp": _releases(starts, grid.shape, time),
            "oc": block_text("OPTIONS", [f"TRACK FILEOUT {_NAME}.trk", *events]),
            "fmi": block_text("PACKAGEDATA", ["GWFBUDGET FILEIN flow.cbc", "GWFHEAD FILEIN flow.hds"]),
        }
        names = block_text("PACKAGES", [f"{own.upper()}6 {_NAME}.{own}" for own in packages])
        for suffix, text in (packages | {"nam": names, "ems": ""}).items():
            (folder / f"{_NAME}.{suffix}").write_text(text)
        write_name_and_timing(folder, "PRT6", _NAME, "EMS6", [])
        _write_flows(folder, field)
        try:
            run_modflow(program, folder)
        except NoSolution as error:
            raise NoSolution(
                f"its particles could not be followed, which needs MODFLOW 6.6 or later. {error}"
            ) from None
        records = np.fromfile(folder / f"{_NAME}.trk", _TRACK)
    return _tracks(records[np.argsort(records["particle"], kind="stable")], field, saturation, with_paths)


def _discretization(folder: Path, model: GroundwaterModel, field: FlowField) -> str:
    """Return the model's grid in its own frame, with no origin or angle."""
    file, grid = model.discretization, field.grid
    arrays, faces = GridData(file), grid.faces.reshape(-1, *grid.shape[1:])
    lines = ["TOP", array_file(folder, "top", faces[0]), *layer_files(folder, "BOTM", "botm", faces[1:])]
    lines += layer_files(folder, "IDOMAIN", "idomain", model.domain().astype(np.int32))
    if len(grid.shape) == 3:
        for name, count in (("DELR", grid.shape[2]), ("DELC", grid.shape[1])):
            lines += [name, array_file(folder, name.lower(), arrays.read(name, (count,)))]
    size, *plan = (
        block_text(name, map(" ".join, rows))
        for name in ("DIMENSIONS", "VERTICES", "CELL2D")
        if (rows := file.rows(name))
    )
    return "".join([block_text("OPTIONS", ["NOGRB"]), size, block_text("GRIDDATA", lines), *plan])


def _releases(starts: Starts, shape: tuple[int, ...], time: float | None) -> str:
    options = ["LOCAL_Z", "EXTEND_TRACKING", "EXIT_SOLVE_TOLERANCE 1e-5"]
    options += [] if time is None else [f"STOPTIME {float(time)!r}"]
    count = len(starts.cells)
    places = [np.arange(count), *np.unravel_index(starts.cells, shape)]
    columns = [*(own + 1 for own in places), starts.x, starts.y, starts.heights]
    return (
        block_text("OPTIONS", options)
        + block_text("DIMENSIONS", [f"NRELEASEPTS {count}", "NRELEASETIMES 0"])
        + block_text("PACKAGEDATA", lines_of_columns(columns))
        + block_text("PERIOD 1", ["FIRST"])
    )


def _write_flows(folder: Path, field: FlowField) -> None:
    """Write the field as the budget and the heads of a confined model of one step."""
    grid, exchanges = field.grid, field.exchanges
    rows, columns = (1, *grid.shape[1:])[-2:]

    def listed(name: str, cells: np.ndarray, rates: np.ndarray | float, **more: np.ndarray | float) -> bytes:
        entries = np.zeros(len(cells), [("cell", "<i4"), ("line", "<i4"), *((own, "<f8") for own in ("rate", *more))])
        for own, values in ({"cell": cells + 1, "line": np.arange(1, len(cells) + 1), "rate": rates} | more).items():
            entries[own] = values
        owners = b"".join(text.encode().ljust(16) for text in ("FLOW", "FLOW", "FLOW", name))
        extras = struct.pack("<i", len(more) + 1) + b"".join(own.encode().ljust(16) for own in more)
        head = _TERM.pack(1, 1, name.encode().rjust(16), columns, rows, -grid.shape[0], 6, 1, 1, 1)
        return head + owners + extras + struct.pack("<i", len(cells)) + entries.tobytes()

    active, at_top = np.flatnonzero(grid.active), field.cross_the_top
    with (folder / "flow.cbc").open("wb") as file:
        file.write(_TERM.pack(1, 1, b"FLOW-JA-FACE".rjust(16), len(field.faces.data), 1, -1, 1, 1, 1, 1))
        file.write(field.faces.data.astype("<f8").tobytes())
        file.write(listed("DATA-SPDIS", active[:1], 0, qx=0, qy=0, qz=0))  # must be there, and is not used
        file.write(listed("DATA-SAT", active, 0, sat=1))
        for name, chosen, face in (("RCH", at_top, _TOP_FACE), ("WEL", ~at_top, 0)):
            if (chosen := chosen & (exchanges.rates != 0)).any():
                file.write(listed(name, exchanges.cells[chosen], exchanges.rates[chosen], IFLOWFACE=face))
    with (folder / "flow.hds").open("wb") as file:
        for layer, tops in enumerate(grid.tops, 1):
            file.write(HEADER.pack(1, 1, 1, 1, b"HEAD".rjust(16), columns, rows, layer) + tops.astype("<f8").tobytes())


def _tracks(records: np.ndarray, field: FlowField, saturation: np.ndarray, with_paths: bool) -> Tracks:
    cells, points = records["cell"].astype(np.int64) - 1, records["point"].copy()
    bottoms = field.grid.bottoms.flat[cells]
    points[:, 2] = bottoms + (points[:, 2] - bottoms) * saturation.flat[cells]
    events = ParticleEvents(records["particle"].astype(np.int64) - 1, cells, records["time"], points)
    ends = records["reason"] == _END
    at_top = ends & (records["status"] == _AT_BOUNDARY_FACE)
    at_sinks = at_top | (ends & np.isin(records["status"], _WITHOUT_EXIT)) | (records["reason"] == _WEAK_SINK)
    paths = events.chosen(records["reason"] != _WEAK_SINK) if with_paths else None
    return Tracks(events.chosen(at_sinks), ends[at_sinks], at_top[at_sinks], paths)
