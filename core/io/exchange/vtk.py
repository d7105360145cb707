"""Write VTK image data (.vti): XML that describes the grid, followed by the raw arrays."""

import html
from collections.abc import Iterable, Sequence

import numpy as np

from ...grid import Grid
from ...limits import require_disk
from ..output import replacing

_SIZE_BYTES = 8  # before each array


def write_vtk(
    path: str, grid: Grid, names: Sequence[str], dtype: np.dtype, arrays: Iterable[Iterable[np.ndarray]]
) -> None:
    """Write one array of cell data a name. Each comes in blocks: x fastest, then y northward, then z upward."""
    size = grid.cells * dtype.itemsize
    require_disk(path, len(names) * size, f"{len(names):,} VTK arrays")
    extent = " ".join(f"0 {side}" for side in reversed(grid.shape))
    origin, spacing = (
        " ".join(repr(float(number)) for number in vector)
        for vector in ((grid.west, grid.south, grid.z_origin), (grid.cell_width, grid.cell_height, grid.z_size))
    )
    names = [html.escape("".join(filter(str.isprintable, name))) for name in names]
    lines = [
        '<?xml version="1.0"?>',
        '<VTKFile type="ImageData" version="1.0" byte_order="LittleEndian" header_type="UInt64">',
        f'<ImageData WholeExtent="{extent}" Origin="{origin}" Spacing="{spacing}">',
        f'<Piece Extent="{extent}">',
        f'<CellData Scalars="{names[0]}">',
        *(
            f'<DataArray type="Float{8 * dtype.itemsize}" Name="{name}" format="appended" '
            f'offset="{place * (_SIZE_BYTES + size)}"/>'
            for place, name in enumerate(names)
        ),
        "</CellData></Piece></ImageData>",
        '<AppendedData encoding="raw">',
        "_",
    ]
    with replacing(path) as draft, draft.open("wb") as file:
        file.write("\n".join(lines).encode())
        for blocks in arrays:
            file.write(size.to_bytes(_SIZE_BYTES, "little"))
            for block in blocks:
                file.write(block.astype(dtype.newbyteorder("<")).tobytes())
        file.write(b"\n</AppendedData>\n</VTKFile>\n")
